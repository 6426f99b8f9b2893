// 10,000 edits through the real server process: its heap, and what is left running afterwards.
import { setTimeout as sleep } from 'node:timers/promises';
import { startServer } from '../support/language-client.mjs';
import { slowChip } from '../support/slow-specs.mjs';
import { exampleEdits } from './edits.mjs';
import { report } from './report.mjs';

const EDITS = 10_000;
const WARM_UP = 2000;

export async function run() {
  const server = await startServer({ probed: true });
  const designAt = exampleEdits('six-core');
  // Every design is new. Some texts are half typed, and some start a search that the next edit cancels.
  const textAt = (edit) =>
    edit % 100 === 50 ? slowChip(20 + edit * 1e-5) : designAt(edit).slice(0, edit % 10 === 5 ? -20 : undefined);
  const document = server.open('untitled:bench', textAt(0));
  const heaps = [];
  for (let edit = 1; edit <= EDITS; edit++) {
    await document.change(textAt(edit));
    await document.lenses();
    if (edit >= WARM_UP && edit % 1000 === 0) heaps.push((await server.probe('heap')) / 1e6);
  }
  report(`10,000 edits: heap after the first ${WARM_UP}`, heaps[0], 'MB');
  report('10,000 edits: its greatest growth from there on', Math.max(...heaps) - heaps[0], 'MB', { atMost: 1 });

  const busy = (await server.probe('state')).processorTime;
  await sleep(1000);
  report(
    '10,000 edits: processor time in the second after them',
    (await server.probe('state')).processorTime - busy,
    'ms',
    { atMost: 100 },
  );
  // Idle workers keep their compiled code for half a minute.
  for (let wait = 0; wait < 35 && (await server.probe('state')).workers > 0; wait++) await sleep(1000);
  report('10,000 edits: workers left once idle', (await server.probe('state')).workers, '', { atMost: 0 });
  server.stop();
}
