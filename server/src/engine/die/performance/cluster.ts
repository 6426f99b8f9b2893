import { sumOf } from '../../math/numbers';
import { binomialDistribution } from '../../math/probability/binomial';
import type { Pruning } from '../../math/probability/joint';
import { Tally, TALLY_WORK } from '../../math/probability/tally';
import type { Lanes } from '../yield/lane-repair';
import type { Chance } from '../yield/unit-chances';

interface Cluster {
  size: number;
  lanes: Lanes;
  body: Chance;
  lane: Chance;
  /** Whether a live host runs the lanes that no core uses. */
  helper: boolean;
}

/** Cores that fare alike in repair. */
interface CoreState {
  chance: number;
  /** Shared lanes that would save it; Infinity if none can. */
  need: number;
  /** Dead main lanes. Without a helper, only whether there are any. */
  dead: number;
  /** Good spare lanes. Without a helper, 0. */
  spare: number;
}

/**
 * The chances of [cores lost, cores repaired, helper cores, helper lanes] for one cluster. The cores are dealt into
 * states one state at a time, in the order in which shared lanes are handed out.
 */
export function clusterOutcomes(cluster: Cluster, { cutoff, limit, meter }: Pruning): Tally {
  const { size, lanes, lane, helper } = cluster;
  const { states, dropped } = coreStates(cluster, cutoff / size, meter.spend.bind(meter));

  // A key is [cores not yet dealt, shared lanes left, cores lost, cores repaired, spare lanes unused].
  let dealt = new Tally(5);
  const kept = Math.exp(size * Math.log1p(-Math.min(1, dropped)));
  binomialDistribution(lanes.shared, lane.dead, lane.good, lanes.shared).forEach((chance, dead) => {
    if (states.length > 0 && kept * chance >= cutoff) dealt.add([size, lanes.shared - dead, 0, 0, 0], kept * chance);
  });

  const later = states.map(() => 0);
  for (let index = states.length - 2; index >= 0; index--) later[index] = later[index + 1] + states[index + 1].chance;
  const next = [0, 0, 0, 0, 0];
  states.forEach(({ chance: own, need, dead, spare }, index) => {
    const [before, after] = [dealt, new Tally(5)];
    const sharedMatters = helper || isNeedy(states.at(index + 1));
    const countsByWaiting = new Map<number, number[]>();
    before.forEach(([waiting, shared, lost, repaired, unused], chance) => {
      const deal = (count: number, joint: number) => {
        const working = need === 0 ? count : Math.min(count, Math.floor(shared / need));
        const borrowed = working === 0 ? 0 : working * need;
        next[0] = waiting - count;
        next[1] = sharedMatters ? shared - borrowed : 0;
        next[2] = lost + count - working;
        next[3] = repaired + (dead > 0 ? working : 0);
        next[4] = helper ? unused + count * spare + borrowed - working * dead : 0;
        if (next[2] <= limit) after.add(next, joint);
        meter.spend(TALLY_WORK);
      };
      if (waiting === 0 || later[index] === 0) return deal(waiting, chance);
      const total = own + later[index];
      const counts =
        countsByWaiting.get(waiting) ?? binomialDistribution(waiting, own / total, later[index] / total, waiting);
      countsByWaiting.set(waiting, counts);
      meter.spend(10 + counts.length);
      for (let count = 0; count < counts.length; count++) {
        if (chance * counts[count] >= cutoff) deal(count, chance * counts[count]);
      }
    });
    meter.spend(200);
    dealt = after;
  });

  const outcomes = new Tally(4);
  dealt.forEach(([, shared, lost, repaired, unused], chance) => {
    const running = helper ? helperWidth(shared + unused) : 0;
    outcomes.add([lost, repaired, Math.sign(running), running], chance);
  });
  return outcomes;
}

/** A helper runs the largest power of two of its free lanes. */
export const helperWidth = (free: number): number => (free < 1 ? 0 : 2 ** Math.floor(Math.log2(free + 0.5)));

const isNeedy = (state?: CoreState) => state !== undefined && state.need > 0 && state.need < Infinity;

/** Needy states come first, by need and then by dead lanes. The likeliest of the rest is last, and takes all that wait. */
function coreStates({ lanes, body, lane, helper }: Cluster, cutoff: number, spend: (units: number) => void) {
  const deadMain = binomialDistribution(lanes.main, lane.dead, lane.good, lanes.main);
  const deadSpare = binomialDistribution(lanes.spare, lane.dead, lane.good, lanes.spare);
  spend(200 + 20 * deadMain.length * deadSpare.length);
  const merged = new Tally(3);
  deadSpare.forEach((spareChance, deadSpares) => {
    const good = lanes.spare - deadSpares;
    const spare = helper ? good : 0;
    merged.add([HOPELESS, 0, spare], spareChance * body.dead);
    deadMain.forEach((mainChance, dead) => {
      const need = Math.max(0, dead - good);
      const key = need > lanes.shared ? [HOPELESS, 0, spare] : [need, helper ? dead : Math.sign(dead), spare];
      merged.add(key, spareChance * body.good * mainChance);
    });
  });
  const all = merged.ranked().map(({ key: [need, dead, spare], chance }): CoreState => {
    return { chance, need: need === HOPELESS ? Infinity : need, dead, spare };
  });
  const likely = all.filter(({ chance }) => chance >= cutoff && chance > 0);
  const needy = likely.filter(isNeedy).sort((a, b) => a.need - b.need || a.dead - b.dead);
  const states = [...needy, ...likely.filter((state) => !isNeedy(state)).reverse()];
  return { states, dropped: sumOf(all.slice(likely.length), ({ chance }) => chance) };
}

const HOPELESS = -1;
