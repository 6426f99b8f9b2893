import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readAnynet } from '../../server/src/formats/booksim';
import { readFlows } from '../../server/src/formats/flows';
import { dielens } from '../support/command';
import { expectNear } from '../support/numbers';
import { expectError, folderWith, resultsOf } from '../support/specs';

const flowsIn = (text) => readFlows(text).flows.map(({ from, to, amount }) => `${from} ${to} ${amount}`);
const graph = (number, period) =>
  `@WORK ${number} {\r\n PERIOD ${period}\n TASK in TYPE 1 HOST 0\n TASK out TYPE 2\n TASK idle TYPE 2\n ARC a FROM in to out TYPE 1 # note\n}\n`;
const QUANTITIES = '@COMMUN_QUANT 0 {\n# type quantity\n0 1\n1 6E3\n}\n';

test.each([
  ['TGFF', QUANTITIES + graph(0, 20), ['in out 300']],
  ['TGFF with several graphs', graph(0, 20) + graph(1, 0.5) + QUANTITIES, ['g0_in g0_out 300', 'g1_in g1_out 12000']],
  ['TGFF without quantities', graph(0, 20), ['in out undefined']],
  [
    'Noxim',
    '% tiles\n0 3 0.2\n1\t2  0.5 0 9 20 40\n2 0\n3 1 7',
    ['0 3 0.2', '1 2 0.125', '2 0 undefined', '3 1 undefined'],
  ],
  ['one matrix', ' 2\n\n0 5\n3 0\n', ['0 1 5', '1 0 3']],
  ['distances, then flows', '3\n0 1 2\n1 0 1\n2 1 0\n\n0 4 0\n4 0 0\n0 0 0', ['0 1 4', '1 0 4']],
  [
    'flows, then distances',
    '3\n0 9 1\n9 0 1 1 1 0\n0 1 2\n1 0 1\n2 1 0',
    ['0 1 9', '0 2 1', '1 0 9', '1 2 1', '2 0 1', '2 1 1'],
  ],
])('%s', (_, text, flows) => expect(flowsIn(text)).toEqual(flows));

test.each([
  [QUANTITIES + graph(0, 20).replace('to out', 'to gone'), "no task 'gone'"],
  [QUANTITIES + graph(0, 'soon'), 'PERIOD'],
  [graph(0, 20).replace('ARC', 'ACR'), "'ACR' is neither TASK nor ARC"],
  [QUANTITIES + graph(0, 20).replace('}', ''), "no closing '}'"],
  [QUANTITIES + graph(0, 20).replace('idle', 'in'), "already has a task 'in'"],
  [QUANTITIES + graph(0, 20).replace('TYPE 1 #', 'TYPE 7 #'), "no quantity of type '7'"],
  ['2\n0 1\n1 0\n0 2\n2 0', 'which of its two matrices'],
  ['3\n0 1 2\n1 0', 'has 9 numbers, but 5 follow'],
])('%j is refused', (text, message) => expect(() => readFlows(text)).toThrow(message));

test('flows without a bandwidth need a default', () => {
  const files = { 'g.tgff': graph(0, 1) };
  const [mended] = expectError(
    'app a { flows: «"g.tgff"» }',
    'missing-property',
    'line 6: the flow has no bandwidth',
    files,
  );
  expect(resultsOf(`${mended}\nnoc n { topology: mesh(3, 1) }\nmapping m { app: a, noc: n }`, files).m).toMatchObject({
    cost: 100,
    placement: { idle: expect.any(Number) },
  });
});

test('an anynet link has both directions, and the unnamed one takes a cycle', () => {
  expect(readAnynet('Router 0 node 0 node 1\trouter 5 3\r\n\r\nnode 2 router 5\r\n')).toEqual({
    routers: [0, 5],
    channels: [
      { from: 0, to: 5, delay: 3 },
      { from: 5, to: 0, delay: 1 },
    ],
    nodes: [2, 1],
  });
  expect(() => readAnynet('router 0\nrouter cpu')).toThrow('a number must follow');
});

