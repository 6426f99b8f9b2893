// The exact front of a space as large as that of Mozafari (2018, chapter 3), for cost against E[P].
import { SCHEMAS } from '../../server/src/analyses/registry';
import { Workspace } from '../../server/src/workspace/workspace';
import { batchesOf } from '../../server/src/analyses/exploration/explore/exploration';
import { spaceOf } from '../../server/src/analyses/exploration/explore/space';
import { batchTask } from '../../server/src/analyses/exploration/explore/tasks';
import { WorkMeter } from '../../server/src/engine/math/work';
import { startServer } from '../support/language-client.mjs';
import { checkSpec, percentile, report } from './report.mjs';

/** 2000 designs for each size of the cache. */
const spec = (process, sizes = 5) => `let n = 6
let s = 0
let l = 0
let w = 32
let m = cold
let cache = 10 mm2
core sm extends thesis_sm { lanes: w }
chip c {
  process: ${process}
  workload: divergent
  cores main { type: sm, count: n, spare_cores: s, spare_lanes: l, mode: m }
  block l2 { area: cache, critical: 10 % }
}
explore e {
  chip: c
  vary { n: 1..25, s: 0..4, l: 0..1, w: [8, 16, 32, 64], m: [cold, hot], cache: steps(10 mm2, ${9 + sizes} mm2, 1 mm2) }
  minimize: cost
  maximize: expected_performance
}`;

function explored(text, designs) {
  const run = checkSpec(text);
  if (run.results.e.designs !== designs) throw new Error(`Only ${run.results.e.designs} designs were judged.`);
  return run;
}

export async function run() {
  const [small, clustered] = ['thesis65', 'n7'].map((process) => explored(spec(process), 10_000));
  report('10,000 designs, defects by block: the command', small.milliseconds / 1000, 's', { atMost: 5 });
  report('10,000 designs, defects clustered over the die: the command', clustered.milliseconds / 1000, 's', {
    atMost: 5,
  });
  // The larger space adds only dominated designs, since a larger cache costs more and gains nothing.
  const large = explored(spec('thesis65', 50), 100_000);
  report('100,000 designs: the command', large.milliseconds / 1000, 's');
  report('10,000 designs: peak memory', small.megabytes, 'MB');
  report('100,000 designs: peak memory', large.megabytes, 'MB');
  const [few, many] = [5, 50].map((sizes) => kept(spec('thesis65', sizes)));
  report('10,000 designs: what an eighth of their tasks keep', few / 1000, 'kB');
  report('100,000 designs: the same, against 10,000', many / few, '×', { atMost: 2 });

  const server = await startServer();
  const document = server.open('untitled:bench', '');
  const untilFront = async (text) => {
    const start = performance.now();
    await document.change(text);
    await server.until(async () => (await document.lenses()).some((title) => /^as written.*[^)]$/.test(title)));
    return performance.now() - start;
  };
  report('10,000 designs: the editor', (await untilFront(spec('thesis65'))) / 1000, 's', { atMost: 5 });
  const clicks = [];
  for (let n = 1; n <= 25; n++) clicks.push(await untilFront(spec('thesis65').replace('n = 6', `n = ${n}`)));
  report('10,000 designs: from writing one into the spec to its lens, median', percentile(clicks, 0.5), 'ms', {
    atMost: 30,
  });
  server.stop();
}

/** Characters of JSON in the outputs of the first four of an exploration's 32 tasks. */
function kept(text) {
  const workspace = new Workspace();
  workspace.setText('untitled:bench', text);
  const shares = batchesOf(spaceOf(workspace.specOf('untitled:bench').blocks.at(-1)), 'live');
  return JSON.stringify(shares.slice(0, 4).map((share) => batchTask(SCHEMAS).run(share, new WorkMeter()))).length;
}
