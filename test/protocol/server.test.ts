import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { positionOf, startServer } from '../support/language-client.mjs';
import { slowChip } from '../support/slow-specs.mjs';
import { folderWith, sixCores } from '../support/specs';

const URI = 'untitled:Untitled-1';
const SLOW = slowChip();

async function start(options) {
  const server = await startServer(options);
  onTestFinished(server.stop);
  return server;
}

test('lenses follow edits, and the preferred fix does what it says', async () => {
  const server = await start();
  const text = sixCores().replace('cores', '/* größe 🙂 */ cores');
  const document = server.open(URI, text.replace('count: 6', 'count: 5'));
  await document.change({ range: { start: positionOf(text, '6 }'), end: positionOf(text, '6 }', 1) }, text: '6' });
  await document.lens(/^89\.2 mm² · yield 91\.7 % · \$4\.53 a good die/);

  const finding = await document.finding('spare-allocation');
  expect(finding).toMatchObject({ severity: 3, range: { start: positionOf(text, 'main') } });
  const [action] = await document.ask('codeAction', { range: finding.range, context: { diagnostics: [finding] } });
  expect(action).toMatchObject({
    isPreferred: true,
    title: 'Use 1 shared lane per 2 cores: $4.53 → $4.28 (−5.6 %); area +0.4 %',
  });
  await document.change(TextDocument.applyEdits(TextDocument.create(URI, 'chip', 1, text), action.edit.changes[URI]));
  await document.lens(/\$4\.28 a good die/);
  expect(await server.until(document.diagnostics)).toEqual([]);
});

test('a search in a worker brings its finding, and asks for the lenses to be refreshed', async () => {
  const server = await start();
  const document = server.open(URI, SLOW);
  await document.finding('spare-allocation');
  await server.until(() => server.received.some(({ method }) => method === 'workspace/codeLens/refresh'));
  expect((await document.lenses()).at(-1)).toMatch(/^cheapest spares/);
  const { contents } = await document.ask('hover', { position: positionOf(SLOW, 'main') });
  expect(contents.value).toContain('| a pool of');
});

test('a client with no capabilities gets plain text, finished lenses, and fixes as commands', async () => {
  const server = await start({ capabilities: {}, answers: { 'workspace/applyEdit': () => ({ applied: true }) } });
  const document = server.open(URI, SLOW);
  const { range } = await document.finding('spare-allocation');
  expect((await document.ask('hover', { position: positionOf(SLOW, 'c {') })).contents.kind).toBe('plaintext');
  const items = await document.ask('completion', { position: { line: 0, character: 0 } });
  expect(items.filter(({ textEdit }) => textEdit.newText.includes('$'))).toEqual([]);
  const [command] = await document.ask('codeAction', { range, context: { diagnostics: [] } });
  await server.connection.sendRequest('workspace/executeCommand', command);
  const requests = server.received.filter(({ method }) => method.startsWith('workspace/'));
  expect(requests).toMatchObject([{ method: 'workspace/applyEdit' }]);
});

test('an import that is not open is watched on disk', async () => {
  const folder = folderWith({ 'sizes.chip': 'let size = 10 mm2' });
  const server = await start();
  const document = server.open(
    pathToFileURL(join(folder, 'main.chip')).href,
    'import "sizes.chip"\nchip c { process: n7, block b { area: size } }',
  );
  await document.lens(/^10\.0 mm²/);
  await server.until(document.diagnostics);
  writeFileSync(join(folder, 'sizes.chip'), 'let size = 200 mm2');
  await document.lens(/^200 mm²/);
  rmSync(join(folder, 'sizes.chip'));
  await document.finding('unreadable-file');
});

test('closing or deleting a file clears its findings', async () => {
  const server = await start();
  const closed = 'untitled:a';
  const deleted = 'file:///d%3A/specs/b.chip';
  const documents = [closed, deleted].map((uri) => server.open(uri, 'let a = b'));
  for (const document of documents) await document.finding('unknown-name');
  await documents[0].tell('didClose');
  await server.connection.sendNotification('workspace/didChangeWatchedFiles', {
    changes: [{ uri: 'file:///D:/specs/b.chip', type: 3 }],
  });
  await server.until(() => [closed, deleted].every((uri) => server.published.get(uri).diagnostics.length === 0));
  expect(await documents[0].ask('codeLens')).toBeNull();
});
