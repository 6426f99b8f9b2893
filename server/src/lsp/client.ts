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
  return {
    /** It is our own extension, and has the commands that lenses call. */
    extension: (initializationOptions as { extension?: boolean } | null | undefined)?.extension === true,
    markdown: textDocument?.hover?.contentFormat?.includes('markdown') ?? false,
    snippets: textDocument?.completion?.completionItem?.snippetSupport ?? false,
    codeActionLiterals: textDocument?.codeAction?.codeActionLiteralSupport !== undefined,
    versionedEdits: workspace?.workspaceEdit?.documentChanges ?? false,
    refreshesLenses: workspace?.codeLens?.refreshSupport ?? false,
    refreshesHints: workspace?.inlayHint?.refreshSupport ?? false,
    nestedSymbols: textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport ?? false,
    answersConfiguration: workspace?.configuration ?? false,
    tellsOfFolders: workspace?.workspaceFolders ?? false,
    showsDocuments: window?.showDocument?.support ?? false,
  };
}
