// Brain networks through the command, start-up included.
import { randomApplication } from '../support/task-graphs.mjs';
import { checkSpec, report } from './report.mjs';

export function run() {
  for (const routing of ['shortest', 'turn_prohibition']) {
    const { results, milliseconds, megabytes } = checkSpec(`noc n { topology: brain(64), routing: ${routing} }`);
    const label = `brain network of 4096 routers, ${routing}`;
    report(`${label}: hops`, results.n.averageHops, 'hops', routing === 'shortest' ? { atMost: 7.9 } : {});
    report(`${label}: growth and all checks`, milliseconds / 1000, 's', { atMost: 10 });
    report(`${label}: peak memory`, megabytes, 'MB', { atMost: 500 });
  }
  const flows = randomApplication(1024, 1).map(({ from, to, rate }) => `${from},${to},${rate}\n`);
  for (const method of ['communities', 'best']) {
    const text = `app a { flows: "flows.csv", unit: 1 MB/s }
noc n { topology: brain(32), routing: turn_prohibition, link_bandwidth: 4 GB/s }
mapping m { app: a, noc: n, method: ${method} }`;
    const { results, milliseconds } = checkSpec(text, { flows: flows.join('') });
    report(
      `1024 tasks on a brain network, ${method}, ${(milliseconds / 1000).toFixed(1)} s`,
      results.m.averageHops,
      'hops',
    );
  }
}
