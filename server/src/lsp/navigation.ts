import * as protocol from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { LIBRARY_URI } from '../analyses/registry';
import { rename, renameObstacle } from '../editor/rename';
import { foldingRanges, outline, signatureAt, type OutlineEntry } from '../editor/structure';
import { occurrenceAt, occurrencesIn, type Occurrence } from '../editor/symbols';
import type { Spec } from '../language/check';
import type { Place, SourceFile } from '../language/source';
import { format } from '../syntax/formatter';
import { toRange } from './convert';
import type { Documents } from './documents';
import type { Host } from './host';

const TOKEN_TYPES: Record<Occurrence['sort'], string> = { block: 'type', let: 'variable', member: 'enumMember' };
const TOKEN_MODIFIERS = ['declaration', 'readonly', 'defaultLibrary'];

export const NAVIGATION_CAPABILITIES: protocol.ServerCapabilities = {
  definitionProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  documentSymbolProvider: true,
  workspaceSymbolProvider: true,
  foldingRangeProvider: true,
  documentLinkProvider: {},
  documentFormattingProvider: true,
  signatureHelpProvider: { triggerCharacters: ['(', ','] },
  semanticTokensProvider: {
    full: true,
    legend: { tokenTypes: Object.values(TOKEN_TYPES), tokenModifiers: TOKEN_MODIFIERS },
  },
};

