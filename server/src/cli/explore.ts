// `dielens explore`.
import { constants } from 'node:os';
import { format, parse, resolve } from 'node:path';
import { exploreSchema, type ExploreBlock } from '../analyses/explore/schema';
import { spaceOf } from '../analyses/explore/space';
import type { Spec } from '../language/check';
import { showList } from '../language/display';
import { quote } from '../syntax/text';
import type { Background } from '../workspace/background';
import { DeferredTasks } from '../workspace/deferred-tasks';
import { uriOfPath } from '../workspace/disk';
import { readSettings } from '../workspace/settings';
import { Campaign } from '../workspace/simulator/campaign';
import { Refusal } from '../workspace/simulator/options';
import { withSolver, Workspace } from '../workspace/workspace';
import { readPath } from './checked-file';
import type { ExploreFlags } from './explore-options';
import { builtInOutput, simulatedOutput, type Output } from './explore-output';
import { errorLines, printable } from './text-output';

export { WorkerPool } from '../workspace/pool';
export { supervise } from '../workspace/simulator/supervised';

/** Returns why it did not start, or did not finish. */
export async function explore(path: string, flags: ExploreFlags, workers: Background): Promise<Refusal | undefined> {
  try {
    await exploreOrRefuse(path, flags, workers);
    return undefined;
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

async function exploreOrRefuse(path: string, flags: ExploreFlags, workers: Background): Promise<void> {
  const workspace = new Workspace({ settings: readSettings({ effort: flags.effort }) });
  const file = readPath(workspace, path);
  // The spec is only checked, since its other blocks' analyses are not wanted.
  workspace.setText(file.uri, file.document.getText());
  const spec = workspace.specOf(file.uri) as Spec;
  const errors = errorLines({ ...file, findings: [...file.findings, ...spec.findings] });
  for (const line of errors) console.error(line);
  if (errors.length > 0) throw new Refusal(`cannot explore ${path}`);
  const block = blockIn(spec, path, flags.block);
  const print = ({ json, lines }: Output) =>
    console.log(
      flags.format === 'json'
        ? JSON.stringify({ version: 1, path, block: block.name, ...json }, undefined, 2)
        : lines.map(printable).join('\n'),
    );

  const { simulator, budget } = flags;
  if (simulator === undefined || !budget) {
    const { computations, settings } = workspace;
    const bulk = new DeferredTasks();
    const attempt = () => builtInOutput(block, computations.begin(file.uri, { ...settings, bulk }));
    let output;
    while (!(output = await withSolver(attempt))) await bulk.run(workers);
    print(output);
    if (output.isEmpty) throw new Refusal("no design is sound and meets the 'require's");
    return;
  }

  const results = flags.results ?? format({ ...parse(path), base: undefined, ext: `.${block.name}.runs.csv` });
  if (uriOfPath(resolve(results)) === file.uri) throw new Refusal('--results names the spec itself', true);
  const options = { ...flags, simulator, budget, results };
  const tell = (line: string) => console.error(printable(line));
  const campaign = await withSolver(() => new Campaign(spaceOf(block), options, tell));
  await campaign.run();
  const output = simulatedOutput(block, campaign, options);
  const { stopped, study } = campaign;
  if (!(stopped instanceof Refusal) || study.spent > 0) print(output);
  if (stopped instanceof Refusal) throw stopped;
  if (stopped) {
    tell(`dielens: stopped by ${stopped}; the same call goes on from here`);
    process.exitCode = 128 + constants.signals[stopped];
  } else if (output.isEmpty && study.spent > 0)
    throw new Refusal(study.measured.size > 0 ? "no design that was run meets the 'require's" : 'no run succeeded');
}

function blockIn({ blocks }: Spec, path: string, wanted: string | undefined): ExploreBlock {
  const all = blocks.filter(({ schema }) => schema === exploreSchema) as ExploreBlock[];
  if (all.length === 0) throw new Refusal(`${path} has no 'explore' block`);
  const chosen = all.filter(({ name }) => wanted === undefined || name === wanted.normalize());
  if (chosen.length === 1) return chosen[0];
  const names = all.map(({ name }) => quote(name));
  throw new Refusal(`--block must name an exploration of ${path}: ${showList(names, 'or')}`, true);
}
