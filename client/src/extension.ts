import { commands, workspace, type ExtensionContext } from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import { DesignView } from './design-view';
import { newFromExample } from './examples';
import { importConfiguration } from './import';
import { goTo, type Position } from './lens-commands';
import { OpenFindings } from './open-findings';
import { showStatus } from './status';

/** The port on which .vscode/launch.json attaches to the server. */
const DEBUG_PORT = 6009;

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const files = workspace.createFileSystemWatcher('**/*.chip');
  const findings = new OpenFindings();
  const server = { module: context.asAbsolutePath('dist/server.js'), transport: TransportKind.ipc };
  client = new LanguageClient(
    'dielens',
    'Dielens',
    // The library takes the second form when the extension itself is being debugged.
    { run: server, debug: { ...server, options: { execArgv: ['--nolazy', `--inspect=${DEBUG_PORT}`] } } },
    {
      documentSelector: [{ language: 'chip' }],
      synchronize: { fileEvents: files, configurationSection: 'dielens' },
      // It is asked again if the server restarts.
      initializationOptions: () => ({ extension: true, trusted: workspace.isTrusted }),
      middleware: {
        // The server publishes whenever anything that it knows of a document changes.
        handleDiagnostics(uri, diagnostics) {
          findings.set(uri, diagnostics);
          view.refresh();
        },
      },
    },
  );
  const view = new DesignView(context.extensionUri, client);
  context.subscriptions.push(
    files,
    findings,
    view,
    ...showStatus(client),
    // Taking trust away restarts the extension.
    workspace.onDidGrantWorkspaceTrust(() => client?.sendNotification('dielens/trust', { trusted: true })),
    commands.registerCommand('dielens.newFromExample', (name?: unknown) => newFromExample(context.extensionUri, name)),
    commands.registerCommand('dielens.showDesign', async (uri?: unknown, at?: Position) => {
      if (typeof uri === 'string' && at) await goTo(uri, at);
      view.show();
    }),
    commands.registerCommand('dielens.showFixes', async (uri: string, at: Position) => {
      await goTo(uri, at);
      await commands.executeCommand('editor.action.quickFix');
    }),
    commands.registerCommand('dielens.import', (file?: unknown) => client && importConfiguration(client, file)),
    commands.registerCommand('dielens.cancel', () => client?.sendNotification('dielens/cancel')),
  );
  await client.start();
}

export function deactivate(): Promise<void> | undefined {
  return client?.stop();
}
