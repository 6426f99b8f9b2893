import { commands, workspace, type ExtensionContext } from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import { newFromExample } from './examples';
import { runAt, type Position } from './lens-commands';
import { OpenFindings } from './open-findings';

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const files = workspace.createFileSystemWatcher('**/*.chip');
  const findings = new OpenFindings();
  context.subscriptions.push(
    files,
    findings,
    commands.registerCommand('dielens.newFromExample', (name?: unknown) => newFromExample(context.extensionUri, name)),
    commands.registerCommand('dielens.showDetails', (uri: string, at: Position) =>
      runAt('editor.action.showHover', uri, at),
    ),
    commands.registerCommand('dielens.showFixes', (uri: string, at: Position) =>
      runAt('editor.action.quickFix', uri, at),
    ),
  );
  client = new LanguageClient(
    'dielens',
    'Dielens',
    { module: context.asAbsolutePath('dist/server.js'), transport: TransportKind.ipc },
    {
      documentSelector: [{ language: 'chip' }],
      synchronize: { fileEvents: files },
      initializationOptions: { extension: true },
      middleware: { handleDiagnostics: (uri, diagnostics) => findings.set(uri, diagnostics) },
    },
  );
  await client.start();
}

export function deactivate(): Promise<void> | undefined {
  return client?.stop();
}
