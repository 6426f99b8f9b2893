import type { Confinement, FileSystem } from '../workspace/file-system';
import type { Workers } from '../workspace/workers';

/** All that the language server needs of the platform that it runs on. */
export interface Host {
  fileSystem: FileSystem;
  workers: Workers & { stop(): Promise<void> };
  /** A copy of the built-in library that an editor can open. */
  libraryUri: string;
  confinementTo(folderUris: readonly string[]): Confinement;
  /** The URIs of the specs in these folders, and in those below them. */
  specsUnder(folderUris: readonly string[]): string[];
  createWatcher(onChange: (uri: string, deleted: boolean) => void): FileWatcher;
  /** Calls back in the next turn of the event loop. A timer would take a millisecond, and on Windows up to sixteen. */
  nextTurn(callback: () => void): void;
}

/** Tells of changes to the files that open specs read. Clients watch only inside their workspace, and some not at all. */
export interface FileWatcher {
  watchOnly(uris: ReadonlySet<string>): void;
}
