import { linkSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { contentsOf } from '../support/files';
import { FULL_CAPABILITIES, startServer } from '../support/language-client.mjs';
import { folderWith, sixCores } from '../support/specs';

const FLOWS = 'source,target,bandwidth\na,b,5\n';
const app = (path) => `app a { flows: "${path}", unit: 1 MB/s }\n`;
const measured = (path) =>
  `workload w { measured: "${path}" }\n${sixCores('spare_cores: 1, mode: hot', 'workload: w')}`;
const WHOLE_TEXT = { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } };

/** The workspace is the folder `work`. Its neighbour's name starts alike. */
async function start(initializationOptions = { trusted: false }, roots = ['work']) {
  const folder = folderWith({
    'work/flows.csv': FLOWS,
    'work/..dots.csv': FLOWS,
    'work/relay.chip': 'import "../work2/private.chip"\n',
    'work2/flows.csv': FLOWS,
    'work2/private.chip': 'let hidden = 42\n',
  });
  const pathOf = (name) => join(folder, name);
  const uriOf = (name) => pathToFileURL(pathOf(name)).href;
  symlinkSync('../work2', pathOf('work/door'));
  symlinkSync('../work2/private.chip', pathOf('work/link.chip'));
  symlinkSync('../work2/new.csv', pathOf('work/dangling.csv'));
  symlinkSync('door/../work2/new.csv', pathOf('work/winding.csv'));
  symlinkSync('flows.csv', pathOf('work/inner.csv'));
  symlinkSync('work', pathOf('alias'));
  const server = await startServer({ initialize: false });
  onTestFinished(server.stop);
  const { connection } = server;
  await connection.sendRequest('initialize', {
    processId: process.pid,
    rootUri: null,
    workspaceFolders: roots.map((name) => ({ name, uri: uriOf(name) })),
    capabilities: { ...FULL_CAPABILITIES, workspace: { ...FULL_CAPABILITIES.workspace, workspaceFolders: true } },
    initializationOptions,
  });
  await connection.sendNotification('initialized', {});
  const open = (text, name = 'work/a.chip') => server.open(uriOf(name), text);
  const errorsOf = async (document) =>
    (await server.until(document.diagnostics)).filter(({ severity }) => severity === 1);
  const untilSound = (document) => server.until(() => document.diagnostics()?.length === 0);
  return { server, connection, folder, pathOf, uriOf, open, errorsOf, untilSound };
}

const actionsOf = (document) => document.ask('codeAction', { range: WHOLE_TEXT, context: { diagnostics: [] } });

test('without trust, a path that leads out is an error, with no link and no fix', async () => {
  const { open, pathOf, errorsOf } = await start();
  const outside = ['../work2/flows.csv', '..\\work2\\flows.csv', '../work2/none.csv', pathOf('work2/flows.csv')];
  const linked = ['door/flows.csv', 'door/none.csv', 'dangling.csv', 'winding.csv'];
  for (const [index, path] of [...outside, ...linked].entries()) {
    const document = open(app(path), `work/${index}.chip`);
    const reason = outside.includes(path) ? 'it is outside' : 'a link leads out of';
    expect(await errorsOf(document)).toMatchObject([
      {
        code: 'unreadable-file',
        message: expect.stringContaining(`${reason} the workspace, which is not trusted`),
        range: { start: { character: app(path).indexOf('"') } },
      },
    ]);
    expect([await document.ask('documentLink'), await actionsOf(document)]).toEqual([[], []]);
  }
});

test('nor is a spec outside imported or searched, directly or through another, even while it is open', async () => {
  const { open, connection, errorsOf } = await start();
  expect(await connection.sendRequest('workspace/symbol', { query: 'hidden' })).toEqual([]);
  open('let hidden = 42\n', 'work2/private.chip');
  for (const [index, path] of ['../work2/private.chip', 'link.chip', 'relay.chip'].entries()) {
    const document = open(`import "${path}"\nlet copy = hidden + 1\n`, `work/${index}.chip`);
    expect(await errorsOf(document)).toMatchObject([{ message: expect.stringContaining('not trusted') }]);
    expect(await document.ask('inlayHint', { range: WHOLE_TEXT })).toEqual([]);
  }
});

