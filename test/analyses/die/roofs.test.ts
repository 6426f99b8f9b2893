import { expect, test } from 'vitest';
import { expectNear } from '../../support/numbers';
import { check, resultsOf } from '../../support/specs';

const SM = 'core sm { area: 3 mm2, lanes: 128, warp_size: 32, warps: 64, clock: 1.7 GHz, cache: 256 KiB }\n';
const gpu = (workload, count, more = '') =>
  `${SM}chip c { process: n5, workload: ${workload}, cores m { type: sm, count: ${count}, sparing: [] }, ${more} }\n`;
const speed = (text) => resultsOf(text).c.expectedPerformance;

async function roofIn(text) {
  const notes = [...check(text).snapshot.reports.values()].flatMap((report) => report.notes);
  const hovers = await Promise.all(notes.map((note) => note.details?.()));
  return /is bound by (.*?), at/.exec(JSON.stringify(hovers))[1];
}

test.each([6, 32, 132, 200])('on %i cores each preset is bound by what it is named for', async (count) => {
  const peak = count * 128 * 1.7e9;
  // About what a core of an H100 gets.
  const bandwidth = count * 25e9;
  const fed = (workload) => gpu(workload, count, `memory_bandwidth: ${bandwidth} B/s`);
  expectNear(speed(fed('compute_bound')), peak);
  expectNear(speed(fed('memory_bound')) * 0.3 * (1 - 1 / 64) * 4, bandwidth);
  expectNear(speed(fed('divergent')), peak / (2 - 0.9 ** 32 - 0.1 ** 32));
  expect(speed(fed('barrier_heavy'))).toBeLessThan(0.8 * peak);
  const presets = ['compute_bound', 'memory_bound', 'divergent', 'barrier_heavy'];
  expect(await Promise.all(presets.map((name) => roofIn(fed(name))))).toEqual([
    'its lanes',
    expect.stringMatching(/^memory bandwidth/),
    'threads that branch apart',
    'waiting at barriers',
  ]);
});

test('the bandwidth is that of the blocks which run, unless the chip gives its own', () => {
  const stacks = 'block hbm { area: 10 mm2, count: 5, spares: 1, bandwidth: 100 GB/s }';
  const given = (rate) => speed(gpu('memory_bound', 64, `memory_bandwidth: ${rate} GB/s`));
  expectNear(speed(gpu('memory_bound', 64, stacks)), given(500));
  expectNear(speed(gpu('memory_bound', 64, `${stacks}, memory_bandwidth: 200 GB/s`)), given(200));
});

test('a network carries what its busiest link allows', async () => {
  const networked = (rate) => `noc n { topology: mesh(8, 8), link_bandwidth: ${rate}, self_traffic: true }
    workload w { traffic_per_operation: 2 B }\n${gpu('w', 64, 'noc: n')}`;
  // Under uniform traffic a k × k mesh saturates at 4 / k of a link for each node (Dally and Towles, 2004).
  expectNear(speed(networked('1 GB/s')), (64 * 0.5 * 1e9) / 2);
  expect(await roofIn(networked('1 GB/s'))).toMatch(/^the network/);
  expectNear(speed(networked('100 TB/s')), 64 * 128 * 1.7e9);
});
