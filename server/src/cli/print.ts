import { fstatSync, writeSync } from 'node:fs';

const STANDARD_OUTPUT = 1;

/** To a pipe or a file it writes directly, since setting up Node's stream takes as long as a small chip's spare search. */
export function print(text: string): void {
  let rest = Buffer.from(text);
  try {
    // A terminal needs the stream, which on Windows converts the text.
    if (!fstatSync(STANDARD_OUTPUT).isCharacterDevice())
      while (rest.length > 0) rest = rest.subarray(writeSync(STANDARD_OUTPUT, rest));
  } catch {
    // The stream can wait for a full pipe, and meets any other fault again.
  }
  if (rest.length === 0) return;
  endWithReader();
  process.stdout.write(rest);
}

/** A reader such as `head` may close the pipe early. */
export function endWithReader(): void {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') process.exit();
    throw error;
  });
}
