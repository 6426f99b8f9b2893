import { languages, TabInputText, TabInputTextDiff, window, type Diagnostic, type Disposable, type Uri } from 'vscode';

/** Shows findings only for files that have a tab. VS Code may keep a document open for minutes after its tab closes. */
export class OpenFindings implements Disposable {
  private readonly latest = new Map<string, [Uri, Diagnostic[]]>();
  private readonly collection = languages.createDiagnosticCollection('dielens');
  private readonly listener = window.tabGroups.onDidChangeTabs(({ opened, closed }) => {
    if (opened.length + closed.length > 0)
      for (const [uri, diagnostics] of this.latest.values()) this.set(uri, diagnostics);
  });

  set(uri: Uri, diagnostics: Diagnostic[]): void {
    if (diagnostics.length > 0) this.latest.set(uri.toString(), [uri, diagnostics]);
    else this.latest.delete(uri.toString());
    this.collection.set(uri, hasTab(uri) ? diagnostics : undefined);
  }

  dispose(): void {
    this.listener.dispose();
    this.collection.dispose();
  }
}

function hasTab(uri: Uri): boolean {
  const inputs = window.tabGroups.all.flatMap(({ tabs }) => tabs.map(({ input }) => input));
  return inputs.some((input) => shownUriOf(input)?.toString() === uri.toString());
}

/** The document that a tab shows for editing. */
function shownUriOf(input: unknown): Uri | undefined {
  if (input instanceof TabInputText) return input.uri;
  return input instanceof TabInputTextDiff ? input.modified : undefined;
}
