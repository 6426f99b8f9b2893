// What holds for a design as it is written, and so must hold for any that is suggested in its place.
import { apply, conjunctsOf, meets, variablesOf, type Formula } from '../../math/formula/formula';
import { limitsOn } from '../../math/formula/intervals';
import { neverFalls } from '../../math/formula/monotony';
import type { Appraisal } from '../appraisal';
import { fitsArea } from '../area';
import { binConditions, flawlessDieMeets } from '../bins/binning';
import { EMPTY_SHARE } from '../bins/shares';
import type { ChipDesign } from '../design';
import { figureOf, needsInput } from '../figures';
import { coresBuiltIn } from '../parts';

export type LimitKind = 'reticle' | 'require' | 'temperature' | 'places' | 'bin' | 'base';

/** What a file asks of a chip, whether it holds now or not. */
export interface Demands {
  /** Conditions on the figures, by their names. */
  requirements: Formula[];
  reticle: number;
  /** For each product that holds the die and has a base: the figure that is 1 while its dies fit that. */
  fits?: { figure: string; isBase: boolean }[];
  /** Figures of those products that more spares never lower. */
  rising?: string[];
  /** For cores, on the network. */
  places: number;
  /** In K. It binds only a study that has power. */
  maxTemperature: number;
}

export const NO_DEMANDS: Demands = { requirements: [], reticle: Infinity, places: Infinity, maxTemperature: Infinity };

export interface Limit {
  kind: LimitKind;
  holds(design: Appraisal): boolean;
  /** No larger die keeps it. */
  largestArea?: number;
  /** Where it fails, it fails with more spares too, or with fewer. */
  failsAlsoWith?: 'more' | 'fewer';
  /** It takes a model of power to judge, and `failsAlsoWith` is only a rule of thumb. */
  costly?: boolean;
}

/** The cheap ones come first. */
export function limitsOf(written: Appraisal, demands: Demands): Limit[] {
  const { requirements, reticle, places, maxTemperature, fits = [], rising = [] } = demands;
  const asked: Limit[] = [
    { kind: 'places', holds: ({ design }) => coresBuiltIn(design) <= places, failsAlsoWith: 'more' },
    ...binLimits(written),
    ...fits.map(({ figure, isBase }): Limit => ({
      kind: 'base',
      holds: (design) => figureOf(design, figure) === 1,
      failsAlsoWith: isBase ? undefined : 'more',
    })),
    ...requirements.flatMap(conjunctsOf).map((condition) => requirementLimit(condition, [...RISING, ...rising])),
  ];
  const limits: Limit[] = [
    // It binds even a die that is too large now, for which a smaller one is the only useful advice.
    { kind: 'reticle', holds: ({ area }) => fitsArea(area, reticle), largestArea: reticle },
    ...asked.filter((limit) => (limit.kind !== 'places' || places < Infinity) && limit.holds(written)),
    ...temperatureLimit(written, maxTemperature),
  ];
  return limits.toSorted((a, b) => Number(a.costly ?? false) - Number(b.costly ?? false));
}

export const keeps = (design: Appraisal, limits: Limit[]): boolean => limits.every((limit) => limit.holds(design));

/** The figures of a die that more spares never lower. */
const RISING = ['area', 'power', 'peak_temperature'];

function requirementLimit(condition: Formula, risingFigures: string[]): Limit {
  const figures = variablesOf(condition);
  const rising = figures.every((figure) => risingFigures.includes(figure));
  return {
    kind: 'require',
    holds: (design) => meets([condition], (figure) => figureOf(design, figure)),
    largestArea: limitsOn(condition, 'area')[1],
    failsAlsoWith: rising && neverFalls(apply('not', condition)) ? 'more' : undefined,
    costly: needsInput(figures, 'power'),
  };
}

/** A die that is too hot already may get no hotter. */
function temperatureLimit(written: Appraisal, maxTemperature: number): Limit[] {
  const peak = written.power?.peakTemperature;
  if (peak === undefined) return [];
  const holds = ({ power }: Appraisal) => (power?.peakTemperature ?? Infinity) <= Math.max(maxTemperature, peak);
  return [{ kind: 'temperature', holds, failsAlsoWith: 'more', costly: true }];
}

/** A bin that has dies must keep some. */
function binLimits({ study, sales }: Appraisal): Limit[] {
  return (study.bins ?? []).flatMap((bin, index): Limit[] => {
    const monotone = (design: ChipDesign) => binConditions(design, bin).flatMap(conjunctsOf).filter(neverFalls);
    const reachable: Limit = {
      kind: 'bin',
      holds: ({ design }) => flawlessDieMeets(design, monotone(design)),
      failsAlsoWith: 'fewer',
    };
    const filled: Limit = { kind: 'bin', holds: (design) => (design.sales?.shares[index] ?? 0) >= EMPTY_SHARE };
    return sales ? [reachable, filled] : [reachable];
  });
}
