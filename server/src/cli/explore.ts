// `dielens explore`.
import { constants } from 'node:os';
import { format, parse } from 'node:path';
import { ANALYSES } from '../analyses';
import { explorerOf, type Explorer } from '../analyses/exploration/explorer';
import { analysisOf } from '../analyses/registry';
import { DISK } from '../host/node/disk';
import { identityOf } from '../host/node/real-path';
import { Campaign } from '../host/node/simulator/campaign';
import { Refusal } from '../host/node/simulator/options';
import type { Block } from '../language/block';
import type { Spec } from '../language/check';
import { showList } from '../language/display';
import { quote } from '../syntax/text';
import { DeferredTasks } from '../workspace/deferred-tasks';
import { readSettings } from '../workspace/settings';
import type { Workers } from '../workspace/workers';
import { withSolver, Workspace } from '../workspace/workspace';
import type { ExploreFlags } from './explore-flags';
import { modelledOutput, simulatedOutput, type FrontOutput } from './explore-output';
import { openPath } from './input-file';
import { inputTest, isSpec } from './protected-files';
import type { Terminal } from './terminal';
import { errorLines } from './text-output';

export { WorkerPool } from '../host/node/worker-pool';
export { supervise } from '../host/node/simulator/supervisor-process';

/** By the shells' convention, a command that a signal has stopped exits with this plus the signal's number. */
const SIGNAL_EXIT_BASE = 128;

/** Prints the front of a spec's exploration. Returns why it did not start, or did not finish. */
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
  const { block, explorer } = explorationIn(workspace.specOf(file.uri) as Spec, path, flags.block);
  const print = ({ json, lines }: FrontOutput) =>
    flags.format === 'json'
      ? terminal.print(`${JSON.stringify({ version: 1, path, block: block.name, ...json }, undefined, 2)}\n`)
      : terminal.printLines(lines);
  terminal.begin(path);
  terminal.onStep('exploring');

  const { simulator, budget } = flags;
  if (simulator === undefined || !budget) {
    const { computations, settings } = workspace;
    const bulk = new DeferredTasks();
    const attempt = () => explorer.frontOf(block, computations.begin(file.uri, { ...settings, bulk }));
    let front = await withSolver(attempt);
    while (!front) {
      await bulk.run(workers);
      front = await withSolver(attempt);
    }
    const output = modelledOutput(block.name, front);
    print(output);
    if (output.isEmpty) throw new Refusal("no design is valid and meets the 'require's");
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
  const campaign = await withSolver(() => new Campaign(explorer, block, options, tell, onWork));
  terminal.onStep('choosing and making runs');
  terminal.keepTime();
  await campaign.run();
  const output = simulatedOutput(block.name, campaign, options);
  const { stopCause, study } = campaign;
  if (!(stopCause instanceof Refusal) || study.spent > 0) print(output);
  if (stopCause instanceof Refusal) throw stopCause;
  if (stopCause) {
    tell(`dielens: stopped by ${stopCause}; the same call goes on from here`);
    process.exitCode = SIGNAL_EXIT_BASE + constants.signals[stopCause];
  } else if (output.isEmpty && study.spent > 0)
    throw new Refusal(study.measured.size > 0 ? "no design that was run meets the 'require's" : 'no run succeeded');
}

/** The one block that can be explored, or the one of that name. */
function explorationIn({ blocks }: Spec, path: string, wanted?: string): { block: Block; explorer: Explorer } {
  const all = blocks.flatMap((block) => {
    const explorer = explorerOf(analysisOf(block));
    return explorer ? [{ block, explorer }] : [];
  });
  const kinds = ANALYSES.filter(explorerOf).map(({ schema }) => quote(schema.kind));
  if (all.length === 0) throw new Refusal(`${path} has no ${showList(kinds, 'or')} block`);
  const chosen = all.filter(({ block }) => wanted === undefined || block.name === wanted.normalize());
  if (chosen.length === 1) return chosen[0];
  const names = all.map(({ block }) => quote(block.name));
  throw new Refusal(`--block must name an exploration of ${path}: ${showList(names, 'or')}`, true);
}
