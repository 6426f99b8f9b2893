import { builtCores, type CoreSet } from '../../../engine/die/design';
import { showCount, showList } from '../../../language/display';

/** "1 spare core and 2 shared lanes per 2 cores", or "no spares". */
export function describeSpares(coreSet: CoreSet): string {
  const { spareCores, spareLanes, sharedLanes, sharedBy } = coreSet;
  const shared = showCount(sharedLanes, 'shared lane');
  const phrases = [
    spareCores > 0 && showCount(spareCores, 'spare core'),
    spareLanes > 0 && `${showCount(spareLanes, 'spare lane')} per core`,
    sharedLanes > 0 &&
      (sharedBy >= builtCores(coreSet)
        ? `a pool of ${shared}`
        : `${shared} per ${sharedBy === 1 ? 'core' : `${sharedBy} cores`}`),
  ];
  return showList(phrases.filter((phrase) => phrase !== false)) || 'no spares';
}

export const describeBlockSpares = (spares: number): string =>
  spares === 0 ? 'no spares' : showCount(spares, 'spare');

export const hasSpares = (coreSet: CoreSet): boolean =>
  coreSet.spareCores + coreSet.spareLanes + coreSet.sharedLanes > 0;

/** Whether running the core set's spares would add anything. */
export const canRunHot = (coreSet: CoreSet): boolean =>
  coreSet.spareCores > 0 || (hasSpares(coreSet) && coreSet.host !== undefined);
