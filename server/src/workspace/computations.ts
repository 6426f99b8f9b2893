import { LRUCache } from 'lru-cache';
import type { Context, Outcome, Task } from '../analyses/analysis';
import { SolverNotLoaded } from '../engine/math/solver/load';
import { WorkMeter } from '../engine/math/work';
import { INLINE_BULK_WORK, type DeferredTasks } from './deferred-tasks';
import { endingOf, valueOf, type Ending } from './ending';
import { WorkerCrashError, type Queue, type Workers } from './workers';

/** The work units allowed on this thread: for one task, for all tasks of a keystroke, and for one that a hover awaits. */
const INLINE_WORK = { task: 2e6, pass: 3e6, awaited: 4e6 };

/** Characters of JSON that the cache may hold. */
const CACHE_SIZE = 16e6;

/** Entries of the cache: enough to undo about a thousand edits without work. */
const CACHE_ENTRIES = 4000;

/** What an entry counts for apart from its JSON, and the most that one counts for, so that it cannot evict all others. */
const ENTRY_OVERHEAD = 200;
const LARGEST_ENTRY = CACHE_SIZE / 4;

/** The calls whose work is kept on record, and the values that a document's reports may remember. */
const MOST_CALL_SITES = 1000;
const MOST_MEMORIES = 100;

/** The work units that may still be spent on this thread. */
interface WorkBudget {
  left: number;
}

/** A task that is with the workers. */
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
  /** A key that tells it from the document's other calls, across edits. */
  site: string;
  budget: WorkBudget;
  queue: Queue;
}

/** A `wait` that an edit has overtaken. */
export class SupersededError extends Error {}

/** A task has used up its work on this thread. */
class WorkLimitError extends Error {}

interface PassSettings extends Pick<Context, 'effort' | 'leastGain'> {
  /** What becomes of a bulk task that is not cached: it is left undone, or may be put off. */
  bulk?: 'skip' | DeferredTasks;
}

/** One round of reports on one document. */
interface Pass extends Context {
  /** Cancels what the document wanted before, but did not ask for in this round. */
  end(): void;
}

/** The outputs of tasks, cached by their inputs. Without workers, every task runs at once. */
export class Computations {
  /** How often each task has run to its end. */
  readonly runs = new Map<string, number>();
  private readonly cache = new LRUCache<string, Ending>({
    max: CACHE_ENTRIES,
    maxSize: CACHE_SIZE,
    sizeCalculation: (ending, key) => Math.min(LARGEST_ENTRY, ENTRY_OVERHEAD + key.length + jsonLengthOf(ending)),
  });
  private readonly jobs = new Map<string, Job>();
  /** For each document, what it read last. This outlives the cache, or a large spec would chase its own evictions. */
  private readonly lastRead = new Map<string, Map<string, Ending | undefined>>();
  /** The work that each call took when it last went to a worker. One that will not fit is not tried with the keystroke. */
  private readonly lastWork = new LRUCache<string, number>({ max: MOST_CALL_SITES });
  /** The documents whose searches are cancelled until their next edit. */
  private readonly paused = new Set<string>();
  /** For each document, what its reports have asked to remember. */
  private readonly memories = new Map<string, LRUCache<string, object>>();
  /** For each document, the keys of the tasks that a hover or the design view awaits. */
  private readonly awaited = new Map<string, Set<string>>();

  constructor(
    private readonly workers: Workers | undefined,
    /** Called when a task that a document wants has made progress, or has ended. */
    private readonly onUpdate: (owner: string) => void,
    /** Called again and again while a task runs on this thread. */
    private readonly onWork?: () => void,
  ) {}

