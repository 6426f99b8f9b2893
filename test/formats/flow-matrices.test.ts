import { describe, expect, test } from 'vitest';
import { readFlows } from '../../server/src/formats/flows';
import { choicesFor, expectDoubt, expectSure, TWO } from '../support/flow-files';

/** Each flow as "from to amount unit". */
describe('matrices', () => {
  test.each([
    [',a,b,c\na,0,8,0\nb,0,0,16\nc,0,0,0'],
    ['task;a;b;c\na;-;8;\nb;;-;16\nc;;;-'],
    ['   a  b  c\na  0  8  INF\nb  INF 0 16\nc 0 0 0'],
    ['to\\from,a,b,c\na,0,0,0\nb,8,0,0\nc,0,16,0'],
    ['Traffic\n,c,b,a\na,0,8,0\nb,16,0,0\nc,0,0,0'],
    [',a,b,c,Total\na,0,8,0,8\nb,0,0,16,16\nc,0,0,0,0\nTotal,0,8,16,24'],
    [',Total,a,b,c\nTotal,24,0,8,16\na,8,0,8,0\nb,16,0,0,16\nc,0,0,0,0'],
    ['src,b,c,All\na,8,0,8\nb,0,16,16\nAll,8,16,24'],
    ['dst,a,b,c\nsrc,,,\na,0,8,0\nb,0,0,16\nc,0,0,0'],
    ['task,a,b,c,Remarks\na,0,8,0,checked\nb,0,0,16,\nc,0,0,0,see above'],
    ['task,a,b,c\n,-,-,-\na,0,8,0\nb,0,0,16\nc,0,0,0'],
    ['initiator,b,c\na,8,\nb,,16'],
    ['a,0,8,0\nb,0,0,16\nc,0,0,0'],
    ['a,b,c,d\n0,8,0,0\n0,0,16,0\n0,0,0,0\n0,0,0,0'],
  ])('%j', (text) => expect(expectSure(text, TWO).format).toBe('matrix'));

  const FOUR = '0 70 0 0\n0 0 0 362\n27 0 0 0\n0 49 0 0\n';
  test.each([
    [FOUR],
    [`4\n${FOUR}`],
    [`0 1 2 3\n${FOUR}`],
    [`# traffic\n4 4\n${FOUR}`],
    [FOUR.replaceAll(' ', ',')],
    [`4\n${FOUR.replaceAll(' 0', ' inf')}`],
  ])('%j', (text) => void expectSure(text, '0 1 70, 1 3 362, 2 0 27, 3 1 49'));

  test.each([
    [',a,b,c,Out\na,0,8,0,8\nb,0,0,16,16\nc,0,0,0,0', "the column 'Out' equals the others together"],
    [',a,b,c\na,0,8,0\nb,0,0,16\nc,0,0,0\nTotal,0,8,20', 'is not the sum of the others'],
    [',a,b,c\na,0,8,0\nb,0,0,16\nc,0,0,0\nFrom May,,,', "'From May'"],
    ['latency (ns),a,b,c\na,0,8,0\nb,0,0,16\nc,0,0,0', "is headed 'latency (ns)'"],
  ])('%j is read with a doubt', (text, message) => expectDoubt(text, TWO, message));

  test('a column that describes the senders is a doubt', () =>
    expectDoubt(',a,b,area (mm2)\na,0,8,2\nb,0,0,0', 'a b 8, a area (mm2) 2', 'is read as a task'));

  test('a number that may stand for no flow is a doubt', () =>
    expectDoubt(',a,b\na,0,9999\nb,9999,0', 'a b 9999, b a 9999', 'write 0 or INF'));

  test('its corner may give the unit, and its tasks may be called source and sink', () =>
    void expectSure('GB/s,source,sink\nsource,0,8\nsink,0,0', 'source sink 8 GB/s'));

  test.each([
    [',a,b\na,0,TBD\nb,1,0', "'TBD' is not a number"],
    [',a,b,c\na,0,1,0\nb,1,0,l7\nc,0,0,0', "'l7' is not"],
    [',a,b\na,0,1\na,1,0', "a second row 'a'"],
    ['4\n0 1 2 3\n1 0 1 2\n2 1 0 1', 'has 16 numbers, but 12 follow'],
  ])('%j is refused', (text, message) => expect(() => readFlows(text)).toThrow(message));
});