test('what is inside is read, also in a workspace that was opened through a link', async () => {
  const { open, pathOf, errorsOf } = await start({ trusted: false }, ['alias']);
  const paths = ['flows.csv', '..dots.csv', 'inner.csv', '../work/flows.csv', pathOf('work/flows.csv')];
  for (const [index, path] of paths.entries())
    expect(await errorsOf(open(app(path), `alias/${index}.chip`))).toEqual([]);
});

test('with no folder open nothing is read, and a client that knows no trust reads all', async () => {
  const lone = await start({ trusted: false }, []);
  expect(await lone.errorsOf(lone.open(app('flows.csv')))).toMatchObject([{ code: 'unreadable-file' }]);
  const plain = await start(null);
  expect(await plain.errorsOf(plain.open(app('../work2/flows.csv')))).toEqual([]);
});

test('folders and trust take effect at once', async () => {
  const { open, connection, uriOf, untilSound } = await start();
  const document = open(app('door/flows.csv'));
  const neighbour = [{ name: 'work2', uri: uriOf('work2') }];
  const changeFolders = (added, removed) =>
    connection.sendNotification('workspace/didChangeWorkspaceFolders', { event: { added, removed } });
  await document.finding('unreadable-file');
  await changeFolders(neighbour, []);
  await untilSound(document);
  await changeFolders([], neighbour);
  await document.finding('unreadable-file');
  await connection.sendNotification('dielens/trust', { trusted: true });
  await untilSound(document);
  expect(await document.ask('documentLink')).toHaveLength(1);
});

test('the saved text reads nothing outside either', async () => {
  const { open, connection, pathOf } = await start();
  const chip = 'chip c { process: n7, block b { area: hidden * 1 mm2 } }\n';
  writeFileSync(pathOf('work/a.chip'), `import "link.chip"\n${chip}`);
  const document = open(`let hidden = 84\n${chip}`);
  expect(await document.lens(/mm²/)).not.toContain('(+');
  await connection.sendNotification('dielens/trust', { trusted: true });
  expect(await document.lens(/\(\+/)).toContain('(+100');
});

test('a fix writes inside, but not where a link has come to lead since it was offered', async () => {
  const { open, connection, pathOf } = await start();
  const apply = ({ command }) => connection.sendRequest('workspace/executeCommand', command);
  mkdirSync(pathOf('work/data'));
  const [inside] = await actionsOf(open(measured('runs.csv')));
  const [diverted] = await actionsOf(open(measured('data/runs.csv'), 'work/b.chip'));
  const before = contentsOf(pathOf('work2'));
  rmSync(pathOf('work/data'), { recursive: true });
  symlinkSync('../work2', pathOf('work/data'));
  await expect(apply(diverted)).rejects.toThrow('a link leads out of the workspace');
  await apply(inside);
  expect(contentsOf(pathOf('work'))['runs.csv']).toBe('');
  expect(contentsOf(pathOf('work2'))).toEqual(before);
});

test('nor through a hard link, nor for arguments that no fix has', async () => {
  const { server, open, connection, folder, pathOf, uriOf } = await start();
  writeFileSync(pathOf('work2/runs.csv'), '');
  linkSync(pathOf('work2/runs.csv'), pathOf('work/runs.csv'));
  const before = contentsOf(folder);
  const apply = (words) =>
    connection.sendRequest('workspace/executeCommand', { command: 'dielens.applyFix', arguments: words });
  const document = open(measured('runs.csv'));
  const { command } = await server.until(async () => (await actionsOf(document)).find(({ command }) => command));
  await expect(apply(command.arguments)).rejects.toThrow('a hard link');
  const text = measured('../work2/new.csv');
  open(text, 'work/b.chip');
  for (const uri of [uriOf('work/b.chip'), uriOf('work2/new.csv')])
    await expect(apply([uri, text.indexOf('"'), "Create '../work2/new.csv'"])).rejects.toThrow('no longer applies');
  expect(contentsOf(folder)).toEqual(before);
});
