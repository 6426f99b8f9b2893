import { readdirSync, readFileSync } from 'node:fs';
import { getPriority } from 'node:os';
import { expect, onTestFinished, test } from 'vitest';
import { COMMAND, positionOf, startServer } from '../support/language-client.mjs';
import { manySearches, slowChip } from '../support/slow-specs.mjs';
import { sixCores } from '../support/specs';

const URI = 'untitled:spec';

async function start() {
  const server = await startServer({ probed: true });
  onTestFinished(server.stop);
  return server;
}

/** Opens a document whose searches take their workers and never end. Workers that start later are not affected. */
async function openStalled(server, uri, text) {
  await server.probe('stall all to come');
  const document = server.open(uri, text);
  await document.lens(/searching/);
  await server.probe('stall no more');
  return document;
}

test('the results return after workers are killed, busy or idle', async () => {
  const server = await start();
  const document = await openStalled(server, URI, slowChip(2, 60, 'a') + slowChip(2, 59, 'b'));
  const advised = () =>
    server.until(() => document.diagnostics()?.filter(({ code }) => code === 'spare-allocation').length === 2);
  expect(await server.probe('kill')).toBe(2);
  await advised();
  expect(await server.probe('kill')).toBe(2);
  await document.change(slowChip(2, 58, 'a') + slowChip(2, 57, 'b'));
  await advised();
  expect(JSON.stringify(server.received)).not.toContain('internal-error');
  await server.probe('kill');
  expect(await server.connection.sendRequest('shutdown')).toBeNull();
});

test('a task whose workers keep dying is one finding, and any edit tries it again', async () => {
  const server = await start();
  await server.probe('kill all to come');
  const document = server.open(URI, slowChip());
  expect((await document.finding('internal-error')).message).toContain('worker thread died');
  await server.probe('let live');
  await document.change(`${slowChip()}// The same design.`);
  await document.finding('spare-allocation');
});

test('a hover that needs a worker does not queue behind searches', async () => {
  const server = await start();
  await server.connection.sendNotification('workspace/didChangeConfiguration', {
    settings: { dielens: { effort: 'thorough' } },
  });
  const searches = await openStalled(server, 'untitled:searches', manySearches(5));
  const { contents } = await server.open(URI, slowChip()).ask('hover', { position: positionOf(slowChip(), 'main') });
  expect(contents.value).toContain('| a pool of');
  // No search has ended, so none has made room.
  expect((await searches.lenses()).filter((title) => /spares: \$/.test(title))).toEqual([]);
});

test('nor does a short task of a report', async () => {
  const server = await start();
  await server.connection.sendNotification('workspace/didChangeConfiguration', {
    settings: { dielens: { effort: 'thorough' } },
  });
  const searches = await openStalled(server, 'untitled:searches', manySearches(4));
  await server.open(URI, slowChip()).finding('spare-allocation');
  expect((await searches.lenses()).filter((title) => /spares: \$/.test(title))).toEqual([]);
});

test.runIf(process.platform === 'linux')("searches give way to the editor's thread", async () => {
  const server = await start();
  await server.open(URI, slowChip()).finding('spare-allocation');
  const threads = readdirSync(`/proc/${server.child.pid}/task`).map((id) => getPriority(Number(id)));
  expect(getPriority(server.child.pid)).toBe(getPriority());
  expect(Math.max(...threads)).toBe(Math.min(19, getPriority() + 10));
});

test('workers and the solver load only when used, and plots never', async () => {
  const server = await start();
  const document = server.open(URI, sixCores());
  await document.finding('spare-allocation');
  expect(await server.probe('state')).toMatchObject({ started: 0, solvers: 0 });

  await document.change(slowChip());
  await document.lens(/^cheapest spares.*%\)$/);
  expect(await server.probe('state')).toMatchObject({ started: 1, solvers: 0 });

  await document.change(readFileSync('examples/wiring-budget.chip', 'utf8'));
  await server.until(async () => (await server.probe('state')).solvers > 0);
  const { files } = await server.probe('state');
  expect(files.filter((name) => /highs|report|panel|worker/.test(name))).toEqual([]);
  const hasPlots = (bundle) =>
    readFileSync(COMMAND.replace(/dielens\.js$/, `${bundle}.js`), 'utf8').includes('plot-d6a7b5');
  expect(['report', 'server', 'worker', 'dielens', 'api', 'extension'].filter(hasPlots)).toEqual(['report']);
});
