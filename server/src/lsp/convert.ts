// The one place where plain data with offsets becomes the protocol's types.
import * as protocol from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Section } from '../analyses/analysis';
import type { Completion } from '../editor/completion';
import type { ShownLens } from '../editor/lenses';
import type { Offer } from '../editor/quick-fixes';
import { toMarkdown, toPlainText } from '../editor/render';
import type { Finding } from '../language/diagnostics';
import type { Edit, Span } from '../syntax/text';
import { severityOf, type Settings } from '../workspace/settings';
import { APPLY_FIX_COMMAND, type Client } from './client';

const { CompletionItemKind, DiagnosticSeverity } = protocol;

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
};

const COMPLETION_KINDS: Record<Completion['sort'], protocol.CompletionItemKind> = {
  kind: CompletionItemKind.Struct,
  property: CompletionItemKind.Property,
  keyword: CompletionItemKind.Keyword,
  block: CompletionItemKind.Class,
  let: CompletionItemKind.Constant,
  variable: CompletionItemKind.Variable,
  word: CompletionItemKind.EnumMember,
  unit: CompletionItemKind.Unit,
  function: CompletionItemKind.Function,
};

export function toRange(document: TextDocument, { start, end }: Span): protocol.Range {
  return { start: document.positionAt(start), end: document.positionAt(end) };
}

export function toSpan(document: TextDocument, { start, end }: protocol.Range): Span {
  return { start: document.offsetAt(start), end: document.offsetAt(end) };
}

export function toDiagnostic(
  document: TextDocument,
  { code, message, span }: Finding,
  settings: Settings,
): protocol.Diagnostic {
  const severity = severityOf(code, settings);
  return {
    range: toRange(document, span),
    severity: severity === 'off' ? undefined : SEVERITIES[severity],
    code,
    source: 'dielens',
    message,
  };
}

export function toCodeLens(
  document: TextDocument,
  { span, at, text, fixesAt }: ShownLens,
  client: Client,
): protocol.CodeLens {
  const range = toRange(document, at ?? span);
  // VS Code draws `$(name)` as an icon.
  const title = text.replaceAll('$(', '$\u200b(');
  if (!client.extension) return { range, command: { title, command: '' } };
  const position = document.positionAt(fixesAt ?? span.start);
  const command = fixesAt === undefined ? 'dielens.showDesign' : 'dielens.showFixes';
  return { range, command: { title, command, arguments: [document.uri, position] } };
}

export function toMarkup(sections: Section[], client: Client): protocol.MarkupContent {
  return client.markdown
    ? { kind: 'markdown', value: toMarkdown(sections) }
    : { kind: 'plaintext', value: toPlainText(sections) };
}

export function toCompletionItem(
  range: protocol.Range,
  item: Completion,
  rank: number,
  client: Client,
): protocol.CompletionItem {
  const { label, sort, detail, documentation, text = label, reopen } = item;
  const kind = COMPLETION_KINDS[sort];
  const snippet = client.snippets ? item.snippet : undefined;
  return {
    label,
    kind: client.newCompletionKinds || kind <= CompletionItemKind.Reference ? kind : CompletionItemKind.Value,
    detail,
    documentation,
    sortText: String(rank).padStart(6, '0'),
    textEdit: { range, newText: snippet ?? text },
    insertTextFormat: snippet ? protocol.InsertTextFormat.Snippet : undefined,
    command: reopen && client.extension ? { title: 'Suggest', command: 'editor.action.triggerSuggest' } : undefined,
  };
}

export function toWorkspaceEdit(document: TextDocument, edits: Edit[], client: Client): protocol.WorkspaceEdit {
  const { uri, version } = document;
  const textEdits = edits.map((edit) => ({ range: toRange(document, edit), newText: edit.text }));
  return client.versionedEdits
    ? { documentChanges: [{ textDocument: { uri, version }, edits: textEdits }] }
    : { changes: { [uri]: textEdits } };
}

export const kindOf = ({ finding }: Offer): string =>
  finding ? protocol.CodeActionKind.QuickFix : protocol.CodeActionKind.RefactorRewrite;

export function toCodeAction(
  document: TextDocument,
  offer: Offer,
  client: Client,
  settings: Settings,
): protocol.CodeAction | protocol.Command {
  const { fix, finding, offset } = offer;
  const { title } = fix;
  const command = { title, command: APPLY_FIX_COMMAND, arguments: [document.uri, offset, title] };
  if (!client.codeActionLiterals) return command;
  const action = {
    title,
    kind: kindOf(offer),
    diagnostics: finding && [toDiagnostic(document, finding, settings)],
    isPreferred: fix.preferred && !fix.changesOthers,
  };
  return fix.append ? { ...action, command } : { ...action, edit: toWorkspaceEdit(document, fix.edits, client) };
}
