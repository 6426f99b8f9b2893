import type { FileFailure } from '../language/source';
import { missing, type FileStatus, type FileSystem } from './file-system';

/** A file system that holds just what has been written to it. */
export class MemoryFiles implements FileSystem {
  private readonly files = new Map<string, { bytes: Uint8Array; stamp: string }>();
  private writes = 0;

  stat(uri: string): FileStatus | FileFailure {
    const file = this.files.get(uri);
    return file ? { size: file.bytes.length, stamp: file.stamp } : missing(uri);
  }

  read(uri: string): Uint8Array {
    const file = this.files.get(uri);
    if (!file) throw new Error(missing(uri).reason);
    return file.bytes;
  }

  write(uri: string, bytes: Uint8Array): void {
    this.writes++;
    this.files.set(uri, { bytes, stamp: String(this.writes) });
  }
}
