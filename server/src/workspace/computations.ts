import { LRUCache } from 'lru-cache';
import type { Context, Outcome, Task } from '../analyses/analysis';
import { SolverNotLoaded } from '../engine/math/solver/load';
import { WorkMeter } from '../engine/math/work';
import { WorkerDied, type Background, type Lane } from './workers';
import { UNAIDED_WORK, type DeferredTasks } from './deferred-tasks';
import { endingOf, valueOf, type Ending } from './ending';

/** Work units that one task, all tasks of one keystroke, and one that a hover awaits may take before they go to a worker. */
const INLINE_WORK = { task: 2e6, pass: 3e6, awaited: 4e6 };

/** Characters of JSON that the cache may hold. */
const CACHE_SIZE = 16e6;

/** Enough to undo about a thousand edits without work. */
const CACHE_ENTRIES = 4000;

interface Job {
  /** The documents that want it. */
  owners: Set<string>;
  progress?: string;
  ending: Promise<Ending>;
  cancel(): void;
}

/** Who asks for a task, and on what terms. */
interface Call {
  owner: string;
  /** Tells it from the document's other calls, across edits. */
  turn: string;
  /** The work that may still be done on this thread. */
  allowance: { left: number };
  lane: Lane;
}

/** A `wait` that an edit has overtaken. */
export class Superseded extends Error {}

class TooSlow extends Error {}

interface PassSettings extends Pick<Context, 'effort' | 'leastGain'> {
  /** What becomes of a bulk task that is not cached: it is left undone, or may be put off. */
  bulk?: 'skip' | DeferredTasks;
}

/** One round of reports on one document. */
interface Pass extends Context {
  /** Cancels what the document wanted before, but did not ask for in this round. */
  end(): void;
}

/** The outputs of tasks, cached by their inputs. Without a background, every task runs at once. */
export class Computations {
  /** How often each task has run to its end. */
  readonly runs = new Map<string, number>();
  private readonly cache = new LRUCache<string, Ending>({
    max: CACHE_ENTRIES,
    maxSize: CACHE_SIZE,
    sizeCalculation: (ending, key) =>
      Math.min(
        CACHE_SIZE / 4,
        200 + key.length + ('value' in ending ? (JSON.stringify(ending.value)?.length ?? 0) : 0),
      ),
  });
  private readonly jobs = new Map<string, Job>();
  /** For each document, what it read last. This outlives the cache, or a large spec would chase its own evictions. */
  private readonly held = new Map<string, Map<string, Ending | undefined>>();
  /** The work that each call took when it last went to a worker. One that will not fit is not tried with the keystroke. */
  private readonly lastWork = new LRUCache<string, number>({ max: 1000 });
  private readonly paused = new Set<string>();
  private readonly memories = new Map<string, LRUCache<string, object>>();
  private readonly awaited = new Map<string, Set<string>>();

  constructor(
    private readonly background: Background | undefined,
    private readonly onNews: (owner: string) => void,
    /** Called again and again while a task runs on this thread. */
    private readonly onWork?: () => void,
  ) {}

  begin(owner: string, { effort, leastGain, bulk }: PassSettings): Pass {
    const before = this.held.get(owner);
    const wanted = new Map<string, Ending | undefined>();
    const allowance = { left: INLINE_WORK.pass };
    const unaided = { left: UNAIDED_WORK };
    const turns = new Map<string, number>();
    return {
      effort,
      leastGain,
      compute: <Input, Output>(task: Task<Input, Output>, input: Input): Outcome<Output> => {
        const key = keyOf(task, input);
        turns.set(task.name, (turns.get(task.name) ?? 0) + 1);
        const turn = `${owner} ${task.name} ${turns.get(task.name)}`;
        const obtain = () => {
          if (this.paused.has(owner) || (task.bulk && bulk === 'skip')) return this.cache.get(key);
          if (task.bulk && typeof bulk === 'object')
            return bulk.obtain(
              { key, name: task.name, input, record: (ending) => this.record(key, task.name, ending) },
              () => this.cache.get(key) ?? this.runHere(key, task, input, unaided.left, unaided),
            );
          return this.request(key, task, input, { owner, turn, allowance, lane: task.bulk ? 'bulk' : 'report' });
        };
        const ending = wanted.get(key) ?? before?.get(key) ?? obtain();
        wanted.set(key, ending);
        return ending
          ? { done: true, value: valueOf(ending) as Output }
          : { done: false, progress: this.jobs.get(key)?.progress };
      },
      wait: async <Input, Output>(task: Task<Input, Output>, input: Input) => {
        const key = keyOf(task, input);
        this.awaited.set(owner, (this.awaited.get(owner) ?? new Set<string>()).add(key));
        const call = { owner, turn: `${owner} ${task.name}`, allowance: { left: INLINE_WORK.awaited } };
        const ending = this.request(key, task, input, { ...call, lane: task.bulk ? 'bulk' : 'awaited' });
        return valueOf(ending ?? (await (this.jobs.get(key) as Job).ending)) as Output;
      },
      remember: <T>(key: string, value: T | undefined) => {
        const memory = this.memories.get(owner) ?? new LRUCache<string, object>({ max: 100 });
        this.memories.set(owner, value === undefined ? memory : memory.set(key, value as object));
        return memory.get(key) as T | undefined;
      },
      end: () => {
        this.held.set(owner, wanted);
        this.cancelUnwanted(owner);
      },
    };
  }

