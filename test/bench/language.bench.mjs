// Parsing and checking long specs.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { chipLanguage } from '../../server/src/analyses/registry';
import { checkFile } from '../../server/src/language/check';
import { parse } from '../../server/src/syntax/parser';
import { percentile, report } from './report.mjs';
import { longSpec } from './specs.mjs';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

const checked = (text) => checkFile({ uri: 'untitled:bench', tree: parse(text) }, chipLanguage(), {});

const BATCH_LINES = 100_000;

if (!isMainThread) {
  const { lines } = workerData;
  const text = longSpec(lines);
  const count = BATCH_LINES / lines;
  // As in a server, a result lives until the next is ready, so that garbage collection has to copy it.
  let latest;
  parentPort.on('message', () => {
    const start = performance.now();
    for (let done = 0; done < count; done++) latest = checked(text);
    parentPort.postMessage((performance.now() - start) / count);
    assert.equal(latest.findings.length, 0);
  });
}

export async function run() {
  const [short, long] = await medians([{ lines: 5000 }, { lines: 50_000 }]);
  report('5,000 lines, parse and check', short, 'ms');
  report('50,000 lines, against 5,000', long / short, 'times', { atMost: 12 });
  const memory = memoryOf(longSpec(50_000), 3) / memoryOf(longSpec(5000), 30);
  report('50,000 lines, against 5,000: memory', memory, 'times', { atMost: 12 });
}

/**
 * Each case has a thread, and so a heap, of its own, and is timed in batches: it pays for all of its garbage and for no
 * other's. The cases take turns, so that all meet the same machine. The first third of the rounds warm up.
 */
async function medians(cases, rounds = 18) {
  const workers = cases.map((workerData) => new Worker(__filename, { workerData }));
  const times = cases.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, worker] of workers.entries()) {
      worker.postMessage('time a batch');
      times[index].push(...(await once(worker, 'message')));
    }
  }
  await Promise.all(workers.map((worker) => worker.terminate()));
  return times.map((all) => percentile(all.slice(rounds / 3), 0.5));
}

/** What one of several specs holds. A single one would be lost in whatever else the heap keeps or frees meanwhile. */
function memoryOf(text, copies) {
  const heapUsed = () => {
    collectGarbage();
    collectGarbage();
    return process.memoryUsage().heapUsed;
  };
  const held = [checked(text)];
  const before = heapUsed();
  while (held.length <= copies) held.push(checked(text));
  const size = (heapUsed() - before) / (held.length - 1);
  assert.ok(size > text.length, 'The specs were not held.');
  return size;
}
