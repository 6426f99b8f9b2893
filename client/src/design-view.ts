import { randomUUID } from 'node:crypto';
import {
  Range,
  Uri,
  ViewColumn,
  window,
  workspace,
  WorkspaceEdit,
  type Disposable,
  type TextDocument,
  type WebviewPanel,
} from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';

interface Span {
  start: number;
  end: number;
}

/** A click in the panel, with the key of the view that was clicked. An empty message says that the panel is ready. */
interface PanelMessage {
  key?: string;
  action?: { reveal: Span } | { edits: (Span & { text: string })[] };
}

/** The pause in edits and moves of the cursor after which the view is asked for. */
const PAUSE_MILLISECONDS = 120;

/** The panel beside the editor. It shows the block at the cursor, and leaves all drawing to its own script. */
export class DesignView implements Disposable {
  private panel?: WebviewPanel;
  private target?: { document: TextDocument; offset: number; column?: ViewColumn };
  private timer?: NodeJS.Timeout;
  private requests = 0;
  private readonly listeners = [
    window.onDidChangeActiveTextEditor(() => this.followCursor()),
    window.onDidChangeTextEditorSelection(() => this.followCursor()),
  ];

  constructor(
    private readonly extension: Uri,
    private readonly client: LanguageClient,
  ) {}

  show(): void {
    if (this.panel) this.panel.reveal(undefined, true);
    else this.panel = this.createPanel();
    this.followCursor();
  }

  /** Asks for the view again, once changes have paused. */
  refresh(): void {
    clearTimeout(this.timer);
    if (this.panel) this.timer = setTimeout(() => void this.load(), PAUSE_MILLISECONDS);
  }

  dispose(): void {
    clearTimeout(this.timer);
    for (const disposable of [...this.listeners, this.panel]) disposable?.dispose();
  }

  /** Makes the cursor of the active spec the target. */
  private followCursor(): void {
    const editor = window.activeTextEditor;
    if (editor?.document.languageId === 'chip') {
      this.target = {
        document: editor.document,
        offset: editor.document.offsetAt(editor.selection.active),
        column: editor.viewColumn,
      };
    }
    this.refresh();
  }

  private createPanel(): WebviewPanel {
    const folder = Uri.joinPath(this.extension, 'dist');
    const beside = { viewColumn: ViewColumn.Beside, preserveFocus: true };
    const panel = window.createWebviewPanel('dielens.designView', 'Design view', beside, {
      enableScripts: true,
      localResourceRoots: [folder],
    });
    const nonce = randomUUID();
    const script = panel.webview.asWebviewUri(Uri.joinPath(folder, 'panel.js'));
    panel.webview.html = `<!doctype html><html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'nonce-${nonce}'">
</head><body><script nonce="${nonce}" src="${script.toString()}"></script></body></html>`;
    panel.webview.onDidReceiveMessage((message: PanelMessage) => (message.action ? this.act(message) : this.refresh()));
    panel.onDidDispose(() => (this.panel = undefined));
    return panel;
  }

  private async load(): Promise<void> {
    this.requests++;
    const request = this.requests;
    const post = (message: object) => request === this.requests && this.panel?.webview.postMessage(message);
    if (!this.target || this.target.document.isClosed) {
      void post({ notice: 'Open a .chip file to see its design.' });
      return;
    }
    const { document, offset } = this.target;
    const key = keyOf(document);
    try {
      const answer = await this.client.sendRequest<object>('dielens/view', { uri: document.uri.toString(), offset });
      void post({ key, ...answer });
    } catch (error) {
      void post({ notice: `The view could not be made: ${(error as Error).message}` });
    }
  }

  private async act({ key, action }: PanelMessage): Promise<void> {
    const { document, column } = this.target ?? {};
    // Offsets mean something only in the text that the view was made from.
    if (!document || !action || key !== keyOf(document)) return;
    const rangeOf = ({ start, end }: Span) => new Range(document.positionAt(start), document.positionAt(end));
    if ('reveal' in action) {
      await window.showTextDocument(document, { viewColumn: column, selection: rangeOf(action.reveal) });
      return;
    }
    const edit = new WorkspaceEdit();
    for (const change of action.edits) edit.replace(document.uri, rangeOf(change), change.text);
    await workspace.applyEdit(edit);
  }
}

/** A key that differs for each version of each document. */
const keyOf = ({ uri, version }: TextDocument) => `${version} ${uri.toString()}`;
