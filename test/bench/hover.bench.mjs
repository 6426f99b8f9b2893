// Hovers through the real server process, while searches in another document keep every core busy.
import { positionOf, startServer } from '../support/language-client.mjs';
import { manySearches } from '../support/slow-specs.mjs';
import { exampleEdits, MAIN_JOB } from './edits.mjs';
import { percentile, report } from './report.mjs';

const WARM_UP = 10;
const HOVERS = 60;

export async function run() {
  for (const example of Object.keys(MAIN_JOB)) {
    const server = await startServer();
    const searches = server.open('untitled:searches', manySearches(20));
    await searches.lens(/so far/);
    const textAt = exampleEdits(example);
    const document = server.open('untitled:bench', textAt(0));
    const times = { chip: [], cold: [], cached: [] };
    for (let edit = 1; edit <= WARM_UP + HOVERS; edit++) {
      const text = textAt(edit);
      await document.change(text);
      await server.until(document.diagnostics);
      for (const [which, header] of [
        ['chip', /^chip /m],
        ['cold', /^ +cores /m],
        ['cached', /^ +cores /m],
      ]) {
        const { 0: words, index } = header.exec(text);
        const position = positionOf(text, text.slice(index), words.length + 1);
        const start = performance.now();
        const { contents } = await document.ask('hover', { position });
        times[which].push(performance.now() - start);
        if (!contents.value.includes('$')) throw new Error(`A hover of ${example} has no figures.`);
      }
    }
    if ((await searches.lenses()).filter((title) => title.startsWith('searching')).length < 2)
      throw new Error('The searches ended too soon.');
    server.stop();
    const p95 = (which) => percentile(times[which].slice(WARM_UP), 0.95);
    report(`${example}, all cores searching: hover of the chip, p95`, p95('chip'), 'ms', { atMost: 20 });
    report(`${example}: table of spares, cached, p95`, p95('cached'), 'ms', { atMost: 20 });
    report(`${example}: table of spares, cold after an edit, p95`, p95('cold'), 'ms', { atMost: 20 });
    report(`${example}: table of spares, the server's very first`, times.cold[0], 'ms');
  }
}
