// The command's side of the process that starts its runs. Since that one does nothing else, a long fit holds up no
// run's output or timeout, and there is no moment at which a killed command would leave a run that nothing knows of.
import { spawn, type ChildProcess } from 'node:child_process';
import type { Outcome } from '../../../formats/runs';
import { Refusal } from './options';
import { signal } from './processes';
import type { Job, Reply, Request } from './supervisor-process';

interface PendingRun {
  resolve(outcome: Outcome | undefined): void;
  reject(refusal: Refusal): void;
  group?: number;
}

export class Supervisor {
  private child?: ChildProcess;
  private readonly pending = new Map<number, PendingRun>();
  private lastId = 0;

  constructor(private readonly tell: (line: string) => void) {}

  /** A run's outcome, or undefined if it was interrupted. It rejects if the program cannot be started. */
  run(job: Job): Promise<Outcome | undefined> {
    return new Promise((resolve, reject) => {
      this.lastId++;
      this.pending.set(this.lastId, { resolve, reject });
      this.child ??= this.start();
      this.send({ id: this.lastId, job });
    });
  }

  stopAll(): void {
    this.send('stop');
  }

  close(): void {
    if (this.child?.connected) this.child.disconnect();
  }

  private send(request: Request): void {
    this.child?.send(request, (error) => error && this.abandon());
  }

  private start(): ChildProcess {
    // This bundle exports `supervise`. Outside our process group, it is spared a signal to all of that.
    const words = ['-e', 'require(process.argv[1]).supervise()', __filename];
    return spawn(process.execPath, words, {
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
      detached: true,
      windowsHide: true,
    })
      .on('message', (reply: Reply) => this.receive(reply))
      .on('error', () => this.abandon())
      .on('disconnect', () => this.abandon());
  }

  private receive(reply: Reply): void {
    const run = this.pending.get(reply.id);
    if ('remark' in reply) this.tell(reply.remark);
    else if ('group' in reply) Object.assign(run ?? {}, { group: reply.group });
    else {
      this.pending.delete(reply.id);
      if ('refusal' in reply) run?.reject(new Refusal(reply.refusal));
      else run?.resolve(reply.outcome);
    }
  }

  private abandon(): void {
    for (const run of this.pending.values()) {
      if (run.group) signal(run.group, 'SIGKILL');
      run.reject(new Refusal('the process that watches over the runs has ended'));
    }
    this.pending.clear();
  }
}
