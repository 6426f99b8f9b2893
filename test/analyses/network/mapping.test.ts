import { describe, expect, test } from 'vitest';
import { placementTask } from '../../../server/src/analyses/network/mapping/tasks';
import { WorkMeter } from '../../../server/src/engine/math/work';
import { inlayHints } from '../../../server/src/editor/inlay-hints';
import { Lenses } from '../../../server/src/editor/lenses';
import { quickFixes } from '../../../server/src/editor/quick-fixes';
import { applyEdits, insert } from '../../../server/src/syntax/text';
import { Workspace } from '../../../server/src/workspace/workspace';
import { expectNear } from '../../support/numbers';
import { check, expectError, fixed, resultsOf } from '../../support/specs';
import { randomApplication } from '../../support/task-graphs.mjs';

const spec = ({ app = 'a -> b: 100 MB/s, b -> c: 10 MB/s', noc = 'mesh(3, 3)', more = '' } = {}) =>
  `app x { ${app} }\nnoc n { topology: ${noc} }\nmapping m {\n  app: x\n  noc: n${more && `\n  ${more}`}\n}\n`;
const FAR = 'pin { a: (0, 0), b: (2, 2), c: 6 }';

test('a hand placement is scored, and its fix moves only the pins', () => {
  const { m } = resultsOf(spec({ more: FAR }));
  expect(m).toMatchObject({
    cost: 420,
    lowerBound: 110,
    optimal: false,
    peakLinkLoad: 100,
    placement: { a: 0, b: 8, c: 6 },
  });
  expectNear(m.power, 8e6 * ((100 * 5 + 10 * 3) * 1e-12 + 420 * 0.5e-12));
  const after = fixed(spec({ more: FAR }), 'better-mapping');
  expect([check(after).codes, resultsOf(after).m.cost, after.replace(/(?<=: )\(\d, \d\)/g, '6')]).toEqual([
    [],
    110,
    spec({ more: 'pin { a: 6, b: 6, c: 6 }' }),
  ]);
});

