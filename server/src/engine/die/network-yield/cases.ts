import { dieArea } from '../area';
import { wafersOf, type DefectModel, type Die, type TolerantNetwork } from '../design';
import { networkOf, withFlawlessNetwork } from '../parts';
import { smallest, sum, sumOf } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { conditionsFor, type Condition } from '../yield/conditions';
import { cutsOf, type Cuts } from './cuts';
import { allRoutersConnect } from './damage';
import { occupantsOf, withoutCutOff } from './occupants';

/** A die whose parts fail independently. Any chance for the whole is the sum over its cases, by their conditions' weights. */
interface Case {
  condition: Condition;
  /** Less the spare units that its network has cut off. */
  die: Die;
  /** Of its weight, the part that was sampled, and the most that this could have been, had no sample lost a core. */
  sampled?: { weight: number; most: number };
}

export function casesOf(die: Die, meter: WorkMeter): Case[] {
  const { tolerance, irregular } = networkOf(die) ?? {};
  if (irregular && !allRoutersConnect(irregular, meter)) return [];
  if (!tolerance) return conditionsFor(die.defects, dieArea(die)).map((condition) => ({ condition, die }));
  return wafersOf(die.defects).flatMap(({ defects, weight }) =>
    networkCases({ ...die, defects }, tolerance, weight, meter),
  );
}

/** For wafers of one density, which are this `share` of all. */
function networkCases(die: Die, tolerance: TolerantNetwork, share: number, meter: WorkMeter): Case[] {
  const { cuts, counts } = networkOdds(die, tolerance, meter);
  const dies = cuts.map(({ cutOff }) => withoutCutOff(withFlawlessNetwork(die), cutOff));
  return conditionsFor(die.defects, dieArea(die)).flatMap((condition) => {
    const byDefects = counts(condition).map((chance) => chance * condition.weight * share);
    meter.spend(10 * byDefects.length * (1 + cuts.length));
    return cuts.map(({ chances }, index) => {
      const terms = byDefects.map((chance, defects) => chance * chances[defects]);
      const sampled = { weight: sum(terms.slice(2)), most: index === 0 ? sum(byDefects.slice(2)) : 0 };
      return { condition: { ...condition, weight: sum(terms) }, die: dies[index], sampled };
    });
  });
}

export function samplesOf(die: Die, meter: WorkMeter): number {
  const tolerance = networkOf(die)?.tolerance;
  if (!tolerance) return 0;
  const counts = wafersOf(die.defects).map(({ defects }) => networkOdds({ ...die, defects }, tolerance, meter).samples);
  return counts.some((count) => count > 0) ? smallest(counts.filter((count) => count > 0)) : 0;
}

interface NetworkOdds extends Cuts {
  /** The chances of 0, 1, 2, … defects on the network. */
  counts: (condition: Condition) => number[];
}

/** A search asks again for each allocation of lanes. Kept by meter, so that the work done depends on no earlier task. */
const known = new WeakMap<WorkMeter, WeakMap<TolerantNetwork, Map<string, NetworkOdds>>>();

function networkOdds(die: Die, network: TolerantNetwork, meter: WorkMeter): NetworkOdds {
  const { defects } = die;
  const occupants = occupantsOf(die);
  const byNetwork = known.get(meter) ?? new WeakMap<TolerantNetwork, Map<string, NetworkOdds>>();
  const byCores = byNetwork.get(network) ?? new Map<string, NetworkOdds>();
  known.set(meter, byNetwork.set(network, byCores));
  const key = JSON.stringify([defects, occupants]);
  const cached = byCores.get(key);
  if (cached) return cached;

  const area = sum(network.areas);
  const overall = defectCounts(defects, area, meter);
  // Where each part clusters apart, the network is one part.
  const counts = (condition: Condition) =>
    defects.scope === 'block' ? overall : poisson(condition.hazard(area), overall.length);
  const odds = { ...cutsOf(network, occupants, overall.length - 1, meter), counts };
  byCores.set(key, odds);
  return odds;
}

/** Dies with more defects on the network than are followed count as lost. They are at most this share, or have this many. */
const TAIL = { share: 1e-10, defects: 2000 };

function defectCounts(defects: DefectModel, area: number, meter: WorkMeter): number[] {
  const conditions = conditionsFor({ ...defects, scope: 'die' }, area);
  const chances: number[] = [];
  for (let count = 0, logFactorial = 0, left = 1; left > TAIL.share && count <= TAIL.defects; count++) {
    meter.spend(20 * conditions.length);
    logFactorial += Math.log(Math.max(1, count));
    chances.push(sumOf(conditions, (one) => one.weight * poissonTerm(one.hazard(area), count, logFactorial)));
    left -= chances[count];
  }
  return chances;
}

function poisson(mean: number, length: number): number[] {
  let logFactorial = 0;
  return Array.from({ length }, (_, count) => poissonTerm(mean, count, (logFactorial += Math.log(Math.max(1, count)))));
}

const poissonTerm = (mean: number, count: number, logFactorial: number) =>
  Math.exp((count === 0 ? 0 : count * Math.log(mean)) - mean - logFactorial);
