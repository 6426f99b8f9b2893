import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Lenses } from '../../../server/src/editor/lenses';
import { quickFixes } from '../../../server/src/editor/quick-fixes';
import { applyEdits } from '../../../server/src/syntax/text';
import { expectNear } from '../../support/numbers';
import { DECODER, range } from '../../support/plain-graphs.mjs';
import { check, expectError, resultsOf } from '../../support/specs';

const spec = (edges, settings = '') => `app a {\n  ${edges}\n}\nsynthesis s { app: a${settings && `, ${settings}`} }\n`;
const decoder = DECODER.map(({ from, to, rate }) => `t${from} -> t${to}: ${rate} MB/s`).join('\n');
const chain = (tasks) =>
  range(tasks - 1)
    .map((task) => `t${task} -> t${task + 1}: 100 MB/s`)
    .join('\n');

/** The text after the insert action; undefined if that is not offered. */
function inserted(text, files) {
  const start = text.indexOf('synthesis s');
  const offer = quickFixes(check(text, files).snapshot, { start, end: start }).find(({ fix }) =>
    fix.title.startsWith('Insert'),
  );
  return offer && applyEdits(text, offer.fix.edits);
}

test('the decoder against its mesh', () => {
  const { results, findings, snapshot } = check(spec(decoder));
  const { s } = results;
  expect(findings).toEqual([]);
  expect(s).toMatchObject({
    weightedHops: 1843,
    optimal: true,
    routers: 5,
    linkTolerance: 0,
    mesh: { sizes: [4, 3], links: 17 },
  });
  expectNear(s.area, 0.417);
  expectNear(s.power, 8e-6 * (3494 + 1.5 * 1843));
  const mapped = resultsOf(`${spec(decoder)}noc n { topology: mesh(4, 3) }\nmapping m { app: a, noc: n }`).m;
  expectNear(s.mesh.weightedHops, mapped.cost);
  expectNear(s.mesh.power, mapped.power);
  expect(new Lenses().update(snapshot).map(({ text }) => text)).toContain('0.417 mm² · 0.527 hops a byte');
});

test.each([
  [6, 3, 0.651],
  [7, 3, 0.6676],
  [8, 3, 0.6842],
  [12, 4, 1.268],
  [14, 4, 1.3012],
  [15, 4, 1.3178],
])("%i tasks on a mesh of side %i have the area of Ge's Table III", (tasks, side, area) => {
  expectNear(resultsOf(spec(chain(tasks), `method: clustered, baseline: mesh(${side}, ${side})`)).s.mesh.area, area);
});

test('each objective is the least in its own measure', () => {
  const pairs = range(4)
    .map((pair) => `a${pair} -> b${pair}: 9 MB/s`)
    .join('\n');
  const apart = (settings) => resultsOf(spec(pairs, settings)).s;
  expect(apart('minimize: hops')).toMatchObject({ weightedHops: 0, routers: 4, optimal: true });
  expect(apart('minimize: area')).toMatchObject({ weightedHops: 18, routers: 3, optimal: true });
  expect(apart('minimize: power')).toMatchObject({ routers: 4, optimal: true });
  expect(apart('minimize: power, router_static_power: 1 mW')).toMatchObject({ routers: 3, optimal: true });
});

