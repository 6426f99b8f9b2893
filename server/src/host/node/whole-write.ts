// The one way in which files are written: whole, or not at all.
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { codeOf, reasonOf } from './file-errors';
import { realPathOf } from './real-path';
import { nearestExisting, obstacleToFile, obstacleToFolder } from './writable';

export interface FileContent {
  path: string;
  bytes: Uint8Array;
}

/** A file that could not be written. The message is the cause, in words. */
export class WriteFailure extends Error {
  constructor(
    readonly path: string,
    reason: string,
  ) {
    super(reason);
  }
}

/** A file's new content, which is on the disk under a temporary name beside it. */
interface Draft extends FileContent {
  realPath: string;
  temporaryPath: string;
  /** Renaming would part the file from its other hard links, or from its owner. */
  needsOverwriting: boolean;
}

const PERMISSION_BITS = 0o7777;
const OWNER_ONLY = 0o600;

/** The pause between tries at a full pipe. */
const PIPE_PAUSE_MILLISECONDS = 2;

/**
 * Creates or replaces files, and keeps their links, mode and owner. None is touched until the disk has taken all of
 * them. Throws a `WriteFailure`.
 */
export function writeWhole(files: readonly FileContent[], { createFolders = false } = {}): void {
  for (const { path } of files) refuseObstacle(path);
  const drafts: Draft[] = [];
  const undoSteps: (() => void)[] = [];
  const overwrite = ({ realPath, bytes }: Draft) => {
    const old = fs.readFileSync(realPath);
    undoSteps.push(() => writeInPlace(realPath, old));
    writeInPlace(realPath, bytes);
  };
  let current = '';
  try {
    for (const file of files) {
      current = file.path;
      const realPath = realPathOf(file.path);
      if (createFolders) createFolder(dirname(realPath), undoSteps);
      drafts.push(draftOf(file, realPath));
    }
    // Overwriting may still run out of room, so it comes before the renames, which cannot be undone.
    for (const draft of drafts.toSorted((a, b) => Number(b.needsOverwriting) - Number(a.needsOverwriting))) {
      current = draft.path;
      if (draft.needsOverwriting || !tryRename(draft)) overwrite(draft);
    }
    removeDrafts(drafts);
  } catch (error) {
    removeDrafts(drafts);
    const undone = undoSteps.reverse().map(succeeds).every(Boolean);
    throw new WriteFailure(current, reasonOf(error) + (undone ? '' : ', and not all could be put back as it was'));
  }
}

/** For use before long work: why a folder, which need not exist yet, takes no file. Only a trial shows a full disk. */
export function tryFolder(path: string): string | undefined {
  const obstacle = obstacleToFolder(path);
  if (obstacle) return obstacle;
  try {
    const trial = temporaryPathIn(nearestExisting(path));
    createWhole({ path: trial, bytes: Uint8Array.from('\n') });
    fs.unlinkSync(trial);
    return undefined;
  } catch (error) {
    return codeOf(error) === 'ENOENT' ? 'no file can be created there' : reasonOf(error);
  }
}

/** The same for one file. */
export const tryFile = (path: string): string | undefined =>
  obstacleToFile(path) ?? tryFolder(dirname(realPathOf(path)));

/** Adds to the end of a file that exists, and takes back whatever part was added if the rest fails. */
export function appendWhole({ path, bytes }: FileContent): void {
  refuseObstacle(path);
  try {
    const { size } = fs.statSync(path);
    try {
      withFile(path, 'a', (descriptor) => writeAll(descriptor, bytes));
    } catch (error) {
      fs.truncateSync(path, size);
      throw error;
    }
  } catch (error) {
    throw new WriteFailure(path, reasonOf(error));
  }
}

/** Creates a file, or throws the system's error and leaves none. The error is `EEXIST` if the name is taken. */
export function createWhole({ path, bytes }: FileContent, mode?: number): void {
  const descriptor = fs.openSync(path, 'wx', mode);
  try {
    writeAndClose(descriptor, () => writeAll(descriptor, bytes));
  } catch (error) {
    fs.rmSync(path, { force: true });
    throw error;
  }
}

/**
 * Writes every byte, or throws. A nearly full disk takes part of a write without an error, and gives one only for the
 * rest. A full pipe is waited for.
 */
export function writeAll(descriptor: number, bytes: Uint8Array, position?: number): void {
  for (let done = 0; done < bytes.length;) {
    try {
      done += fs.writeSync(descriptor, bytes, done, undefined, position === undefined ? null : position + done);
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PIPE_PAUSE_MILLISECONDS);
    }
  }
}

function refuseObstacle(path: string): void {
  const obstacle = obstacleToFile(path);
  if (obstacle) throw new WriteFailure(path, obstacle);
}

function createFolder(path: string, undoSteps: (() => void)[]): void {
  if (fs.existsSync(path) || dirname(path) === path) return;
  createFolder(dirname(path), undoSteps);
  try {
    fs.mkdirSync(path);
    undoSteps.push(() => fs.rmdirSync(path));
  } catch (error) {
    // Another command may just have created it.
    if (codeOf(error) !== 'EEXIST') throw error;
  }
}

/** The name is short, since a file's own may be as long as a name can be. */
const temporaryPathIn = (folder: string) =>
  join(folder, `.dielens-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);

function draftOf(file: FileContent, realPath: string): Draft {
  const old = fs.statSync(realPath, { throwIfNoEntry: false });
  const temporaryPath = temporaryPathIn(dirname(realPath));
  createWhole({ path: temporaryPath, bytes: file.bytes }, old && OWNER_ONLY);
  const needsOverwriting = old !== undefined && (old.nlink > 1 || !succeeds(() => copyOwnership(old, temporaryPath)));
  return { ...file, realPath, temporaryPath, needsOverwriting };
}

function copyOwnership({ uid, gid, mode }: fs.Stats, path: string): void {
  const own = fs.statSync(path);
  if (own.uid !== uid || own.gid !== gid) fs.chownSync(path, uid, gid);
  fs.chmodSync(path, mode & PERMISSION_BITS);
}

/** Puts a draft in its place. False for a file that is mounted by itself, as a container's may be. */
function tryRename({ temporaryPath, realPath }: Draft): boolean {
  try {
    fs.renameSync(temporaryPath, realPath);
    return true;
  } catch (error) {
    if (codeOf(error) === 'EBUSY') return false;
    throw error;
  }
}

function removeDrafts(drafts: Draft[]): void {
  for (const { temporaryPath } of drafts) succeeds(() => fs.unlinkSync(temporaryPath));
}

/** Overwrites a file. What it grows by goes first, so that a lack of room shows before any old byte is changed. */
function writeInPlace(path: string, bytes: Uint8Array): void {
  withFile(path, 'r+', (descriptor) => {
    const { size } = fs.fstatSync(descriptor);
    writeAll(descriptor, bytes.subarray(size), size);
    writeAll(descriptor, bytes.subarray(0, size), 0);
    fs.ftruncateSync(descriptor, bytes.length);
  });
}

function withFile(path: string, flags: string, write: (descriptor: number) => void): void {
  const descriptor = fs.openSync(path, flags);
  writeAndClose(descriptor, () => write(descriptor));
}

/** Writes, flushes and closes. A network drive may report a lack of room only when the file is flushed. */
function writeAndClose(descriptor: number, write: () => void): void {
  try {
    write();
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function succeeds(act: () => void): boolean {
  try {
    act();
    return true;
  } catch {
    return false;
  }
}
