import {
  CodeActionKind,
  DidChangeConfigurationNotification,
  LSPErrorCodes,
  ResponseError,
  TextDocumentSyncKind,
  type CancellationToken,
  type Connection,
  type ServerCapabilities,
} from 'vscode-languageserver';
import { version } from '../../../package.json';
import { completionsAt } from '../editor/completion';
import { blockToPicture, viewOf, type BlockView } from '../editor/design-view';
import { hoverAt } from '../editor/hover';
import { inlayHints } from '../editor/inlay-hints';
import { allOffers, quickFixes } from '../editor/quick-fixes';
import { covers } from '../syntax/text';
import { SupersededError } from '../workspace/computations';
import { importedSpec, type Import } from '../workspace/importing';
import { readSettings } from '../workspace/settings';
import { normalUri } from '../workspace/uris';
import { APPLY_FIX_COMMAND, clientOf, type Client } from './client';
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
import type { Host } from './host';
import { answerRefusals, contentModified, unlessCancelled, unlessEdited } from './lifecycle';
import { NAVIGATION_CAPABILITIES, serveNavigation } from './navigation';

const capabilitiesFor = (client: Client): ServerCapabilities => ({
  // The one encoding that every client must know, and that of JavaScript's strings.
  positionEncoding: 'utf-16',
  textDocumentSync: { openClose: true, save: true, change: TextDocumentSyncKind.Incremental },
  codeLensProvider: { resolveProvider: false },
  hoverProvider: true,
  inlayHintProvider: true,
  completionProvider: { triggerCharacters: ['.'] },
  codeActionProvider: client.codeActionLiterals ? { codeActionKinds: ['quickfix', 'refactor.rewrite'] } : true,
  renameProvider: client.preparesRenames ? { prepareProvider: true } : true,
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
  ...NAVIGATION_CAPABILITIES,
  executeCommandProvider: { commands: [APPLY_FIX_COMMAND] },
});

