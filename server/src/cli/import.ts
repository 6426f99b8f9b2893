// `dielens import`.
import { lstatSync } from 'node:fs';
import { resolve } from 'node:path';
import { DISK } from '../host/node/disk';
import { reasonOf } from '../host/node/file-errors';
import { WriteFailure, writeWhole } from '../host/node/whole-write';
import { FileStore } from '../workspace/file-store';
import { importedSpec } from '../workspace/importing';
import { uriOfPath } from '../workspace/uris';
import { print } from './print';
import { printable } from './text-output';
import { uninterrupted } from './uninterrupted';

/** Writes a new spec, and never replaces a file. */
export async function importFile(path: string, out: string): Promise<void> {
  const fail = (message: string) => {
    process.stderr.write(`dielens: ${printable(message)}\n`);
    process.exitCode = 1;
  };
  const imported = importedSpec(new FileStore(DISK), uriOfPath(resolve(path)), path);
  if ('failure' in imported) return fail(imported.failure);
  try {
    if (lstatSync(out, { throwIfNoEntry: false }))
      throw new WriteFailure(out, 'it exists already; choose another --out');
    await uninterrupted(() => writeWhole([{ path: out, bytes: Buffer.from(imported.spec) }], { createFolders: true }));
  } catch (error) {
    return fail(`cannot write ${out}: ${error instanceof WriteFailure ? error.message : reasonOf(error)}`);
  }
  print(`Wrote ${printable(out)}. Its areas and its process are guesses, and are marked so.\n`);
}
