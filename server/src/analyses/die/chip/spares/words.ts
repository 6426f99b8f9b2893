import { builtCores, type CoreSet, type Die, type Part } from '../../../../engine/die/design';
import { pathTo, spareUnits, withPart } from '../../../../engine/die/parts';
import { NO_SPARES, sameSpares, sparesOf } from '../../../../engine/die/spares/allocation';
import { showCount, showList } from '../../../../language/display';

/** "1 spare core and 2 shared lanes per 2 cores", or "no spares". */
export function describeSpares(part: Part): string {
  if (part.kind !== 'cores') return part.spares === 0 ? 'no spares' : showCount(part.spares, 'spare');
  const { spareCores, spareLanes, sharedLanes, sharedBy } = part;
  const shared = showCount(sharedLanes, 'shared lane');
  const phrases = [
    spareCores > 0 && showCount(spareCores, 'spare core'),
    spareLanes > 0 && `${showCount(spareLanes, 'spare lane')} per core`,
    sharedLanes > 0 &&
      (sharedBy >= builtCores(part)
        ? `a pool of ${shared}`
        : `${shared} per ${sharedBy === 1 ? 'core' : `${sharedBy} cores`}`),
  ];
  return showList(phrases.filter((phrase) => phrase !== false)) || 'no spares';
}

export const hasSpares = (part: Part): boolean => !sameSpares(sparesOf(part), NO_SPARES);

/** Whether running a core set's spares would add anything. Those in spare units of its groups count too. */
export function canRunHot(die: Die, coreSet: CoreSet): boolean {
  const hasSpareCores = pathTo(withPart(die, coreSet), coreSet.id).some((part) => spareUnits(part) > 0);
  return hasSpareCores || (hasSpares(coreSet) && coreSet.host !== undefined);
}
