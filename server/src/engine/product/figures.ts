// From a catalogue to the figures of its products. Lenses, searches and explorations all get theirs here.
import { product as productOf, sumOf } from '../math/numbers';
import { SMALLEST_YIELD } from '../die/cost';
import type { WorkMeter } from '../math/work';
import { assembleAll, type Assembly } from './assembly';
import { productIn, type Catalogue } from './design';
import { shareNre, type DesignKind } from './one-off-cost';
import { scaleCosts, sumOfCosts } from './supply';

/** What each working unit bears, at its volume. */
export interface VolumeCosts {
  moduleNrePerUnit: number;
  chipNrePerUnit: number;
  packageNrePerUnit: number;
  nrePerUnit: number;
  totalCost: number;
}

export interface ProductFigures extends Partial<VolumeCosts> {
  /** Of the last carrier. */
  area: number;
  /** The share of assemblies that pass the product's tests. */
  yield: number;
  quality: number;
  shippedCost: number;
  /** Of one that works, so that a weaker test never looks free. Infinity if none does. */
  cost: number;
  dieCost: number;
  componentCost: number;
  packageCost: number;
  testCost: number;
  scrapCost: number;
  nre: number;
}

export function volumeCosts(cost: number, borne: Record<DesignKind, number>): VolumeCosts {
  const nrePerUnit = borne.module + borne.chip + borne.package;
  return {
    moduleNrePerUnit: borne.module,
    chipNrePerUnit: borne.chip,
    packageNrePerUnit: borne.package,
    nrePerUnit,
    totalCost: cost + nrePerUnit,
  };
}

export class ProductAppraisal {
  readonly assemblies: Assembly[];
  private readonly known = new Map<number, ProductFigures>();

  /** See `assembleAll` for `bound`. */
  constructor(
    readonly catalogue: Catalogue,
    meter: WorkMeter,
    bound = false,
  ) {
    this.assemblies = assembleAll(catalogue, meter, bound);
  }

  /** Of a product that bears its one-off cost alone. */
  figuresOf(product: number): ProductFigures {
    const figures = this.known.get(product) ?? this.workOut(product);
    this.known.set(product, figures);
    return figures;
  }

  fits(product: number): boolean {
    return this.assemblies[product].steps.every((step) => step.fits);
  }

  /** The mean cost of some products, with NRE for those that have a volume. Unless all have one, they count alike. */
  meanCost(products: readonly number[]): number {
    const volumes = products.map((product) => productIn(this.catalogue, product).volume);
    const weightOf = (at: number) => (volumes.includes(undefined) ? 1 : (volumes[at] ?? 1));
    const total = sumOf(products, (product, at) => {
      const { cost, totalCost = cost } = this.figuresOf(product);
      return weightOf(at) * totalCost;
    });
    return total / sumOf(products, (_, at) => weightOf(at));
  }

  /** A figure by its key: the product's index, a space, and `fits` or a field of its figures. NaN if it has none. */
  figure(key: string): number {
    const [index, name] = key.split(' ');
    if (name === 'fits') return Number(this.fits(Number(index)));
    return this.figuresOf(Number(index))[name as keyof ProductFigures] ?? NaN;
  }

  private workOut(product: number): ProductFigures {
    const { supply, steps } = this.assemblies[product];
    const passed = productOf(steps.map(({ passRate }) => passRate));
    const costs = scaleCosts(supply.costs, 1 / supply.quality);
    const works = supply.quality * passed >= SMALLEST_YIELD && Number.isFinite(sumOfCosts(costs));
    const cost = works ? sumOfCosts(costs) : Infinity;
    const { nre, perUnit } = shareNre(this.catalogue, this.assemblies, [product]);
    return {
      area: supply.area,
      yield: passed,
      quality: supply.quality,
      shippedCost: sumOfCosts(supply.costs),
      cost,
      dieCost: costs.die,
      componentCost: costs.component,
      packageCost: costs.package,
      testCost: costs.test,
      scrapCost: Math.max(0, cost - sumOfCosts(supply.flawlessCosts)),
      nre,
      ...(productIn(this.catalogue, product).volume !== undefined && volumeCosts(cost, perUnit[0])),
    };
  }
}

export const figureKey = (product: number, name: string): string => `${product} ${name}`;

/** The volume at which two products cost the same in all, each with its own NRE. Undefined if one is always cheaper. */
export function breakEvenVolume(first: ProductFigures, second: ProductFigures): number | undefined {
  const volume = (first.nre - second.nre) / (second.cost - first.cost);
  return volume >= 1 && volume < Infinity ? volume : undefined;
}
