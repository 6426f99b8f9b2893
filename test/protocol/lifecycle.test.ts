import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { CancellationTokenSource, ErrorCodes, LSPErrorCodes } from 'vscode-languageserver';
import { positionOf, startServer } from '../support/language-client.mjs';
import { slowChip } from '../support/slow-specs.mjs';
import { sixCores } from '../support/specs';

const URI = 'untitled:spec';

async function start(options) {
  const server = await startServer(options);
  onTestFinished(server.stop);
  return server;
}

async function exitCode({ connection, child }) {
  const exited = once(child, 'exit');
  await connection.sendNotification('exit');
  return (await exited)[0];
}

test('nothing is served before initialize, which comes only once, and an exit without shutdown is a failure', async () => {
  const server = await start({ initialize: false });
  const early = server.open(URI, sixCores());
  await expect(early.ask('codeLens')).rejects.toMatchObject({ code: ErrorCodes.ServerNotInitialized });
  const initialize = () => server.connection.sendRequest('initialize', { processId: null, capabilities: {} });
  await initialize();
  await expect(initialize()).rejects.toMatchObject({ code: ErrorCodes.InvalidRequest });
  expect([await early.ask('codeLens'), server.received]).toEqual([null, []]);
  expect(await exitCode(server)).toBe(1);
});

test('shutdown answers what waits, ends the workers, and is followed by nothing but refusals', async () => {
  const server = await start({ probed: true });
  await server.probe('stall all to come');
  const text = slowChip(20);
  const document = server.open(URI, text);
  await document.lens(/searching/);
  const hover = document.ask('hover', { position: positionOf(text, 'main') }).catch(({ code }) => code);
  expect(await server.connection.sendRequest('shutdown')).toBeNull();
  const heard = server.received.length;
  expect(await hover).toBe(LSPErrorCodes.ContentModified);
  await document.change(slowChip(19));
  await expect(document.ask('codeLens')).rejects.toMatchObject({ code: ErrorCodes.InvalidRequest });
  await expect.poll(async () => (await server.probe('state')).workers, { timeout: 30_000 }).toBe(0);
  expect(server.received.slice(heard)).toEqual([]);
  expect(await exitCode(server)).toBe(0);
});

test('requests that wait for a worker can be cancelled', async () => {
  const server = await start({ capabilities: {}, probed: true });
  await server.probe('stall all to come');
  const position = positionOf(slowChip(20), 'main');
  const document = server.open(URI, slowChip(20));
  const source = new CancellationTokenSource();
  const answers = Promise.allSettled([
    document.ask('hover', { position }, source.token),
    document.ask('codeLens', {}, source.token),
    document.ask('inlayHint', { range: { start: position, end: position } }, source.token),
    server.connection.sendRequest('dielens/view', { uri: URI, offset: 100 }, source.token),
  ]);
  // Once this is answered, the others have been taken up.
  await document.ask('foldingRange');
  source.cancel();
  expect((await answers).map(({ reason }) => reason?.code)).toEqual(Array(4).fill(LSPErrorCodes.RequestCancelled));
});

test('a client is offered only what it says that it knows', async () => {
  const capabilities = {
    general: { positionEncodings: ['utf-8', 'utf-16'] },
    textDocument: { hover: { contentFormat: ['plaintext', 'markdown'] } },
  };
  const server = await start({ capabilities });
  expect(server.greeting.capabilities).toMatchObject({
    positionEncoding: 'utf-16',
    renameProvider: true,
    codeActionProvider: true,
  });
  const text = `let n = 1\r${sixCores()}/* 🙂é */ let a = b`;
  const document = server.open(URI, text);
  expect((await document.finding('unknown-name')).range.start).toEqual({ line: 6, character: 18 });
  expect((await document.ask('hover', { position: { line: 1, character: 6 } })).contents.kind).toBe('plaintext');
  const items = [
    ...(await document.ask('completion', { position: { line: 0, character: 0 } })),
    ...(await document.ask('documentSymbol')),
  ];
  expect(items.filter(({ kind }) => !(kind <= 18))).toEqual([]);
  expect(new Set(server.received.map(({ method }) => method))).toEqual(new Set(['textDocument/publishDiagnostics']));
});

test('a client is asked to tell of changed settings, and they count even if it has none to give when asked', async () => {
  const server = await start({
    capabilities: { workspace: { configuration: true, didChangeConfiguration: { dynamicRegistration: true } } },
    answers: { 'workspace/configuration': () => [null] },
  });
  const { parameters } = await server.until(() =>
    server.received.find(({ method }) => method === 'client/registerCapability'),
  );
  expect(parameters.registrations).toMatchObject([{ method: 'workspace/didChangeConfiguration' }]);
  const document = server.open(URI, sixCores());
  await document.lens(/4\.53/);
  await server.connection.sendNotification('workspace/didChangeConfiguration', {
    settings: { dielens: { lenses: { enabled: false } } },
  });
  await server.until(async () => (await document.lenses()).length === 0);
});

test('a fix that the client turns down is reported as failed', async () => {
  const server = await start({ capabilities: {}, answers: { 'workspace/applyEdit': () => ({ applied: false }) } });
  const document = server.open(URI, sixCores());
  const { range } = await document.finding('spare-allocation');
  const [command] = await document.ask('codeAction', { range, context: { diagnostics: [] } });
  await expect(server.connection.sendRequest('workspace/executeCommand', command)).rejects.toThrow('did not apply');
});
