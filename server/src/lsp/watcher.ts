import { unwatchFile, watchFile } from 'node:fs';
import { pathOfUri } from '../workspace/disk';

/** Polls the few files that open specs read. Clients watch only inside their workspace, and some not at all. */
export class Watcher {
  private readonly watched = new Map<string, string>();

  constructor(private readonly onChange: (uri: string, deleted: boolean) => void) {}

  watchOnly(uris: ReadonlySet<string>): void {
    for (const [uri, path] of this.watched) {
      if (uris.has(uri)) continue;
      unwatchFile(path);
      this.watched.delete(uri);
    }
    for (const uri of uris) {
      const path = this.watched.has(uri) ? undefined : pathOfUri(uri);
      if (!path) continue;
      this.watched.set(uri, path);
      // A file that does not exist is reported with all its figures 0, once at the start too.
      watchFile(path, { interval: 500, persistent: false }, (now, before) => {
        if (now.nlink > 0 || before.nlink > 0) this.onChange(uri, now.nlink === 0);
      });
    }
  }
}
