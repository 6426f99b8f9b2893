import { expect, test } from 'vitest';
import { seededRandom } from '../../../server/src/engine/math/random';
import { applyEdits } from '../../../server/src/syntax/text';
import { expectNear } from '../../support/numbers';
import { check, resultsOf } from '../../support/specs';

// Each core has 3 paths of 1 ns ± 0.1 ns, and next to no defects.
const spec = ({ clock = '800 MHz', spares = 0, more = '' }) => `
process p { wafer_cost: 3000 USD, defect_density: 1e-9 /cm2 }
core sm { area: 4 mm2, lanes: 2, clock: ${clock} }
chip c { process: p, cores m { type: sm, count: 8, spare_cores: ${spares} } }
variation v {
  chip: c, gate_delay: 100 ps, gate_variation: 10 %, correlation: 100 %
  paths logic { depth: 10, count: 3 }
  ${more}
}`;

/** The mean of a figure of the cores' clocks, which come fastest first. */
function sampled(cores, figure) {
  const random = seededRandom(7);
  const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const clock = () => 1e9 / (1 + 0.1 * Math.max(normal(), normal(), normal()));
  const dies = Array.from({ length: 20_000 }, () => Array.from({ length: cores }, clock).sort((a, b) => b - a));
  return dies.reduce((total, clocks) => total + figure(clocks), 0) / dies.length;
}

test.each([0, 2])('one clock for the die is that of its slowest running core, with %i spares', (spares) => {
  const { v } = resultsOf(spec({ spares }));
  expectNear(v.expectedPerformance, 16 * sampled(8 + spares, (clocks) => clocks[7]), 1e-3);
  expect(v.meanClock).toBeUndefined();
});

test('cores on clocks of their own give their mean, and leave the other clocks as they were', () => {
  const { v } = resultsOf(spec({ more: 'clocking: per_core' }));
  const mean = sampled(8, (clocks) => clocks.reduce((a, b) => a + b) / 8);
  expectNear(v.meanClock, mean, 1e-3);
  expectNear(v.expectedPerformance, 16 * mean, 1e-3);
  expect(v.medianClock).toBe(resultsOf(spec({})).v.medianClock);
});

test('a clock that the paths cannot reach is a warning that quotes both, and its fix ends it', () => {
  const tooHigh = (text) => check(text).findings.filter(({ code }) => code === 'clock-too-high');
  const text = spec({ clock: '3 GHz' });
  const [{ message, fixes }] = tooHigh(text);
  expect(message).toMatch(/3 GHz.*1(\.00)? GHz/);
  expect(tooHigh(applyEdits(text, fixes[0].edits))).toEqual([]);
});

test('advice keeps the spares that a required E[P] at the reached clocks needs', () => {
  const floor = 0.999 * resultsOf(spec({ spares: 2 })).v.expectedPerformance;
  const advisedSpares = (more) => {
    const text = spec({ spares: 4, more });
    const [{ edits }] = check(text).findings.find(({ code }) => code === 'spare-allocation').fixes;
    return Number(/spare_cores: (\d+)/.exec(applyEdits(text, edits))?.[1] ?? 0);
  };
  expect(advisedSpares('')).toBe(0);
  expect(advisedSpares(`require expected_performance >= ${floor} Hz`)).toBe(2);
});
