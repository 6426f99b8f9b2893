// The joint chances of some counters over one part. Units are alike, so a group's follow from one unit's by convolution.
import type { CoreSet, GroupPart, Part, Units } from '../design';
import { builtUnits, subtreeOf } from '../parts';
import { sumOf } from '../../math/numbers';
import { coreSetOutcomes } from '../performance/core-outcomes';
import { binomialDistribution } from '../../math/probability/binomial';
import { addOutcomes, repeatOutcome } from '../../math/probability/joint';
import { Tally, TALLY_WORK } from '../../math/probability/tally';
import type { WorkMeter } from '../../math/work';
import type { Condition } from '../yield/conditions';
import { CoreLosses } from '../yield/core-losses';
import { partSurvival, survivalOfAll } from '../yield/die-yield';
import { fatalHostSurvival, unitChance } from '../yield/unit-chances';
import { counterOf, type Count, type Counter } from './counts';

/** What the part adds to each counter, where it works. Terms less likely than `cutoff` are dropped. */
export type Census = (part: Part, condition: Condition, cutoff: number) => Tally;

/** It serves any part with the tree of `shape`, whatever its spares. */
export function censusFor(shape: Part, counters: Counter[], meter: WorkMeter): Census {
  const zeros = counters.map(() => 0);
  if (!counters.some((counter) => readsWithin(counter, shape)))
    return (part, condition) => Tally.of(zeros, partSurvival(part, condition, meter));
  if (shape.kind === 'group') return groupCensus(shape, counters, meter);

  const factorsOf = (quantity: Count['quantity']) =>
    counters.map((counter) =>
      sumOf(counter, ({ count, factor }) => (count.part === shape.id && count.quantity === quantity ? factor : 0)),
    );
  const working = factorsOf(undefined);
  const repairs = (['repaired', 'helperCores', 'helperLanes'] as const).map(factorsOf);
  const readsRepairs = repairs.flat().some((factor) => factor !== 0);
  return (part, condition, cutoff) => {
    const census = new Tally(counters.length);
    const built = builtUnits(part);
    if (part.kind === 'cores' && readsRepairs) {
      const hosts = fatalHostSurvival(part, condition);
      coreSetOutcomes(part, condition, cutoff, meter).forEach(([lost, ...rest], chance) => {
        const key = working.map(
          (factor, at) => factor * (built - lost) + sumOf(rest, (own, which) => own * repairs[which][at]),
        );
        census.add(key, hosts * chance);
      });
    } else if (part.kind !== 'group') {
      lossesOf(part, condition, meter).forEach((chance, lost) => {
        if (chance > cutoff)
          census.add(
            working.map((factor) => factor * (built - lost)),
            chance,
          );
      });
    }
    meter.spend(census.size * (TALLY_WORK + 4 * counters.length));
    return census;
  };
}

export function readsWithin(counter: Counter, part: Part): boolean {
  const ids = subtreeOf(part).map(({ id }) => id);
  return counter.some(({ count }) => ids.includes(count.part));
}

/** The chance of each number of lost units with which a part works. */
function lossesOf(
  part: CoreSet | (Units & { kind: 'block' | 'network' }),
  condition: Condition,
  meter: WorkMeter,
): number[] {
  if (part.kind === 'cores') {
    const hosts = fatalHostSurvival(part, condition);
    return new CoreLosses(part, condition, meter).own().map((chance) => chance * hosts);
  }
  const { good, dead } = unitChance(part, condition);
  const losses = binomialDistribution(part.count + part.spares, dead, good, part.spares);
  meter.spend(100 + 4 * losses.length);
  return losses;
}

function groupCensus(shape: GroupPart, counters: Counter[], meter: WorkMeter): Census {
  const ownTerms = counters.map((counter) => counter.filter(({ count }) => count.part === shape.id));
  // To tell whether a unit has enough of a part, that part is counted within it. The number is then dropped.
  const inspected = [...new Set(ownTerms.flat().flatMap(({ count }) => count.having?.part ?? []))];
  const inner = [...counters, ...inspected.map((part) => counterOf({ part }))];
  const censuses = shape.parts.map((part) => censusFor(part, inner, meter));
  const isCounted = ({ having }: Count, key: number[]) =>
    !having || key[counters.length + inspected.indexOf(having.part)] >= having.atLeast;

  return (group, condition, cutoff) => {
    if (group.kind !== 'group') throw new Error(`The part ${group.id} is no group.`);
    const built = builtUnits(group);
    const inUnit = { cutoff: cutoff / built, limit: Infinity, meter };
    const contents = group.parts
      .map((part, index) => censuses[index](part, condition, inUnit.cutoff))
      .reduce((all, own) => addOutcomes(all, own.ranked(), inUnit));

    // An outcome of a unit starts with whether it is lost.
    const unit = new Tally(1 + counters.length);
    contents.forEach((key, chance) => {
      const added = ownTerms.map(
        (terms, at) => key[at] + sumOf(terms, ({ count, factor }) => (isCounted(count, key) ? factor : 0)),
      );
      unit.add([0, ...added], chance);
    });
    const lost = 1 - survivalOfAll(group.parts, condition, meter);
    if (group.spares > 0 && lost > 0) unit.add([1, ...counters.map(() => 0)], lost);

    const all = repeatOutcome(unit, built, { cutoff, limit: group.spares, meter });
    const census = new Tally(counters.length);
    all.forEach((key, chance) => census.add(key, chance, 1));
    meter.spend((contents.size + all.size) * (TALLY_WORK + 4 * counters.length));
    return census;
  };
}
