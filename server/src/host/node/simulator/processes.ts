// Runs of a simulator as child processes, none of which outlives its run.
import { spawn, spawnSync } from 'node:child_process';
import type { Writable } from 'node:stream';
import { Printout } from './printout';

export interface ProcessExit {
  /** How it ended, unless that was with status 0. */
  failure?: string;
  /** Why it was stopped before its end. What it printed may then be of half the work. */
  cutShort?: 'timeout' | 'interrupt';
  seconds: number;
  output: Printout;
  errors: Printout;
}

/** The time between asking a run to end and killing it. A cluster's launcher needs it to cancel its job. */
const GRACE_MILLISECONDS = 5000;
/** The time for which what a run has left behind may go on printing. */
const LINGER_MILLISECONDS = 500;
/** The time between looks at whether it has gone. */
const POLL_MILLISECONDS = 20;

const HAS_GROUPS = process.platform !== 'win32';

export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export class Processes {
  private readonly stops = new Set<(reason?: ProcessExit['cutShort']) => void>();

  /** Runs a program without a shell, in a process group of its own. It rejects if the program cannot be started. */
  run(
    [program, ...words]: string[],
    timeout: number | undefined,
    log: Writable | undefined,
    onStart: (group: number) => void,
  ): Promise<ProcessExit> {
    return new Promise((resolve, reject) => {
      const startTime = performance.now();
      const child = spawn(program, words, {
        stdio: ['ignore', 'pipe', 'pipe'],
        detached: HAS_GROUPS,
        windowsHide: true,
      });
      child.on('error', reject);
      const { pid } = child;
      if (pid === undefined) return;
      onStart(pid);

      const exit: ProcessExit = {
        failure: 'it did not end',
        seconds: 0,
        output: new Printout(),
        errors: new Printout(),
      };
      for (const [stream, printout] of [[child.stdout, exit.output] as const, [child.stderr, exit.errors] as const]) {
        if (log) stream.pipe(log, { end: false });
        stream.setEncoding('utf8').on('data', (text: string) => printout.add(text));
        log?.once('error', () => stream.resume());
      }
      const timers: NodeJS.Timeout[] = [];
      const after = (delay: number, act: () => void) => timers.push(setTimeout(act, delay));
      let isStopping = false;
      let exitTime: number | undefined;
      const stop = (reason?: ProcessExit['cutShort']) => {
        // A launcher may take a second signal as an order to quit without cancelling its job.
        if (isStopping) return;
        isStopping = true;
        if (child.exitCode === null && child.signalCode === null) exit.cutShort = reason;
        signal(pid, 'SIGTERM');
        after(GRACE_MILLISECONDS, finish);
      };
      const finish = () => {
        if (!this.stops.delete(stop)) return;
        timers.forEach(clearTimeout);
        // Without groups, the number may be another process's by now.
        if (HAS_GROUPS) signal(pid, 'SIGKILL');
        for (const stream of [child.stdout, child.stderr]) stream.destroy();
        for (const printout of [exit.output, exit.errors]) printout.add('\n');
        resolve({ ...exit, seconds: ((exitTime ?? performance.now()) - startTime) / 1000 });
      };
      // A process that prints to a file holds no pipe open, and is owed its grace all the same.
      const finishWithGroup = () => {
        if (!this.stops.has(stop) || !hasMembers(pid)) return finish();
        stop();
        after(POLL_MILLISECONDS, finishWithGroup);
      };
      this.stops.add(stop);
      if (timeout !== undefined) after(1000 * timeout, () => stop('timeout'));
      child.on('exit', (status, name) => {
        exitTime = performance.now();
        exit.failure = name ? `killed by ${name}` : status ? `exit status ${status}` : undefined;
        if (!exit.cutShort && this.stops.has(stop)) after(LINGER_MILLISECONDS, stop);
      });
      child.on('close', finishWithGroup);
    });
  }

  stopAll(): void {
    for (const stop of this.stops) stop('interrupt');
  }
}

function hasMembers(group: number): boolean {
  try {
    return HAS_GROUPS && process.kill(-group, 0);
  } catch {
    return false;
  }
}

export function signal(group: number, name: NodeJS.Signals): void {
  try {
    if (HAS_GROUPS) process.kill(-group, name);
    else spawnSync('taskkill', ['/pid', String(group), '/t', '/f']);
  } catch {
    // All of it has ended.
  }
}
