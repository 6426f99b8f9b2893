import fc from 'fast-check';
import { expect, test } from 'vitest';
import { completionsAt } from '../../server/src/editor/completion';
import { hoverAt } from '../../server/src/editor/hover';
import { inlayHints } from '../../server/src/editor/inlay-hints';
import { Lenses } from '../../server/src/editor/lenses';
import { applyEdits } from '../../server/src/syntax/text';
import { EXAMPLES } from '../support/examples';
import { check } from '../support/specs';

const PIECES = [
  ...'{}()[],:;."\n=-+*/^<>%$#\\'.split(''),
  ...['', ' ', '0', '1e300', '1e-300', '-1', '99', ' mm2', '/*', '//', '..', '->', '🙂', '\r', '\ud800'],
  ...[
    'let ',
    'require ',
    'import ',
    ' extends ',
    ' and ',
    'not ',
    'gpu',
    'main',
    'sm',
    'cost',
    'all',
    '__proto__',
    'block b { }',
    'count: ',
  ],
];

/** An example after a few random edits, and an offset in it. */
const mutants = fc
  .tuple(
    fc.constantFrom(...EXAMPLES),
    fc.array(fc.tuple(fc.nat(), fc.nat(6), fc.constantFrom(...PIECES)), { minLength: 1, maxLength: 4 }),
  )
  .map(([[, example], edits]) =>
    edits.reduce(
      ([text], [position, length, piece]) => {
        const at = position % text.length;
        return [text.slice(0, at) + piece + text.slice(at + length), at];
      },
      [example.replace(/ *\/\/.*/g, ''), 0],
    ),
  );

async function exercise(text, offset) {
  const { snapshot, findings, results } = check(text);
  const shown = [
    findings.map(({ message }) => message),
    new Lenses().update(snapshot),
    inlayHints(snapshot),
    await hoverAt(snapshot, offset),
  ];
  completionsAt(snapshot.spec, offset);
  expect(JSON.stringify(shown)).not.toMatch(/NaN|Infinity|undefined|\[object|token|Expecting|internal|failed:/);
  expect(JSON.stringify(results)).not.toContain('null');
  expect(
    findings.filter(({ span }) => !(span.start >= 0 && span.start <= span.end && span.end <= text.length)),
  ).toEqual([]);
  return findings;
}

test.each(EXAMPLES)('every prefix of %s can be edited', async (_, example) => {
  for (let length = 0; length <= example.length; length++) await exercise(example.slice(0, length), length);
});

test('no edit makes a feature throw, or speak the words of the parser', async () => {
  await fc.assert(
    fc.asyncProperty(mutants, async ([text, offset]) => void (await exercise(text, offset))),
    { numRuns: 10 * fc.readConfigureGlobal().numRuns },
  );
});

test('no fix of a spec that parses leaves one that does not, or leaves its finding', () => {
  fc.assert(
    fc.property(mutants, ([text]) => {
      const { findings, codes } = check(text);
      for (const { message, span, fixes = [] } of codes.includes('syntax') ? [] : findings) {
        for (const { edits } of fixes.filter(({ append }) => !append)) {
          const after = check(applyEdits(text, edits));
          expect(after.codes).not.toContain('syntax');
          expect(
            after.findings.filter((other) => other.message === message && other.span.start === span.start),
          ).toEqual([]);
        }
      }
    }),
    { numRuns: 5 * fc.readConfigureGlobal().numRuns },
  );
});
