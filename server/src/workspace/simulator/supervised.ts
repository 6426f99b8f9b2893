// The process that starts the runs. However the command ends, even by SIGKILL, this one sees it go and stops them.
import { createWriteStream, mkdirSync, openSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Measure, Outcome } from '../../formats/runs';
import { quote } from '../../syntax/text';
import { Processes, STOP_SIGNALS, type Ended } from './processes';

export interface Job {
  /** The program and its arguments. */
  words: string[];
  needed: Measure[];
  /** In seconds. */
  timeout?: number;
  /** The path of a file to which all that it prints is added. */
  log?: string;
}

export type Request = { id: number; job: Job } | 'stop';

export type Reply = { id: number } & (
  | { group: number }
  | { remark: string }
  | { refusal: string }
  /** It has no outcome if it was interrupted, which is no failure of the run. */
  | { ended: true; outcome?: Outcome }
);

const LONGEST_NOTE = 200;

const START_FAILURES: Partial<Record<string, string>> = {
  ENOENT: 'there is no such program',
  EACCES: 'it is not executable',
};

export function supervise(): void {
  const processes = new Processes();
  // With a callback, a reply to a command that has gone is no error.
  const reply = (message: Reply) => process.send?.(message, () => undefined);
  const run = async (id: number, { words, needed, timeout, log: path }: Job) => {
    const log = path === undefined ? undefined : openLog(path);
    log?.on('error', ({ message }) => reply({ id, remark: `cannot write ${path}: ${message}` }));
    try {
      const ended = await processes.run(words, timeout, log, (group) => reply({ id, group }));
      reply({ id, ended: true, outcome: outcomeOf(ended, needed) });
    } catch (error) {
      const { code = '', message } = error as NodeJS.ErrnoException;
      reply({ id, refusal: `cannot start ${quote(words[0])}: ${START_FAILURES[code] ?? message}` });
    } finally {
      log?.end();
    }
  };
  for (const event of ['disconnect', ...STOP_SIGNALS]) process.on(event, () => processes.stopAll());
  process.on('message', (request: Request) => {
    if (request === 'stop') processes.stopAll();
    else if (process.connected)
      run(request.id, request.job).catch(({ message }: Error) => reply({ id: request.id, refusal: message }));
  });
}

function outcomeOf({ failure, cutShort, seconds, output, errors }: Ended, needed: Measure[]): Outcome | undefined {
  if (cutShort === 'interrupt') return undefined;
  const measured = cutShort ? 'it was stopped' : (failure ?? output.measured(needed));
  const rounded = Number(seconds.toFixed(2));
  if (typeof measured !== 'string') return { status: 'ok', measured, seconds: rounded };
  const lastWords = (errors.lastLine || output.lastLine).slice(0, LONGEST_NOTE);
  const note = lastWords ? `${measured}; last line: ${lastWords}` : measured;
  return { status: cutShort ? 'timeout' : 'failed', measured: {}, seconds: rounded, note };
}

/** It throws at once if the file cannot be opened, so that no run is made whose log would be lost. */
function openLog(path: string) {
  mkdirSync(dirname(path), { recursive: true });
  return createWriteStream(path, { fd: openSync(path, 'a') });
}
