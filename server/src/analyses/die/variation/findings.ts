import { slowHazard } from '../../../engine/die/variation/delay';
import { leastBy } from '../../../engine/math/numbers';
import type { Finding } from '../../../language/diagnostics';
import { showChange, showCount, showMoney, showNumber, showPercent } from '../../../language/display';
import { setProperties } from '../../../language/edits';
import { quote, type Fix } from '../../../syntax/text';
import type { Context } from '../../analysis';
import { roundedDown } from '../../required-share';
import { studyOf } from '../chip/study';
import { clockSparesTask } from './tasks';
import { atTarget, showClock, type Timing } from './timing';

export function missedClock(timing: Timing, context: Context): Finding[] {
  const { block, target, circuits, safeClock } = timing;
  const share = block.get('required_share');
  if (!target || target.speedYield >= share * (1 - 1e-6)) return [];
  const worst = leastBy(circuits, ({ paths, delay }) => -slowHazard([paths], 1 / target.clock) - delay.mean);
  const cause = worst.inRouter ? `the router's ${worst.name}` : quote(worst.name);
  const wanted = `${showNumber(100 * share, 6)} %`;
  const message = `Only ${showPercent(target.speedYield)} of the sound dies reach ${showClock(target.clock)}, where ${wanted} should. The likeliest to be too slow is ${cause}.`;

  const fixes = spareFixes(timing, context);
  if (safeClock > 0) {
    const [scale, unit] = safeClock >= 1e9 ? [1e9, 'GHz'] : [1e6, 'MHz'];
    const lower = `${roundedDown(safeClock / scale)} ${unit}`;
    const edits = setProperties(block, [[block, { target_clock: lower }]]);
    fixes.push({ title: `Lower the target to ${lower}, which at least ${wanted} reach`, edits });
  }
  return [{ code: 'clock-missed', message, span: block.spanOf('target_clock'), fixes }];
}

/** More spare cores, where they make a die that reaches the target cheaper. */
export function spareFixes(timing: Timing, context: Context): Fix[] {
  const { block, chip, timed, target } = timing;
  if (!chip || !target || Array.isArray(timed) || chip.block.file !== block.file) return [];
  const coreSets = [...chip.cores].flatMap(([id, cores]) =>
    timed.paths.inUnit[id].length > 0 && cores.get('sparing').includes('cores') ? [id] : [],
  );
  const room = { coreSets, largestDie: chip.reticle, places: chip.places < Infinity ? chip.places : undefined };
  const study = { ...studyOf(chip), clock: { paths: timed.paths, period: 1 / target.clock } };
  const outcome = context.compute(clockSparesTask, { study, room });
  const now = atTarget(timing);
  return (outcome.done ? outcome.value : [])
    .filter(
      ({ cost }) => cost < (now?.cost ?? Infinity) * (1 - context.leastGain) && cost < HOPELESS * chip.figures.cost,
    )
    .sort((a, b) => a.cost - b.cost)
    .flatMap(({ coreSet, spareCores, cost, yield: share }) => {
      const before = now?.cost;
      const costs = `${before ? `${showMoney(before)} → ` : ''}${showMoney(cost)}${before ? ` (${showChange(before, cost)})` : ''}`;
      const cores = chip.cores.get(coreSet);
      if (!cores) return [];
      return {
        title: `Build ${showCount(spareCores, 'spare core')} in ${quote(cores.name)}: yield ${showPercent(share)}, ${costs}`,
        edits: setProperties(chip.block, [[cores, { spare_cores: String(spareCores) }]]),
      };
    });
}

/** Spares that leave a die this many times as expensive as one at any clock are no cure. */
const HOPELESS = 10;
