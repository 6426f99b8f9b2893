import { upTo } from '../../server/src/engine/math/numbers';
import { appText, randomTaskGraph, tgffText } from '../support/timed-graphs.mjs';
import { checkSpec, report } from './report.mjs';

const scheduleOn = (side) =>
  `noc n { topology: mesh(${side}, ${side}), link_bandwidth: 16 GB/s }\nschedule s { app: a, noc: n }\n`;

const mean = (values) => values.reduce((a, b) => a + b) / values.length;

function schedules() {
  const runs = upTo(20).map((seed) => checkSpec(appText(randomTaskGraph(256, seed)) + scheduleOn(4)).results.s);
  const shorter = (method) => 100 * mean(runs.map(({ methods }) => 1 - methods[method] / methods.greedy));
  report('20 graphs of 256 tasks on 4 × 4: best against greedy', shorter('best'), '% less', { atLeast: 25 });
  report('The same: heft against greedy', shorter('heft'), '% less');
  report('The same: best above the lower bound', 100 * mean(runs.map(({ gap }) => gap)), '%');

  const graph = randomTaskGraph(16_000, 1);
  const ways = {
    'from TGFF': ['app a { flows: "flows.csv", unit: 1 B, time_unit: 1 ns }\n', { flows: tgffText(graph) }],
    inline: [appText(graph)],
  };
  for (const [way, [app, options]] of Object.entries(ways)) {
    const { milliseconds, megabytes, results } = checkSpec(app + scheduleOn(32), options);
    report(`16,000 tasks on 32 × 32, ${way}: the whole command`, milliseconds / 1000, 's', { atMost: 3 });
    report('The same: memory', megabytes, 'MB');
    report('The same: best against greedy', 100 * (1 - results.s.makespan / results.s.methods.greedy), '% less');
  }
}

function tenants() {
  for (const side of [16, 32]) {
    const noc = `noc n { topology: mesh(${side}, ${side}) }\n`;
    const stream = checkSpec(`${noc}isolation i { noc: n, jobs { count: 10000 } }`, { effort: 'thorough' });
    const { jobs, utilisationGain } = stream.results.i;
    const label = `${jobs} jobs on ${side} × ${side}, ${(stream.milliseconds / 1000).toFixed(1)} s`;
    report(`${label}: gain of relaxed isolation`, 100 * utilisationGain, '%');

    const last = side - 1;
    const unit = side / 8;
    const blocks = upTo(14).map((index) => {
      const rows = [2, 1 + (index % 2)].flatMap((width) => new Array(unit).fill(width * unit + (index % 3) - 1));
      return `tenant t${index} { rows: [${rows}], traffic: 10 %, memory { m${index % 4}: ${2 / unit ** 2} % } }`;
    });
    const controllers = `controllers { m0: (0, 0), m1: (${last}, 0), m2: (0, ${last}), m3: (${last}, ${last}) }`;
    for (const method of ['riso', 'best']) {
      const { results, milliseconds } = checkSpec(
        `${noc}isolation i { noc: n, method: ${method}, ${controllers}, ${blocks} }`,
      );
      const { unplaced, regionDistance } = results.i;
      const placed = `${14 - unplaced} of 14 tenants on ${side} × ${side} by ${method}`;
      report(`${placed}, ${(milliseconds / 1000).toFixed(1)} s: region distance`, regionDistance, 'hops');
    }
  }
}

function threads() {
  for (const [side, count] of [
    [8, 16],
    [32, 128],
  ]) {
    const { results, milliseconds } = checkSpec(
      `noc n { topology: mesh(${side}, ${side}) }\nallocation a { noc: n, pillars: ${(side * side) / 4}, threads: ${count} }`,
    );
    const label = `Pillars and ${count} threads on ${side} × ${side}, ${(milliseconds / 1000).toFixed(1)} s`;
    report(`${label}: the layer's cache distance`, results.a.layerCacheDistance, 'hops');
  }
}

export function run() {
  schedules();
  tenants();
  threads();
}