  /** Whether a report on the document is waiting for a worker. */
  isBusy(owner: string): boolean {
    return !this.paused.has(owner) && [...(this.held.get(owner)?.keys() ?? [])].some((key) => this.jobs.has(key));
  }

  /** An edit ends all waiting for details of the old text, at the end of the next pass. */
  edited(owner: string): void {
    this.paused.delete(owner);
    this.awaited.delete(owner);
    const held = this.held.get(owner);
    for (const [key, ending] of held ?? []) if (ending && isDeath(ending)) held?.delete(key);
  }

  /** Cancels a document's tasks, and starts none until it is edited. */
  pause(owner: string): void {
    this.paused.add(owner);
    this.awaited.delete(owner);
    this.cancelUnwanted(owner);
  }

  isPaused(owner: string): boolean {
    return this.paused.has(owner);
  }

  release(owner: string): void {
    this.paused.delete(owner);
    this.held.delete(owner);
    this.memories.delete(owner);
    this.awaited.delete(owner);
    this.cancelUnwanted(owner);
  }

  private request<Input>(key: string, task: Task<Input, unknown>, input: Input, call: Call) {
    const { owner, turn, allowance, lane } = call;
    const most = lane === 'awaited' ? INLINE_WORK.awaited : INLINE_WORK.task;
    const limit = this.background ? Math.min(most, allowance.left) : Infinity;
    const hopeless =
      this.jobs.has(key) || (this.lastWork.get(turn) ?? 0) > limit || (lane === 'bulk' && this.background);
    const known = this.cache.get(key) ?? (hopeless ? undefined : this.runHere(key, task, input, limit, allowance));
    // The next edit may cancel it before its work is known.
    if (!known && !hopeless) this.lastWork.set(turn, limit + 1);
    if (!known) (this.jobs.get(key) ?? this.startJob(key, task.name, input, call)).owners.add(owner);
    return known;
  }

  private runHere<Input>(
    key: string,
    task: Task<Input, unknown>,
    input: Input,
    limit: number,
    allowance: { left: number },
  ): Ending | undefined {
    if (limit <= 0) return undefined;
    const meter = new WorkMeter((spent) => {
      if (spent > limit) throw new TooSlow();
      this.onWork?.();
    });
    try {
      return this.record(key, task.name, { value: task.run(input, meter) });
    } catch (error) {
      // The editor's thread never loads the solver. The command does, and asks again.
      if (error instanceof SolverNotLoaded && !this.background) throw error;
      return error instanceof TooSlow || error instanceof SolverNotLoaded
        ? undefined
        : this.record(key, task.name, { error });
    } finally {
      allowance.left -= meter.spent;
    }
  }

  private startJob(key: string, task: string, input: unknown, { turn, lane }: Call): Job {
    const tell = () => job.owners.forEach(this.onNews);
    const onProgress = (text: string) => {
      job.progress = text;
      tell();
    };
    const running = (this.background as Background).start(task, input, onProgress, lane);
    const finish = (ending: Ending): Ending => {
      if (this.jobs.get(key) !== job) return { error: new Superseded() };
      this.jobs.delete(key);
      this.lastWork.set(turn, running.work?.() ?? 0);
      for (const owner of job.owners) if (this.held.get(owner)?.has(key)) this.held.get(owner)?.set(key, ending);
      this.record(key, task, ending);
      tell();
      return ending;
    };
    const ending = endingOf(running.output, finish);
    const job: Job = { owners: new Set(), ending, cancel: () => running.cancel() };
    this.jobs.set(key, job);
    return job;
  }

  private record(key: string, task: string, ending: Ending): Ending {
    this.runs.set(task, (this.runs.get(task) ?? 0) + 1);
    if (!isDeath(ending)) this.cache.set(key, ending);
    return ending;
  }

  private cancelUnwanted(owner: string): void {
    for (const [key, job] of this.jobs) {
      if ((this.held.get(owner)?.has(key) && !this.paused.has(owner)) || this.awaited.get(owner)?.has(key)) continue;
      job.owners.delete(owner);
      if (job.owners.size > 0) continue;
      this.jobs.delete(key);
      job.cancel();
    }
  }
}

const keyOf = (task: { name: string }, input: unknown) => `${task.name} ${JSON.stringify(input)}`;

const isDeath = (ending: Ending) => 'error' in ending && ending.error instanceof WorkerDied;
