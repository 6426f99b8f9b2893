// The methods of `dielens explore --simulator`, against exact fronts. Each is given the same settings, the exact cost and
// yield of every design, and the same budget. Only `best` also reads hints, so it is measured without them too.
// SEEDS=10 repeats each more often; with more than 2, the largest spaces are run by every method.
import { upTo } from '../../server/src/engine/math/numbers';
import { adrs } from '../../server/src/engine/exploration/surrogate/adrs';
import { METHODS } from '../../server/src/engine/exploration/surrogate/method-names';
import { HELD_OUT_SPACES, searched, TUNING_SPACES } from '../support/design-spaces.mjs';
import { report } from './report.mjs';

const SEEDS = Number(process.env.SEEDS ?? 2);
const LARGE = 2000;

function measure(label, space, share, options, target) {
  const { length } = space.problem.settings;
  const start = process.cpuUsage();
  const studies = upTo(SEEDS).map((seed) =>
    searched(space, Math.floor(share * length), { ...options, seed: seed + 1 }),
  );
  const seconds = process.cpuUsage(start).user / 1e6 / SEEDS;
  const distances = studies.map(({ front }) => 100 * adrs(space.front, front));
  const mean = (values) => values.reduce((total, value) => total + value) / SEEDS;
  const runs = mean(studies.map(({ spent }) => spent));
  const details = `${runs.toFixed(0)} runs, ${seconds.toFixed(1)} s, worst ${Math.max(...distances).toFixed(2)} %`;
  report(`  ${label}: ${details}`, mean(distances), '% ADRS', target);
  return mean(distances);
}

export function run() {
  for (const [name, make] of Object.entries({ ...TUNING_SPACES, ...HELD_OUT_SPACES })) {
    const space = make();
    const { length } = space.problem.settings;
    console.log(
      `${name}${name in HELD_OUT_SPACES ? ' (held out)' : ''}: ${length} designs, ${space.front.length} on the front`,
    );
    const others = length > LARGE && SEEDS <= 2 ? ['random'] : METHODS.slice(1);
    const published = others.map((method) => measure(method, space, 0.1, { method }));
    measure('best', space, 0.1, {}, { atMost: Number(Math.min(0.5, ...published).toPrecision(3)) });
    if (length > LARGE) continue;
    measure('best, without hints', { ...space, problem: { ...space.problem, hints: undefined } }, 0.1, {});
    for (const jobs of [16, 32]) measure(`best, ${jobs} jobs`, space, 0.1, { jobs });
    measure("neural, on the thesis's 20 %", space, 0.2, { method: 'neural' });
  }
}
