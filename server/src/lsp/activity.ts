import type { Connection, WorkDoneProgressServerReporter } from 'vscode-languageserver';
import { fileNameOf } from '../language/source';
import type { Client } from './client';

/** Work that ends sooner than this is not announced. */
const QUIET_MILLISECONDS = 700;

/** A time during which a document waits for workers. */
interface BusyPeriod {
  timer: ReturnType<typeof setTimeout>;
  reporter?: WorkDoneProgressServerReporter;
}

/** Shows progress, with a way to cancel, for each document that has waited a while for workers. */
export class Activity {
  private readonly periods = new Map<string, BusyPeriod>();

  constructor(
    private readonly connection: Connection,
    private readonly cancel: (uri: string) => void,
  ) {}

  update(uri: string, busy: boolean, client: Client): void {
    const period = this.periods.get(uri);
    if (busy === (period !== undefined)) return;
    if (period) {
      clearTimeout(period.timer);
      period.reporter?.done();
      this.periods.delete(uri);
    } else {
      const timer = setTimeout(() => void this.announce(uri).catch(() => undefined), QUIET_MILLISECONDS);
      this.periods.set(uri, { timer });
    }
    if (client.extension) void this.connection.sendNotification('dielens/status', { busy: this.periods.size > 0 });
  }

  // For a client that shows no progress, the library gives a reporter that does nothing.
  private async announce(uri: string): Promise<void> {
    const period = this.periods.get(uri);
    const reporter = await this.connection.window.createWorkDoneProgress();
    reporter.begin('Dielens', undefined, `searching in ${fileNameOf(uri)}`, true);
    if (!period || this.periods.get(uri) !== period) return reporter.done();
    period.reporter = reporter;
    reporter.token.onCancellationRequested(() => this.cancel(uri));
  }
}
