import type { Connection, WorkDoneProgressServerReporter } from 'vscode-languageserver';
import type { Client } from './client';
import { fileNameOf } from '../language/source';

/** Work that ends sooner than this is not announced. */
const QUIET_MILLISECONDS = 700;

interface Spell {
  timer: NodeJS.Timeout;
  reporter?: WorkDoneProgressServerReporter;
}

/** Shows progress, with a way to cancel, for each document that has waited a while for workers. */
export class Activity {
  private readonly spells = new Map<string, Spell>();

  constructor(
    private readonly connection: Connection,
    private readonly cancel: (uri: string) => void,
  ) {}

  update(uri: string, busy: boolean, client: Client): void {
    const spell = this.spells.get(uri);
    if (busy === (spell !== undefined)) return;
    if (spell) {
      clearTimeout(spell.timer);
      spell.reporter?.done();
      this.spells.delete(uri);
    } else
      this.spells.set(uri, {
        timer: setTimeout(() => void this.announce(uri).catch(() => undefined), QUIET_MILLISECONDS).unref(),
      });
    if (client.extension) void this.connection.sendNotification('dielens/status', { busy: this.spells.size > 0 });
  }

  // For a client that shows no progress, the library gives a reporter that does nothing.
  private async announce(uri: string): Promise<void> {
    const spell = this.spells.get(uri);
    const reporter = await this.connection.window.createWorkDoneProgress();
    reporter.begin('Dielens', undefined, `searching in ${fileNameOf(uri)}`, true);
    if (!spell || this.spells.get(uri) !== spell) return reporter.done();
    spell.reporter = reporter;
    reporter.token.onCancellationRequested(() => this.cancel(uri));
  }
}
