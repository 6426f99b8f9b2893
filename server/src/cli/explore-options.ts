import { InvalidArgumentError, Option, type Command } from 'commander';
import { METHODS, type SimulatorOptions } from '../host/node/simulator/options';
import type { Workers } from '../workspace/workers';
import { exploreBundle } from './explore-bundle';
import type { ExploreFlags } from './explore-flags';
import type { Terminal } from './terminal';
import { printable } from './text-output';

const MOST_JOBS = 1000;
const LARGEST_SEED = 2 ** 30;
/** The longest timeout, in seconds. A timer holds no more than 2³¹ ms. */
const LONGEST_TIMEOUT = 24 * 86_400;

/** Gives the command its flags and its action. */
export function setUpExplore(command: Command, workers: Workers, terminal: Terminal): Command {
  const simulatorOptions = [
    new Option(
      '--budget <runs>',
      "how many runs in all, with those in the table: a number, or such as '10%'",
    ).argParser(budget),
    new Option('--jobs <count>', 'how many runs at once').argParser(wholeNumber(1, MOST_JOBS)).default(1),
    new Option('--results <csv>', 'the table of runs (default: FILE.BLOCK.runs.csv, beside the spec)').argParser(
      somePath,
    ),
    new Option('--timeout <time>', "the longest that a run may take, such as '90s', '20min' or '6h'").argParser(
      seconds,
    ),
    new Option('--method <method>', 'how runs are chosen').choices(METHODS).default('best'),
    new Option('--seed <seed>', 'of the random choices').argParser(wholeNumber(0, LARGEST_SEED)).default(1),
    new Option('--measures <list>', "what the simulator gives: 'performance', 'power' or both").argParser(measures),
    new Option('--logs <folder>', 'keep what each run prints').argParser(somePath),
    new Option('--retry', 'run again what failed or timed out before'),
    new Option('--reuse', 'accept results in the table that another command measured'),
  ];
  command
    .option('--block <name>', "which 'explore' block, if there are several")
    .option(
      '--simulator <command>',
      "run for each design chosen, without a shell, such as './sim {cores} {cache:KiB}'",
    );
  for (const option of simulatorOptions) command.addOption(option.helpGroup('With --simulator:'));
  return command.action(async (path: string, flags: ExploreFlags) => {
    const wrong = (message: string) => command.error(printable(`error: ${message}`));
    const stray = simulatorOptions.find((option) => command.getOptionValueSource(option.attributeName()) === 'cli');
    if (flags.simulator === undefined && stray) wrong(`${stray.long} needs --simulator`);
    if (flags.simulator !== undefined && !flags.budget) wrong("--simulator needs a --budget, such as 50 or '10%'");
    const refusal = await exploreBundle().explore(path, flags, workers, terminal);
    terminal.end();
    if (refusal?.wrongCall) wrong(refusal.message);
    if (!refusal) return;
    terminal.tell([`dielens: ${refusal.message}`]);
    process.exitCode = 1;
  });
}

function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

/** Any path but the empty one, which is what a script's unset variable gives. */
function somePath(text: string): string {
  if (text === '') throw new InvalidArgumentError('Give a path.');
  return text;
}

function budget(text: string): SimulatorOptions['budget'] {
  if (/^\d+$/.test(text)) return { runs: Number(text) };
  const percent = Number(/^(\d+(?:\.\d+)?) ?%$/.exec(text)?.[1]);
  if (percent <= 100) return { share: percent / 100 };
  throw new InvalidArgumentError('Give a number of runs, or a share of the space up to 100%.');
}

function seconds(text: string): number {
  const [, amount, unit = 's'] = /^(\d+(?:\.\d+)?) ?(ms|s|min|m|h|d)?$/.exec(text) ?? [];
  const time = Number(amount) * ({ ms: 1e-3, min: 60, m: 60, h: 3600, d: 86_400 }[unit] ?? 1);
  if (time > 0 && time <= LONGEST_TIMEOUT) return time;
  throw new InvalidArgumentError('Give a time above 0 and up to 24d, in s, min, h or d. A bare number is in seconds.');
}

function measures(text: string): SimulatorOptions['measures'] {
  return text.split(/\s*,\s*/).map((name) => {
    if (name === 'performance' || name === 'power') return name;
    throw new InvalidArgumentError("Give 'performance', 'power' or 'performance,power'.");
  });
}
