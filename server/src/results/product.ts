// The results of the kinds that describe what is sold. Money is in USD.

/** The one-off cost (NRE) that each working unit bears. */
export interface VolumeCosts {
  /** For cores and blocks, for layouts and masks, and for carriers. */
  moduleNrePerUnit: number;
  chipNrePerUnit: number;
  packageNrePerUnit: number;
  nrePerUnit: number;
  /** The cost and the NRE together. */
  totalCost: number;
}

/** Those of `VolumeCosts` need a `volume`. */
export interface ProductResult extends Partial<VolumeCosts> {
  kind: 'product';
  /** That of its last carrier, in mm². */
  area: number;
  /** The share of assemblies that pass its tests. */
  yield: number;
  /** The share of shipped units that work. */
  quality: number;
  /** Of each shipped unit, and of each working one. */
  shippedCost: number;
  cost: number;
  /** These four add up to `cost`. */
  dieCost: number;
  componentCost: number;
  packageCost: number;
  testCost: number;
  /** What `cost` would fall by if nothing ever failed. */
  scrapCost: number;
  /** The whole one-off cost of its designs. */
  nre: number;
}

export interface FamilyResult {
  kind: 'family';
  /** The one-off cost of all its designs, each counted once. */
  nre: number;
  /** By the name of each product. */
  products: Record<string, VolumeCosts>;
}