/** Answers a client until it shuts the server down. */
export function serve(connection: Connection, host: Host): void {
  const documents = new Documents(connection, host);

  connection.onInitialize((parameters) => {
    documents.client = clientOf(parameters);
    const { workspaceFolders, rootUri } = parameters;
    documents.setFolders(workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []));
    documents.setTrust(documents.client.startsTrusted);
    return { capabilities: capabilitiesFor(documents.client), serverInfo: { name: 'dielens', version } };
  });
  connection.onShutdown(() => {
    documents.stop();
    return host.workers.stop();
  });
  answerRefusals(connection);

  const configure = async (pushed?: unknown) => {
    const pulled: unknown = documents.client.answersConfiguration
      ? await connection.workspace.getConfiguration('dielens')
      : undefined;
    documents.workspace.configure(readSettings(pulled ?? pushed));
  };
  connection.onDidChangeConfiguration(
    ({ settings }) => void configure((settings as { dielens?: unknown } | null)?.dielens).catch(() => undefined),
  );
  connection.onInitialized(() => {
    if (documents.client.answersConfiguration) configure().catch(() => undefined);
    // Some clients tell of changed settings only if asked to. Ours does so by itself.
    if (documents.client.registersConfiguration && !documents.client.extension)
      connection.client
        .register(DidChangeConfigurationNotification.type, { section: 'dielens' })
        .catch(() => undefined);
    if (!documents.client.tellsOfFolders) return;
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      documents.setFolders([
        ...documents.folders.filter((folder) => !removed.some(({ uri }) => normalUri(uri) === normalUri(folder))),
        ...added.map(({ uri }) => uri),
      ]);
    });
  });
  connection.onNotification('dielens/trust', ({ trusted }: { trusted: unknown }) =>
    documents.setTrust(trusted === true),
  );
  connection.onNotification('dielens/cancel', () => documents.uris.forEach((uri) => documents.workspace.cancel(uri)));
  connection.onRequest('dielens/view', ({ uri, offset }: { uri: string; offset: number }, token: CancellationToken) =>
    unlessCancelled(token, () => viewAt(documents, uri, offset)),
  );
  connection.onRequest<Import, void>('dielens/import', ({ uri, name }: { uri: string; name: string }) =>
    importedSpec(documents.workspace.files, normalUri(uri), name),
  );
  serveNavigation(connection, documents, host);

  connection.onCodeLens(async ({ textDocument: { uri } }, token) => {
    const { client } = documents;
    const open = client.refreshesLenses
      ? documents.get(uri)
      : await unlessCancelled(token, () => documents.getWhenIdle(uri));
    return open && documents.lensesOf(open).map((lens) => toCodeLens(open.document, lens, client));
  });

  connection.onHover(async ({ textDocument, position }, token) => {
    const open = documents.get(textDocument.uri);
    const hover = open && (await unlessEdited(token, () => hoverAt(open.snapshot, open.document.offsetAt(position))));
    return (
      open &&
      hover && { range: toRange(open.document, hover.span), contents: toMarkup(hover.sections, documents.client) }
    );
  });

  connection.languages.inlayHint.on(async ({ textDocument: { uri }, range }, token) => {
    const open = documents.client.refreshesHints
      ? documents.get(uri)
      : await unlessCancelled(token, () => documents.getWhenIdle(uri));
    if (!open || !documents.workspace.settings.hints) return null;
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

  connection.onCodeAction(async ({ textDocument, range, context }, token) => {
    const open = documents.get(textDocument.uri);
    if (!open) return null;
    const { document, snapshot } = open;
    const span = toSpan(document, range);
    const isWanted = (own: string) =>
      context.only?.some((kind) => kind === '' || `${own}.`.startsWith(`${kind}.`)) ?? true;
    const offers = isWanted(CodeActionKind.RefactorRewrite)
      ? await unlessEdited(token, () => allOffers(snapshot, span))
      : quickFixes(snapshot, span);
    // Offsets hold only for the text that they were made for.
    if (document.getText() !== snapshot.spec.file.tree.text) throw contentModified();
    return offers
      .filter(({ finding }) => !finding || documents.isShown(finding))
      .filter((offer) => isWanted(kindOf(offer)))
      .map((offer) => toCodeAction(document, offer, documents.client, documents.workspace.settings));
  });

  connection.onExecuteCommand(async ({ arguments: [uri, offset, title] = [] }) => {
    const failure = await applyFix(connection, documents, String(uri), Number(offset), String(title));
    return failure === undefined ? null : new ResponseError(LSPErrorCodes.RequestFailed, failure);
  });

  connection.listen();
}

/** The design view of the block at an offset, or else a notice, which the panel shows above its last view. */
async function viewAt(
  documents: Documents,
  uri: string,
  offset: number,
): Promise<{ view?: BlockView; notice?: string }> {
  const snapshot = documents.get(uri)?.snapshot;
  const block = snapshot && blockToPicture(snapshot, offset);
  if (!snapshot || !block) return { notice: 'This file has no block with figures to show.' };
  if (snapshot.cancelled) return { notice: 'Searches are cancelled until the next edit.' };
  try {
    const view = await viewOf(snapshot, block);
    if (view) return { view };
    const isBusy = snapshot.reports.has(block) && documents.workspace.computations.isBusy(normalUri(uri));
    return {
      notice: isBusy ? `Working on ${block.name}…` : `${block.name} has an error, so nothing new can be shown.`,
    };
  } catch (error) {
    if (error instanceof SupersededError) return { notice: `Working on ${block.name}…` };
    throw error;
  }
}

/** Applies a fix, and returns why it could not. The fix is looked up again, so that it fits the files as they are. */
async function applyFix(connection: Connection, documents: Documents, uri: string, offset: number, title: string) {
  const open = documents.get(uri);
  const fix =
    open &&
    (await allOffers(open.snapshot, { start: offset, end: offset })).find((one) => one.fix.title === title)?.fix;
  if (!open || !fix) return 'This fix no longer applies.';
  const { append } = fix;
  if (!append) {
    const { applied } = await connection.workspace.applyEdit(
      toWorkspaceEdit(open.document, fix.edits, documents.client),
    );
    return applied ? undefined : 'The editor did not apply the fix.';
  }
  const failure = documents.workspace.append(append.uri, append.text);
  if (failure) return `The file cannot be written: ${failure}.`;
  if (append.text && documents.client.showsDocuments) await connection.window.showDocument({ uri: append.uri });
  return undefined;
}