describe('the inserted text', () => {
  test('passes every check, with the figures that were promised', () => {
    const flow = fc.tuple(
      fc.nat(8),
      fc.nat(8),
      fc.constantFrom(0, 0.5, 20, 70, 100, 300),
      fc.constantFrom('', '', '', '', '{ max_hops: 2 }'),
    );
    const settings = fc.tuple(
      fc.constantFrom(
        ...['clustered', 'clustered', 'poorest_neighbour', 'de_bruijn'].map((method) => `method: ${method}`),
        'minimize: hops',
        'minimize: area',
      ),
      fc.constantFrom(3, 4, 4, 5, 7).map((ports) => `router_ports: ${ports}`),
      fc.boolean().map((tolerant) => `fault_tolerant: ${tolerant}`),
      fc.constantFrom('router_energy: 0.3 pJ/bit', 'link_bandwidth: 0.4 GB/s'),
    );
    let offered = 0;
    fc.assert(
      fc.property(fc.array(flow, { minLength: 1, maxLength: 11 }), settings, (flows, chosen) => {
        const text = spec(
          flows.map(([from, to, rate, limit]) => `t${from} -> t${to}: ${rate} MB/s ${limit}`).join('\n'),
          chosen.join(', '),
        );
        const before = check(text);
        const after = inserted(text);
        expect(after === undefined).toBe(before.codes.length > 0);
        if (!after) return;
        offered++;
        const { results, codes } = check(after);
        const { s, s_noc: noc, s_mapping: mapping } = results;
        expect(codes.filter((code) => s.optimal || code !== 'better-mapping')).toEqual([]);
        expect(noc).toMatchObject({
          deadlockFree: true,
          unreachablePairs: 0,
          routers: s.routers,
          links: s.links.length,
        });
        expect(mapping.placement).toEqual(s.attach);
        expectNear(mapping.cost, s.weightedHops);
        expectNear(mapping.power, s.power);
        expectNear(noc.area, s.area + 0.05 * s.links.length);
        if (chosen.includes('fault_tolerant: true')) expect(after).not.toContain('allow');
      }),
      { numRuns: 40 },
    );
    expect(offered).toBeGreaterThan(15);
  });

  test('keeps line ends, comments and odd names, and takes names that are free', () => {
    const text =
      'app a {\r\n\t"my task" -> "let": 1 MB/s, 7 -> x: 1 MB/s, task y {}\r\n}\r\nsynthesis s { app: a } // mine\r\nlet s_noc = 1\r\n';
    const after = inserted(text);
    expect(after).toContain('// mine\r\n\r\n// dielens: allow single-point-of-failure');
    expect(after).toContain('noc s_noc2 {\r\n\ttopology: custom');
    expect([check(after).codes, /[^\r]\n/.test(after)]).toEqual([[], false]);
    expect(check(inserted('app a { x -> y: 1 MB/s }; synthesis s { app: a }; let z = 1')).codes).toEqual([]);
  });

  test('may name an imported app', () => {
    const files = { 'app.chip': `app a {\n${chain(6)}\n}` };
    expect(check(inserted('import "app.chip"\nsynthesis s { app: a }', files), files).codes).toEqual([]);
  });
});

test('flows that cannot be carried are named, and nothing is offered', () => {
  const text = spec(
    `${range(4)
      .map((task) => `hub -> t${task}: ${10 + task} MB/s`)
      .join('\n')}`,
    'link_bandwidth: 5 MB/s, method: clustered',
  );
  const { findings, results } = check(text);
  expect(findings.map(({ code, span }) => [code, text.slice(span.start, span.end)])).toEqual([
    ['unroutable-flow', 'hub -> t0'],
    ['unroutable-flow', 'hub -> t1'],
  ]);
  expect([results.s.unroutableFlows, results.s.optimal, inserted(text)]).toEqual([[0, 1], false, undefined]);
  expect(check(applyEdits(text, findings[0].fixes[0].edits)).codes).toEqual([]);
  const near = spec(
    range(4)
      .map((task) => `hub -> t${task}: 1 MB/s { max_hops: 0 }`)
      .join('\n'),
  );
  expect(check(near).findings.map(({ message }) => message)).toEqual(
    range(2).map(() => expect.stringMatching(/hub → t. within 0 hops/)),
  );
});

test('best keeps priority flows apart where clustered does not', () => {
  const edges =
    'a -> b: 90 MB/s, b -> c: 90 MB/s, d -> e: 90 MB/s, e -> f: 90 MB/s, a -> d: 1 MB/s { priority: true }, c -> f: 1 MB/s { priority: true }';
  expect(check(spec(edges, 'method: clustered')).codes).toEqual(['priority-conflict']);
  expect(check(inserted(spec(edges))).codes).toEqual([]);
});

test("Shah's method keeps every flow at one hop, and says what ports that takes", () => {
  const text = spec(chain(8), 'method: poorest_neighbour');
  const { results, findings } = check(text);
  expect(results.s).toMatchObject({
    weightedHops: 700,
    links: { length: 13 },
    linkTolerance: 1,
    weightedHopsAfterFailure: 800,
  });
  expect(findings.map(({ code }) => code)).toEqual(['too-many-ports']);
  expect(check(applyEdits(text, findings[0].fixes[0].edits)).codes).toEqual([]);
});

test.each([
  ['app a {}\nsynthesis s { app: «a» }', 'out-of-range', 'no task'],
  [spec(chain(5), 'router_ports: «2»'), 'out-of-range', 'from 3'],
  [spec(chain(5), 'baseline: «mesh(2, 2)»'), 'out-of-range', 'this mesh has 4 routers'],
  [spec(chain(5), 'baseline: «ring(9)»'), 'wrong-type', 'mesh(columns, rows)'],
  [spec(chain(513)).replace('app: a', 'app: «a»'), 'limit-exceeded', '512 tasks'],
])('bad input %#', (text, code, message) => void expectError(text, code, message));
