import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ANALYSES } from '../../server/src/analyses';
import { TASKS } from '../../server/src/analyses/registry';
import { Lenses } from '../../server/src/editor/lenses';
import { hoverAt } from '../../server/src/editor/hover';
import { WorkMeter } from '../../server/src/engine/math/work';
import { DISK } from '../../server/src/host/node/disk';
import { analyse } from '../../server/src/workspace/analyse';
import { SupersededError } from '../../server/src/workspace/computations';
import { uriOfPath } from '../../server/src/workspace/uris';
import { Workspace } from '../../server/src/workspace/workspace';
import { slowChip } from '../support/slow-specs.mjs';
import { folderWith, sixCores } from '../support/specs';

const URI = 'untitled:spec';

test('an edit recomputes only what read it', () => {
  const workspace = new Workspace();
  const runsAfter = (text) => {
    workspace.computations.runs.clear();
    workspace.setText(URI, text);
    workspace.snapshot(URI);
    return Object.fromEntries(workspace.computations.runs);
  };
  const process = 'process thesis65 extends thesis65 { wafer_cost: 3000 USD }\n';
  const workload = 'workload w { performance: cores }\n';
  const gpu = sixCores('', 'workload: w');
  const other = 'chip other { process: n7, block b { area: 5 mm2 } }\n';
  expect(runsAfter(process + workload + gpu + other)).toEqual({
    'chip cost': 2,
    'chip performance': 1,
    'spare search': 1,
    'figures of a design': 2,
  });
  expect(
    runsAfter(
      `// A comment, another order, other names and units.\n${other}${gpu.replace('main', 'sms')}${workload}${process.replace('3000 USD', '$3e3')}`,
    ),
  ).toEqual({});
  expect(runsAfter(process + workload + gpu + other.replace('5 mm2', '6 mm2'))).toEqual({ 'chip cost': 1 });
  expect(runsAfter(process + workload.replace('cores', '2 * cores') + gpu)).toEqual({
    'chip performance': 1,
    'figures of a design': 2,
  });
  expect(runsAfter(process.replace('3000', '4000') + workload + gpu)).toEqual({
    'chip cost': 1,
    'spare search': 1,
    'figures of a design': 2,
  });
  expect(runsAfter(process + workload + gpu + other)).toEqual({});
});

test('an importer follows the open text of an import, then its file, then its absence', () => {
  const folder = folderWith({ 'sizes.chip': 'let size = 1 mm2' });
  const [main, sizes] = ['main.chip', 'sizes.chip'].map((name) => uriOfPath(join(folder, name)));
  const changed = [];
  const workspace = new Workspace({ fileSystem: DISK, onChange: (uri) => changed.push(uri) });
  const area = () => [...workspace.snapshot(main).reports.values()][0]?.result.area;
  workspace.setText(main, 'import "sizes.chip"\nchip c { process: n7, block b { area: size } }');
  expect(area()).toBe(1);
  workspace.setText(sizes, 'let size = 2 mm2');
  expect([changed, area()]).toEqual([[main, sizes, main], 2]);
  workspace.fileChanged(sizes, true);
  expect([area(), workspace.snapshot(sizes)]).toEqual([undefined, undefined]);
  workspace.close(sizes);
  expect(area()).toBe(1);
});

/** Workers that do nothing until told. */
function heldWorkers() {
  const jobs = [];
  const start = (name, input, onProgress) => {
    const task = TASKS.get(name);
    const job = { name, onProgress, cancelled: false };
    const output = new Promise((resolve, reject) => {
      job.finish = () => (resolve(task.run(input, new WorkMeter(), () => {})), output.then(() => {}));
      job.fail = (error) => (reject(error), output.catch(() => {}));
    });
    jobs.push(job);
    return { output, cancel: () => ((job.cancelled = true), job.fail(new Error('cancelled'))) };
  };
  return { jobs, start };
}

const slowSearch = (count) => slowChip(2, count);

test('a slow search leaves the keystroke, shows its progress, and is cancelled by the next edit', async () => {
  const workers = heldWorkers();
  const workspace = new Workspace({ workers });
  const lenses = new Lenses();
  const shown = () => lenses.update(workspace.snapshot(URI)).map(({ text }) => text);
  workspace.setText(URI, slowSearch(60));
  expect([shown()[0], shown().at(-1)]).toEqual([expect.stringMatching(/^431 mm².*α 10$/), 'searching spares…']);
  workers.jobs[0].onProgress('−40.0 %');
  expect(shown().at(-1)).toBe('searching spares… −40.0 % so far');

  workspace.setText(URI, `// A comment cancels nothing.\n${slowSearch(60)}`);
  shown();
  workspace.setText(URI, slowSearch(50));
  shown();
  expect(workers.jobs.map(({ cancelled }) => cancelled)).toEqual([true, false]);
  await workers.jobs[1].finish();
  const advice = shown().at(-1);
  expect(workspace.snapshot(URI).findings).toMatchObject([{ code: 'spare-allocation' }]);

  workspace.setText(URI, slowSearch(51));
  expect([shown().at(-1), workspace.snapshot(URI).findings]).toEqual([`${advice} (stale)`, []]);
  workspace.close(URI);
  expect(workers.jobs[2].cancelled).toBe(true);
});

test('a hover that waits for a worker gives way to an edit', async () => {
  const workspace = new Workspace({ workers: heldWorkers() });
  workspace.setText(URI, slowSearch(60));
  const hover = hoverAt(workspace.snapshot(URI), slowSearch(60).indexOf('main'));
  workspace.setText(URI, '');
  workspace.snapshot(URI);
  await expect(hover).rejects.toBeInstanceOf(SupersededError);
});

test('a crashed task is one diagnostic, and other blocks keep their results', async () => {
  const workers = heldWorkers();
  const workspace = new Workspace({ workers });
  workspace.setText(URI, `${slowSearch(60)}\nchip plain { process: n7, block b { area: 5 mm2 } }`);
  workspace.snapshot(URI);
  await workers.jobs[0].fail(new Error('out of memory'));
  const { findings, reports } = workspace.snapshot(URI);
  expect(findings).toMatchObject([{ code: 'internal-error', message: "The analysis of 'c' failed: out of memory" }]);
  expect([...reports.values()].at(-1).result.area).toBe(5);
});

test('a block waits for one that it names, however indirectly, and others do not', () => {
  const workspace = new Workspace();
  workspace.setText(URI, `${sixCores()}chip plain { process: n7, block b { area: 5 mm2 } }`);
  const withResults = (ready) => {
    const analyses = ANALYSES.map((one) => (one.schema.kind === 'core' ? { ...one, isReady: () => ready } : one));
    const { reports } = analyse(workspace.specOf(URI), analyses, workspace.computations.begin(URI, workspace.settings));
    return [...reports].filter(([, { result }]) => result).map(([{ name }]) => name);
  };
  expect([withResults(false), withResults(true)]).toEqual([['plain'], ['gpu', 'plain']]);
});
