import {
  LSPErrorCodes,
  ResponseError,
  TextDocumentSyncKind,
  type Connection,
  type ServerCapabilities,
} from 'vscode-languageserver';
import { version } from '../../../package.json';
import { completionsAt } from '../editor/completion';
import { hoverAt } from '../editor/hover';
import { inlayHints } from '../editor/inlay-hints';
import { quickFixes } from '../editor/quick-fixes';
import { covers } from '../syntax/text';
import { Superseded } from '../workspace/computations';
import { WorkerPool } from '../workspace/pool';
import { APPLY_FIX_COMMAND, clientOf } from './client';
import {
  kindOf,
  toCodeAction,
  toCodeLens,
  toCompletionItem,
  toMarkup,
  toRange,
  toSpan,
  toWorkspaceEdit,
} from './convert';
import { Documents } from './documents';

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
  codeLensProvider: { resolveProvider: false },
  hoverProvider: true,
  inlayHintProvider: true,
  completionProvider: { triggerCharacters: ['.'] },
  codeActionProvider: { codeActionKinds: ['quickfix', 'refactor.rewrite'] },
  executeCommandProvider: { commands: [APPLY_FIX_COMMAND] },
};

export function serve(connection: Connection, workerScript: string): void {
  const pool = new WorkerPool(workerScript);
  const documents = new Documents(connection, pool);

  connection.onInitialize((parameters) => {
    documents.client = clientOf(parameters);
    return { capabilities: CAPABILITIES, serverInfo: { name: 'dielens', version } };
  });
  connection.onShutdown(() => pool.stop());

  connection.onCodeLens(async ({ textDocument: { uri } }) => {
    const { client } = documents;
    const open = client.refreshesLenses ? documents.get(uri) : await documents.settled(uri);
    return open?.lenses.update(open.snapshot).map((lens) => toCodeLens(open.document, lens, client));
  });

  connection.onHover(async ({ textDocument, position }) => {
    const open = documents.get(textDocument.uri);
    try {
      const hover = open && (await hoverAt(open.snapshot, open.document.offsetAt(position)));
      return (
        open &&
        hover && { range: toRange(open.document, hover.span), contents: toMarkup(hover.sections, documents.client) }
      );
    } catch (error) {
      if (error instanceof Superseded) return new ResponseError(LSPErrorCodes.ContentModified, 'The text has changed.');
      throw error;
    }
  });

  connection.languages.inlayHint.on(({ textDocument, range }) => {
    const open = documents.get(textDocument.uri);
    if (!open) return null;
    const span = toSpan(open.document, range);
    return inlayHints(open.snapshot)
      .filter(({ offset }) => covers(span, offset))
      .map(({ offset, text }) => ({ position: open.document.positionAt(offset), label: text, paddingLeft: true }));
  });

  connection.onCompletion(({ textDocument, position }) => {
    const open = documents.get(textDocument.uri);
    if (!open) return null;
    const { span, items } = completionsAt(open.snapshot.spec, open.document.offsetAt(position));
    const range = toRange(open.document, span);
    return items.map((item, rank) => toCompletionItem(range, item, rank, documents.client));
  });

  connection.onCodeAction(({ textDocument, range, context }) => {
    const open = documents.get(textDocument.uri);
    if (!open) return null;
    return quickFixes(open.snapshot, toSpan(open.document, range))
      .filter((offer) => context.only?.some((kind) => kindOf(offer).startsWith(kind)) ?? true)
      .map((offer) => toCodeAction(open.document, offer, documents.client));
  });

  connection.onExecuteCommand(async ({ arguments: [uri, offset, title] = [] }) => {
    const failure = await applyFix(connection, documents, String(uri), Number(offset), String(title));
    return failure === undefined ? null : new ResponseError(LSPErrorCodes.RequestFailed, failure);
  });

  connection.listen();
}

/** The fix is looked up again, so that it fits the files as they are now. Returns why it could not be applied. */
async function applyFix(connection: Connection, documents: Documents, uri: string, offset: number, title: string) {
  const open = documents.get(uri);
  const fix =
    open && quickFixes(open.snapshot, { start: offset, end: offset }).find((one) => one.fix.title === title)?.fix;
  if (!open || !fix) return 'This fix no longer applies.';
  const { append } = fix;
  if (!append)
    return void (await connection.workspace.applyEdit(toWorkspaceEdit(open.document, fix.edits, documents.client)));
  const failure = documents.workspace.disk.rewrite(append.uri, (text) => text + append.text);
  if (failure) return `The file cannot be written: ${failure}.`;
  documents.workspace.changedOnDisk(append.uri, false);
  if (append.text && documents.client.showsDocuments) await connection.window.showDocument({ uri: append.uri });
  return undefined;
}
