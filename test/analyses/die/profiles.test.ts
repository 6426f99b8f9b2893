import { expect, test } from 'vitest';
import { expectNear } from '../../support/numbers';
import { check, expectError, resultsOf } from '../../support/specs';

const ON = 'cores: 80, lanes: 64, clock: 1 GHz, memory_bandwidth: 1000 GB/s';
const profiled = (traffic) => `workload w { profile { time: 1 ms, memory_traffic: ${traffic}, ${ON} } }\n`;
const chip = ({ count = 80, clock = '1 GHz', more = '' } = {}) => `core sm { area: 3 mm2, lanes: 64, clock: ${clock} }
chip c { process: n7, workload: w, cores m { type: sm, count: ${count}, sparing: [] }, ${more} }\n`;
const runs = (text, files) => resultsOf(text, files).c.expectedPerformance;

test.each(['0 B', '400 MB', '900 MB'])('the chip that was profiled takes the profiled time, with %s', (traffic) => {
  expectNear(runs(profiled(traffic) + chip({ more: 'memory_bandwidth: 1000 GB/s' })), 1000);
  expectNear(runs(profiled(traffic) + chip()), 1000);
});

test('a run without traffic follows the lanes, and one that fills the memory follows the bandwidth', () => {
  const larger = chip({ count: 120, clock: '2 GHz', more: 'memory_bandwidth: 500 GB/s' });
  expectNear(runs(profiled('0 B') + larger), 3000);
  expectNear(runs(profiled('800 MB') + larger), 500);
  // It uses 0.6 of what the memory sustains, so the lanes have a weight of 0.8.
  expectNear(runs(profiled('480 MB') + larger), 1000 / Math.hypot(0.8 / 3, 0.6 * 2));
});

test("a file's kernels are scaled one by one, and their times add", () => {
  const files = {
    'run.csv': 'ID,Kernel Name,dram__bytes.sum,gpu__time_duration.sum\n,,Mbyte,ms\n0,a,0,1\n1,b,800,1\n',
  };
  const text = `workload w { profile { file: "run.csv", ${ON} } }\n${chip({ count: 160 })}`;
  expectNear(runs(text, files), 1000 / 1.5);
});

test('a run that moves more than its memory could is doubted', () => {
  const codes = (traffic) => check(profiled(traffic) + chip()).findings.map(({ code }) => code);
  expect(codes('573 GB')).toContain('unusual-value');
  expect(codes('573 MB')).not.toContain('unusual-value');
});

test('a profile is the only source of its workload', () => {
  const { errors } = check(`workload w { performance: cores, profile { time: 1 ms, memory_traffic: 1 MB, ${ON} } }`);
  expect(errors.map(({ message }) => message)).toEqual([expect.stringContaining('one source of performance')]);
  expectError(`workload w { profile { time: «0 ms», memory_traffic: 1 MB, ${ON} } }`, 'out-of-range', 'time');
});

test('a bin that runs five stacks of six is slower than one that runs all', () => {
  const more = `block hbm { area: 10 mm2, count: 5, spares: 1, bandwidth: 200 GB/s }
    bin all { price: 20 USD, enable { hbm: 6 } }
    bin most { price: 10 USD, enable { hbm: 5 } }`;
  const { bins, expectedPerformance } = resultsOf(profiled('800 MB') + chip({ more })).c;
  const [all, most] = Object.values(bins);
  expectNear(all.expectedPerformance, 1200);
  expectNear(most.expectedPerformance, 1000);
  expectNear(expectedPerformance, (1200 * all.share + 1000 * most.share) / (all.share + most.share));
});
