// Routers with several nodes or none, against a count over single nodes.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readAnynet } from '../../../server/src/formats/booksim';
import { exportsOf } from '../../support/effects';
import { expectNear } from '../../support/numbers';
import { range } from '../../support/plain-graphs.mjs';
import { check, expectError, resultsOf } from '../../support/specs';

/** The routers that a packet passes on a mesh: along the row, then along the column. */
function xyRoute(columns, from, to) {
  const route = [from];
  for (let at = from; at !== to; route.push(at))
    at += Math.sign((to % columns) - (at % columns)) || columns * Math.sign(to - at);
  return route;
}

/** `homes` has each node's router, and `shareOf` what one node sends to another. */
function countOverNodes(homes, routeOf, shareOf) {
  const links = new Map();
  const received = homes.map(() => 0);
  let sent = 0;
  let hops = 0;
  for (const from of homes.keys()) {
    for (const to of homes.keys()) {
      const share = shareOf(from, to);
      const route = routeOf(homes[from], homes[to]);
      for (const [step, router] of route.slice(1).entries()) {
        const link = `${route[step]} ${router}`;
        links.set(link, (links.get(link) ?? 0) + share);
      }
      received[to] += share;
      sent += share;
      hops += share * (route.length - 1);
    }
  }
  return { linkBound: 1 / Math.max(...links.values()), portBound: 1 / Math.max(1, ...received), hops: hops / sent };
}

const uniform = (homes) => (from, to) => (from === to ? 0 : 1 / (homes.length - 1));

function hotspot(homes, router, share) {
  return (from, to) => {
    const hot = range(homes.length).filter((node) => homes[node] === router && node !== from);
    const even = uniform(homes)(from, to);
    return hot.length === 0 ? even : (1 - share) * even + (hot.includes(to) ? share / hot.length : 0);
  };
}

function expectCounts(noc, counted, files?) {
  const { n, t } = resultsOf(`${noc}\nthroughput t { noc: n }`, files);
  expectNear(n.saturationBound, counted.linkBound);
  // Four cycles a router, one a link, and three in and out.
  expectNear(n.zeroLoadCycles, 5 * counted.hops + 7);
  expectNear(t.averageHops, counted.hops);
  expectNear(t.portBound, counted.portBound);
  expectNear(t.r1, Math.min(counted.linkBound, counted.portBound), 1e-6);
  expect(t.r2).toBeGreaterThanOrEqual(t.r1 * (1 - 1e-6));
  expect(t.r2).toBeLessThanOrEqual(1 + 1e-6);
  expect(t.cutBound).toBeGreaterThanOrEqual(t.r1 * (1 - 1e-6));
}

test('every node of a concentrated mesh sends, under each pattern', () => {
  const patterns = fc.constantFrom('uniform', 'self', 'hotspot', 'bit_complement');
  const upToFour = (min) => fc.integer({ min, max: 4 });
  fc.assert(
    fc.property(upToFour(2), upToFour(1), upToFour(1), patterns, (columns, rows, concentration, pattern) => {
      const homes = range(columns * rows * concentration).map((node) => Math.floor(node / concentration));
      const opposite = (from, to) => to === homes.length - 1 - from && homes[from] !== homes[to];
      const [traffic, shareOf] = {
        uniform: ['traffic: uniform', uniform(homes)],
        self: ['self_traffic: true', () => 1 / homes.length],
        hotspot: ['traffic: hotspot, hotspots: 1, hotspot_share: 30 %', hotspot(homes, 1, 0.3)],
        bit_complement: ['traffic: bit_complement', (from, to) => Number(opposite(from, to))],
      }[pattern];
      expectCounts(
        `noc n { topology: mesh(${columns}, ${rows}), concentration: ${concentration}, ${traffic} }`,
        countOverNodes(homes, (from, to) => xyRoute(columns, from, to), shareOf),
      );
    }),
  );
});

test('a 4 × 4 mesh with four nodes a router saturates at 63/256', () =>
  expectNear(resultsOf('noc n { topology: mesh(4, 4), concentration: 4 }').n.saturationBound, 63 / 256));

