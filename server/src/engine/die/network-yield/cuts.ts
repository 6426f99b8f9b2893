// What a given number of defects on a network does. That is the same at every density, since each falls by area.
import { builtCores, type ByPart, type CoreSet, type TolerantNetwork } from '../design';
import { routerCount } from '../../network/topology/topology';
import { sum, upTo } from '../../math/numbers';
import { drawBelow, seededRandom, weightedChooser } from '../../math/random';
import type { WorkMeter } from '../../math/work';
import { judgeFor, type Occupancy } from './damage';

export interface Cuts {
  /** Each way of losing cores that the spares cover: how many in each core set, and its chance by the number of defects. */
  cuts: { cutOff: ByPart<number>; chances: number[] }[];
  /** Chances for no defect and for one are exact. Those for more come from this many samples. */
  samples: number;
}

const SAMPLES = { least: 100, most: 4000, work: 3e7 };

/** More than `mostDefects` count as fatal. */
export function cutsOf(tolerant: TolerantNetwork, coreSets: CoreSet[], mostDefects: number, meter: WorkMeter): Cuts {
  const { areas } = tolerant;
  const judge = judgeFor(tolerant.network, occupancyOf(tolerant, coreSets), meter);
  const cuts = new Map<string, { cutOff: number[]; chances: number[] }>();
  const byId = (counts: number[]) => Object.fromEntries(coreSets.map(({ id }, index) => [id, counts[index]]));
  const record = (cutOff: number[] | undefined, defects: number, chance: number) => {
    if (!cutOff) return;
    const cut = cuts.get(cutOff.join()) ?? { cutOff, chances: new Array<number>(mostDefects + 1).fill(0) };
    cuts.set(cutOff.join(), cut);
    cut.chances[defects] += chance;
  };
  const dead = new Uint8Array(areas.length);
  record(judge(dead), 0, 1);
  if (mostDefects === 0)
    return { cuts: [...cuts.values()].map((cut) => ({ ...cut, cutOff: byId(cut.cutOff) })), samples: 0 };

  const total = sum(areas);
  const alone = areas.map((area, element) =>
    area > 0 ? judge(dead.fill(0).fill(1, element, element + 1)) : undefined,
  );
  alone.forEach((cutOff, element) => record(cutOff, 1, areas[element] / total));

  // Each sample takes one defect after another until it is lost, since no further defect can save it.
  const [random, elementAt, start] = [seededRandom(1), weightedChooser(areas), meter.spent];
  let samples = 0;
  for (; samples < SAMPLES.least || (samples < SAMPLES.most && meter.spent - start < SAMPLES.work); samples++) {
    // Its own stream, so that a design with other spares meets the same defects.
    const next = seededRandom(drawBelow(2 ** 31, random));
    const first = elementAt(random());
    let cutOff = alone[first];
    dead.fill(0)[first] = 1;
    for (let defects = 2; cutOff && defects <= mostDefects; defects++) {
      const element = elementAt(next());
      meter.spend(100);
      if (!dead[element]) cutOff = alone[element] && judge(dead.fill(1, element, element + 1));
      record(cutOff, defects, 1);
    }
  }
  const scaled = [...cuts.values()].map(({ cutOff, chances }) => ({
    cutOff: byId(cutOff),
    chances: chances.map((chance, defects) => (defects < 2 ? chance : chance / samples)),
  }));
  return { cuts: scaled, samples };
}

/** Cores fill the live routers in order, core set after core set. Any that find no place start again at the first. */
function occupancyOf({ network, places }: TolerantNetwork, coreSets: CoreSet[]): Occupancy {
  const routers = upTo(routerCount(network.shape));
  const seats = routers.flatMap((router) =>
    network.deadRouters.includes(router) ? [] : upTo(places[router]).fill(router),
  );
  const cores = routers.map(() => coreSets.map(() => 0));
  let place = 0;
  coreSets.forEach((coreSet, index) => {
    for (let core = 0; core < builtCores(coreSet) && seats.length > 0; core++)
      cores[seats[place++ % seats.length]][index]++;
  });
  return { cores, spares: coreSets.map(({ spareCores }) => spareCores) };
}
