// What a made network saves over the best-mapped mesh. With --data FOLDER, on the graphs that its index.json lists.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { randomApplication } from '../support/task-graphs.mjs';
import { checkSpec, report } from './report.mjs';

const VARIANTS = { clustered: 'method: clustered', best: 'method: best' };

const saving = (result, key) => 100 * (1 - result[key] / result.mesh[key]);

function graphsIn(data) {
  if (data) {
    const { graphs } = JSON.parse(readFileSync(join(data, 'index.json'), 'utf8'));
    return graphs.map((graph) => ({ ...graph, flows: readFileSync(join(data, graph.file), 'utf8') }));
  }
  return [3, 4, 5].map((side) => {
    const flows = randomApplication(side * side, side).map(({ from, to, rate }) => `${from},${to},${rate}\n`);
    return { name: 'generated', nodes: side * side, cols: side, rows: side, flows: flows.join('') };
  });
}

export function run({ data }) {
  const applications = [];
  for (const { name, nodes, cols, rows, flows, qaplibValue } of graphsIn(data)) {
    const blocks = Object.entries(VARIANTS).map(
      ([own, setting]) => `synthesis ${own} { app: a, baseline: mesh(${cols}, ${rows}), ${setting} }`,
    );
    const { results } = checkSpec(['app a { flows: "flows.csv", unit: 1 MB/s }', ...blocks].join('\n'), { flows });
    const { clustered, best } = results;
    if (!qaplibValue) applications.push(results);
    const label = `${name}, ${nodes} tasks, ${cols} × ${rows}${best.optimal ? ', proved' : ''}`;
    const beside = (key) => `(clustered ${saving(clustered, key).toFixed(1)})`;
    report(`${label}: area saved ${beside('area')}`, saving(best, 'area'), '%');
    const floor = Math.floor(10 * saving(clustered, 'weightedHops')) / 10;
    report(`${label}: hops saved ${beside('weightedHops')}`, saving(best, 'weightedHops'), '%', { atLeast: floor });
  }
  for (const [label, key, published] of [
    ['area', 'area', 64.6],
    ['hops', 'weightedHops', 62.2],
    ['power', 'power', 61.5],
  ]) {
    for (const variant of Object.keys(VARIANTS)) {
      const mean = applications.reduce((all, results) => all + saving(results[variant], key), 0) / applications.length;
      report(
        `${applications.length} applications, ${variant}: mean ${label} saved (Ge et al.: ${published} %)`,
        mean,
        '%',
      );
    }
  }
}