describe('rows of bare numbers', () => {
  test.each([
    ['0 1 70\n1 2 362\n2 3 27', 'table', 3],
    ['4\n0 1 70\n1 2 362\n2 3 27', 'table', 3],
    ['4 3\n0 1 70\n1 2 362\n2 3 27', 'table', 3],
    [
      `6\n${[0, 1, 2, 3, 4, 5].map((task) => `${task} ${(task + 1) % 6} 5\n${task} ${(task + 2) % 6} 9\n`).join('')}`,
      'table',
      12,
    ],
    ['0 1 0.1 0.1\n1 2 0.2 0.2\n2 3 0.1 0.1\n3 0 0.3 0.3', 'noxim', 4],
    ['% src dst pir\n0 1 0.1\n1 2 0.2', 'noxim', 2],
    ['0 10\n2 14', 'noxim', 2],
    ['3\n0 70 0\n0 0 362\n27 0 0', 'matrix', 3],
  ])('%j is a %s', (text, format, count) => {
    const file = readFlows(text);
    expect([file.format, file.flows.length, file.doubts]).toEqual([format, count, []]);
  });

  test.each([
    ['0 70 0\n0 0 362\n27 0 0', ['matrix', 'table']],
    ['3\n0 1 70\n1 2 362\n2 0 27', ['table', 'matrix']],
    ['0 1 70 2\n1 2 362 3', ['table', 'noxim']],
    ['5 70 9 0\n0 5 9 362\n27 0 5 0\n0 49 9 5', ['matrix', 'table', 'noxim']],
  ])('%j is ambiguous', (text, choices) => expect(choicesFor(text)).toEqual(choices));

  test.each([
    ['0 1 70\n1 0 362\n1 2 0', '0 1 70, 1 0 362, 1 2 0', 'could be an adjacency matrix'],
    ['% video\n0 1 70\n1 2 0.5', '0 1 70, 1 2 0.5', 'could be a Noxim traffic table'],
    ['3 2\n0 1 0.1\n1 2 0.5', '3 2 ?, 0 1 0.1, 1 2 0.5', 'could be a table'],
  ])('%j is read with a doubt', (text, flows, message) => expectDoubt(text, flows, message, { hasDefault: true }));
});

describe('QAPLIB', () => {
  const FLOWS = '0 5 0 0\n5 0 0 0\n0 0 0 0\n0 0 0 0\n';
  const LINE = '0 1 2 3\n1 0 1 2\n2 1 0 1\n3 2 1 0\n';
  const SQUARED = '0 1 4 9\n1 0 1 4\n4 1 0 1\n9 4 1 0\n';
  const PAIR = '0 1 5, 1 0 5';

  test('the best known cost may follow the size', () => void expectSure(`4 10\n${LINE}${FLOWS}`, PAIR));

  test('distances that are no metric leave a doubt, which the app can settle', () => {
    expectDoubt(`4\n${SQUARED}${FLOWS}`, PAIR, 'The second is taken');
    expectDoubt(`4\n${FLOWS}${SQUARED}`, PAIR, 'The first is taken');
    expect(readFlows(`4\n${SQUARED}${FLOWS}`, { matrix: 'first' }).flows).toHaveLength(12);
  });

  test('the distances of a cube may have more zeros than the flows', () => {
    const cube = '0 0 1 2\n0 0 2 1\n1 2 0 0\n2 1 0 0\n';
    expect(readFlows(`4\n${SQUARED}${cube}`).matrix).toBe('first');
  });
});

describe('DOT', () => {
  test.each([
    ['digraph { a -> b [label=8]; b -> c [label="16", penwidth=3] }'],
    [
      '/* flows */ DiGraph "x y" {\n# 1\n edge [weight=8]\n a:out -> b // first\n subgraph s { b -> /* to */ c [color=red][weight=16] } }',
    ],
    [
      'digraph { a -> b [bandwidth=8, latency=2, label="video"]; c -> b [bandwidth=16, dir=back]; a -> c [style=invis] }',
    ],
    ['strict digraph { a -> b [label=1]; a -> b [label=8, weight=8]; b -> c [label=1.6e1, weight=1.6e1] }'],
  ])('%j', (text) => void expectSure(text, TWO));

  test('chains, groups, units and lone nodes', () => {
    const { tasks } = expectSure(
      'digraph { z; a -> b -> {c "d//e"} [label="2 GB/s"] }',
      'a b 2 GB/s, b c 2 GB/s, b d//e 2 GB/s',
    );
    expect(tasks).toEqual(['z', 'a', 'b', 'c', 'd//e']);
  });

  test('an undirected edge goes each way', () =>
    expectDoubt('graph { a -- b [label=8] }', 'a b 8, b a 8', 'undirected'));

  test('a label and a weight that differ are ambiguous', () =>
    expect(choicesFor('digraph { a -> b [label=8, weight=2] }')).toEqual(['label', 'weight']));

  test.each([
    ['digraph {\n a -> b\n a -> [\n}', { line: 3, message: expect.stringContaining('is not expected') }],
    [`digraph { ${'{'.repeat(10_000)} }`, { message: expect.stringContaining('not DOT') }],
    [`digraph { ${'a -> b;'.repeat(100_000)} }`, { message: expect.stringContaining('at most 500 kB') }],
  ])('bad graph %# is refused', (text, error) => expect(() => readFlows(text)).toThrow(expect.objectContaining(error)));
});