  /** Starts a round of reports on a document. */
  begin(owner: string, { effort, leastGain, bulk }: PassSettings): Pass {
    const before = this.lastRead.get(owner);
    const wanted = new Map<string, Ending | undefined>();
    const budget = { left: INLINE_WORK.pass };
    const bulkBudget = { left: INLINE_BULK_WORK };
    const callCounts = new Map<string, number>();
    return {
      effort,
      leastGain,
      compute: <Input, Output>(task: Task<Input, Output>, input: Input): Outcome<Output> => {
        const key = keyOf(task, input);
        callCounts.set(task.name, (callCounts.get(task.name) ?? 0) + 1);
        const site = `${owner} ${task.name} ${callCounts.get(task.name)}`;
        const obtain = () => {
          if (this.paused.has(owner) || (task.bulk && bulk === 'skip')) return this.cache.get(key);
          if (task.bulk && typeof bulk === 'object')
            return bulk.obtain(
              { key, name: task.name, input, record: (ending) => this.record(key, task.name, ending) },
              () => this.cache.get(key) ?? this.runHere(key, task, input, bulkBudget.left, bulkBudget),
            );
          return this.request(key, task, input, { owner, site, budget, queue: task.bulk ? 'bulk' : 'report' });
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
        const call = { owner, site: `${owner} ${task.name}`, budget: { left: INLINE_WORK.awaited } };
        const ending = this.request(key, task, input, { ...call, queue: task.bulk ? 'bulk' : 'awaited' });
        return valueOf(ending ?? (await (this.jobs.get(key) as Job).ending)) as Output;
      },
      remember: <T>(key: string, value: T | undefined) => {
        const memory = this.memories.get(owner) ?? new LRUCache<string, object>({ max: MOST_MEMORIES });
        this.memories.set(owner, memory);
        if (value !== undefined) memory.set(key, value as object);
        return memory.get(key) as T | undefined;
      },
      end: () => {
        this.lastRead.set(owner, wanted);
        this.cancelUnwanted(owner);
      },
    };
  }

  /** Whether a report on the document is waiting for a worker. */
  isBusy(owner: string): boolean {
    return !this.paused.has(owner) && [...(this.lastRead.get(owner)?.keys() ?? [])].some((key) => this.jobs.has(key));
  }

  /** An edit ends all waiting for details of the old text, at the end of the next pass. */
  edited(owner: string): void {
    this.paused.delete(owner);
    this.awaited.delete(owner);
    const lastRead = this.lastRead.get(owner);
    for (const [key, ending] of lastRead ?? []) if (ending && isCrash(ending)) lastRead?.delete(key);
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

  /** Cancels a document's tasks, and forgets it. */
  release(owner: string): void {
    this.paused.delete(owner);
    this.lastRead.delete(owner);
    this.memories.delete(owner);
    this.awaited.delete(owner);
    this.cancelUnwanted(owner);
  }

  /** A task's ending, if it is cached or cheap. Otherwise the task goes to a worker. */
  private request<Input>(key: string, task: Task<Input, unknown>, input: Input, call: Call) {
    const { owner, site, budget, queue } = call;
    const most = queue === 'awaited' ? INLINE_WORK.awaited : INLINE_WORK.task;
    const limit = this.workers ? Math.min(most, budget.left) : Infinity;
    const needsWorker =
      this.jobs.has(key) ||
      (this.lastWork.get(site) ?? 0) > limit ||
      ((queue === 'bulk' || task.background) && this.workers);
    const known = this.cache.get(key) ?? (needsWorker ? undefined : this.runHere(key, task, input, limit, budget));
    if (known) return known;
    // The next edit may cancel it before its work is known.
    if (!needsWorker) this.lastWork.set(site, limit + 1);
    const job = this.jobs.get(key) ?? this.startJob(key, task.name, input, call);
    job.owners.add(owner);
    return undefined;
  }

  /** Runs a task on this thread. Undefined if it needs more work than `limit`, or the solver. */
  private runHere<Input>(
    key: string,
    task: Task<Input, unknown>,
    input: Input,
    limit: number,
    budget: WorkBudget,
  ): Ending | undefined {
    if (limit <= 0) return undefined;
    const meter = new WorkMeter((spent) => {
      if (spent > limit) throw new WorkLimitError();
      this.onWork?.();
    });
    try {
      return this.record(key, task.name, { value: task.run(input, meter) });
    } catch (error) {
      // The editor's thread never loads the solver. The command does, and asks again.
      if (error instanceof SolverNotLoaded && !this.workers) throw error;
      return error instanceof WorkLimitError || error instanceof SolverNotLoaded
        ? undefined
        : this.record(key, task.name, { error });
    } finally {
      budget.left -= meter.spent;
    }
  }

  private startJob(key: string, task: string, input: unknown, { site, queue }: Call): Job {
    const notify = () => job.owners.forEach(this.onUpdate);
    const onProgress = (text: string) => {
      job.progress = text;
      notify();
    };
    const handle = (this.workers as Workers).start(task, input, onProgress, queue);
    const finish = (ending: Ending): Ending => {
      if (this.jobs.get(key) !== job) return { error: new SupersededError() };
      this.jobs.delete(key);
      this.lastWork.set(site, handle.work?.() ?? 0);
      for (const owner of job.owners)
        if (this.lastRead.get(owner)?.has(key)) this.lastRead.get(owner)?.set(key, ending);
      this.record(key, task, ending);
      notify();
      return ending;
    };
    const ending = endingOf(handle.output, finish);
    const job: Job = { owners: new Set(), ending, cancel: () => handle.cancel() };
    this.jobs.set(key, job);
    return job;
  }

  private record(key: string, task: string, ending: Ending): Ending {
    this.runs.set(task, (this.runs.get(task) ?? 0) + 1);
    if (!isCrash(ending)) this.cache.set(key, ending);
    return ending;
  }

  private cancelUnwanted(owner: string): void {
    for (const [key, job] of this.jobs) {
      if ((this.lastRead.get(owner)?.has(key) && !this.paused.has(owner)) || this.awaited.get(owner)?.has(key))
        continue;
      job.owners.delete(owner);
      if (job.owners.size > 0) continue;
      this.jobs.delete(key);
      job.cancel();
    }
  }
}

const keyOf = (task: { name: string }, input: unknown) => `${task.name} ${JSON.stringify(input)}`;

const jsonLengthOf = (ending: Ending) => ('value' in ending ? (JSON.stringify(ending.value)?.length ?? 0) : 0);

const isCrash = (ending: Ending) => 'error' in ending && ending.error instanceof WorkerCrashError;
