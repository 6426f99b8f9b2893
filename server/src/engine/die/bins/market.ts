// Sells dies so as to earn the most. It is a flow problem, which is solved by filling the most expensive bin first.
import { smallest, sum } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';

/** Dies that meet the same bins. */
export interface Lot {
  bins: number[];
  share: number;
}

export interface Demand {
  price: number;
  /** In the unit of the lots' shares. */
  most: number;
}

export interface LotSales {
  /** By bin, the share sold there. */
  sold: Map<number, number>;
  unsold: number;
}

/** At one price, the first bin is filled first. */
export function sell(lots: Lot[], demands: Demand[], meter: WorkMeter): LotSales[] {
  const sales = lots.map(({ share }): LotSales => ({ sold: new Map(), unsold: share }));
  const suppliers = demands.map((): LotSales[] => []);
  lots.forEach(({ bins }, lot) => bins.forEach((bin) => suppliers[bin].push(sales[lot])));
  const pathWork = 10 * sum(suppliers.map(({ length }) => length));
  meter.spend(pathWork);

  for (const bin of [...demands.keys()].sort((a, b) => demands[b].price - demands[a].price)) {
    let room = demands[bin].most;
    for (const lot of suppliers[bin]) room -= move([{ lot, to: bin }], room);
    for (let path; room > 0 && (path = pathInto(bin, suppliers)); meter.spend(pathWork)) room -= move(path, room);
  }
  return sales;
}

/** Some of a lot's dies go `to` a bin, `from` another or from those not sold. */
interface Move {
  lot: LotSales;
  to: number;
  from?: number;
}

/** Makes the moves for as many dies as all of them allow, up to `most`. Returns that share. */
function move(moves: Move[], most: number): number {
  const soldIn = (lot: LotSales, bin: number) => lot.sold.get(bin) ?? 0;
  const share = Math.min(
    most,
    smallest(moves.map(({ lot, from }) => (from === undefined ? lot.unsold : soldIn(lot, from)))),
  );
  if (share === 0) return 0;
  for (const { lot, to, from } of moves) {
    lot.sold.set(to, soldIn(lot, to) + share);
    if (from === undefined) lot.unsold -= share;
    else lot.sold.set(from, soldIn(lot, from) - share);
  }
  return share;
}

/** The shortest chain of moves that adds to a bin, and makes up for what it takes from each other one. */
function pathInto(target: number, suppliers: LotSales[][]): Move[] | undefined {
  const paths = new Map<number, Move[]>([[target, []]]);
  for (const [to, path] of paths) {
    for (const lot of suppliers[to]) {
      if (lot.unsold > 0) return [...path, { lot, to }];
      for (const [from, share] of lot.sold)
        if (share > 0 && !paths.has(from)) paths.set(from, [...path, { lot, to, from }]);
    }
  }
  return undefined;
}
