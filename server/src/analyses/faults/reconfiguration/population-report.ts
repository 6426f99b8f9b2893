// The working dies of a chip, sampled.
import { meanOver, quantileOver, type DiePopulation } from '../../../engine/faults/reconfiguration/population';
import { sumOf } from '../../../engine/math/numbers';
import { showCount, showNumber, showPercent } from '../../../language/display';
import type { Context, Lens, Report, Section } from '../../analysis';
import type { ChipBlock } from '../../die/chip/schema';
import { INTERVALS, showAbout, showEstimate, withInterval } from '../../estimates';
import { distributionFigure, faultCountFigure, floorplanFigure, mapFigure } from './figures';
import type { ReconfigurationSetup } from './setup';
import type { ReconfigurationSolution } from './solve';
import { advisePosition } from './spare-position';
import { aimOf, FACTORS, factorsOf, measureOf, showFactor, showGrid, showWeights, type Factor } from './words';

/** The share of dies that the upper quantile covers. */
const MOST = 0.95;

export function reportPopulation(
  setup: ReconfigurationSetup,
  solved: ReconfigurationSolution<DiePopulation>,
  context: Context,
): Report {
  const { block } = setup;
  const { answer: population, application } = solved;
  const { shares, flawless, damaged, worst } = population;
  const mean = (factor: Factor) => meanOver(population, measureOf(factor));
  const optimal = [flawless, ...damaged].every((die) => die.optimal);
  const advice = advisePosition(setup, population, context);

  const [first, second]: Factor[] = application ? ['chi', 'df'] : ['df', 'um'];
  const headlines = [first, second].map((factor) => {
    const label = FACTORS[factor].short;
    const estimate = mean(factor);
    return { label: `mean ${label}`, value: estimate.value, shown: `${label} ${showAbout(estimate, showFactor)}` };
  });
  const certainty = damaged.length > 0 ? `${showNumber(damaged.length)} dies sampled` : 'no die has a dead core';
  const lenses: Lens[] = [
    { id: 'factors', text: `mean ${headlines.map(({ shown }) => shown).join(' · ')}`, headlines },
    advice.lens ?? { id: 'verdict', text: certainty },
  ];

  const upper = quantileOver(population, measureOf('df'), MOST);
  const means = factorsOf(block).flatMap((factor) => Object.entries(withInterval(factor, mean(factor)) ?? {}));
  const { faults, map, df, cf, um, chi } = worst;
  const result = {
    ...Object.fromEntries(means),
    ...withInterval('dfP95', upper),
    flawlessShare: shares[0],
    faultShares: shares,
    dies: damaged.length,
    optimal,
    worst: { faults, map, df, cf, um, chi },
    spares: setup.floorplan.spares,
    betterSpares: advice.better,
  };
  return {
    result,
    summary: {
      ...Object.fromEntries(
        factorsOf(block).map((factor) => [FACTORS[factor].short, showEstimate(mean(factor), showFactor)]),
      ),
      Certainty: certainty,
    },
    findings: advice.findings,
    notes: [{ block, lenses, details: () => [overview(setup, population, optimal, context), ...advice.details] }],
    figures: () =>
      Promise.resolve([
        floorplanFigure(setup, application),
        ...(damaged.length > 0
          ? [
              distributionFigure(population, first),
              faultCountFigure(population, first),
              mapFigure(setup, worst, `The sampled die with the worst ${FACTORS[aimOf(block)].short}`, application),
            ]
          : []),
      ]),
  };
}

function overview(
  { block, noc, virtual }: ReconfigurationSetup,
  population: DiePopulation,
  optimal: boolean,
  context: Context,
): Section {
  const { shares, flawless, damaged } = population;
  const chip = block.get('chip') as ChipBlock;
  const rows = factorsOf(block).map((factor) => {
    const measure = measureOf(factor);
    const estimates = [
      meanOver(population, measure),
      ...[0.5, MOST].map((share) => quantileOver(population, measure, share)),
    ];
    return [
      FACTORS[factor].short,
      ...estimates.map((one) => showEstimate(one, showFactor)),
      showFactor(measure(flawless)),
    ];
  });
  const method = block.get('method');
  const shorter = context.effort === 'live' && method !== 'rrcs' && method !== 'amd' && method !== 'greedy';
  const lines = [
    `DF is the mean hops to a virtual neighbour. ${showWeights(block)}`,
    `${showPercent(shares[0])} of working dies have no dead core, and the mean is ${showNumber(sumOf(shares, (share, lost) => share * lost))} dead.`,
    ...(damaged.length > 0
      ? [`Of the others, ${showCount(damaged.length, 'die')} are sampled.`, `${INTERVALS} More 'dies' narrow it.`]
      : []),
    optimal
      ? "Each die's map is proven optimal."
      : `The maps are ${method === 'best' ? 'the best found' : `by ${method}`}${shorter ? ", in a shorter search than a die with 'faults' gets, so the figures lean high" : ''}.`,
    ...(chip.get('noc_failure') === 'tolerated'
      ? ['Cores that a network fault cuts off count as dead. Detours round such faults are left out.']
      : []),
  ];
  return {
    title: `A virtual ${showGrid(virtual)} on the ${noc.title}, over the working dies of ${chip.name}`,
    table: { columns: ['', 'Mean', 'Median', '95th percentile', 'No dead core'], rows },
    lines,
  };
}
