// For a range of spares within one part, chances of working that no choice in the range exceeds.
import { partChancesFor } from '../census/part-chances';
import {
  builtCore,
  type BlockPart,
  type ByPart,
  type CoreSet,
  type GroupPart,
  type NetworkPart,
  type Part,
} from '../design';
import { mapCoreSets, subtreeOf } from '../parts';
import type { Formula } from '../../math/formula/formula';
import { times } from '../../math/numbers';
import { binomialAtMost, binomialWork } from '../../math/probability/binomial';
import type { WorkMeter } from '../../math/work';
import type { Condition } from '../yield/conditions';
import { CoreLosses } from '../yield/core-losses';
import { groupSurvival } from '../yield/die-yield';
import { blockSurvival, chanceOf, coreHazard, fatalHostSurvival, toleratedHost } from '../yield/unit-chances';
import { sameSpares, SPARE_KINDS, withAllocation, withSpares, type AllocationRange, type Spares } from './allocation';

/** By condition. It is exact where the range is one choice. */
export type SurvivalBound = (range: AllocationRange) => number[];

/** What some dies earn beyond those of the levels below. A die's worth is at most the sum of the levels that it reaches. */
export interface Level {
  worth: number;
  /** What a die must meet to reach it, within each of its own parts. More units never make such a condition fail. */
  conditions: ByPart<Formula>;
}

/** Far below the accuracy of a yield. */
const CUTOFF = 1e-15;

/** By level, and within that by condition: the chance that the part works and meets what the level asks of it. */
export function levelBound(part: Part, levels: Level[], conditions: Condition[], meter: WorkMeter): SurvivalBound {
  const working = survivalBound(part, conditions, meter);
  if (!levels.some((level) => part.id in level.conditions))
    return levels.length === 1 ? working : (range) => repeated(working(range), levels);

  const chances = partChancesFor(
    part,
    levels.map((level) => level.conditions[part.id] ?? 1),
    meter,
  );
  const known = new Map<string, number[][]>();
  const ids = subtreeOf(part).map(({ id }) => id);
  return (range) => {
    const { low, high } = range;
    const plain = working(range);
    if (ids.some((id) => high[id].units === Infinity)) return repeated(plain, levels);
    const single = ids.every((id) => sameSpares(low[id], high[id]));
    const corner = Object.fromEntries(ids.map((id) => [id, cornerOf(high[id])]));
    const spared = withAllocation({ parts: [part] }, corner);
    // Smaller choices may have fewer fatal hosts, and no wiring for repair.
    const [best] = (
      single ? spared : mapCoreSets(spared, (own) => ({ ...own, host: toleratedHost(own), repairArea: 0 }))
    ).parts;
    const byCondition = remember(known, JSON.stringify(best), () =>
      conditions.map((condition) => chances(best, condition, CUTOFF / condition.weight)),
    );
    return levels.flatMap((_, level) => byCondition.map((own, index) => Math.min(plain[index], own[level])));
  };
}

const repeated = (survival: number[], levels: Level[]) => levels.flatMap(() => survival);

function survivalBound(part: Part, conditions: Condition[], meter: WorkMeter): SurvivalBound {
  if (part.kind === 'cores') return coreSetBound(part, conditions, meter);
  return part.kind === 'group' ? groupBound(part, conditions, meter) : blockBound(part, conditions, meter);
}

function blockBound(block: BlockPart | NetworkPart, conditions: Condition[], meter: WorkMeter): SurvivalBound {
  return ({ high }) => {
    const spares = high[block.id].units;
    if (spares === Infinity) return conditions.map(() => 1);
    meter.spend(conditions.length * binomialWork(spares, 1));
    const spared = { ...block, spares };
    return conditions.map((condition) => blockSurvival(spared, condition));
  };
}

function groupBound(group: GroupPart, conditions: Condition[], meter: WorkMeter): SurvivalBound {
  const inner = group.parts.map((part) => survivalBound(part, conditions, meter));
  return (range) => {
    const spares = range.high[group.id].units;
    if (spares === Infinity) return conditions.map(() => 1);
    meter.spend(conditions.length * (inner.length + binomialWork(spares, 1)));
    const spared = { ...group, spares };
    return inner
      .map((bound) => bound(range))
      .reduce(times)
      .map((unit) => groupSurvival(spared, unit));
  };
}

/** A range that is open in any way is bounded by endless lanes. */
function cornerOf(high: Spares): Spares {
  const open = SPARE_KINDS.some((kind) => high[kind] === Infinity);
  return open ? { units: high.units, lanes: Infinity, sharedLanes: Infinity } : high;
}

// More spares never lose more cores, so the largest choice bounds a range. Only fatal hosts, and the wiring that the
// first lane brings, go the other way.
function coreSetBound(coreSet: CoreSet, conditions: Condition[], meter: WorkMeter): SurvivalBound {
  const lossesByLanes = new Map<string, CoreLosses[]>();
  const enoughBySpares = new Map<string, number[]>();

  function enoughCores(spared: CoreSet): number[] {
    const { count, spareCores, spareLanes, sharedLanes, repairArea } = spared;
    if (spareCores === Infinity) return conditions.map(() => 1);
    // No number of lanes makes up for a dead host, so a core set with hosts has a closer bound than this.
    if (spareLanes + sharedLanes === Infinity && !toleratedHost(coreSet)) {
      meter.spend(conditions.length * binomialWork(spareCores, 1));
      const bodies = conditions.map((condition) => chanceOf(coreHazard(spared, condition)));
      return bodies.map(({ good, dead }) => binomialAtMost(spareCores, count + spareCores, dead, good));
    }
    const losses = remember(lossesByLanes, `${spareLanes} ${sharedLanes} ${repairArea}`, () =>
      conditions.map((condition) => new CoreLosses(spared, condition, meter)),
    );
    return losses.map((loss) => loss.atMost(count + spareCores, spareCores));
  }

  return ({ low, high }) => {
    const fewest = withSpares(coreSet, low[coreSet.id]);
    const most = withSpares(coreSet, cornerOf(high[coreSet.id]));
    const best = builtCore(fewest) === fewest.core ? { ...most, repairArea: 0 } : most;
    const key = `${best.spareCores} ${best.spareLanes} ${best.sharedLanes} ${best.repairArea}`;
    const enough = remember(enoughBySpares, key, () => enoughCores(best));
    if (!coreSet.host) return enough;
    meter.spend(40 * conditions.length);
    return enough.map((chance, index) => chance * fatalHostSurvival(fewest, conditions[index]));
  };
}

function remember<T>(known: Map<string, T>, key: string, compute: () => T): T {
  const value = known.get(key) ?? compute();
  known.set(key, value);
  return value;
}
