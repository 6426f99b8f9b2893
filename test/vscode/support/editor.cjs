const { appendFileSync } = require('node:fs');
const { setTimeout: sleep } = require('node:timers/promises');
const vscode = require('vscode');

/** Asks until the answer is truthy. VS Code has no event for a provider's new answers. */
async function until(what, probe) {
  for (const end = Date.now() + 30_000; Date.now() < end; await sleep(30)) {
    const found = await probe();
    if (found) return found;
  }
  throw new Error(`never saw ${what}`);
}

const fileUri = (name) => vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, name);

async function open(name, text) {
  if (text !== undefined) await vscode.workspace.fs.writeFile(fileUri(name), Buffer.from(text));
  return (await vscode.window.showTextDocument(fileUri(name))).document;
}

const positionOf = (document, text, shift = 0) => document.positionAt(document.getText().indexOf(text) + shift);

async function replace(document, text, replacement) {
  const edit = new vscode.WorkspaceEdit();
  edit.replace(
    document.uri,
    new vscode.Range(positionOf(document, text), positionOf(document, text, text.length)),
    replacement,
  );
  await vscode.workspace.applyEdit(edit);
}

const ask = (provider, document, ...rest) =>
  vscode.commands.executeCommand(`vscode.execute${provider}Provider`, document.uri, ...rest);

const lens = (document, pattern) =>
  until(`a lens with ${pattern}`, async () =>
    (await ask('CodeLens', document, 100)).find(({ command }) => pattern.test(command.title)),
  );

const findings = (document) => vscode.languages.getDiagnostics(document.uri);

const finding = (document, code) => until(code, () => findings(document).find((one) => one.code === code));

/** Tells the runner of each test that passes, so that a suite which ran nothing cannot count as a success. */
function countPassingTests() {
  teardown(async function () {
    if (this.currentTest.state === 'passed' && process.env.DIELENS_TEST_COUNT)
      appendFileSync(process.env.DIELENS_TEST_COUNT, '.');
    await vscode.commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
  });
}

module.exports = { ask, countPassingTests, fileUri, finding, findings, lens, open, positionOf, replace, until };
