// More spares, where they make a die that reaches the target clock cheaper.
import { appraise, type Study } from '../../../engine/die/appraisal';
import type { Part, PartId } from '../../../engine/die/design';
import { coreSetsOf, partsIn } from '../../../engine/die/parts';
import { allocationOf } from '../../../engine/die/spares/allocation';
import type { Demands } from '../../../engine/die/spares/limits';
import { showChange, showCount, showMoney, showPercent } from '../../../language/display';
import { setProperties } from '../../../language/edits';
import { quote, type Fix } from '../../../syntax/text';
import type { Context, FileView, Task } from '../../analysis';
import { advisorFor, sparingOf } from '../chip/spares/range';
import { settingOf } from '../chip/spares/setting';
import { atTarget, type Timing } from './timing';

/** Spares that leave a die this many times as expensive as one at any clock are no cure. */
const HOPELESS = 10;

/** For all parts together. */
const WORK = 1.5e9;

interface ClockSpares {
  part: PartId;
  spares: number;
  yield: number;
  cost: number;
}

/** For each part, the number of spare units above its own that makes a die cheapest which reaches the clock. */
export const clockSparesTask: Task<{ study: Study; demands: Demands; clock: number; parts: PartId[] }, ClockSpares[]> =
  {
    name: 'spares for a clock',
    run({ study, demands, clock, parts }, meter) {
      const written = appraise(study, meter);
      const advisor = advisorFor(written, { name: 'cost', clock }, demands, meter);
      const own = allocationOf(study.design);
      return parts.flatMap((part) => {
        const withUnits = (units: number) => ({ ...own, [part]: { ...own[part], units } });
        const range = { low: withUnits(own[part].units + 1), high: withUnits(Infinity) };
        const { best } = advisor.search(range, { toBeat: advisor.meritToBeat(0) }, WORK / parts.length);
        const figures = best && advisor.variant(best).atClock(clock);
        return figures ? [{ part, spares: best[part].units, yield: figures.yield, cost: figures.cost }] : [];
      });
    },
  };

export function spareFixes(timing: Timing, context: Context, fileView: FileView): Fix[] {
  const { block, chip, timed, target } = timing;
  if (!chip || !target || Array.isArray(timed) || chip.block.file !== block.file) return [];
  const sparing = sparingOf(chip);
  const isTimed = (part: Part) => coreSetsOf({ parts: [part] }).some(({ id }) => timed.paths.inUnit[id].length > 0);
  const parts = partsIn(chip.design).filter((part) => isTimed(part) && sparing[part.id].includes('units'));
  const setting = settingOf(chip, [], context, fileView);
  if (!setting) return [];
  const { study, demands, variations } = setting;
  const question = { study, demands, clock: variations.indexOf(block), parts: parts.map(({ id }) => id) };
  const outcome = context.compute(clockSparesTask, question);
  const before = atTarget(timing)?.cost;
  return (outcome.done ? outcome.value : [])
    .filter(({ cost }) => cost < (before ?? Infinity) * (1 - context.leastGain) && cost < HOPELESS * chip.figures.cost)
    .sort((a, b) => a.cost - b.cost)
    .flatMap(({ part, spares, cost, yield: share }) => {
      const text = chip.parts.get(part);
      if (!text) return [];
      const isCoreSet = chip.cores.has(part);
      const costs = before
        ? `${showMoney(before)} → ${showMoney(cost)} (${showChange(before, cost)})`
        : showMoney(cost);
      return {
        title: `Build ${showCount(spares, isCoreSet ? 'spare core' : 'spare')} in ${quote(text.name)}: yield ${showPercent(share)}, ${costs}`,
        edits: setProperties(chip.block, [[text, { [isCoreSet ? 'spare_cores' : 'spares']: String(spares) }]]),
      };
    });
}
