import { fstatSync } from 'node:fs';
import { codeOf, reasonOf } from '../host/node/file-errors';
import { writeAll } from '../host/node/whole-write';

export const STANDARD_OUTPUT = 1;
export const STANDARD_ERROR = 2;

/**
 * Writes to standard output. All of the text is out when this returns, so it need not wait for the next search. If it
 * cannot be written, the command ends with the cause.
 */
export function print(text: string): void {
  try {
    // A terminal needs Node's stream, which on Windows converts the text.
    if (isTerminal(STANDARD_OUTPUT)) process.stdout.write(text);
    else writeAll(STANDARD_OUTPUT, Buffer.from(text));
  } catch (error) {
    // A reader such as `head` may close the pipe early. The other files are still owed their fixes and the exit status.
    if (['EPIPE', 'ECONNRESET', 'EOF'].includes(codeOf(error) ?? '')) return;
    console.error(`dielens: cannot write the output: ${reasonOf(error)}`);
    process.exit(1);
  }
}

/** Whether a descriptor is a terminal's. No stream is set up for a pipe or a file, since that takes milliseconds. */
export function isTerminal(descriptor: typeof STANDARD_OUTPUT | typeof STANDARD_ERROR): boolean {
  if (!fstatSync(descriptor).isCharacterDevice()) return false;
  return (descriptor === STANDARD_OUTPUT ? process.stdout : process.stderr).isTTY === true;
}
