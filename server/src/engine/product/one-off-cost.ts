// The one-off cost (NRE) of designs, and how products share it (Feng and Ma, 2022).
import { sumOf } from '../math/numbers';
import type { Assembly } from './assembly';
import { copiesIn, productIn, type Catalogue } from './design';

export type DesignKind = 'module' | 'chip' | 'package';

/** By a key that is equal for the same design. */
export type DesignUses = Map<string, { kind: DesignKind; nre: number; copies: number }>;

/** Packages are the same if their areas agree to a µm². */
const AREA_DECIMALS = 6;

/** The designs in one product, with how many copies of each it builds. */
export function designsIn(catalogue: Catalogue, assemblies: Assembly[], product: number): DesignUses {
  const uses: DesignUses = new Map();
  const use = (kind: DesignKind, identity: string | number, nre: number, copies: number) => {
    const known = uses.get(`${kind} ${identity}`) ?? { nre: 0, copies: 0 };
    uses.set(`${kind} ${identity}`, { kind, nre: Math.max(nre, known.nre), copies: copies + known.copies });
  };
  copiesIn(catalogue, product).forEach((copies, index) => {
    const unit = catalogue[index];
    if (copies === 0) return;
    for (const { carrier, area, bare } of assemblies[index].steps) {
      const identity = `${carrier.key} ${area.toFixed(AREA_DECIMALS)} ${bare.layerFactor}`;
      use('package', identity, carrier.nre + carrier.areaNre * bare.layerFactor * area, copies);
    }
    if (unit.kind !== 'chip') return;
    use('chip', index, unit.nre + unit.areaNre * unit.die.area, copies);
    for (const module of unit.modules) use('module', module.key, module.nre, copies * module.copies);
  });
  return uses;
}

export interface SharedNre {
  /** Of all designs together. */
  nre: number;
  /** For each product, what one working unit bears. */
  perUnit: Record<DesignKind, number>[];
}

/** Every copy of a design bears the same part of its cost, whichever of these products it is in. Each has a volume. */
export function shareNre(catalogue: Catalogue, assemblies: Assembly[], products: number[]): SharedNre {
  const uses = products.map((product) => designsIn(catalogue, assemblies, product));
  const totals = new Map<string, { nre: number; made: number }>();
  uses.forEach((own, at) => {
    const { volume = 1 } = productIn(catalogue, products[at]);
    for (const [key, { nre, copies }] of own) {
      const known = totals.get(key) ?? { nre: 0, made: 0 };
      totals.set(key, { nre: Math.max(nre, known.nre), made: known.made + copies * volume });
    }
  });
  const perUnit = uses.map((own) => {
    const borne = { module: 0, chip: 0, package: 0 };
    for (const [key, { kind, copies }] of own) {
      const total = totals.get(key);
      if (total) borne[kind] += (total.nre * copies) / total.made;
    }
    return borne;
  });
  return { nre: sumOf([...totals.values()], ({ nre }) => nre), perUnit };
}
