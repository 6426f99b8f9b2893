import { expect, test } from 'vitest';
import { completionsAt } from '../../server/src/editor/completion';
import { hoverAt } from '../../server/src/editor/hover';
import { rename } from '../../server/src/editor/rename';
import { toPlainText } from '../../server/src/editor/render';
import { occurrenceAt } from '../../server/src/editor/symbols';
import { applyEdits } from '../../server/src/syntax/text';
import { exploration } from '../support/explorations';
import { check } from '../support/specs';

/** A bar marks the cursor. */
const at = (source, files) => [check(source.replace('|', ''), files).snapshot, source.indexOf('|')];

function offered(vary) {
  const [{ spec }, offset] = at(`let p = n7\nlet a = 1 mm2\n${exploration(vary, '', 'let own = 1')}`);
  return completionsAt(spec, offset).items.map(({ label }) => label);
}

test("the keys offered are the lets that are not varied yet, the chip's first", () => {
  expect(offered('s: 0..1, |')).toEqual(['own', 'n', 'm', 'p', 'a']);
  expect(offered('s|: 0..1')).toContain('s');
});

test('the values offered are of the sort that the let holds', () => {
  expect(offered('m: [|]')).toEqual(['cold', 'hot', 'm']);
  expect(offered('p: [n7, |]')).toEqual(expect.arrayContaining(['n5', 'thesis65']));
  expect(offered('p: [n7, |]')).not.toContain('thesis_sm');
  expect(offered('n: |')).toEqual(expect.arrayContaining(['steps', 'floor', 's']));
  expect(offered('a: [1 |]')).toEqual(['mm2', 'um2', 'cm2']);
});

test('a key shows its value, and leads to its let in another file', async () => {
  const source = `import "sizes.chip"\n${exploration('|n: 2..4').replace('let n = 4', '')}`;
  const [snapshot, offset] = at(source, { 'sizes.chip': 'let n = 2 + 1' });
  expect(toPlainText((await hoverAt(snapshot, offset)).sections)).toBe('n = 3');
  const { file, span } = occurrenceAt(snapshot.spec, offset).declaration;
  expect([file.uri.endsWith('sizes.chip'), span.start]).toEqual([true, 4]);
});

test('an objective says what it is', async () => {
  const { sections } = await hoverAt(...at(exploration().replace('expected_', 'expected|_')));
  expect(toPlainText(sections)).toContain('E[P]: the mean performance');
});

test.each([
  [
    'at the top level',
    exploration('X: 2..4', 'require X > 2').replace('let n', 'let X').replace('count: n', 'count: X'),
  ],
  ['in the chip', exploration('X: 2..4', '', 'let X = 3').replace('count: n', 'count: X')],
  ['in a chip with an error', exploration('X: 2..4', '', 'let X = 3').replace('count: n', 'count: -X')],
])('renaming a let %s takes its key along, and the reverse', (_, template) => {
  const text = template.replaceAll('X', 'k');
  const { spec } = check(text).snapshot;
  for (const { index } of template.matchAll(/X/g)) {
    const edits = rename(occurrenceAt(spec, index), 'fresh', [spec]).get(spec);
    expect(applyEdits(text, edits)).toBe(template.replaceAll('X', 'fresh'));
  }
});
