// An exploration with the user's simulator: choose a run, make it, save it, and so on until the budget is spent.
import { join } from 'node:path';
import { isatty } from 'node:tty';
import type { Explorer, SimulatedDesigns } from '../../../analyses/exploration/explorer';
import { searchOf } from '../../../engine/exploration/surrogate/search';
import { SimulationStudy, WAIT, type RunSequence } from '../../../engine/exploration/surrogate/study';
import { WorkMeter } from '../../../engine/math/work';
import type { Run } from '../../../formats/runs';
import type { Block } from '../../../language/block';
import { showCount, showList, showNumber } from '../../../language/display';
import { quote } from '../../../syntax/text';
import { tryFolder } from '../whole-write';
import { convert } from './convert';
import { earlierRuns } from './earlier-runs';
import { levelReader } from './levels';
import { Refusal, type SimulatorOptions } from './options';
import { STOP_SIGNALS } from './processes';
import { RunFile } from './run-file';
import { Supervisor } from './supervisor';
import { templateOf, type Template } from './template';

/** The characters of a log's name, which leaves room for its extension on every common file system. */
const LONGEST_LOG_NAME = 200;
/** Keeps a share of the space that is a whole number of runs, such as 7 % of 100, from being rounded up to one more. */
const ROUNDING_MARGIN = 1e-9;
/** More designs than this take seconds to judge. */
const FEW_DESIGNS = 5000;

/** Whether the command has a terminal. `nohup` leaves it none and ignores SIGHUP, which Node undoes and we redo. */
const HAS_TERMINAL = [0, 1, 2].some(isatty);
const INTERRUPTS = STOP_SIGNALS.filter((signal) => HAS_TERMINAL || signal !== 'SIGHUP');

export class Campaign {
  readonly designs: SimulatedDesigns;
  readonly study: SimulationStudy;
  /** The runs that this call has saved, by setting. */
  readonly newRuns = new Map<number, Run>();
  /** Why it ended early. */
  stopCause?: NodeJS.Signals | Refusal;
  private readonly template: Template;
  private readonly file: RunFile;
  private readonly supervisor: Supervisor;
  private readonly settingOf: (values: Run['values']) => number | undefined;

  /** Changes nothing, and may throw a `Refusal`. `tell` takes progress and remarks; `onWork` is called in long work. */
  constructor(
    explorer: Explorer,
    block: Block,
    private readonly options: SimulatorOptions,
    private readonly tell: (line: string) => void,
    private readonly onWork?: () => void,
  ) {
    if (!HAS_TERMINAL) process.on('SIGHUP', () => undefined);
    this.supervisor = new Supervisor(tell);
    const axes = explorer.axesOf(block);
    this.template = templateOf(options.simulator, axes);
    const { parameters, operators } = this.template;
    const passed = parameters.map(({ axis }) => axis);
    const readers = parameters.map(levelReader);
    this.settingOf = (values) => this.designs.settingOf(values.map((value, index) => readers[index](value)));
    const columns = parameters.map((one) => ({
      ...one,
      isText: one.values.every((value) => typeof value === 'string'),
    }));
    this.file = new RunFile(options.results, { parameters: columns, convert });
    const { budget, logs } = options;
    const willGrow = ('runs' in budget ? budget.runs : budget.share) > 0;
    this.file.verify({ willGrow });
    const obstacle = willGrow && logs !== undefined && tryFolder(logs);
    if (obstacle) throw new Refusal(`cannot write the logs to ${logs}: ${obstacle}`);

    const size = axes.reduce((product, { values }) => product * values.length, 1);
    if (size > FEW_DESIGNS) tell(`Judging ${showCount(size, 'design')} by the built-in models first.`);
    const { measures, effort } = options;
    this.designs = explorer.forSimulator(block, { axes: passed, measures, effort }, new WorkMeter(onWork));
    if (this.designs.obstacle) throw new Refusal(this.designs.obstacle);
    const { problem } = this.designs;
    this.study = new SimulationStudy(
      problem,
      'runs' in budget ? budget.runs : Math.ceil(budget.share * problem.settings.length - ROUNDING_MARGIN),
    );

    if (operators.length > 0) tell(`No shell reads the command, so ${quote(operators[0])} is just an argument.`);
    const others = axes.filter((_, axis) => !passed.includes(axis)).map(({ name }) => `{${name}}`);
    if (others.length > 0)
      tell(`The command lacks ${showList(others)}, so designs that differ only there share a run.`);
  }

  /** The Pareto front of the runs so far. */
  get front() {
    return this.designs.frontOf(this.study, new WorkMeter(this.onWork));
  }

  /** Makes runs until the budget is spent. Throws a `Refusal` if it cannot start. */
  async run(): Promise<void> {
    const { study, file, options, onWork } = this;
    try {
      if (study.budget > 0) file.claim();
      const retries = this.resume();
      const search = (function* (): RunSequence {
        // They are not held to the budget, which the table's other failures may already fill.
        yield* retries;
        yield* searchOf(study, options, new WorkMeter(onWork));
      })();
      await this.follow(search);
      for (const setting of retries) if (!study.tried(setting)) study.record(setting, undefined);
      try {
        this.restoreRows();
      } catch (error) {
        this.fail(error);
      }
    } finally {
      this.supervisor.close();
      file.release();
    }
  }