test('the routers of an anynet file keep their own nodes, as do those of `places`, and so does the export', () => {
  const counts = fc
    .array(fc.integer({ min: 0, max: 3 }), { minLength: 2, maxLength: 6 })
    .filter((nodes) => nodes.filter(Boolean).length > 1);
  fc.assert(
    fc.property(counts, (nodes) => {
      const homes = nodes.flatMap((count, router) => range(count).map(() => router));
      const links = range(nodes.length - 1);
      const file = [
        ...homes.map((router, node) => `router ${router} node ${node}`),
        ...links.map((router) => `router ${router} router ${router + 1}`),
      ].join('\n');
      const edges = links.map((router) => `${router} <-> ${router + 1}`);
      const places = nodes.map((count, router) => `${router}: ${count}`);
      const written = `noc n { topology: custom, ${edges.join(', ')}, places { ${places.join(', ')} } }`;
      const counted = countOverNodes(homes, (from, to) => xyRoute(nodes.length, from, to), uniform(homes));
      expectCounts('noc n { topology: custom, anynet: "row" }', counted, { row: file });
      expectCounts(written, counted);
      expect(readAnynet(exportsOf(check(written).snapshot)['n.anynet']).nodes).toEqual(nodes);
    }),
    { numRuns: 25 },
  );
});

test('tasks that share a router each have a port, and the rate is that of the busiest task', () => {
  const { n, t } = resultsOf(`app a { p -> r: 100 MB/s, q -> s: 100 MB/s }
    noc n { topology: mesh(2, 1), concentration: 2, traffic: m }
    mapping m { app: a, noc: n, pin { p: 0, q: 0, r: 1, s: 1 } }
    throughput t { mapping: m }`);
  expect(n.saturationBound).toBe(0.5);
  expect(t).toMatchObject({ linkBound: 0.5, portBound: 1, r1: 0.5 });
});

const STAR = {
  star: 'router 0 router 1 router 2 router 3\nrouter 1 node 0 node 1\nrouter 2 node 2\nrouter 3 node 3\n',
};
const starWith = (items = '') => `noc n { topology: custom, anynet: "star"${items} }\n`;

test('a switch without nodes gets no task, and no router more than its nodes', () => {
  const app = 'app a { h -> p: 100 MB/s, h -> q: 100 MB/s, h -> r: 100 MB/s }\n';
  const { m } = resultsOf(`${starWith()}${app}mapping m { app: a, noc: n }`, STAR);
  expect(Object.values(m.placement).sort()).toEqual([1, 1, 2, 3]);
  expect(m.cost).toBe(400);
});

test('ports, and so area, follow the nodes', () => {
  const areaOf = (items) => resultsOf(starWith(`, port_area: 1 mm2, link_width: 0 um${items}`), STAR).n.area;
  expectNear(areaOf(''), 4 * 0.017 + 6 + 4);
  // A concentration leaves the switch a switch.
  expectNear(areaOf(', concentration: 3'), 4 * 0.017 + 6 + 9);
});

test('a demand is between the routers that have nodes', () => {
  const wiring = 'wiring w { noc: n, demand: 1 Gbit/s, budget: 3000 um }';
  const flows = [1, 2, 3].flatMap((from) =>
    [1, 2, 3].flatMap((to) => (from === to ? [] : `${from} -> ${to}: 1 Gbit/s`)),
  );
  const same = `app a { ${flows.join(', ')} }\nwiring v { noc: n, app: a, budget: 3000 um }\ntdm u { noc: n, app: a }`;
  const { w, v, t, u } = resultsOf(`${starWith()}${wiring}\ntdm t { noc: n, demand: 1 Gbit/s }\n${same}`, STAR);
  expectNear(w.power, v.power, 1e-6);
  expectNear(t.wireCost, u.wireCost);
});

test("a byte's energy is the mean over pairs of nodes", () => {
  const powerOf = (energy) =>
    resultsOf(
      `${starWith(`, router_static_power: 0 W, link_energy: 0 pJ/bit, router_energy: ${energy} pJ/bit`)}
      core c { lanes: 1, lane_area: 1 mm2, skeleton_area: 1 mm2, lane_static_power: 1 W }
      workload w { traffic_per_operation: 1 bit }
      chip g { process: thesis65, noc: n, workload: w, cores k { type: c, count: 4 } }`,
      STAR,
    ).g.power;
  // Of twelve pairs, two pass one router and ten pass three. Four lanes send 4 Gbit/s.
  expectNear(powerOf(100) - powerOf(0), ((2 + 10 * 3) / 12) * 100e-12 * 4e9, 1e-6);
});

test('a hot spot needs a node', () => {
  expectError(starWith(', traffic: hotspot, hotspots: «0»'), 'out-of-range', 'has no places', STAR);
});

test('a file that names no node gives each router one', () => {
  const { n } = resultsOf(starWith(), { star: 'router 0 router 1' });
  expect(n.saturationBound).toBe(1);
});

test('a node on several routers counts at each, with a warning', () => {
  const { results, findings } = check(starWith(), { star: 'router 0 node 0 router 1\nrouter 1 node 0' });
  expect(results.n.saturationBound).toBe(1);
  expect(findings).toContainEqual(
    expect.objectContaining({ code: 'doubtful-file', message: expect.stringContaining('node 0') }),
  );
});