/** Answers the requests that need no analysis: definitions, references, renaming, outlines and the like. */
export function serveNavigation(connection: protocol.Connection, documents: Documents, host: Host): void {
  const texts = new WeakMap<SourceFile, TextDocument>();
  const locate = ({ file, span }: Place): protocol.Location => {
    const document = texts.get(file) ?? TextDocument.create(file.uri, 'chip', 0, file.tree.text);
    texts.set(file, document);
    return {
      uri: file.uri === LIBRARY_URI ? host.libraryUri : documents.clientUri(file.uri),
      range: toRange(document, span),
    };
  };
  const allSpecs = (): Spec[] => {
    const uris = new Set(
      [...documents.uris, ...host.specsUnder(documents.folders), ...documents.workspace.dependencies].filter(
        (uri) => uri.endsWith('.chip') || documents.uris.includes(uri),
      ),
    );
    return [...uris].flatMap((uri) => documents.workspace.specOf(uri) ?? []);
  };
  const targetAt = ({ textDocument, position }: protocol.TextDocumentPositionParams) => {
    const open = documents.get(textDocument.uri);
    const occurrence = open && occurrenceAt(open.snapshot.spec, open.document.offsetAt(position));
    return open && occurrence && { ...open, occurrence };
  };
  const refusal = (message: string) => new protocol.ResponseError<void>(protocol.LSPErrorCodes.RequestFailed, message);

  connection.onDefinition((parameters) => {
    const declaration = targetAt(parameters)?.occurrence.declaration;
    return declaration && locate(declaration);
  });

  connection.onReferences((parameters) => {
    const id = targetAt(parameters)?.occurrence.id;
    return (id ? allSpecs() : []).flatMap((spec) =>
      occurrencesIn(spec)
        .filter((one) => one.id === id && (parameters.context.includeDeclaration || !declares(one, spec)))
        .map(({ span }) => locate({ file: spec.file, span })),
    );
  });

  connection.onDocumentHighlight((parameters) => {
    const found = targetAt(parameters);
    return (
      found &&
      occurrencesIn(found.snapshot.spec).flatMap(({ id, span }) =>
        id === found.occurrence.id ? [{ range: toRange(found.document, span) }] : [],
      )
    );
  });

  connection.onPrepareRename((parameters) => {
    const found = targetAt(parameters);
    const obstacle = found && renameObstacle(found.occurrence);
    return obstacle
      ? refusal(obstacle)
      : found && { range: toRange(found.document, found.occurrence.span), placeholder: found.occurrence.name };
  });

  connection.onRenameRequest((parameters) => {
    const found = targetAt(parameters);
    const renamed = found && rename(found.occurrence, parameters.newName, allSpecs());
    if (typeof renamed !== 'object') return renamed === undefined ? null : refusal(renamed);
    const changes = [...renamed].map(
      ([{ file }, edits]) =>
        [
          documents.clientUri(file.uri),
          edits.map((span) => ({ range: locate({ file, span }).range, newText: span.text })),
        ] as const,
    );
    return { changes: Object.fromEntries(changes) };
  });

  const kindOf = ({ kind }: OutlineEntry) =>
    protocol.SymbolKind[kind === 'let' ? 'Constant' : documents.client.newSymbolKinds ? 'Struct' : 'Class'];
  const symbolsOf = (file: SourceFile, entries: OutlineEntry[], containerName?: string): protocol.SymbolInformation[] =>
    entries.flatMap((entry) => [
      { name: entry.name, kind: kindOf(entry), containerName, location: locate({ file, span: entry.span }) },
      ...symbolsOf(file, entry.children, entry.name),
    ]);

  connection.onDocumentSymbol(({ textDocument }) => {
    const open = documents.get(textDocument.uri);
    if (!open) return null;
    const { file } = open.snapshot.spec;
    const nested = (entry: OutlineEntry): protocol.DocumentSymbol => {
      return {
        name: entry.name,
        detail: entry.kind,
        kind: kindOf(entry),
        range: toRange(open.document, entry.whole),
        selectionRange: toRange(open.document, entry.span),
        children: entry.children.map(nested),
      };
    };
    return documents.client.nestedSymbols
      ? outline(file.tree.items).map(nested)
      : symbolsOf(file, outline(file.tree.items));
  });

  connection.onWorkspaceSymbol(({ query }) => {
    return allSpecs().flatMap(({ file }) =>
      symbolsOf(file, outline(file.tree.items)).filter(({ name }) => hasInOrder(name, query)),
    );
  });

  connection.onFoldingRanges(({ textDocument }) => {
    const open = documents.get(textDocument.uri);
    return (
      open &&
      foldingRanges(open.snapshot.spec.file.tree).map(({ span, comment }) => {
        const { start, end } = toRange(open.document, span);
        return {
          startLine: start.line,
          endLine: end.line,
          kind: comment ? protocol.FoldingRangeKind.Comment : undefined,
        };
      })
    );
  });

  connection.onDocumentLinks(({ textDocument }) => {
    const open = documents.get(textDocument.uri);
    const links = new Map(open?.snapshot.spec.links.map((link) => [link.span.start, link]));
    return open && [...links.values()].map(({ span, target }) => ({ range: toRange(open.document, span), target }));
  });

  connection.onDocumentFormatting(({ textDocument, options }) => {
    const open = documents.get(textDocument.uri);
    const formatted =
      open && format(open.snapshot.spec.file.tree, options.insertSpaces ? ' '.repeat(options.tabSize) : '\t');
    if (!open || formatted === undefined || formatted === open.document.getText()) return [];
    return [{ range: toRange(open.document, { start: 0, end: open.document.getText().length }), newText: formatted }];
  });

  connection.onSignatureHelp(({ textDocument, position }) => {
    const open = documents.get(textDocument.uri);
    const call = open && signatureAt(open.snapshot.spec, open.document.offsetAt(position));
    if (!call) return null;
    const signature = {
      label: `${call.name}(${call.parameters.join(', ')})`,
      documentation: call.description,
      parameters: call.parameters.map((label) => ({ label })),
    };
    return { signatures: [signature], activeSignature: 0, activeParameter: call.active };
  });

  connection.languages.semanticTokens.on(({ textDocument }) => {
    const open = documents.get(textDocument.uri);
    const builder = new protocol.SemanticTokensBuilder();
    if (!open) return builder.build();
    const { spec } = open.snapshot;
    for (const occurrence of occurrencesIn(spec)) {
      const { span, sort, declaration } = occurrence;
      const { line, character } = open.document.positionAt(span.start);
      // They are in the order of `TOKEN_MODIFIERS`.
      const flags = [declares(occurrence, spec), sort === 'let', declaration?.file.uri === LIBRARY_URI];
      const modifiers = flags.reduce((bits, isSet, bit) => bits | (Number(isSet) << bit), 0);
      builder.push(line, character, span.end - span.start, Object.keys(TOKEN_TYPES).indexOf(sort), modifiers);
    }
    return builder.build();
  });
}

/** Whether a name has the letters of a query in their order, in any case. */
function hasInOrder(name: string, query: string): boolean {
  let from = 0;
  for (const letter of query.toLowerCase()) {
    const index = name.toLowerCase().indexOf(letter, from);
    if (index < 0) return false;
    from = index + 1;
  }
  return true;
}

const declares = ({ declaration, span }: Occurrence, { file }: Spec) =>
  declaration?.file === file && declaration.span.start === span.start;
