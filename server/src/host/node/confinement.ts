import { existsSync, statSync } from 'node:fs';
import { isAbsolute, relative, sep } from 'node:path';
import type { FileFailure } from '../../language/source';
import { unreadable, type Confinement } from '../../workspace/file-system';
import { normalUri, pathOfUri } from '../../workspace/uris';
import { reasonOf } from './file-errors';
import { realPathOf } from './real-path';

const UNTRUSTED = 'the workspace, which is not trusted';

/** A confinement that no symbolic link, and for writing no hard link, leads out of. */
export class DiskConfinement implements Confinement {
  /** Each folder on disk, as the editor spells it and as it really is. */
  private readonly paths: string[];
  /** The URIs of the other folders, each with a slash at its end. */
  private readonly virtualFolders: string[];

  constructor(folderUris: readonly string[]) {
    const uris = folderUris.map(normalUri);
    this.paths = uris.flatMap((uri) => pathOfUri(uri) ?? []).flatMap(spellingsOf);
    this.virtualFolders = uris.filter((uri) => !pathOfUri(uri)).map((uri) => uri.replace(/\/?$/, '/'));
  }

  seemsInside(uri: string): boolean {
    const path = pathOfUri(uri);
    return path ? this.holds(path) : this.virtualFolders.some((folder) => uri.startsWith(folder));
  }

  readRefusal(uri: string): FileFailure | undefined {
    const reason = this.reasonAgainst(uri);
    return reason === undefined ? undefined : unreadable(reason);
  }

  writeRefusal(uri: string): string | undefined {
    const reason = this.reasonAgainst(uri);
    const path = pathOfUri(uri);
    if (reason || !path) return reason;
    const status = existsSync(path) ? statSync(path) : undefined;
    return status?.isFile() && status.nlink > 1 ? `it has a hard link that may be outside ${UNTRUSTED}` : undefined;
  }

  private reasonAgainst(uri: string): string | undefined {
    if (!this.seemsInside(uri)) return `it is outside ${UNTRUSTED}`;
    const path = pathOfUri(uri);
    try {
      return !path || this.holds(realPathOf(path)) ? undefined : `a link leads out of ${UNTRUSTED}`;
    } catch (error) {
      return reasonOf(error);
    }
  }

  private holds(path: string): boolean {
    return this.paths.some((folder) => {
      const way = relative(folder, path);
      return way.split(sep)[0] !== '..' && !isAbsolute(way);
    });
  }
}

function spellingsOf(folder: string): string[] {
  try {
    return [folder, realPathOf(folder)];
  } catch {
    // A folder that cannot be reached holds nothing.
    return [];
  }
}
