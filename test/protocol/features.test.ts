import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { FULL_CAPABILITIES, positionOf, startServer } from '../support/language-client.mjs';
import { folderWith, sixCores } from '../support/specs';

async function start(files, options) {
  const folder = folderWith(files);
  const uriOf = (name) => pathToFileURL(join(folder, name)).href;
  const server = await startServer({ rootUri: uriOf(''), ...options });
  onTestFinished(server.stop);
  return { server, folder, uriOf, open: (name) => server.open(uriOf(name), files[name]) };
}

const FILES = {
  'lib/sizes.chip': 'let size = 10 mm2\n',
  'a.chip': 'import "lib/sizes.chip"\nchip c {\n  process: n7\n  block b { area: size }\n}\n',
  'closed.chip': 'import "a.chip"\nlet twice = 2 * size\n',
  'stranger.chip': 'let size = 1\n',
};

test('definitions, references and renames reach imports, importers that are closed, and the library', async () => {
  const { open, uriOf } = await start(FILES);
  const document = open('a.chip');
  const position = positionOf(FILES['a.chip'], 'size }');
  expect(await document.ask('definition', { position })).toMatchObject({
    uri: uriOf('lib/sizes.chip'),
    range: { start: { character: 4 } },
  });
  const references = await document.ask('references', { position, context: { includeDeclaration: false } });
  expect(references.map(({ uri }) => uri).sort()).toEqual(['a.chip', 'closed.chip'].map(uriOf));
  const { changes } = await document.ask('rename', { position, newName: 'extent' });
  expect(Object.keys(changes).sort()).toEqual(['a.chip', 'closed.chip', 'lib/sizes.chip'].map(uriOf));
  await expect(document.ask('rename', { position, newName: 'twice' })).rejects.toThrow('already means');

  const { uri, range } = await document.ask('definition', { position: positionOf(FILES['a.chip'], 'n7') });
  expect(readFileSync(fileURLToPath(uri), 'utf8').split('\n')[range.start.line]).toMatch(/^process n7 /);
});

test('symbols, links, folding, tokens and formatting', async () => {
  const { server, open, uriOf } = await start(FILES);
  const document = open('a.chip');
  expect(await document.ask('documentSymbol')).toMatchObject([{ name: 'c' }, { name: 'b', containerName: 'c' }]);
  expect(await server.connection.sendRequest('workspace/symbol', { query: 'TWc' })).toMatchObject([{ name: 'twice' }]);
  expect(await document.ask('documentLink')).toMatchObject([{ target: uriOf('lib/sizes.chip') }]);
  expect(await document.ask('foldingRange')).toEqual([{ startLine: 1, endLine: 3 }]);
  // Each is the line and column from the last, the length, the type and the modifiers.
  expect((await document.ask('semanticTokens/full')).data).toEqual(
    [
      [1, 5, 1, 0, 1],
      [1, 11, 2, 0, 4],
      [1, 8, 1, 0, 1],
      [0, 10, 4, 1, 2],
    ].flat(),
  );
  expect(await document.ask('formatting', { options: { tabSize: 4, insertSpaces: false } })).toMatchObject([
    { newText: FILES['a.chip'].replaceAll('  ', '\t') },
  ]);
});

test('lenses show the change since the file was saved', async () => {
  const { open, folder } = await start({ 'a.chip': sixCores() });
  const document = open('a.chip');
  await document.change(sixCores('shared_lanes: 1'));
  await document.lens(/^89\.6 mm² \(\+0\.4 %\) · .* · \$4\.28 \(−5\.6 %\) a good die/);
  writeFileSync(join(folder, 'a.chip'), sixCores('shared_lanes: 1'));
  await document.tell('didSave');
  await document.lens(/^89\.6 mm² · .* · \$4\.28 a good die/);
});

test('settings take effect at once', async () => {
  let settings = {};
  const capabilities = { ...FULL_CAPABILITIES, workspace: { ...FULL_CAPABILITIES.workspace, configuration: true } };
  const { server, open } = await start(
    { 'a.chip': sixCores() },
    { capabilities, answers: { 'workspace/configuration': () => [settings] } },
  );
  const document = open('a.chip');
  const configure = (next) => (
    (settings = next),
    server.connection.sendNotification('workspace/didChangeConfiguration', { settings: null })
  );
  await configure({ severity: { 'spare-allocation': 'error', nonsense: 3 } });
  await server.until(() => document.diagnostics()?.[0]?.severity === 1);
  await configure({ severity: { 'spare-allocation': 'off' } });
  await server.until(() => document.diagnostics().length === 0);
  await configure({ advice: { leastGain: 6 } });
  await document.lens(/^no other spares gain 6 %/);
  await configure({ lenses: { enabled: false }, hints: { enabled: false } });
  await server.until(async () => (await document.lenses()).length === 0);
  expect(
    await document.ask('inlayHint', { range: { start: { line: 0, character: 0 }, end: { line: 9, character: 0 } } }),
  ).toBeNull();
});

test('a long search shows progress, can be cancelled, and starts again with the next edit', async () => {
  const text = 'noc n { topology: mesh(128, 128) }';
  const { server, open } = await start(
    { 'a.chip': text },
    { capabilities: { ...FULL_CAPABILITIES, window: { workDoneProgress: true } } },
  );
  const document = open('a.chip');
  const { parameters } = await server.until(() =>
    server.received.find(({ method }) => method === 'window/workDoneProgress/create'),
  );
  const kinds = () =>
    server.received
      .filter((one) => one.parameters?.token === parameters.token)
      .flatMap((one) => one.parameters.value?.kind ?? []);
  await server.until(() => kinds().includes('begin'));
  await server.connection.sendNotification('window/workDoneProgress/cancel', parameters);
  await document.lens(/^cancelled until the next edit$/);
  await document.change(text.replaceAll('128', '24'));
  await document.lens(/^576 routers/);
  expect(kinds()).toEqual(['begin', 'end']);
});

test('a changed data file refreshes the spec that reads it', async () => {
  const { server, open, folder } = await start({
    'a.chip': 'app a { flows: "my flows.csv", unit: 1 MB/s }',
    'my flows.csv': 'a,b,1',
  });
  const document = open('a.chip');
  await server.until(document.diagnostics);
  writeFileSync(join(folder, 'my flows.csv'), 'a,b,1\nb,c,2');
  expect(await document.lens(/^3 tasks/)).toBe('3 tasks · 2 flows · 3 MB/s in all');
});
