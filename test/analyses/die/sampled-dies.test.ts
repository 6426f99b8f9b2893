// Whole specs against dies that are made one by one, with defects scattered on them.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectNear } from '../../support/numbers';
import { randomSource } from '../../support/random.mjs';
import { resultsOf } from '../../support/specs';
import { anyTree, coresOf, coresWith, sampleTree, textOf } from '../../support/tree-dies.mjs';

const DEVIATIONS = 4.5;

const meanOf = (values) => values.reduce((all, value) => all + value, 0) / values.length;

function expectShare(actual, sampled, dies, slack = 0) {
  expectNear(actual, sampled, 0, DEVIATIONS * Math.sqrt((actual * (1 - actual)) / dies) + 3 / dies + slack);
}

function expectMean(actual, values) {
  const mean = meanOf(values);
  const deviation = Math.sqrt(meanOf(values.map((value) => (value - mean) ** 2)) / values.length);
  expectNear(actual, mean, 5 / values.length, DEVIATIONS * deviation);
}

/** Three bins from the most expensive down, each with its text and its rule. */
function binsFor(die, [listGap, coreGap]) {
  const [outer] = die.parts;
  const [inner] = outer.parts;
  const list = Array.from({ length: outer.count + Math.min(outer.spares, 1) }, (_, at) =>
    at <= listGap ? inner.count + inner.spares : inner.count,
  );
  const built = coresWith(die, ({ count, spares }) => count + spares);
  const enabled = Math.max(1, built - coreGap);
  const fits = (counts) => list.every((least, at) => counts.toSorted((a, b) => b - a)[at] >= least);
  return [
    { text: `require outer.${inner.name} >= [${list}]`, takes: (counts) => fits(counts[`outer.${inner.name}`]) },
    { text: `enable { sm: ${enabled} }`, takes: ({ sm }) => sm >= enabled, enabled },
    {
      text: `require sm + 2 * outer >= ${Math.ceil(built / 2) + 2} or outer > ${outer.count}`,
      takes: (counts) => counts.sm + 2 * counts.outer >= Math.ceil(built / 2) + 2 || counts.outer > outer.count,
    },
  ];
}

const binText = (bins, limits) =>
  bins
    .map(({ text }, at) => `bin n${at} { price: ${90 - 10 * at} USD, max_share: ${100 * limits[at]} %, ${text} }`)
    .join('\n');

const anyGaps = fc.tuple(fc.nat(2), fc.nat(6));

const DIES = 6000;

function diesOf(die) {
  const random = randomSource(7);
  return Array.from({ length: DIES }, () => sampleTree(die, random)).filter(Boolean);
}

test('groups, lists, `enable`, `unit_yield` and a mix give the yield, shares and E[P] of sampled dies', () => {
  fc.assert(
    fc.property(anyTree, anyGaps, (die, gaps) => {
      const bins = binsFor(die, gaps);
      const { gpu } = resultsOf(textOf(die, `optimize: cost\n${binText(bins, [1, 1, 1])}`));
      const dies = diesOf(die);
      const binOf = (counts) => bins.findIndex(({ takes }) => takes(counts));
      const { hot, lanes } = coresOf(die);
      const cold = coresWith(die, ({ count }) => count);
      const speedOf = (counts) => 1e9 * lanes * (bins[binOf(counts)]?.enabled ?? (hot ? counts.sm : cold));
      expectShare(gpu.yield, dies.length / DIES, DIES);
      expectMean(gpu.expectedPerformance, dies.map(speedOf));
      for (const bin of bins.keys()) {
        const sold = dies.filter((counts) => binOf(counts) === bin);
        expectShare(gpu.bins[`n${bin}`].share, sold.length / DIES, DIES);
        if (sold.length > 100) expectMean(gpu.bins[`n${bin}`].expectedPerformance, sold.map(speedOf));
      }
    }),
    { numRuns: 40 },
  );
});

test('with `max_share`, the best bins together sell as much as the smallest cut of the flow allows', () => {
  const anyLimit = fc.constantFrom(0.1, 0.3, 1);
  fc.assert(
    fc.property(anyTree, anyGaps, fc.tuple(anyLimit, anyLimit, anyLimit), (die, gaps, limits) => {
      const bins = binsFor(die, gaps);
      const { gpu } = resultsOf(textOf(die, `optimize: cost\n${binText(bins, limits)}`));
      const dies = diesOf(die);
      let sold = 0;
      for (const last of bins.keys()) {
        const best = bins.slice(0, last + 1);
        const cuts = Array.from({ length: 2 ** best.length }, (_, full) => {
          const isFull = (bin) => (full >> bin) % 2 === 1;
          const supply = dies.filter((counts) => best.some(({ takes }, bin) => !isFull(bin) && takes(counts)));
          return supply.length / DIES + best.reduce((all, _bin, bin) => all + (isFull(bin) ? limits[bin] : 0), 0);
        });
        sold += gpu.bins[`n${last}`].share;
        expectShare(Math.min(...cuts), sold, DIES, 0.01);
      }
      if (sold > 1e-6) expectNear(gpu.costPerSoldDie, 5000 / (gpu.diesPerWafer * sold));
    }),
    { numRuns: 30 },
  );
});

