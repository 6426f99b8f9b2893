// The process that starts the runs. However the command ends, even by SIGKILL, this one sees it go and stops them.
import { createWriteStream, existsSync, mkdirSync, openSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import type { Measure, Measured, Outcome } from '../../../formats/runs';
import { quote } from '../../../syntax/text';
import { reasonOf } from '../file-errors';
import { Processes, STOP_SIGNALS, type ProcessExit } from './processes';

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

/** The characters of a failed run's last line that go into the table. */
const LONGEST_NOTE = 200;

export function supervise(): void {
  const processes = new Processes();
  // With a callback, a reply to a command that has gone is no error.
  const reply = (message: Reply) => process.send?.(message, () => undefined);
  const run = async (id: number, { words, needed, timeout, log: path }: Job) => {
    const log = path === undefined ? undefined : openLog(path);
    log?.on('error', (error) => reply({ id, remark: `cannot write ${path}: ${reasonOf(error)}` }));
    try {
      const ended = await processes.run(words, timeout, log, (group) => reply({ id, group }));
      reply({ id, ended: true, outcome: outcomeOf(ended, needed) });
    } catch (error) {
      reply({ id, refusal: `cannot start ${quote(words[0])}: ${whyNotStarted(words[0], error as Error)}` });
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

function whyNotStarted(program: string, { code, message }: NodeJS.ErrnoException): string {
  if (code === 'EACCES') return 'it is not executable';
  if (code !== 'ENOENT') return message;
  if (!existsSync(program)) return 'there is no such program';
  if (basename(program) === program) return `it is not on the PATH; write ./${program}`;
  return "its interpreter is missing; see to its '#!' line, which must not end as on Windows";
}

function outcomeOf(
  { failure, cutShort, seconds, output, errors }: ProcessExit,
  needed: Measure[],
): Outcome | undefined {
  if (cutShort === 'interrupt') return undefined;
  const measured = cutShort ? 'it was stopped' : (failure ?? output.measured(needed));
  const rounded = Number(seconds.toFixed(2));
  if (typeof measured !== 'string') return { status: 'ok', measured, seconds: rounded };
  const lastWords = (errors.lastLine || output.lastLine).slice(0, LONGEST_NOTE);
  const note = lastWords ? `${measured}; last line: ${lastWords}` : measured;
  // A run that only lacks one measure may have taken hours for the other.
  const rest = cutShort || failure ? {} : (output.measured([]) as Measured);
  return { status: cutShort ? 'timeout' : 'failed', measured: rest, seconds: rounded, note };
}

/** Opens a run's log. It throws at once if it cannot, so that no run is made whose log would be lost. */
function openLog(path: string) {
  try {
    mkdirSync(dirname(path), { recursive: true });
    return createWriteStream(path, { fd: openSync(path, 'a') });
  } catch (error) {
    throw new Error(`cannot write the log ${path}: ${reasonOf(error)}`, { cause: error });
  }
}
