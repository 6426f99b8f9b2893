// The closed forms of Markovskiy (2009, sections 4.2 to 4.5), as printed. They build a fraction of a spare, and take
// every die to work.
import type { DefectModel } from '../design';
import { bisect, firstWhere, leastBy, sumOf, upTo } from '../../math/numbers';
import type { Sizing } from './layout';

export interface Redundancy {
  /** r: the share of a core that is replicated. */
  share: number;
  /** R: the factor by which that share grows. */
  replication: number;
}

/** α. The thesis knows only the negative binomial, so another model gets the one with its variance. */
const clusteringOf = ({ distribution, clustering }: DefectModel) =>
  ({ negative_binomial: clustering, poisson: 1e12, murphy: 6 })[distribution];

/** Equation 4.1: the chance of exactly `count` defects. */
export function defectChance(defects: DefectModel, count: number, area: number): number {
  const alpha = clusteringOf(defects);
  const x = (area * defects.density) / alpha;
  const none = Math.exp(-alpha * Math.log1p(x));
  return upTo(count).reduce((chance, n) => (chance * (alpha + n) * x) / ((n + 1) * (1 + x)), none);
}

/** Equation 4.4, which is only the edge loss of the usual count. */
export const printedDieCount = ({ wafer }: Sizing, area: number): number =>
  (Math.PI * wafer.diameter) / Math.sqrt(2 * area);

/** The useful area of the best core. Infinity where there are no defects. */
export function optimalCoreArea({ defects, overhead }: Sizing): number {
  const density = defects.density;
  const alpha = clusteringOf(defects);
  const root = Math.sqrt((density * (1 + 1 / alpha)) ** 2 + (4 * density) / overhead);
  return (2 * (1 + (density * overhead) / alpha)) / (density * (1 - 1 / alpha) + root);
}

/** Equations 4.9 to 4.11: so many cores are built that `cores` work on average. */
export function sparedDie({ defects, usefulArea, overhead }: Sizing, cores: number): { built: number; area: number } {
  const coreArea = usefulArea / cores + overhead;
  const built = cores / defectChance(defects, 0, coreArea);
  return { built, area: built * coreArea };
}

export function optimalCores(sizing: Sizing): number {
  const ideal = sizing.usefulArea / optimalCoreArea(sizing);
  const near = [Math.floor, Math.ceil].map((round) =>
    Math.min(sizing.mostCores, Math.max(sizing.fewestCores, round(ideal))),
  );
  return leastBy(near, (cores) => sparedDie(sizing, cores).area);
}

/**
 * The die's area where a share of each core survives one defect. As printed, the yield counts the replication twice;
 * `corrected` takes the areas of equation 4.27.
 */
export function redundantArea(
  { defects, usefulArea, overhead }: Sizing,
  cores: number,
  { share, replication }: Redundancy,
  form: 'printed' | 'corrected' = 'printed',
): number {
  const useful = usefulArea / cores;
  const coreArea = useful * (1 - share + share * replication) + overhead;
  const [bare, protectedArea] =
    form === 'printed'
      ? [coreArea * (1 - share), coreArea * share * replication]
      : [useful * (1 - share) + overhead, useful * share * replication];
  const survives = sumOf([0, 1], (count) => defectChance(defects, count, protectedArea));
  return (cores * coreArea) / (defectChance(defects, 0, bare) * survives);
}

/** The share, in steps of 5 %, and the number of cores that make the printed area least. */
export function bestRedundancy(sizing: Sizing, replication: number): { share: number; cores: number; area: number } {
  const options = upTo(21).map((step) => leastRedundantArea(sizing, { share: step / 20, replication }));
  return leastBy(options, ({ area }) => area);
}

/** The replication below which protecting all of a core beats protecting none. */
export function breakEvenReplication(sizing: Sizing): number {
  const unprotected = leastRedundantArea(sizing, { share: 0, replication: 1 }).area;
  const most = unprotected / sizing.usefulArea;
  return bisect(1, most, (replication) => leastRedundantArea(sizing, { share: 1, replication }).area < unprotected);
}

function leastRedundantArea(sizing: Sizing, redundancy: Redundancy) {
  const areaOf = (cores: number) => redundantArea(sizing, cores, redundancy);
  const cores = valley(sizing.fewestCores, sizing.mostCores, areaOf);
  return { share: redundancy.share, cores, area: areaOf(cores) };
}

/** Equations 4.21 to 4.24: working devices × clock, on a die of the useful area. */
export function oversizingMerit({ defects, usefulArea, overhead }: Sizing, cores: number, factor: number): number {
  const critical = Math.max(0, usefulArea / cores - overhead) / (4 * factor ** 2);
  return (cores * defectChance(defects, 0, critical) * critical) / factor;
}

/** Over factors from 1 to 3, in steps of 0.05. */
export function bestOversizing(sizing: Sizing): { factor: number; cores: number; merit: number } {
  const most = Math.max(1, Math.floor(sizing.usefulArea / sizing.overhead));
  const options = upTo(41).map((step) => {
    const factor = 1 + step / 20;
    const cores = valley(1, Math.min(most, 2 ** 30), (count) => -oversizingMerit(sizing, count, factor));
    return { factor, cores, merit: oversizingMerit(sizing, cores, factor) };
  });
  return leastBy(options, ({ merit }) => -merit);
}

/** The whole number at which a function that falls and then rises is least. A yield of 0 counts as still falling. */
function valley(low: number, high: number, height: (at: number) => number): number {
  return firstWhere(low, high, (at) => {
    const here = height(at);
    return !(here === Infinity || height(at + 1) < here);
  });
}
