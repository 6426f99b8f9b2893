import { expect, test } from 'vitest';
import { rename } from '../../server/src/editor/rename';
import { foldingRanges, signatureAt } from '../../server/src/editor/structure';
import { occurrenceAt } from '../../server/src/editor/symbols';
import { applyEdits } from '../../server/src/syntax/text';
import { check, resultsOf } from '../support/specs';

/** Renames at the bar. Gives the new text, or the refusal. */
function renamed(source, name, files) {
  const { spec } = check(source.replace('|', ''), files).snapshot;
  const edits = rename(occurrenceAt(spec, source.indexOf('|')), name, [spec]);
  return typeof edits === 'string' ? edits : applyEdits(spec.file.tree.text, edits.get(spec));
}

const FAMILY = `let n = 1
chip a { process: n7, let X = 2, cores X2 { type: thesis_sm, count: X, sparing: [] }, bin b { price: 1 USD, require X2 >= n } }
chip b extends a { let X = 3, cores X2 { spare_cores: a.X2.count } }
chip other { process: n7, let X1 = 5, block main { area: X1 * 1 mm2 } }`;

test.each([
  ['a let, with those that override it', FAMILY.replaceAll('X2', 'main').replaceAll('X1', 'size'), 'size'],
  [
    'a part, with its overrides and its bins',
    FAMILY.replaceAll('X1', 'k').replace(/X\b/g, 'k').replaceAll('X2', 'X'),
    'main',
  ],
  [
    'a task, with its pins',
    'app x { X -> b: 1 MB/s, b -> X: 1 MB/s }\nnoc n { topology: custom, cpu <-> b }\nmapping m { app: x, noc: n, pin { X: cpu } }',
    'cpu',
  ],
  [
    'a router, with its pins and faults',
    'app x { r -> b: 1 MB/s }\nnoc n { topology: custom, X <-> b, b <-> c, c <-> X, dead_links: [(X, c)] }\nmapping m { app: x, noc: n, pin { r: X } }',
    'r',
  ],
])('renaming %s reaches them all, and no namesake', (_, template, name) => {
  const text = template.replaceAll('X', name);
  for (const { index } of template.matchAll(/X/g)) {
    const offset = template.slice(0, index).replaceAll('X', name).length;
    expect(renamed(`${text.slice(0, offset)}|${text.slice(offset)}`, 'fresh')).toBe(template.replaceAll('X', 'fresh'));
  }
  expect(Object.keys(resultsOf(text)).length).toBeGreaterThan(1);
});

test.each([
  ['let |a = 1\nlet b = 2', 'b', 'already means'],
  ['let |a = 1', 'cost', 'already means'],
  ['let |a = 1\nlet b = n7.wafer_cost', 'n7', 'already means'],
  ['let |a = 1', 'let', 'is not a name'],
  ['let |a = 1', 'b c', 'is not a name'],
  ['let a = |n7', 'b', 'built-in library'],
  ['let |a = 1\nlet b = (a', 'c', 'syntax errors'],
  ['app x { flows: "f.csv", unit: 1 MB/s, |a -> b: 1 }', 'c', 'data file'],
])('%j cannot become %s', (source, name, reason) =>
  expect(renamed(source, name, { 'f.csv': 'a,b,1' })).toContain(reason),
);

test('a task may take any name, in quotes where it needs them', () => {
  expect(renamed('app x { |a -> b: 1 MB/s }', 'say "hi"')).toBe('app x { "say \\"hi\\"" -> b: 1 MB/s }');
});

test('folding keeps a closing brace in view', () => {
  const text = '// a\r\n// b\r\nnoc n {\r\n  dead_routers: [\r\n    1,\r\n  ] // c\r\n  // d\r\n}';
  const folded = foldingRanges(check(text).snapshot.spec.file.tree).map(({ span }) => text.slice(span.start, span.end));
  expect(folded).toEqual([text.slice(text.indexOf('{'), -3), '[\r\n    1,', '// a\r\n// b']);
});

test.each([
  ['noc n { topology: mesh(max(1, 2), ', 'mesh', 1],
  ['noc n { topology: torus(layers: ', 'torus', 2],
  ['let a = min(1, 2, 3, (4', 'min', 2],
  ['let a = min(1) + ', undefined, undefined],
])('the signature at the end of %j', (text, name, active) => {
  const call = signatureAt(check(text).snapshot.spec, text.length);
  expect([call?.name, call?.active]).toEqual([name, active]);
});
