import { resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { WorkerPool } from '../../server/src/host/node/worker-pool';
import { Workspace } from '../../server/src/workspace/workspace';
import { exploration } from '../support/explorations';
import { positionOf, startServer } from '../support/language-client.mjs';
import { resultsOf } from '../support/specs';

const URI = 'untitled:spec';

test('an exploration is repeated only for an edit that its designs read', () => {
  const workspace = new Workspace();
  const sharesAfter = (text) => {
    workspace.computations.runs.clear();
    workspace.setText(URI, text);
    expect(workspace.snapshot(URI).reports.size).toBeGreaterThan(1);
    return workspace.computations.runs.get('explore share') ?? 0;
  };
  const process = 'process thesis65 extends thesis65 { wafer_cost: 3000 USD }\n';
  const other = 'chip other { process: n7, block b { area: n * 5 mm2 } }\n';
  const text = exploration();
  expect(sharesAfter(process + other + text)).toBe(3);
  expect(sharesAfter(`// A comment.\n${text.replace('count: n,', 'count:  /* all */ n\n')}${other}${process}`)).toBe(0);
  expect(sharesAfter(process + other.replace('5', '6') + text)).toBe(0);
  expect(sharesAfter(process + text.replace('n = 4', 'n = 7').replace('m = cold', 'm = hot'))).toBe(0);
  expect(sharesAfter(process.replace('3000', '4000') + text)).toBe(3);
});

test('workers give the command the same result as one thread', async () => {
  const text = exploration('n: 1..100, s: 0..9, m: [cold, hot]').replace('thesis65', 'n7');
  const workspace = new Workspace();
  const pool = new WorkerPool(resolve('dist/worker.js'));
  onTestFinished(() => pool.stop());
  const started = [];
  const workers = { start: (...call) => (started.push(call[0]), pool.start(...call)) };
  const { reports } = await workspace.withWorkers(
    workers,
    () => (workspace.setText(URI, text), workspace.snapshot(URI)),
  );
  expect(new Set(started)).toEqual(new Set(['explore share']));
  expect([...reports.values()].at(-1).result).toEqual(resultsOf(text).e);
});

test('in the editor it shows its progress, leaves a worker for a hover, and can be cancelled', async () => {
  const server = await startServer();
  onTestFinished(server.stop);
  // The hover's table of spares is too much work for the server's own thread.
  const large = exploration('n: 1..2000, s: 0..24, m: [cold, hot]')
    .replace('n = 4', 'n = 24')
    .replace('thesis65', 'n7');
  const document = server.open(URI, large);
  await document.lens(/^exploring… [1-9][\d,]* of 100,000 designs$/);
  const { contents } = await document.ask('hover', { position: positionOf(large, 'main') });
  expect(contents.value).toContain('Each kind alone');
  expect(await document.lenses()).toContainEqual(expect.stringMatching(/^exploring…/));

  await server.connection.sendNotification('dielens/cancel');
  await document.lens(/^cancelled until the next edit$/);
  await document.change(exploration('n: 2..8'));
  await document.lens(/^exact front: 7 of 7 designs$/);
});
