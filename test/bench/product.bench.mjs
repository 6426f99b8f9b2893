// A product's lens after an edit, and the comparison of splits, through the real server process.
import { readFileSync } from 'node:fs';
import { positionOf, startServer } from '../support/language-client.mjs';
import { exampleEdits, varying } from './edits.mjs';
import { percentile, report } from './report.mjs';

const WARM_UP = 20;
const EDITS = 100;
const COMPARISONS = 10;

export async function run() {
  for (const [example, number, what] of [
    ['gpu-with-hbm', '240', 'a price'],
    ['gpu-with-hbm', '3.4', 'a core'],
    ['stacked-chiplets', '35', 'a die'],
  ]) {
    const times = await timeEdits(varying(readFileSync(`examples/${example}.chip`, 'utf8'), number));
    report(`${example}: edit of ${what} to the product's lens, p95`, percentile(times, 0.95), 'ms', { atMost: 16 });
  }
  for (const example of ['six-core', 'harvested-gpu', 'binned-gpu']) {
    const times = await timeSplits(exampleEdits(example));
    report(`${example}: edit to the comparison of splits, slowest`, Math.max(...times), 'ms', { atMost: 1000 });
  }
}

async function timeEdits(textAt) {
  const server = await startServer();
  const document = server.open('untitled:bench', textAt(0));
  const isFresh = async () => {
    const own = (await document.lenses()).filter((title) => title.includes('a good unit'));
    return own.length > 0 && !own.some((title) => title.includes('(stale)'));
  };
  const times = [];
  for (let edit = 1; edit <= WARM_UP + EDITS; edit++) {
    const start = performance.now();
    await document.change(textAt(edit));
    if (!(await isFresh())) await server.until(isFresh);
    times.push(performance.now() - start);
    await server.until(async () => !(await document.lenses()).some((title) => /\(stale\)|…/.test(title)));
  }
  server.stop();
  return times.slice(WARM_UP);
}

/** The first is that of a server which has just started. */
async function timeSplits(textAt) {
  const server = await startServer();
  const document = server.open('untitled:bench', textAt(0));
  const times = [];
  for (let edit = 1; edit <= COMPARISONS; edit++) {
    const text = textAt(edit);
    const start = performance.now();
    await document.change(text);
    await document.lens(/a good die(?!.*stale)/);
    const at = positionOf(text, 'chip gpu');
    const actions = await document.ask('codeAction', { range: { start: at, end: at }, context: { diagnostics: [] } });
    times.push(performance.now() - start);
    if (!actions.some(({ title }) => title.startsWith('Split'))) throw new Error('No split was offered.');
  }
  server.stop();
  return times;
}