describe('export', () => {
  function exported(spec, format) {
    const folder = folderWith({ 'a.chip': spec, 'out/.keep': '' });
    const { status, stdout, stderr } = dielens(folder, 'export', 'a.chip', '--to', format, '--out', 'out');
    const names = readdirSync(join(folder, 'out')).filter((name) => name !== '.keep');
    return {
      status,
      said: stdout + stderr,
      files: Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, 'out', name), 'utf8')])),
    };
  }

  test("a square torus is BookSim's own, and a whole rate keeps its point", () => {
    const { files } = exported(
      'noc n { topology: torus(4, 4), virtual_channels: 2, injection_rate: 1, traffic: bit_complement }',
      'booksim',
    );
    expect(Object.keys(files)).toEqual(['n.cfg']);
    expect(files['n.cfg']).toMatch(
      /^topology = torus;\nk = 4;\nn = 2;\nrouting_function = dim_order;\nuse_noc_latency = 0;\n[^]*traffic = bitcomp;[^]*injection_rate = 1\.0;/,
    );
  });

  test('a mesh with a hole is an anynet without gaps, which reads back the same', () => {
    const spec = 'noc größe { topology: mesh(3, 2), dead_routers: 1, routing: shortest, 3 <-> 4 { cycles: 5 } }';
    const { files } = exported(spec, 'booksim');
    const name = /network_file = ([A-Za-z_][\w.]*);/.exec(files['gr_f6_dfe.cfg'])[1];
    expect(files[name]).toBe(
      'router 0 node 0 router 2 1\nrouter 1 node 1 router 4 1\nrouter 2 node 2 router 3 5 router 0 1\nrouter 3 node 3 router 2 5 router 4 1\nrouter 4 node 4 router 3 1 router 1 1\n',
    );
    const { größe: original, back } = resultsOf(`${spec}\nnoc back { topology: custom, anynet: "n" }`, {
      n: files[name],
    });
    for (const field of ['routers', 'links', 'averageHops', 'zeroLoadCycles']) expectNear(back[field], original[field]);
  });

  test.each([
    ['custom, a <-> b, c <-> d', 'not connected'],
    ['custom, a -> b', 'one-way'],
  ])('what BookSim cannot run is refused: %s', (topology, reason) => {
    expect(exported(`noc n { topology: ${topology} }`, 'booksim')).toEqual({
      status: 1,
      said: expect.stringContaining(reason),
      files: {},
    });
  });

  const MAPPED =
    'app a { "=1+1" -> "a\\"b\\\\&,": 250 MB/s }\nnoc n { topology: mesh(2, 1), link_bandwidth: 1 GB/s, packet_flits: 5 }\nmapping m { app: a, noc: n, pin { "=1+1": 1 } }';

  test('Noxim rates are packets a cycle', () =>
    expect(flowsIn(exported(MAPPED, 'noxim').files['m.noxim.txt'])).toEqual(['1 0 0.05']));

  test('names stay text in spreadsheets and in DOT', () => {
    expect(exported(MAPPED, 'csv').files['m.csv'].split('\n')[1]).toBe('"\'=1+1","a""b\\&,",250,1,0,1');
    expect(exported(MAPPED, 'dot').files['m.dot']).toContain('n0 [label="a\\"b\\\\&amp;,"');
  });

  test('a file that the spec reads is never written over', () => {
    const folder = folderWith({
      'a.chip': 'app a { flows: "m.csv", unit: 1 MB/s }\nnoc n { topology: ring(3) }\nmapping m { app: a, noc: n }',
      'm.csv': 'a,b,1',
    });
    expect(dielens(folder, 'export', 'a.chip', '--to', 'csv', '--out', '.')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('is an input'),
    });
    expect(readFileSync(join(folder, 'm.csv'), 'utf8')).toBe('a,b,1');
  });
});
