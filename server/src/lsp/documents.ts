import { FileChangeType, TextDocuments, type Connection } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { Lenses, type ShownLens } from '../editor/lenses';
import type { Finding } from '../language/diagnostics';
import type { Snapshot } from '../workspace/analyse';
import { severityOf } from '../workspace/settings';
import { normalUri } from '../workspace/uris';
import { Workspace } from '../workspace/workspace';
import { Activity } from './activity';
import { clientOf } from './client';
import { toDiagnostic } from './convert';
import type { FileWatcher, Host } from './host';

export interface OpenDocument {
  document: TextDocument;
  snapshot: Snapshot;
  lenses: Lenses;
}

/** How long a client that cannot be told to ask again is kept waiting for a worker. */
const PATIENCE_MILLISECONDS = 3000;

/** Turns of the event loop without an edit before publishing. The library takes one to read a message, and one to serve it. */
const QUIET_TURNS = 4;

/** Keeps the workspace in step with the client's documents, and the client's diagnostics in step with the workspace. */
export class Documents {
  client = clientOf({ capabilities: {} });
  readonly workspace: Workspace;
  private folderUris: readonly string[] = [];
  private isTrusted = true;
  private readonly activity: Activity;
  private readonly open = new Map<string, { document: TextDocument; lenses: Lenses; publishedVersion?: number }>();
  private readonly outdated = new Set<string>();
  private quietTurns = 0;
  /** Each is called once, when diagnostics are next published. */
  private readonly publicationListeners: (() => void)[] = [];
  private readonly watcher: FileWatcher;

  constructor(
    private readonly connection: Connection,
    private readonly host: Host,
  ) {
    const { fileSystem, workers } = host;
    this.workspace = new Workspace({ fileSystem, workers, onChange: (uri) => this.schedule(uri) });
    this.watcher = host.createWatcher((uri, deleted) => this.workspace.fileChanged(uri, deleted));
    this.activity = new Activity(connection, (uri) => this.workspace.cancel(uri));
    const synced = new TextDocuments(TextDocument);
    synced.onDidChangeContent(({ document }) => {
      const uri = normalUri(document.uri);
      this.open.set(uri, { lenses: new Lenses(), ...this.open.get(uri), document });
      this.workspace.setText(uri, document.getText());
    });
    synced.onDidSave(({ document }) => this.workspace.fileChanged(normalUri(document.uri), false));
    synced.onDidClose(({ document }) => {
      const uri = normalUri(document.uri);
      this.open.delete(uri);
      this.workspace.close(uri);
      this.schedule(uri);
      void connection.sendDiagnostics({ uri: document.uri, diagnostics: [] });
    });
    connection.onDidChangeWatchedFiles(({ changes }) => {
      for (const { uri, type } of changes) this.workspace.fileChanged(normalUri(uri), type === FileChangeType.Deleted);
    });
    synced.listen(connection);
  }

  /** The URIs of the client's workspace folders. */
  get folders(): readonly string[] {
    return this.folderUris;
  }

  setFolders(uris: readonly string[]): void {
    this.folderUris = uris;
    this.workspace.confine(this.isTrusted ? undefined : this.host.confinementTo(uris));
  }

  /** Without trust, specs and their fixes are kept to the workspace folders. */
  setTrust(isTrusted: boolean): void {
    this.isTrusted = isTrusted;
    this.setFolders(this.folderUris);
  }

  get uris(): string[] {
    return [...this.open.keys()];
  }

  /** A URI as the client spells it, if it has the document open. */
  clientUri(uri: string): string {
    return this.open.get(uri)?.document.uri ?? uri;
  }

  /** The lenses of an open document, as the settings ask for them. */
  lensesOf({ document, snapshot, lenses }: OpenDocument): ShownLens[] {
    const { settings } = this.workspace;
    return settings.lenses
      ? lenses.update(snapshot, settings.changes ? this.workspace.savedSnapshot(normalUri(document.uri)) : undefined)
      : [];
  }

  isShown = ({ code }: Finding): boolean => severityOf(code, this.workspace.settings) !== 'off';

  get(clientUri: string): OpenDocument | undefined {
    const uri = normalUri(clientUri);
    const open = this.open.get(uri);
    const snapshot = this.workspace.snapshot(uri);
    return open && snapshot && { ...open, snapshot };
  }

  /** Like `get`, but gives workers some time to finish. */
  async getWhenIdle(clientUri: string): Promise<OpenDocument | undefined> {
    const signal = AbortSignal.timeout(PATIENCE_MILLISECONDS);
    const timeout = new Promise((resolve) => signal.addEventListener('abort', resolve));
    while (this.get(clientUri) && this.workspace.computations.isBusy(normalUri(clientUri)) && !signal.aborted) {
      const publication = new Promise<void>((resolve) => this.publicationListeners.push(resolve));
      await Promise.race([publication, timeout]);
    }
    return this.get(clientUri);
  }

  /** Ends all work, and sends nothing more but the answers that are still owed. */
  stop(): void {
    const { uris } = this;
    this.open.clear();
    for (const uri of uris) this.workspace.close(uri);
    for (const uri of uris) this.schedule(uri);
  }

  /** Publishes a document's diagnostics after the messages that have arrived, so a burst of edits is analysed once. */
  private schedule(uri: string): void {
    if (this.outdated.size === 0) this.publishWhenQuiet();
    this.quietTurns = 0;
    this.outdated.add(uri);
  }

  private publishWhenQuiet(): void {
    this.host.nextTurn(() => {
      this.quietTurns++;
      if (this.quietTurns < QUIET_TURNS) this.publishWhenQuiet();
      else this.publish();
    });
  }

  private publish(): void {
    const { connection, client } = this;
    const uris = [...this.outdated];
    this.outdated.clear();
    let needsRefresh = false;
    for (const uri of uris) {
      const open = this.open.get(uri);
      if (!open) {
        this.activity.update(uri, false, client);
        continue;
      }
      const { document } = open;
      try {
        const snapshot = this.workspace.snapshot(uri);
        if (snapshot) this.lensesOf({ ...open, snapshot });
        const diagnostics =
          snapshot?.findings
            .filter(this.isShown)
            .map((finding) => toDiagnostic(document, finding, this.workspace.settings)) ?? [];
        void connection.sendDiagnostics({ uri: document.uri, version: document.version, diagnostics });
      } catch (error) {
        connection.console.error(`Checking ${uri} failed: ${error instanceof Error ? error.stack : String(error)}`);
      }
      this.activity.update(uri, this.workspace.computations.isBusy(uri), client);
      // After an edit the client asks by itself. It cannot know of a worker's result or a changed import.
      needsRefresh ||= open.publishedVersion === document.version;
      open.publishedVersion = document.version;
    }
    if (needsRefresh && client.refreshesLenses)
      connection.sendRequest('workspace/codeLens/refresh').catch(() => undefined);
    if (needsRefresh && client.refreshesHints) connection.languages.inlayHint.refresh().catch(() => undefined);
    this.watcher.watchOnly(this.workspace.dependencies);
    for (const listener of this.publicationListeners.splice(0)) listener();
  }
}
