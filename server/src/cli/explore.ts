// `dielens explore`.
import { constants } from 'node:os';
import { format, parse } from 'node:path';
import { exploreSchema, type ExploreBlock } from '../analyses/exploration/explore/schema';
import { spaceOf } from '../analyses/exploration/explore/space';
import type { Spec } from '../language/check';
import { showList } from '../language/display';
import { quote } from '../syntax/text';
import type { Workers } from '../workspace/workers';
import { DeferredTasks } from '../workspace/deferred-tasks';
import { DISK } from '../host/node/disk';
import { identityOf } from '../host/node/real-path';
import { readSettings } from '../workspace/settings';
import { Campaign } from '../host/node/simulator/campaign';
import { Refusal } from '../host/node/simulator/options';
import { withSolver, Workspace } from '../workspace/workspace';
import { openPath } from './input-file';
import type { ExploreFlags } from './explore-options';
import { builtInOutput, simulatedOutput, type Output } from './explore-output';
import { inputTest, isSpec } from './protected-files';
import type { Terminal } from './terminal';
import { errorLines } from './text-output';

export { WorkerPool } from '../host/node/worker-pool';
export { supervise } from '../host/node/simulator/supervisor-process';

/** Returns why it did not start, or did not finish. */
export async function explore(
  path: string,
  flags: ExploreFlags,
  workers: Workers,
  terminal: Terminal,
): Promise<Refusal | undefined> {
  try {
    await exploreOrRefuse(path, flags, workers, terminal);
    return undefined;
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

async function exploreOrRefuse(path: string, flags: ExploreFlags, workers: Workers, terminal: Terminal): Promise<void> {
  const workspace = new Workspace({
    fileSystem: DISK,
    settings: readSettings({ effort: flags.effort }),
    observer: terminal,
  });
  // The spec is only checked, since its other blocks' analyses are not wanted.
  const file = openPath(workspace, path);
  const errors = errorLines(file);
  terminal.tell(errors);
  if (errors.length > 0) throw new Refusal(`cannot explore ${path}`);
  const block = blockIn(workspace.specOf(file.uri) as Spec, path, flags.block);
  const print = ({ json, lines }: Output) =>
    flags.format === 'json'
      ? terminal.print(`${JSON.stringify({ version: 1, path, block: block.name, ...json }, undefined, 2)}\n`)
      : terminal.printLines(lines);
  terminal.begin(path);
  terminal.onStep('exploring');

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
  if (identityOf(results) === identityOf(path)) throw new Refusal('--results names the spec itself', true);
  if (inputTest(file)(results)) throw new Refusal(`${results} is an input of ${path}; choose other --results`);
  if (isSpec(results)) throw new Refusal(`${results} is a spec; choose other --results`);
  const options = { ...flags, simulator, budget, results };
  const tell = (line: string) => terminal.tell([line]);
  const onWork = () => terminal.onWork();
  terminal.onStep('judging designs by the built-in models');
  const campaign = await withSolver(() => new Campaign(spaceOf(block), options, tell, onWork));
  terminal.onStep('choosing and making runs');
  terminal.keepTime();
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
