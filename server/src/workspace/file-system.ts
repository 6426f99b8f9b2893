// What a host gives the workspace in place of a disk.
import type { FileFailure } from '../language/source';

/**
 * Files by their URIs. Every call returns at once, since specs are checked with the keystroke. A host whose files are
 * remote keeps copies of them, and calls the workspace's `fileChanged` when one arrives.
 */
export interface FileSystem {
  /** The status of a regular file, or why there is none to read. */
  stat(uri: string): FileStatus | FileFailure;
  /** A file's content. Throws an error whose message is the cause, in words. */
  read(uri: string): Uint8Array;
  /** Creates or replaces a file, whole or not at all. Throws as `read` does. */
  write(uri: string, bytes: Uint8Array): void;
}

export interface FileStatus {
  /** In bytes. */
  size: number;
  /** Differs for each version of the file. */
  stamp: string;
}

/** The folders to which specs and their fixes are kept while the editor's workspace is not trusted. */
export interface Confinement {
  /** Whether a file is inside by its spelling alone. Even to ask about another could call up a network drive. */
  seemsInside(uri: string): boolean;
  /** Why a file may not be read. It is the same whether or not the file exists. */
  readRefusal(uri: string): FileFailure | undefined;
  /** Why a file may not be written. */
  writeRefusal(uri: string): string | undefined;
}

export const unreadable = (reason: string): FileFailure => ({ code: 'unreadable-file', reason });

export const missing = (uri: string): FileFailure => ({ ...unreadable('there is no such file'), missingUri: uri });
