import type { FileWatcher } from '../../lsp/host';
import { stampOf } from './disk';

const INTERVAL_MILLISECONDS = 500;

/** Polls a few files. Node's own `watchFile` takes its first look later, and so misses a change that comes at once. */
export class PollingWatcher implements FileWatcher {
  private stamps = new Map<string, string | undefined>();

  constructor(onChange: (uri: string, deleted: boolean) => void) {
    const poll = () => {
      for (const [uri, known] of this.stamps) {
        const stamp = stampOf(uri);
        this.stamps.set(uri, stamp);
        if (stamp !== known) onChange(uri, stamp === undefined);
      }
    };
    setInterval(poll, INTERVAL_MILLISECONDS).unref();
  }

  watchOnly(uris: ReadonlySet<string>): void {
    this.stamps = new Map([...uris].map((uri) => [uri, this.stamps.has(uri) ? this.stamps.get(uri) : stampOf(uri)]));
  }
}
