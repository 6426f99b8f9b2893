// What a given number of defects on a network does. That is the same at every density, since each falls by area.
import type { ByPart, TolerantNetwork } from '../design';
import { routerCount } from '../../network/topology/topology';
import { sum, upTo } from '../../math/numbers';
import { drawBelow, seededRandom, weightedChooser } from '../../math/random';
import type { WorkMeter } from '../../math/work';
import { judgeFor, type Occupancy } from './damage';
import { cutOffOf, type CutOff, type Occupant } from './occupants';

export interface Cuts {
  /** Each way of losing units that the spares cover, with its chance by the number of defects. */
  cuts: { cutOff: ByPart<CutOff>; chances: number[] }[];
  /** Chances for no defect and for one are exact. Those for more come from this many samples. */
  samples: number;
}

const SAMPLES = { least: 100, most: 4000, work: 3e7 };

/** More than `mostDefects` count as fatal. */
export function cutsOf(tolerant: TolerantNetwork, occupants: Occupant[], mostDefects: number, meter: WorkMeter): Cuts {
  const { areas } = tolerant;
  const occupancy = occupancyOf(tolerant, occupants);
  const judge = judgeFor(tolerant.network, occupancy, meter);
  const cuts = new Map<string, Cuts['cuts'][number]>();
  const cutOffBy = (lost: number[]) =>
    occupants.map((occupant, index) => {
      const own = lost.map((unit) => occupancy.units[unit]).filter(({ part }) => part === index);
      return [
        occupant.id,
        cutOffOf(
          occupant,
          own.map(({ number }) => number),
        ),
      ] as const;
    });
  const record = (lost: number[] | undefined, defects: number, chance: number) => {
    if (!lost) return;
    const cutOff = Object.fromEntries(cutOffBy(lost));
    const key = JSON.stringify(cutOff);
    const cut = cuts.get(key) ?? { cutOff, chances: new Array<number>(mostDefects + 1).fill(0) };
    cuts.set(key, cut);
    cut.chances[defects] += chance;
  };
  const dead = new Uint8Array(areas.length);
  record(judge(dead), 0, 1);
  if (mostDefects === 0) return { cuts: [...cuts.values()], samples: 0 };

  const total = sum(areas);
  const alone = areas.map((area, element) =>
    area > 0 ? judge(dead.fill(0).fill(1, element, element + 1)) : undefined,
  );
  alone.forEach((cutOff, element) => record(cutOff, 1, areas[element] / total));

  // Each sample takes one defect after another until it is lost, since no further defect can save it.
  const random = seededRandom(1);
  const elementAt = weightedChooser(areas);
  const start = meter.spent;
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
    cutOff,
    chances: chances.map((chance, defects) => (defects < 2 ? chance : chance / samples)),
  }));
  return { cuts: scaled, samples };
}

/** Cores fill the live routers in order, part after part. Any that find no place start again at the first. */
function occupancyOf({ network, places }: TolerantNetwork, occupants: Occupant[]): Occupancy {
  const routers = upTo(routerCount(network.shape));
  const seats = routers.flatMap((router) =>
    network.deadRouters.includes(router) ? [] : upTo(places[router]).fill(router),
  );
  const units = occupants.flatMap(({ built }, part) => upTo(built).map((number) => ({ part, number })));
  const unitsAt = routers.map((): number[] => []);
  let place = 0;
  units.forEach(({ part }, unit) => {
    for (let core = 0; core < Math.min(occupants[part].coresEach, seats.length); core++) {
      const here = unitsAt[seats[(place + core) % seats.length]];
      if (here.at(-1) !== unit) here.push(unit);
    }
    place += occupants[part].coresEach;
  });
  return { units, unitsAt, spares: occupants.map(({ spares }) => spares) };
}
