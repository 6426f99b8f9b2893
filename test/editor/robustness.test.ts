import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TASKS } from '../../server/src/analyses/registry';
import { completionsAt } from '../../server/src/editor/completion';
import { hoverAt } from '../../server/src/editor/hover';
import { inlayHints } from '../../server/src/editor/inlay-hints';
import { Lenses } from '../../server/src/editor/lenses';
import { quickFixes } from '../../server/src/editor/quick-fixes';
import { foldingRanges, outline, signatureAt } from '../../server/src/editor/structure';
import { occurrenceAt } from '../../server/src/editor/symbols';
import { WorkMeter } from '../../server/src/engine/math/work';
import { format } from '../../server/src/syntax/formatter';
import { scan } from '../../server/src/syntax/lexer';
import { parse } from '../../server/src/syntax/parser';
import { SupersededError } from '../../server/src/workspace/computations';
import { Workspace } from '../../server/src/workspace/workspace';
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

const URI = 'untitled:spec';

/**
 * Analyses texts as the editor does, but gives each task only `work`. One that needs more stays under way for ever, so
 * its block is seen waiting. Set RUNS to give more work as well as more cases.
 */
function editor() {
  const work = 5e6 * (fc.readConfigureGlobal().numRuns / 60);
  const tooLong = new Set();
  const start = (name, input, _, queue) => {
    const meter = new WorkMeter();
    const key = name + JSON.stringify(input);
    const output = new Promise((resolve, reject) => {
      const ended = !tooLong.has(key) && meter.attempt(work, () => [TASKS.get(name).run(input, meter, () => {})]);
      if (ended) return resolve(ended[0]);
      tooLong.add(key);
      if (queue === 'awaited') reject(new SupersededError());
    });
    return { output, cancel() {} };
  };
  const workspace = new Workspace({ workers: { start } });
  return async (text) => {
    workspace.setText(URI, text);
    for (let snapshot; ; await setImmediate()) {
      const last = snapshot;
      snapshot = workspace.snapshot(URI);
      if (snapshot === last || !workspace.computations.isBusy(URI)) {
        const { findings, reports } = snapshot;
        const results = [...reports.values()].map(({ result }) => result);
        return { snapshot, findings, results, codes: findings.map(({ code }) => code) };
      }
    }
  };
}

const analysed = editor();

async function exercise(text, offset) {
  const { snapshot, findings, results } = await analysed(text);
  const shown = [
    findings.map(({ message }) => message),
    new Lenses().update(snapshot),
    inlayHints(snapshot),
    await hoverAt(snapshot, offset).catch((error) => expect(error).toBeInstanceOf(SupersededError) && null),
  ];
  const { spec } = snapshot;
  for (const feature of [completionsAt, signatureAt, occurrenceAt]) feature(spec, offset);
  for (const feature of [foldingRanges, format, ({ items }) => outline(items)]) feature(spec.file.tree);
  quickFixes(snapshot, { start: offset, end: offset });
  expect(JSON.stringify(shown)).not.toMatch(/NaN|Infinity|undefined|\[object|token|Expecting|internal|failed:/);
  const marked = (_, value) => (typeof value === 'number' && !Number.isFinite(value) ? 'not finite' : value);
  expect(JSON.stringify(results, marked)).not.toContain('not finite');
  expect(
    findings.filter(({ span }) => !(span.start >= 0 && span.start <= span.end && span.end <= text.length)),
  ).toEqual([]);
  return findings;
}

test.each(EXAMPLES)('%s can be edited at each step of typing it', async (_, example) => {
  for (let length = 0; length <= example.length; length++) {
    const prefix = example.slice(0, length);
    // One more letter of a comment, space of an indentation, or letter in the middle of a name is seldom a new case.
    const alike = /(\/\/ ..+|\n  +)$/.test(prefix) || /^[a-z_]{3}$/.test(example.slice(length - 2, length + 1));
    if (!alike || process.env.RUNS) await exercise(prefix, length);
  }
});

test('no edit makes a feature throw, or speak the words of the parser', async () => {
  await fc.assert(
    fc.asyncProperty(mutants, async ([text, offset]) => void (await exercise(text, offset))),
    { numRuns: 10 * fc.readConfigureGlobal().numRuns },
  );
});

test('no fix of a spec that parses leaves one that does not, or leaves its finding', async () => {
  await fc.assert(
    fc.asyncProperty(mutants, async ([text]) => {
      const { findings, codes } = await analysed(text);
      for (const { message, span, fixes = [] } of codes.includes('syntax') ? [] : findings) {
        for (const { edits } of fixes.filter(({ append }) => !append)) {
          const after = await analysed(applyEdits(text, edits));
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

test('formatting changes only spaces and blank lines, and settles in one pass', () => {
  const spaced = fc.tuple(
    mutants,
    fc.array(fc.tuple(fc.nat(), fc.constantFrom(' ', '\n\n\n', '\t', ' /* c */ ', ' // c \n')), { maxLength: 12 }),
  );
  const words = (text) =>
    scan(text)
      .map(({ image }) => image.replace(/\s/g, ''))
      .filter(Boolean);
  fc.assert(
    fc.property(spaced, ([[mutant], extras]) => {
      const text = extras.reduce(
        (all, [position, piece]) => {
          const at = all.indexOf('\n', position % all.length) + 1;
          return all.slice(0, at) + piece + all.slice(at);
        },
        mutant.replaceAll(': ', ':'),
      );
      const formatted = format(parse(text));
      fc.pre(formatted !== undefined);
      expect([words(formatted), format(parse(formatted))]).toEqual([words(text), formatted]);
    }),
    { numRuns: 5 * fc.readConfigureGlobal().numRuns },
  );
});

test('after any series of edits, the results are those of a fresh run', async () => {
  const outcome = async (analyse, text) => {
    const { findings, results } = await analyse(text);
    return [findings, results];
  };
  const digits = fc.array(fc.tuple(fc.nat(), fc.constantFrom('1', '2', '3', '', 'x')), { minLength: 2, maxLength: 5 });
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...EXAMPLES), digits, async ([, example], edits) => {
      const edited = editor();
      const numbers = [...example.matchAll(/(?<=: [\w.(]*)\d\b/g)].map(({ index }) => index);
      const texts = edits.map(
        ([at, digit]) =>
          example.slice(0, numbers[at % numbers.length]) + digit + example.slice(numbers[at % numbers.length] + 1),
      );
      for (const text of texts) await outcome(edited, text);
      expect(await outcome(edited, texts[0])).toEqual(await outcome(editor(), texts[0]));
    }),
    { numRuns: fc.readConfigureGlobal().numRuns / 3 },
  );
});

// Each of these is small enough to end at once, and large enough that quadratic work would pass the test's deadline.
test.each([
  ['stray signs on one line', 'a{@} '.repeat(150_000)],
  ['unknown names', Array.from({ length: 40_000 }, (_, index) => `let a${index} = b${index}`).join('\n')],
  ['spaces after a number', `let a = 1${' '.repeat(2e6)}?`],
])('a flood of %s gives a short list of errors', (_, text) => {
  const { errors } = check(text);
  expect(errors.length > 0 && errors.length <= 201).toBe(true);
});

test.each([['\n'], ['('], [' ']])('a data file of a million %j is refused', (filler) => {
  expect(check('app a { flows: "f.csv" }', { 'f.csv': `a${filler.repeat(1e6)}b,c,d` }).codes).toEqual([
    'unreadable-file',
  ]);
});
