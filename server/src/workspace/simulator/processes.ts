// Runs of a simulator as child processes, none of which outlives its run or this process.
import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import type { Writable } from 'node:stream';
import { Printout } from './printout';

export interface Ended {
  /** How it ended, unless that was with status 0. */
  failure?: string;
  /** Why it was stopped before its end. What it printed may then be of half the work. */
  cutShort?: 'timeout' | 'interrupt';
  seconds: number;
  output: Printout;
  errors: Printout;
}

/** Milliseconds between asking a run to end and killing it. A cluster's launcher needs them to cancel its job. */
const GRACE = 5000;
/** Milliseconds for which what a run has left behind may go on printing. */
const LINGER = 500;

const HAS_GROUPS = process.platform !== 'win32';

/** Even SIGKILL closes this process's end of a pipe. The guard at the other end then stops the groups that are left. */
const GUARD = `// The guard of dielens explore
const groups = new Set();
const signal = (name) => groups.forEach((id) => { try { process.kill(-id, name); } catch { groups.delete(id); } });
require('readline').createInterface({ input: process.stdin })
  .on('line', (line) => (line > 0 ? groups.add(+line) : groups.delete(-line)))
  .on('close', () => {
    signal('SIGTERM');
    setInterval(() => { signal(0); if (groups.size === 0) process.exit(); }, 50);
    setTimeout(() => { signal('SIGKILL'); process.exit(); }, ${GRACE});
  });`;

export class Processes {
  private readonly stops = new Set<(reason?: Ended['cutShort']) => void>();
  private guard?: ChildProcess;

  /** Without a shell, and in a process group of its own. It rejects if the program cannot be started. */
  run([program, ...words]: string[], timeout: number | undefined, log?: Writable): Promise<Ended> {
    return new Promise((resolve, reject) => {
      const guard = HAS_GROUPS ? (this.guard ??= startGuard()) : undefined;
      const started = performance.now();
      const child = spawn(program, words, {
        stdio: ['ignore', 'pipe', 'pipe'],
        detached: HAS_GROUPS,
        windowsHide: true,
      });
      child.on('error', reject);
      const { pid } = child;
      if (pid === undefined) return;
      guard?.stdin?.write(`${pid}\n`);

      const ended: Ended = { failure: 'it did not end', seconds: 0, output: new Printout(), errors: new Printout() };
      for (const [stream, printout] of [[child.stdout, ended.output] as const, [child.stderr, ended.errors] as const]) {
        if (log) stream.pipe(log, { end: false });
        stream.setEncoding('utf8').on('data', (text: string) => printout.add(text));
        log?.once('error', () => stream.resume());
      }
      const timers: NodeJS.Timeout[] = [];
      // Fitting a surface may have held up the event loop, so a timer lets the news of an exit come first.
      const after = (delay: number, act: () => void) =>
        timers.push(setTimeout(() => setImmediate(() => this.stops.has(stop) && act()), delay));
      const stop = (reason?: Ended['cutShort']) => {
        if (child.exitCode === null && child.signalCode === null) ended.cutShort ??= reason;
        signal(pid, 'SIGTERM');
        after(GRACE, finish);
      };
      const finish = () => {
        if (!this.stops.delete(stop)) return;
        timers.forEach(clearTimeout);
        signal(pid, 'SIGKILL');
        guard?.stdin?.write(`${-pid}\n`);
        for (const stream of [child.stdout, child.stderr]) stream.destroy();
        for (const printout of [ended.output, ended.errors]) printout.add('\n');
        resolve({ ...ended, seconds: (performance.now() - started) / 1000 });
      };
      this.stops.add(stop);
      if (timeout !== undefined) after(1000 * timeout, () => stop('timeout'));
      child.on('exit', (status, name) => {
        ended.failure = name ? `killed by ${name}` : status ? `exit status ${status}` : undefined;
        if (!ended.cutShort && this.stops.has(stop)) after(LINGER, stop);
      });
      child.on('close', finish);
    });
  }

  stopAll(): void {
    for (const stop of this.stops) stop('interrupt');
  }

  close(): void {
    this.guard?.stdin?.end();
  }
}

function startGuard(): ChildProcess {
  const guard = spawn(process.execPath, ['-e', GUARD], { stdio: ['pipe', 'ignore', 'ignore'], detached: true });
  // Runs are still stopped from here if it has gone.
  for (const emitter of [guard, guard.stdin]) emitter.on('error', () => undefined);
  guard.unref();
  return guard;
}

function signal(group: number, name: NodeJS.Signals): void {
  try {
    if (HAS_GROUPS) process.kill(-group, name);
    else if (name === 'SIGTERM') spawnSync('taskkill', ['/pid', String(group), '/t', '/f']);
  } catch {
    // All of it has ended.
  }
}
