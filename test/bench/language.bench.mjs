// Parsing and checking long specs, beside the JSON language service.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { getLanguageService, TextDocument } from 'vscode-json-languageservice';
import { chipLanguage } from '../../server/src/analyses';
import { checkFile } from '../../server/src/language/check';
import { parse } from '../../server/src/syntax/parser';
import { percentile, report } from './report.mjs';
import { longJson, longSpec } from './specs.mjs';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

const checked = (text) => checkFile({ uri: 'untitled:bench', tree: parse(text) }, chipLanguage(), {});

const BATCH_LINES = 100_000;

/** Each gives a call that reads a text of so many lines, and returns its findings and what a server would keep. */
const READERS = {
  spec(lines) {
    const text = longSpec(lines);
    return () => checked(text);
  },
  async json(lines) {
    const { json, schema } = longJson(longSpec(lines).length);
    const service = getLanguageService({});
    const validate = async (text) => {
      const document = TextDocument.create('untitled:bench.json', 'json', 0, text);
      const tree = service.parseJSONDocument(document);
      return { tree, findings: await service.doValidation(document, tree, {}, schema) };
    };
    assert.equal((await validate(json.replace('"n5"', '"n6"'))).findings.length, 1);
    return () => validate(json);
  },
};

if (!isMainThread) {
  const { reader, lines, keep } = workerData;
  const ready = READERS[reader](lines);
  const kept = [];
  const take = (result) => {
    assert.equal(result.findings.length, 0);
    if (keep) kept[0] = result;
  };
  parentPort.on('message', async () => {
    const [read, count] = [await ready, BATCH_LINES / lines];
    const start = performance.now();
    for (let done = 0; done < count; done++) take(await read());
    parentPort.postMessage((performance.now() - start) / count);
  });
}

export async function run() {
  // A short result that is dropped at once dies before any garbage collection has to copy it. A long one cannot, and
  // nor does one in a server. So results are timed both ways: kept until the next is ready, and dropped.
  for (const keep of [true, false]) {
    const cases = [5000, 50_000].flatMap((lines) => ['spec', 'json'].map((reader) => ({ reader, lines, keep })));
    const [ours, theirs, oursLong, theirsLong] = await medians(cases);
    const results = keep ? 'Kept' : 'Dropped';
    report(`${results}: 5,000 lines, parse and check`, ours, 'ms');
    report(`${results}: JSON of as many characters, parse and validate`, theirs, 'ms');
    report(`${results}: 5,000 lines, against the JSON`, ours / theirs, 'times', { atMost: 2 });
    report(`${results}: 50,000 lines, against 5,000`, oursLong / ours, 'times', { atMost: 12 });
    report(`${results}: the same for the JSON`, theirsLong / theirs, 'times');
  }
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
