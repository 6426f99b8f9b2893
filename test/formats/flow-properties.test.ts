// A graph is written in every format and style. Whatever is read without a doubt must be that graph.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AmbiguityError, readFlows } from '../../server/src/formats/flows';
import { FormatError } from '../../server/src/formats/table';

const NAMES = ['cpu', 'sum', 'B', 'source', 'l2', 'sink', 'max', 'x', 'größe'];

const graphs = fc.integer({ min: 2, max: NAMES.length }).chain((size) =>
  fc.record({
    size: fc.constant(size),
    isNamed: fc.boolean(),
    edges: fc
      .uniqueArray(
        fc.tuple(
          fc.nat(size - 1),
          fc.integer({ min: 1, max: size - 1 }),
          fc.oneof(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 999 })),
        ),
        {
          minLength: 1,
          selector: ([from, step]) => `${from} ${step}`,
        },
      )
      .map((edges) => edges.map(([from, step, amount]) => [from, (from + step) % size, amount])),
  }),
);

/** By style: its format, and its rows of cells. */
function stylesOf({ size, edges }, names) {
  const list = edges.map(([from, to, amount]) => [names[from], names[to], amount]);
  const total = edges.reduce((sum, edge) => sum + edge[2], 0);
  const matrix = (none) =>
    names.map((_, row) =>
      names.map((_, column) => edges.find(([from, to]) => from === row && to === column)?.[2] ?? none),
    );
  const isNumbered = names[0] === '0';
  return [
    ['table', list],
    ['table', [['source', 'target', 'bandwidth'], ...list, ['Total', '-', total]]],
    [
      'table',
      [
        ['Flows'],
        ['flow_id', 'latency', 'bw', 'dst', 'src'],
        ...list.map((row, index) => [index, 7, ...row.toReversed()]),
      ],
    ],
    ['table', [[size], ...list]],
    ['table', [[size, edges.length], ...list]],
    ['matrix', [['', ...names], ...matrix(0).map((row, index) => [names[index], ...row])]],
    ['matrix', [['from\\to', ...names], ...matrix('-').map((row, index) => [names[index], ...row])]],
    ...(isNumbered
      ? [
          ['matrix', matrix(0)],
          ['matrix', matrix('INF')],
          ['matrix', [[size], ...matrix('INF')]],
          ['matrix', [[size], ...matrix(0)]],
        ]
      : []),
  ];
}

const sorted = (rows) => rows.map(String).sort();
const flowsOf = ({ flows }) => sorted(flows.map(({ from, to, amount }) => [from, to, amount]));

function attempt(text, options?) {
  try {
    return readFlows(text, options);
  } catch (error) {
    if (error instanceof FormatError) return error;
    throw error;
  }
}

test('a graph is read as it was written, or its format is among those offered', () =>
  fc.assert(
    fc.property(
      graphs,
      fc.constantFrom(',', ';', '\t', ' ', '   ', ', '),
      fc.constantFrom('\n', '\r\n'),
      (graph, separator, end) => {
        const names = NAMES.slice(0, graph.size).map((name, index) => (graph.isNamed ? name : String(index)));
        const wanted = sorted(graph.edges.map(([from, to, amount]) => [names[from], names[to], amount]));
        for (const [format, rows] of stylesOf(graph, names)) {
          const text = rows.map((cells) => cells.join(separator) + end).join('');
          expect(flowsOf(readFlows(text, { format })), text).toEqual(wanted);
          const file = attempt(text);
          if (file instanceof FormatError)
            expect(file instanceof AmbiguityError && file.choices, text).toContainEqual({ format });
          else if (file.format === format) expect(flowsOf(file), text).toEqual(wanted);
          else
            expect(
              file.doubts.flatMap(({ choices }) => choices),
              text,
            ).toContainEqual({ format });
        }
      },
    ),
  ));

test('any text gives finite flows between its tasks, or a FormatError', () => {
  const piece = fc.constantFrom(
    ...'0|1|2|3|0.5|-1|1e999|a|b|src|dst|bw|Total|TBD|INF|MB/s|#|%|"|->|{|}|digraph|,|,|;|\t| | |\n|\n|\n'.split('|'),
  );
  const format = fc.constantFrom(undefined, undefined, 'table', 'matrix', 'qaplib', 'noxim', 'tgff', 'dot');
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.array(piece, { maxLength: 30, size: 'max' }), format), { minLength: 20 }),
      (cases) => {
        for (const [pieces, format] of cases) {
          const file = attempt(pieces.join(''), { format });
          if (file instanceof FormatError) continue;
          for (const { from, to, amount = 0 } of file.flows)
            expect([file.tasks.includes(from), file.tasks.includes(to), amount >= 0 && amount < Infinity]).toEqual([
              true,
              true,
              true,
            ]);
        }
      },
    ),
  );
});
