// One of several like chiplets that together do the work of a die.
import { dieArea } from '../die/area';
import type { Bin } from '../die/bins/binning';
import type { BlockPart, ChipDesign, Part, PartId } from '../die/design';
import { builtUnits, neededIn, spareUnits, subtreeOf, withoutSpares } from '../die/parts';
import { largest } from '../math/numbers';

/** What the links between chiplets add to each, as a share of its area without spares (Feng and Ma, 2022). */
export const INTERFACE_SHARE = 0.1;

export const INTERFACES: PartId = 'interfaces';

/** Whether a part is one unit that chiplets share by area, as a cache or a network is. */
export const isDivided = (part: Part): boolean =>
  (part.kind === 'block' || part.kind === 'network') && part.count === 1;

/** Areas are rounded to this many digits, so that the text that is written gives the same figures. */
const AREA_DIGITS = 6;

const rounded = (area: number) => Number(area.toPrecision(AREA_DIGITS));

/**
 * Together the chiplets have at least the working units that the die needs, and that any of its bins enables. The
 * network becomes a plain block. Undefined if a part with cores has fewer units than there are chiplets.
 */
export function chipletOf(design: ChipDesign, bins: Bin[], chiplets: number): ChipDesign | undefined {
  if (design.parts.some((part) => part.kind !== 'block' && part.kind !== 'network' && builtUnits(part) < chiplets))
    return undefined;
  const parts = design.parts.map((part): Part => {
    if (part.kind === 'network' || (part.kind === 'block' && isDivided(part))) {
      const { id, count, spares, critical, unitYield } = part;
      return { kind: 'block', id, count, spares, critical, unitYield, area: rounded(part.area / chiplets) };
    }
    const count = Math.ceil(neededUnits(design, part, bins) / chiplets);
    const spares = Math.ceil(spareUnits(part) / chiplets);
    return part.kind === 'cores' ? { ...part, count, spareCores: spares } : { ...part, count, spares };
  });
  if (chiplets === 1) return { ...design, parts };
  const area = rounded(INTERFACE_SHARE * dieArea(withoutSpares({ ...design, parts })));
  const interfaces: BlockPart = { kind: 'block', id: INTERFACES, area, count: 1, spares: 0, critical: 1 };
  return { ...design, parts: [...parts, interfaces] };
}

function neededUnits(design: ChipDesign, part: Part, bins: Bin[]): number {
  const forBins = subtreeOf(part).flatMap(({ id }) =>
    bins.map(({ enabled }) => Math.ceil(((enabled[id] ?? 0) * part.count) / neededIn(design, id))),
  );
  return largest([part.count, ...forBins]);
}