test('some pins are constraints, and an action writes the rest', () => {
  const text = spec({ app: 'a -> "b c": 1 GB/s, "b c" -> 3: 1 GB/s, "and" -> a: 1 GB/s', more: 'pin { a: 0, 3: 8 }' });
  const { snapshot, codes, results } = check(text);
  expect([codes, results.m.cost, results.m.optimal]).toEqual([[], 5000, true]);
  const offset = text.indexOf('mapping');
  const [{ fix }] = quickFixes(snapshot, { start: offset, end: offset });
  expect(resultsOf(applyEdits(text, fix.edits)).m.placement).toEqual(results.m.placement);
  expect(applyEdits(text, fix.edits)).toMatch(/pin \{ a: 0, 3: 8, "b c": \(\d, \d\), "and": /);
});

test('a new pin block takes a line for each task, and names the routers of a custom network', () => {
  const text = spec({ app: 'a -> b: 1 MB/s', noc: 'custom, left -> right' });
  const offset = text.indexOf('mapping');
  const [{ fix }] = quickFixes(check(text).snapshot, { start: offset, end: offset });
  expect(applyEdits(text, fix.edits)).toContain('  noc: n\n  pin {\n    a: "left"\n    b: "right"\n  }\n}');
});

test("hints give each task's router and each flow's hops", () => {
  const text = spec({ more: FAR });
  const hinted = applyEdits(
    text,
    inlayHints(check(text).snapshot).map(({ offset, text: hint }) => insert(offset, `‹${hint}›`)),
  );
  expect(hinted).toBe(
    text.replace(/a -> .*MB\/s/, 'a‹(0, 0)› -> b‹(2, 2)›: 100 MB/s‹4 hops›, b -> c‹(0, 2)›: 10 MB/s‹2 hops›'),
  );
});

test.each([
  ['mesh(3, 1), link_bandwidth: 100 MB/s', 'link_bandwidth: 124 MB/s'],
  ['mesh(3, 1), 1 <-> 2 { bandwidth: 0.1 GB/s }', 'bandwidth: 124 MB/s }'],
])('an overload on %s names its flows, and its fix is just enough', (noc, mended) => {
  const text = spec({
    app: 'a -> c: 100 MB/s, b -> c: 23.4 MB/s { priority: true }',
    noc,
    more: 'pin { a: 0, b: 1, c: 2 }',
  });
  const { message } = check(text).findings.find(({ code }) => code === 'link-overload');
  expect(message).toBe(
    'In m, link (1, 0) → (2, 0) has 100 MB/s but carries 123.4 MB/s: b → c (23.4 MB/s, priority) and a → c (100 MB/s).',
  );
  expect(fixed(text, 'link-overload')).toContain(mended);
  expect(check(fixed(text, 'link-overload')).codes).not.toContain('link-overload');
});

test('limits that cannot be kept are named, and nothing is called optimal', () => {
  const triangle = ['a -> b', 'b -> c', 'c -> a'].map((edge) => `${edge}: 1 MB/s { max_hops: 1 }`).join(', ');
  const { codes, results } = check(spec({ app: triangle }));
  expect([codes, results.m.optimal]).toEqual([['too-many-hops'], false]);
  expect(check(spec({ app: 'a <-> b: 1 MB/s', noc: 'custom, 0 -> 1' })).findings[0]).toMatchObject({
    code: 'unreachable',
    message: expect.stringContaining('In m'),
  });
});

test('a network can take its traffic from a mapping onto itself', () => {
  const { n } = resultsOf(
    spec({ app: 'a -> c: 3 MB/s, b -> c: 1 MB/s', noc: 'mesh(3, 1), traffic: m', more: 'pin { a: 0, b: 1, c: 2 }' }),
  );
  expectNear(n.saturationBound, 3 / 4);
});

test.each([
  [{ more: 'pin { a: «(3, 0)» }' }, 'out-of-range', 'outside the 3 × 3 mesh'],
  [{ more: 'pin { «aa»: 0 }' }, 'unknown-name', "no task 'aa'"],
  [{ more: 'pin { a: 0, b: «(0, 0)» }' }, 'out-of-range', "'a' is pinned there"],
  [{ more: 'pin { a: «0» }', noc: 'mesh(3, 3), dead_routers: 0' }, 'out-of-range', 'is dead'],
  [{ app: 'a -> b: «70»' }, 'missing-unit', "give the app a 'unit'"],
  [{ app: '«a -> b»' }, 'missing-property', 'needs a bandwidth'],
  [{ app: 'a -> b: «-1 MB/s»' }, 'out-of-range', 'a bandwidth'],
  [{ more: 'require «cost < 100 MB/s»' }, 'requirement-failed', 'cost is 110 MB/s'],
])('%j', (parts, code, message) => void expectError(spec(parts), code, message));

test('more tasks than places', () =>
  void expectError(spec({ noc: 'mesh(2, 1)' }).replace('noc: n', 'noc: «n»'), 'out-of-range', '3 tasks'));

describe('flows from a table', () => {
  const text = spec({ app: 'flows: "f.csv", unit: 1 MB/s' });
  test.each([
    ['columns in another order', 'Note,BW,Dest,Src\nx,100.5,b,a\ny,10,c,b\n'],
    ['a unit in the header', 'from;to;bandwidth (GB/s)\na;b;0,1005\nb;c;0,01\n'],
    ['units in the cells', 'a,b,804 Mbit/s\nb,c,10MB/s\n'],
    ['a header in other words', 'Quelle\tZiel\tMenge\na\tb\t100.5\nb\tc\t10\n'],
    ['tasks called source and sink', 'source,sink,100.5\nsink,c,10\n'],
    ['spaces between the cells', '# flows\n0  1  100.5\n1  2  10\n'],
  ])('%s', (_, table) => expectNear(resultsOf(text, { 'f.csv': table }).m.cost, 110.5));

  test.each([
    ['a;b;1,234\n', 'unreadable-file', 'line 1'],
    ['a,b,1\nb,c,1,5\n', 'unreadable-file', 'line 2: the row has too many cells'],
    ['a,b,n/a\nb,c,1\n', 'unreadable-file', "line 1: 'n/a' is not a number"],
    ['a,b,1\nb,,1\n', 'unreadable-file', 'line 2: the target is empty'],
    ['a,b,1 mm\n', 'wrong-unit', 'not a unit of bandwidth'],
  ])(
    '%j is refused',
    (table, code, message) => void expectError(text.replace('"f.csv"', '«"f.csv"»'), code, message, { 'f.csv': table }),
  );
});

test('while a search runs, the previous placement is scored for the new text', async () => {
  let slow = false;
  const start = (_, input) => ({
    output: slow ? new Promise(() => {}) : Promise.resolve(placementTask.run(input, new WorkMeter(), () => {})),
    cancel() {},
  });
  const workspace = new Workspace({ workers: { start } });
  const text = (factor) =>
    spec({
      app: randomApplication(18, 1)
        .map(({ from, to, rate }) => `${from} -> ${to}: ${factor * rate} MB/s`)
        .join(', '),
      noc: 'mesh(5, 4)',
    });
  const lenses = () =>
    new Lenses()
      .update(workspace.snapshot('untitled:a'))
      .slice(-2)
      .map((lens) => lens.text);
  workspace.setText('untitled:a', text(1));
  expect(lenses().at(-1)).toBe('searching…');
  await new Promise(setImmediate);
  const cost = parseFloat(lenses()[0]);
  slow = true;
  workspace.setText('untitled:a', text(2));
  expect(lenses()).toEqual([
    expect.stringMatching(new RegExp(`^${2 * cost} MB/s.*\\(previous placement\\)$`)),
    'searching…',
  ]);
});
