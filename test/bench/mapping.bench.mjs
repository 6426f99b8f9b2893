// With --data FOLDER: the graphs that its index.json lists, against their best known costs.
// Without: generated graphs, live against thorough.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { randomApplication, shuffledStencil } from '../support/task-graphs.mjs';
import { checkSpec, report } from './report.mjs';

const csvOf = (flows) => flows.map(({ from, to, rate }) => `${from},${to},${rate}\n`).join('');

function map(flows, columns, rows, effort) {
  const text = `app a { flows: "flows.csv", unit: 1 MB/s }\nnoc n { topology: mesh(${columns}, ${rows}) }\nmapping m { app: a, noc: n }`;
  const { results, milliseconds } = checkSpec(text, { flows, effort });
  return { ...results.m, seconds: milliseconds / 1000 };
}

const above = (cost, best) => Math.round(1e6 * (cost / best - 1)) / 1e4;

export function run({ data }) {
  const graphs = data
    ? JSON.parse(readFileSync(join(data, 'index.json'), 'utf8')).graphs.map((graph) => ({
        ...graph,
        flows: readFileSync(join(data, graph.file), 'utf8'),
      }))
    : [4, 5, 7, 10].map((side) => ({
        name: 'generated',
        nodes: side * side,
        cols: side,
        rows: side,
        flows: csvOf(randomApplication(side * side, side)),
      }));
  for (const { name, nodes, cols, rows, flows, bestKnown } of graphs) {
    const live = map(flows, cols, rows, 'live');
    const thorough =
      live.optimal || (bestKnown && above(live.cost, bestKnown) === 0) ? undefined : map(flows, cols, rows, 'thorough');
    const best = bestKnown ?? Math.min(live.cost, thorough?.cost ?? Infinity);
    const label = `${name}, ${nodes} tasks${live.optimal ? ', proved' : ''}`;
    report(
      `${label}: live, ${live.seconds.toFixed(1)} s`,
      above(live.cost, best),
      '% above',
      data ? { atMost: nodes <= 25 ? 0 : 0.5 } : {},
    );
    if (thorough && data)
      report(`${label}: thorough, ${thorough.seconds.toFixed(1)} s`, above(thorough.cost, best), '% above', {
        atMost: 0.1,
      });
  }
  for (const side of [16, 32]) {
    const flows = shuffledStencil(side, side);
    const { cost, seconds } = map(csvOf(flows), side, side);
    report(`${side} × ${side} stencil with shuffled names`, above(cost, flows.length), '% above', { atMost: 10 });
    report(`${side} × ${side} stencil: time`, seconds, 's', { atMost: 10 });
  }
  report('1024 tasks without structure: time', map(csvOf(randomApplication(1024, 1)), 32, 32).seconds, 's', {
    atMost: 10,
  });
}