  /** Enters the table's runs in the study. Returns the settings that are to be tried again. */
  private resume(): number[] {
    const { designs, file, options, study } = this;
    const { parameters } = this.template;
    const absent = designs.measures.find((measure) => !file.table.measures.includes(measure));
    if (absent) throw new Refusal(`${file.path} has no column 'run.${absent}'`);
    const foreign = parameters.flatMap(({ values }) => values.map(String)).find((text) => !file.canHold(text));
    if (foreign) throw new Refusal(`the encoding of ${file.path} cannot hold ${quote(foreign)}; save it as UTF-8`);
    const { outcomes, remarks } = earlierRuns(file.table, this.settingOf, designs.measures, options);
    remarks.forEach(this.tell);
    const failed = [...outcomes.keys()].filter((setting) => !outcomes.get(setting));
    const retries = options.retry ? failed.slice(0, Math.max(0, study.budget - outcomes.size + failed.length)) : [];
    for (const setting of retries) outcomes.delete(setting);
    for (const [setting, measured] of outcomes) study.record(setting, measured);
    return retries;
  }

  private async follow(search: RunSequence): Promise<void> {
    const running = new Set<Promise<void>>();
    const interrupt = (signal: NodeJS.Signals) => {
      this.stopCause ??= signal;
      this.supervisor.stopAll();
    };
    const listen = (how: 'on' | 'off') => INTERRUPTS.forEach((signal) => process[how](signal, interrupt));
    try {
      for (let step = search.next(); !step.done; step = search.next()) {
        if (!process.listeners('SIGINT').includes(interrupt)) listen('on');
        if (step.value === WAIT) {
          if (running.size > 0) await Promise.race(running);
          // A long fit may follow, during which no listener could run. With no child alive, a signal may just kill.
          if (running.size === 0) listen('off');
        } else {
          const run: Promise<void> = this.simulate(step.value).finally(() => running.delete(run));
          running.add(run);
          await (running.size >= this.options.jobs ? Promise.race(running) : new Promise(setImmediate));
        }
        if (this.stopCause) break;
      }
      await Promise.all(running);
    } finally {
      listen('off');
    }
  }

  /** Makes one run and saves it. It never rejects: after a fault no more runs start, and those under way may finish. */
  private async simulate(setting: number): Promise<void> {
    const { study, designs, template, options } = this;
    const levels = designs.levelsOf(setting);
    const values = template.parameters.map((parameter, index) => parameter.values[levels[index]]);
    const label = template.parameters.map(({ name }, index) => `${name}=${values[index]}`).join(' ');
    study.running.add(setting);
    try {
      const outcome = await this.supervisor.run({
        words: template.wordsFor(levels),
        needed: designs.measures,
        timeout: options.timeout,
        log: options.logs === undefined ? undefined : join(options.logs, logNameOf(label)),
      });
      if (!outcome) {
        // The signal may have gone to the supervisor alone.
        this.stopCause ??= 'SIGTERM';
        return;
      }
      const run: Run = { ...outcome, values, command: options.simulator };
      const figures = designs.measures.flatMap((measure) => run.measured[measure] ?? []);
      study.record(setting, run.status === 'ok' ? figures : undefined);
      const summary = run.note ?? designs.measures.map((measure, index) => `${measure} ${figures[index]}`).join(', ');
      const progress = `[${study.spent - study.running.size}/${study.budget}]`;
      try {
        this.restoreRows();
        this.file.append(run);
        this.newRuns.set(setting, run);
      } finally {
        this.tell(`${progress} ${label}: ${run.status}, ${summary} (${showNumber(outcome.seconds ?? 0)} s)`);
      }
    } catch (error) {
      this.fail(error);
    } finally {
      study.running.delete(setting);
    }
  }

  private fail(error: unknown): void {
    this.stopCause ??= error instanceof Refusal ? error : new Refusal((error as Error).message);
  }

  /** Puts back the rows that a spreadsheet has dropped, by saving the table as it was when it opened it. */
  private restoreRows(): void {
    const { file, newRuns } = this;
    if (newRuns.size === 0 || !file.isChanged) return;
    const kept = new Set(file.table.runs.flatMap((run) => (run.status === 'ok' ? this.settingOf(run.values) : [])));
    const lost = [...newRuns].filter(([setting, { status }]) => status === 'ok' && !kept.has(setting));
    for (const [, run] of lost) file.append(run);
    if (lost.length > 0) this.tell(`${file.path}: put back ${showCount(lost.length, 'result')} that it had lost`);
  }
}

/** The name of a run's log. It is escaped, so that a spec's values cannot lead out of the folder. */
function logNameOf(label: string): string {
  const escape = (character: string) => `%${Buffer.from(character).toString('hex')}`;
  const name = label.replaceAll(' ', ',').replace(/[^\w=,.-]/gu, escape);
  return `${name.slice(0, LONGEST_LOG_NAME)}.log`;
}
