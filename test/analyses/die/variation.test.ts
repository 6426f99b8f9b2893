import { expect, test } from 'vitest';
import { applyEdits } from '../../../server/src/syntax/text';
import { enough, expectNear } from '../../support/numbers';
import { check, expectError, resultsOf } from '../../support/specs';

const variation = (body) => `variation v { gate_delay: 100 ps, gate_variation: 10 %, ${body} }\n`;
const chip = (more = '') => `process p { wafer_cost: 3000 USD, defect_density: 0.5 /cm2, yield_model: poisson }
core c { lanes: 1, lane_area: 4 mm2, skeleton_area: 0 mm2 }
chip g {
  process: p
  cores main { type: c, count: 8, spare_cores: 1 }
  block l2 { area: 2 mm2, count: 2, spares: 1 }
  ${more}
}
`;
// One path of 1 ns ± 0.1 ns is done within 1.1 ns with this chance.
const ONE_SIGMA = 0.8413447460685429;
const TARGET = 'target_clock: 1 GHz / 1.1';
const path = (more = '') => `paths logic { depth: 10, count: 1${more} }, correlation: 100 %`;

test('clocks are in hertz, and delays in nanoseconds', () => {
  const { v } = resultsOf(variation(`${path()}, ${TARGET}, required_share: 80 %, require median_clock > 990 MHz`));
  expect(v.paths.logic).toEqual({
    nominal: expect.closeTo(1),
    mean: expect.closeTo(1, 8),
    deviation: expect.closeTo(0.1, 8),
  });
  expectNear(v.medianClock, 1e9, 1e-7);
  expectNear(v.safeClock, 1e9 / 1.08416212, 1e-7);
  expectNear(v.speedYield, ONE_SIGMA);
  expectNear(resultsOf(variation(path(', oversizing: 2'))).v.delay.deviation, 0.05);
});

test("a router's stages are paths, whose delays add up", () => {
  const { router } = resultsOf(variation('router_stages { buffer_flits: 16, flit: 8 bit, ports: 4 }')).v;
  const stages =
    'paths buffer { depth: 6, count: 16 }, paths crossbar { depth: 2, count: 16 }, paths link { depth: 4, count: 8 }';
  const { paths, delay } = resultsOf(variation(stages)).v;
  expect(router).toMatchObject({ ...paths, cycle: delay });
  expectNear(router.latency.mean, paths.buffer.mean + paths.crossbar.mean + paths.link.mean);
});

test('spares stand in for slow cores and slow units', () => {
  const core = Math.exp(-0.02);
  const unit = Math.exp(-0.01);
  const { g, v } = resultsOf(chip() + variation(`chip: g, ${TARGET}, ${path()}`));
  expectNear(v.yield, enough(core * ONE_SIGMA, 8, 1) * enough(unit, 2, 1));
  expectNear(v.cost, 3000 / g.diesPerWafer / v.yield);
  const cache = resultsOf(chip() + variation(`chip: g, ${TARGET}, ${path(', part: g.l2')}`)).v;
  expectNear(cache.yield, enough(core, 8, 1) * enough(unit * ONE_SIGMA, 2, 1));
});

test.each(['fatal', 'tolerated'])('every router of a network must be fast, where its faults are %s', (failure) => {
  const network = 'noc n { topology: mesh(3, 3) }\n';
  const router = 'target_clock: 1.75 GHz, router_stages {}';
  const { v } = resultsOf(network + chip(`noc: n, noc_failure: ${failure}`) + variation(`chip: g, ${router}`));
  expectNear(v.speedYield, resultsOf(variation(router)).v.speedYield ** 9);
});

test('both fixes for a missed clock do what they say', () => {
  const text = chip() + variation(`chip: g, ${TARGET}, ${path()}`);
  const { message, fixes } = check(text).findings.find(({ code }) => code === 'clock-missed');
  expect(message).toContain("too slow is 'logic'");
  const [spared, lowered] = fixes.map(({ edits }) => applyEdits(text, edits));
  const costs = [2, 3, 4, 5, 6].map(
    (spares) => resultsOf(text.replace('spare_cores: 1', `spare_cores: ${spares}`)).v.cost,
  );
  expect(resultsOf(spared).v.cost).toBe(Math.min(...costs));
  expect(fixes[0].title).toContain(`→ $${Math.min(...costs).toFixed(2)}`);
  expect(check(lowered).codes).not.toContain('clock-missed');
});

test('without variation the clock is the nominal one, and a clock out of reach has no cost', () => {
  const exact = (clock) =>
    resultsOf(chip() + variation(`chip: g, target_clock: ${clock}, ${path()}`).replace('10 %', '0 %')).v;
  expect(exact('1 GHz').speedYield).toBe(1);
  expectNear(exact('1 GHz').safeClock, 1e9, 1e-7);
  expect(exact('1.01 GHz')).toMatchObject({ yield: 0, cost: undefined });
});

test.each([
  [variation('').replace(' v ', ' «v» '), 'missing-property', 'nothing to time'],
  [variation(path()).replace('10 %', '«60 %»'), 'out-of-range', 'from 0 % to 25 %'],
  [variation(`${path()}, required_share: «100 %»`), 'out-of-range', '99.999 %'],
  [chip() + variation(path(', part: «g.l2»')), 'missing-property', "needs the variation's 'chip'"],
  [chip() + variation(`chip: g, ${path(', part: «c»')}`), 'wrong-type', 'cores or block'],
  [
    `${chip()}chip h extends g {}\n${variation(`chip: h, ${path(', part: «g.l2»')}`)}`,
    'out-of-range',
    "not a part of 'h'",
  ],
  [
    `chip g { process: n7, block b { area: 1 mm2 } }\n${variation('chip: g, paths «a» { depth: 1, count: 1 }')}`,
    'missing-property',
    'no cores',
  ],
  [variation('router_stages { flit: «8.5 bit» }'), 'out-of-range', 'whole number of bits'],
])('bad input %#', (text, code, message) => void expectError(text, code, message));

test("spares for a clock keep the chip's requires", () => {
  const spared = (more) => {
    const text = chip(more) + variation(`chip: g, ${path()}, ${TARGET}`);
    const { fixes } = check(text).findings.find(({ code }) => code === 'clock-missed');
    return fixes
      .filter(({ title }) => title.startsWith('Build'))
      .map(({ edits }) => resultsOf(applyEdits(text, edits)).g.area);
  };
  expect(spared('')[0]).toBeGreaterThan(46);
  expect(spared('require area <= 47 mm2')).toEqual([46]);
  expect(spared('require area <= 43 mm2')).toEqual([]);
});
