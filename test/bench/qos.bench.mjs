// Times are of whole commands, with their start and the loading of the solver, unless they say otherwise.
import { loadSolver } from '../../server/src/engine/math/solver/load';
import { Workspace } from '../../server/src/workspace/workspace';
import { randomSource } from '../support/random.mjs';
import { checkSpec, report, timed } from './report.mjs';

const APP = 'app a { flows: "flows.csv", unit: 1 MB/s }';
const above = (value, bound) => Math.round(1e6 * (value / bound - 1)) / 1e4;

function measure(name, text, { flows, atMost, figure }) {
  const { results, milliseconds } = checkSpec(text, { flows });
  report(`${name}: time`, milliseconds / 1000, 's', atMost ? { atMost } : {});
  if (figure) report(name, ...figure(results.x));
}

function channels() {
  const vopd = [70, 362, 362, 362, 49, 27, 357, 353, 16, 540, 126, 300, 313, 313, 94, 500];
  const apart = (rates) => rates.map((rate, index) => `s${index},d${index},${rate}\n`).join('');
  measure('channels, triple VOPD', `${APP}\nchannels x { app: a, capacity: 1620 MB/s }`, {
    flows: apart([...vopd, ...vopd, ...vopd]),
    figure: ({ peakLinkLoad, peakLowerBound }) => [peakLinkLoad - peakLowerBound, 'MB/s over', { atMost: 2 }],
  });
  const { uniform } = randomSource(1);
  measure('channels, 1000 flows', `${APP}\nchannels x { app: a, capacity: 1500 MB/s }`, {
    flows: apart(Array.from({ length: 1000 }, () => Math.round(200 + 800 * uniform()))),
    figure: ({ links, lowerBound }) => [above(links, lowerBound), '% above'],
  });
}

/** Even and Fais's random traffic: from 0 to 5 slots of 8 for every pair. */
function randomSlots(routers) {
  const { uniform } = randomSource(1);
  const pairs = Array.from({ length: routers ** 2 }, (_, pair) => [Math.floor(pair / routers), pair % routers]);
  return pairs.map(([from, to]) => (from === to ? '' : `${from},${to},${62.5 * Math.floor(6 * uniform())}\n`)).join('');
}

function slotTables() {
  for (const [traffic, label] of [
    ['demand: 100 MB/s', 'even'],
    ['app: a', 'random'],
  ]) {
    for (const aim of ['wire', 'congestion']) {
      const text = `${APP}\nnoc n { topology: mesh(12, 12) }\ntdm x { noc: n, ${traffic}, minimize: ${aim} }`;
      measure(`tdm, 12 × 12, all pairs, ${label} rates, least ${aim}`, text, {
        flows: label === 'random' ? randomSlots(144) : '0,1,1\n',
        atMost: 10,
        figure: (x) => [above(aim === 'wire' ? x.wireCost : x.congestion, x.lowerBound), '% above', { atMost: 1 }],
      });
    }
  }
}

function wiring() {
  const spec = (budget, more = '') =>
    `noc n { topology: torus(8, 8), virtual_channels: 2 }\nwiring x { noc: n, demand: 1 Gbit/s, budget: ${budget} um, ${more} }`;
  const gap =
    (atMost) =>
    ({ power, lowerBound }) => [above(power, lowerBound), '% above', { atMost }];
  for (const budget of [3000, 7000, 11_000]) {
    const workspace = new Workspace();
    workspace.setText('untitled:spec', spec(budget));
    report(
      `wiring, 8 × 8 torus, ${budget} µm: analysis alone${budget === 3000 ? ', first use of the solver' : ''}`,
      timed(() => workspace.snapshot('untitled:spec')) / 1000,
      's',
      { atMost: 1 },
    );
    measure(`wiring, 8 × 8 torus, ${budget} µm`, spec(budget), { figure: gap(0) });
  }
  measure('wiring, 7000 µm, approximation', spec(7000, 'method: approximation'), { figure: gap(1) });
  measure('wiring, 11000 µm, best of 2093 topologies', spec(11_000, 'search: true'), {
    figure: ({ power, topologies }) => [100 * (1 - topologies.best.power / power), '% saved'],
  });
}

export async function run() {
  await loadSolver();
  channels();
  slotTables();
  wiring();
}
