// Products as plain data. Lengths are in mm, areas in mm² and money in USD. Nothing here has a name.
import type { DefectModel, Wafer } from '../die/design';
import type { DieFigures } from '../die/holders';

/** Units, each after all that it holds. They refer to each other by index, so one that is used twice stands once. */
export type Catalogue = CatalogueEntry[];

export type CatalogueEntry = ChipUnit | ComponentUnit | ProductUnit;

export interface Test {
  cost: number;
  /** The chance that it catches a bad unit. */
  coverage: number;
}

export interface ChipUnit {
  kind: 'chip';
  die: DieFigures;
  test: Test;
  modules: ModuleDesign[];
  /** The one-off cost of its layout and masks is `nre` + `areaNre` × area. */
  nre: number;
  areaNre: number;
}

/** The design of a core or a block. */
export interface ModuleDesign {
  /** Equal for the same design, in every chip of a catalogue. */
  key: number;
  nre: number;
  /** On one die, spares included. */
  copies: number;
}

/** One that is bought. */
export interface ComponentUnit {
  kind: 'component';
  price: number;
  area: number;
  quality: number;
}

export interface ProductUnit {
  kind: 'product';
  /** Its own carrier, then the one that this is on, and so on. */
  carriers: Carrier[];
  /** The chip that the others are stacked on. */
  base?: number;
  dieSets: DieSet[];
  test: Test;
  /** The working ones that are made. */
  volume?: number;
}

/** Like units in a product. */
export interface DieSet {
  unit: number;
  count: number;
  spares: number;
  /** Of one unit. They form groups of `pinGroup`, each with `sparePins` more. */
  pins: number;
  pinGroup: number;
  sparePins: number;
  /** Whether they lie within the carrier, as bridges do, and so take none of its area. */
  buried: boolean;
}

export type CarrierLayout = 'side_by_side' | 'stacked' | 'wafers';

export interface Carrier {
  /** Equal for the same carrier throughout a catalogue. */
  key: number;
  /** For one that is made on a wafer. */
  silicon?: { wafer: Wafer; defects: DefectModel; critical: number };
  layout: CarrierLayout;
  /** By how many of the steps its area exceeds. */
  layerFactors: number[];
  layerSteps: number[];
  areaFactor: number;
  spacing: number;
  margin: number;
  minArea: number;
  /** Both are per mm²: of the carrier, and of each chip on it. */
  areaCost: number;
  bumpCost: number;
  bondCost: number;
  bondYield: number;
  pinYield: number;
  bondDefectDensity: number;
  test: Test;
  nre: number;
  areaNre: number;
}

export const builtDies = ({ count, spares }: DieSet): number => count + spares;

export function productIn(catalogue: Catalogue, index: number): ProductUnit {
  const unit = catalogue[index];
  if (unit.kind !== 'product') throw new Error(`Unit ${index} is no product.`);
  return unit;
}

/** For each unit of the catalogue, how many go into one of this, spares included. */
export function copiesIn(catalogue: Catalogue, index: number): number[] {
  const copies = catalogue.map((_, at) => Number(at === index));
  for (let at = index; at >= 0; at--) {
    const unit = catalogue[at];
    if (unit.kind !== 'product' || copies[at] === 0) continue;
    if (unit.base !== undefined) copies[unit.base] += copies[at];
    for (const dieSet of unit.dieSets) copies[dieSet.unit] += copies[at] * builtDies(dieSet);
  }
  return copies;
}
