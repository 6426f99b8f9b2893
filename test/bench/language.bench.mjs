// Parsing and checking long specs, beside the JSON language service.
import assert from 'node:assert/strict';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { getLanguageService, TextDocument } from 'vscode-json-languageservice';
import { chipLanguage } from '../../server/src/analyses';
import { checkFile } from '../../server/src/language/check';
import { parse } from '../../server/src/syntax/parser';
import { percentile, report } from './report.mjs';
import { longJson, longSpec } from './specs.mjs';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

const checked = (text) => checkFile({ uri: 'untitled:bench', tree: parse(text) }, chipLanguage(), {});

export async function run() {
  const [spec, longer] = [longSpec(5000), longSpec(50_000)];
  const { json, schema } = longJson(spec.length);
  const service = getLanguageService({});
  const validate = (text) => {
    const document = TextDocument.create('untitled:bench.json', 'json', 0, text);
    return service.doValidation(document, service.parseJSONDocument(document), {}, schema);
  };
  assert.deepEqual([checked(spec).findings, await validate(json)], [[], []]);
  assert.equal((await validate(json.replace('"n5"', '"n6"'))).length, 1);

  const [ours, theirs] = await medians([() => checked(spec), () => validate(json)], 60);
  report('5,000 lines: parse and check', ours, 'ms');
  report('JSON of as many characters: parse and validate', theirs, 'ms');
  report('5,000 lines, against the JSON', ours / theirs, 'times', { atMost: 2 });
  const [short, long] = await medians([() => checked(spec), () => checked(longer)], 15, collectGarbage);
  report('50,000 lines, against 5,000: time', long / short, 'times', { atMost: 12 });
  report('50,000 lines, against 5,000: memory', memoryOf(longer, 3) / memoryOf(spec, 30), 'times', { atMost: 12 });
}

/** The calls take turns, so that both meet the same machine. The first third of the rounds warm up. */
async function medians(calls, rounds, before = () => {}) {
  const times = calls.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, call] of calls.entries()) {
      before();
      const start = performance.now();
      await call();
      times[index].push(performance.now() - start);
    }
  }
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
