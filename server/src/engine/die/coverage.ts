// The combinations that the models do not cover. A spec that has one is refused, and no advice may lead to one.
import type { Bin } from './bins/binning';
import { hasLaneSpares, helperOf, type Die, type Part, type PartId } from './design';
import { builtUnits, coreSetsOf, coresInUnit, holdsCores, networkOf, partsIn, pathTo, spareUnits } from './parts';

export interface Gap {
  /**
   * `split group`: a network that tolerates faults would cut single cores off from a unit that has spare ones.
   * `hot cores`: a bin enables some units of a group, and which it picks would decide how many hot cores run.
   */
  kind: 'split group' | 'hot cores';
  part: PartId;
  /** For hot cores. */
  bin?: number;
}

export const gapIn = (die: Pick<Die, 'parts'>, bins: Bin[] = []): Gap | undefined =>
  splitGroup(die) ?? hotCoresInEnabledGroup(die, bins);

function splitGroup(die: Pick<Die, 'parts'>): Gap | undefined {
  const tolerance = networkOf(die)?.tolerance;
  if (!tolerance) return undefined;
  const places = tolerance.places.filter((_, router) => !tolerance.network.deadRouters.includes(router));
  let coresBefore = 0;
  for (const part of die.parts.filter(holdsCores)) {
    const cores = coresInUnit(part);
    const liesOnOneRouter = [coresBefore, ...places].every((count) => count % cores === 0);
    const hasSpareCores = part.kind === 'group' && partsIn(part).some((own) => holdsCores(own) && spareUnits(own) > 0);
    if (hasSpareCores && !liesOnOneRouter) return { kind: 'split group', part: part.id };
    coresBefore += cores * builtUnits(part);
  }
  return undefined;
}

function hotCoresInEnabledGroup(die: Pick<Die, 'parts'>, bins: Bin[]): Gap | undefined {
  for (const { id } of coreSetsOf(die).filter(({ mode }) => mode === 'hot')) {
    const path = pathTo(die, id);
    const bin = bins.findIndex(({ enabled }) => {
      const innermost = path.findLastIndex((part) => part.id in enabled);
      return innermost >= 0 && path.slice(innermost + 1).some(canAddCores);
    });
    if (bin >= 0) return { kind: 'hot cores', part: id, bin };
  }
  return undefined;
}

const canAddCores = (part: Part): boolean =>
  spareUnits(part) > 0 || (part.kind === 'cores' && helperOf(part) !== undefined && hasLaneSpares(part));
