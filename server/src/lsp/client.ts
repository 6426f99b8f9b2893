import type { InitializeParams } from 'vscode-languageserver';

/** Applies a fix that the client cannot: it takes the document's URI, the finding's offset and the fix's title. */
export const APPLY_FIX_COMMAND = 'dielens.applyFix';

/** What the editor at the other end can do. */
export type Client = ReturnType<typeof clientOf>;

export function clientOf({
  capabilities,
  initializationOptions,
}: Pick<InitializeParams, 'capabilities' | 'initializationOptions'>) {
  const { textDocument, workspace, window } = capabilities;
  const options = initializationOptions as { extension?: boolean; trusted?: boolean } | null | undefined;
  return {
    /** It is our own extension, and has the commands that lenses call. */
    extension: options?.extension === true,
    /** The protocol knows nothing of trust, so a client that says nothing has it. */
    startsTrusted: options?.trusted !== false,
    /** Formats are listed in the order of preference. */
    markdown:
      textDocument?.hover?.contentFormat?.find((one) => one === 'markdown' || one === 'plaintext') === 'markdown',
    /** A client that lists no kinds knows only the protocol's first eighteen. */
    newCompletionKinds: textDocument?.completion?.completionItemKind?.valueSet !== undefined,
    newSymbolKinds: textDocument?.documentSymbol?.symbolKind?.valueSet !== undefined,
    preparesRenames: textDocument?.rename?.prepareSupport ?? false,
    snippets: textDocument?.completion?.completionItem?.snippetSupport ?? false,
    codeActionLiterals: textDocument?.codeAction?.codeActionLiteralSupport !== undefined,
    versionedEdits: workspace?.workspaceEdit?.documentChanges ?? false,
    refreshesLenses: workspace?.codeLens?.refreshSupport ?? false,
    refreshesHints: workspace?.inlayHint?.refreshSupport ?? false,
    nestedSymbols: textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport ?? false,
    answersConfiguration: workspace?.configuration ?? false,
    registersConfiguration: workspace?.didChangeConfiguration?.dynamicRegistration ?? false,
    tellsOfFolders: workspace?.workspaceFolders ?? false,
    showsDocuments: window?.showDocument?.support ?? false,
  };
}