const LINKS = [
  [0, 1],
  [1, 2],
  [3, 4],
  [4, 5],
  [0, 3],
  [1, 4],
  [2, 5],
];

const networked = ({ spareLanes, sharedLanes, sharedBy, fatal, slowdown, unitYield, hot }) => `
process fab { wafer_cost: 5000 USD, defect_density: 2 /cm2, clustering: 3 }
core unit { lanes: 4, lane_area: 1 mm2, skeleton_area: 1 mm2 }
core helper { lanes: 4, lane_area: 1 mm2, skeleton_area: 3 mm2 }
noc net {
  topology: mesh(3, 2), routing: up_down, critical: 100 %
  router_area: 3 mm2, port_area: 0 mm2, link_length: 1 mm, link_width: 1 mm
}
chip gpu {
  process: fab, noc: net, noc_failure: tolerated
  cores sm {
    type: unit, count: 4, spare_cores: 2, sparing: [], unit_yield: ${100 * unitYield} %
    spare_lanes: ${spareLanes}, shared_lanes: ${sharedLanes}, shared_by: ${sharedBy}, repair_slowdown: ${100 * slowdown} %
    host: helper, host_failure: ${fatal ? 'fatal' : 'tolerated'}, mode: ${hot ? 'hot' : 'cold'}
  }
  bin five { price: 9 USD, require sm >= 5 }
}
variation speed { chip: gpu, gate_delay: 100 ps, gate_variation: 10 %, target_clock: 1 GHz / 0.44, paths p { depth: 4, count: 4 } }`;

/** The routers of the largest part of the damaged mesh. */
function reachable(survives) {
  const alive = [0, 1, 2, 3, 4, 5].filter(() => survives(3));
  const links = LINKS.filter((ends) => survives(2) && ends.every((end) => alive.includes(end)));
  const componentOf = (router) => {
    const found = new Set([router]);
    for (const at of found) for (const ends of links) if (ends.includes(at)) ends.forEach((end) => found.add(end));
    return [...found];
  };
  return alive.map(componentOf).sort((a, b) => b.length - a.length)[0] ?? [];
}

/** The working cores of one die: at any clock, and at the target. None if a fatal host is dead. */
function sampleNetworked(design, random) {
  const density = (0.02 * random.gamma(3)) / 3;
  const survives = (area) => random.uniform() < Math.exp(-density * area);
  const good = (lanes) => Array.from({ length: lanes }).filter(() => survives(1)).length;
  const routers = reachable(survives);
  const working = { any: 0, fast: 0 };
  for (let first = 0; first < 6; first += design.sharedBy) {
    const hosted = survives(3);
    if (!hosted && design.fatal) return { any: 0, fast: 0 };
    const shared = hosted ? good(design.sharedLanes) : 0;
    const cores = routers
      .filter((router) => router >= first && router < first + design.sharedBy)
      .filter(() => survives(1) && random.uniform() < design.unitYield)
      .map(() => {
        const dead = 4 - good(4);
        const delay = Math.max(...[1, 2, 3, 4].map(() => 400 + 20 * random.normal()));
        const need = Math.max(0, dead - (hosted ? good(design.spareLanes) : 0));
        return { need, isFast: delay <= 440 * (dead > 0 ? 1 - design.slowdown : 1) };
      })
      .sort((a, b) => a.need - b.need);
    const served = (candidates) => {
      let used = 0;
      return candidates.filter(({ need }) => (used += need) <= shared).length;
    };
    working.any += served(cores);
    working.fast += served(cores.filter(({ isFast }) => isFast));
  }
  return working;
}

test('hosts, shared lanes, slow repairs, variation and a tolerant network agree with sampled dies', () => {
  const dies = 20_000;
  const anyDesign = fc.record({
    spareLanes: fc.nat(1),
    sharedLanes: fc.integer({ min: 1, max: 2 }),
    sharedBy: fc.integer({ min: 1, max: 4 }),
    fatal: fc.boolean(),
    hot: fc.boolean(),
    slowdown: fc.constantFrom(0, 0.05),
    unitYield: fc.constantFrom(1, 0.95),
  });
  fc.assert(
    fc.property(anyDesign, (design) => {
      const { gpu, speed } = resultsOf(networked(design));
      const random = randomSource(11);
      const sampled = Array.from({ length: dies }, () => sampleNetworked(design, random));
      const shareWith = (key, least) => sampled.filter((die) => die[key] >= least).length / dies;
      const [low, high] = gpu.yieldInterval;
      expect(high - low).toBeLessThan(0.01);
      expectShare(gpu.yield, shareWith('any', 4), dies, high - low);
      expectShare(gpu.bins.five.share, shareWith('any', 5), dies, high - low);
      expectShare(speed.yield, shareWith('fast', 4), dies, high - low);
    }),
    { numRuns: 12 },
  );
});
