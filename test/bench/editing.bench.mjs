// From an edit to fresh lenses and diagnostics, through the real server process.
import { startServer } from '../support/language-client.mjs';
import { exampleEdits, varying } from './edits.mjs';
import { percentile, report } from './report.mjs';

const WARM_UP = 20;

const HOT_LANES = `core sm { lanes: 128, lane_area: 0.018 mm2, skeleton_area: 0.9 mm2 }
core helper { lanes: 2, lane_area: 0.018 mm2, skeleton_area: 0.3 mm2 }
chip gpu {
  process: n5
  workload: compute_bound
  cores main { type: sm, count: 132, spare_cores: 12, shared_lanes: 2, host: helper, mode: hot, repair_slowdown: 4.5 % }
  block rest { area: 200 mm2, critical: 30 % }
}`;

export async function run() {
  for (const example of ['six-core', 'hot-spares']) {
    const { settled } = await timeEdits(exampleEdits(example), 200);
    report(`${example}: edit to all lenses and diagnostics, p95`, percentile(settled, 0.95), 'ms', { atMost: 16 });
  }
  for (const example of ['harvested-gpu', 'binned-gpu']) {
    const { priced, settled } = await timeEdits(exampleEdits(example), 100);
    report(`${example}: edit to yield, cost and shares, p95`, percentile(priced, 0.95), 'ms', { atMost: 16 });
    report(`${example}: edit to all lenses and advice, p95`, percentile(settled, 0.95), 'ms', { atMost: 300 });
  }
  const mesh = await timeEdits(
    (edit) => `noc n { topology: mesh(8, 8), dead_routers: [${edit % 64}, ${63 - (edit >> 6)}] }`,
    100,
  );
  report(
    '8 × 8 mesh with dead routers: edit to all lenses and diagnostics, p95',
    percentile(mesh.settled, 0.95),
    'ms',
    { atMost: 30 },
  );
  const { first, settled } = await timeEdits(varying(HOT_LANES, '0.018'), 40);
  report('144 cores, hot shared lanes: edit to cost lens, p95', percentile(first, 0.95), 'ms', { atMost: 30 });
  report('144 cores, hot shared lanes: edit to all lenses and diagnostics, p95', percentile(settled, 0.95), 'ms', {
    atMost: 300,
  });
}

const isPending = (title) => /\(stale\)|…/.test(title);

/** Whether the lenses with yield, cost and the bins' shares are fresh. */
const arePriced = (titles) => !titles.filter((title) => /a good die|of dies|bins/.test(title)).some(isPending);

async function timeEdits(textAt, edits) {
  const server = await startServer();
  const document = server.open('untitled:bench', textAt(0));
  const first = [];
  const priced = [];
  const settled = [];
  for (let edit = 1; edit <= WARM_UP + edits; edit++) {
    const start = performance.now();
    await document.change(textAt(edit));
    const firstLenses = await document.lenses();
    first.push(performance.now() - start);
    if (!arePriced(firstLenses)) await server.until(async () => arePriced(await document.lenses()));
    priced.push(performance.now() - start);
    await server.until(async () => document.diagnostics() && !(await document.lenses()).some(isPending));
    settled.push(performance.now() - start);
  }
  server.stop();
  return { first: first.slice(WARM_UP), priced: priced.slice(WARM_UP), settled: settled.slice(WARM_UP) };
}
