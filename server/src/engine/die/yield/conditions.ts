import { LRUCache } from 'lru-cache';
import { bisect, sumOf } from '../../math/numbers';
import { gammaRule, gaussRule, type QuadratureNode } from '../../math/probability/gauss-rule';
import { wafersOf, type DefectModel } from '../design';

/** A state of the process under which a die's parts fail independently. A result is a weighted sum over them. */
export interface Condition {
  weight: number;
  /** −ln of the chance that a part with this critical area survives. */
  hazard: (criticalArea: number) => number;
}

/** For a die whose areas have been replaced by their hazards. */
export const AREA_AS_HAZARD: Condition = { weight: 1, hazard: (area) => area };

/**
 * The conditions that give about 11 digits for every die of up to `area`, whatever its spares.
 *
 * With clustering over the die, one factor t scales the density. Any chance is then Σₙ cₙ · Poisson(n; λt) with
 * 0 ≤ cₙ ≤ 1. Where a die has few defects, one short Gauss rule is exact for every n that matters. Otherwise each
 * term is a bump of fixed width in √t, so panels of that width resolve the step that thousands of cores make.
 */
export function conditionsFor(defects: DefectModel, area: number): Condition[] {
  return wafersOf(defects).flatMap((wafers) =>
    conditionsAtOneDensity(wafers.defects, area).map((own) => ({ ...own, weight: wafers.weight * own.weight })),
  );
}

function conditionsAtOneDensity(defects: DefectModel, area: number): Condition[] {
  const { density, distribution, clustering, scope } = defects;
  if (scope === 'block' || distribution === 'poisson' || density === 0) {
    return [{ weight: 1, hazard: (criticalArea) => independentHazard(defects, density * criticalArea) }];
  }
  const expected = density * area;
  const nodes =
    distribution === 'murphy'
      ? triangularNodes(expected)
      : (fewDefectNodes(clustering, expected) ?? gammaNodes(clustering, expected));
  const total = sumOf(nodes, (node) => node.weight);
  return nodes
    .filter(({ weight }) => weight > 0)
    .map(({ point, weight }) => ({ weight: weight / total, hazard: (critical) => point * density * critical }));
}

const PANEL_NODES = 18;
/** In units of √(expected defects), where a Poisson term has a standard deviation of ½. */
const PANEL_WIDTH = 4;
/** Tails of the gamma distribution beyond e^−32 are left out. */
const TAIL_EXPONENT = 32;

const rules = new LRUCache<number, QuadratureNode[]>({
  max: 16,
  memoMethod: (power) => gaussRule(PANEL_NODES, power),
});

function independentHazard({ distribution, clustering }: DefectModel, expected: number): number {
  if (distribution === 'negative_binomial') return clustering * Math.log1p(expected / clustering);
  if (distribution === 'poisson') return expected;
  // Murphy (1964): ((1 − e^−x) / x)². Its series avoids 0 / 0 and keeps the digits of a small x.
  if (expected < 1e-3) return expected - expected ** 2 / 12 + expected ** 4 / 1440;
  return -2 * Math.log(-Math.expm1(-expected) / expected);
}

/** The dies with more defects than a short rule is exact for, as a share of those with none. */
const LARGEST_TAIL = 1e-13;
const MOST_SHORT_NODES = 32;

const shortRules = new LRUCache<string, QuadratureNode[]>({ max: 256 });

/**
 * t ~ Gamma(shape, mean 1). With e^−λt taken into that density, a Poisson term is a power of t, so m Gauss–Laguerre
 * nodes are exact for dies of fewer than 2m defects. Undefined if that needs too many.
 */
function fewDefectNodes(shape: number, expected: number): QuadratureNode[] | undefined {
  const size = nodesForDefects(shape, expected);
  if (size === undefined) return undefined;
  const key = `${size} ${shape}`;
  const rule = shortRules.get(key) ?? gammaRule(size, shape);
  shortRules.set(key, rule);
  return rule.map(({ point, weight }) => {
    const t = point / (shape + expected);
    return { point: t, weight: weight * Math.exp(expected * t) };
  });
}

function nodesForDefects(shape: number, expected: number): number | undefined {
  const lastRatio = expected / (shape + expected);
  // The negative binomial chance of so many defects, over that of none.
  let term = 1;
  for (let defects = 1; defects <= 2 * MOST_SHORT_NODES; defects++) {
    const ratio = (lastRatio * (shape + defects - 1)) / defects;
    term *= ratio;
    // No later ratio is larger, so a geometric series bounds the tail.
    const fall = Math.max(ratio, lastRatio);
    if (fall < 1 && term / (1 - fall) < LARGEST_TAIL) return Math.ceil(defects / 2);
  }
  return undefined;
}

/** t ~ Gamma(shape, mean 1), integrated over u = √((shape + expected) · t). */
function gammaNodes(shape: number, expected: number): QuadratureNode[] {
  const withinTails = (t: number) => shape * (t - 1 - Math.log(t)) < TAIL_EXPONENT;
  const scale = shape + expected;
  // The start follows the dies with no defect at all, so that a tiny yield keeps its digits too.
  const start = Math.sqrt(shape * bisect(1, 0, withinTails));
  const end = Math.sqrt(scale * bisect(1, 4 + (2 * TAIL_EXPONENT) / shape, withinTails));
  const nodes: QuadratureNode[] = [];
  for (let panel = Math.floor(start / PANEL_WIDTH); panel * PANEL_WIDTH < end; panel++) {
    // The density goes as u^(2·shape − 1), which is not smooth at 0; the first panel's rule takes that factor in.
    const power = panel === 0 ? 2 * shape - 1 : 0;
    for (const { point, weight } of rules.memo(power)) {
      const u = (panel + point) * PANEL_WIDTH;
      const t = (u * u) / scale;
      const logDensity = (shape - 0.5) * Math.log(t) - shape * (t - 1) - power * Math.log(point);
      if (u < end) nodes.push({ point: t, weight: weight * Math.exp(logDensity) });
    }
  }
  return nodes;
}

/** t triangular on 0..2, integrated over u = √t, apart on each side of the peak. */
function triangularNodes(expected: number): QuadratureNode[] {
  const side = (from: number, to: number) => {
    const panels = Math.ceil(((to - from) * Math.sqrt(1 + expected)) / PANEL_WIDTH);
    const width = (to - from) / panels;
    return Array.from({ length: panels }).flatMap((_, panel) =>
      rules.memo(0).map(({ point, weight }) => {
        const u = from + (panel + point) * width;
        return { point: u * u, weight: weight * width * u * Math.min(u * u, 2 - u * u) };
      }),
    );
  };
  return [...side(0, 1), ...side(1, Math.SQRT2)];
}
