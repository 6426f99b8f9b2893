// Whether the spares would do better elsewhere, judged on the same sampled dies.
import {
  coresOf,
  SPARE_POSITIONS,
  type Floorplan,
  type SparePosition,
} from '../../../engine/faults/reconfiguration/floorplan';
import { gainOver, meanOver, objective, type DiePopulation } from '../../../engine/faults/reconfiguration/population';
import { NOISE_MARGIN } from '../../../engine/math/margins';
import type { Finding } from '../../../language/diagnostics';
import { showChange } from '../../../language/display';
import { setProperties } from '../../../language/edits';
import type { Context, Lens, Section } from '../../analysis';
import { INTERVALS, showEstimate } from '../../estimates';
import { floorplanAt, type ReconfigurationSetup } from './setup';
import { isMappedPhysically, solvePopulation } from './solve';
import { aimOf, FACTORS, factorsOf, measureOf, showFactor, type Factor } from './words';

interface PositionAdvice {
  findings: Finding[];
  details: Section[];
  /** While it is worked out, and where there is a better position. */
  lens?: Lens;
  better?: SparePosition;
}

interface PositionOption {
  position: SparePosition;
  population: DiePopulation;
}

const WHERE: Record<SparePosition, string> = { side: 'at the side', middle: 'in the middle', spread: 'spread out' };

export function advisePosition(setup: ReconfigurationSetup, written: DiePopulation, context: Context): PositionAdvice {
  const { block, floorplan } = setup;
  const remark = (line: string) => ({ findings: [], details: [{ lines: [line] }] });
  if (floorplan.spares.length === 0) return { findings: [], details: [] };
  if (isMappedPhysically(setup))
    return remark('Other positions of the spares are tried only for a mapping on a noc of the virtual size.');

  // Where any core may take any position, all that matters is which routers have one.
  const keyOf = (plan: Floorplan) => (block.get('mapping') ? [plan.home, plan.spares] : [coresOf(plan)]).join(';');
  const plans = SPARE_POSITIONS.map((position) => ({ position, plan: floorplanAt(setup, position) }));
  if (plans.every(({ plan }) => keyOf(plan) === keyOf(floorplan)))
    return remark('The position of the spares makes no difference: the same routers have cores, and any may be used.');

  const outcomes = plans.map(({ plan }) => solvePopulation(setup, context, plan));
  if (outcomes.some(({ done }) => !done))
    return { findings: [], details: [], lens: { id: 'advice', waiting: 'trying the spares elsewhere…' } };
  const options = outcomes.flatMap((outcome, index): PositionOption[] =>
    outcome.done && 'answer' in outcome.value ? [{ ...plans[index], population: outcome.value.answer }] : [],
  );
  const details = [comparison(setup, written, options)];

  const present = meanOver(written, objective).value;
  const better = options
    .map((option) => ({ ...option, gain: gainOver(written, option.population, objective) }))
    .filter(({ gain }) => gain.low > NOISE_MARGIN && gain.value >= context.leastGain * present)
    .sort((a, b) => b.gain.value - a.gain.value);
  if (better.length === 0) return { findings: [], details };
  const [{ position, gain }] = better;
  const finding = findingOf(setup, written, better);
  const text = `spares ${WHERE[position]}: ${FACTORS[aimOf(block)].short} ${showChange(present, present - gain.value)}`;
  return { findings: [finding], details, lens: { id: 'advice', text, fixesAt: finding.span.start }, better: position };
}

function findingOf({ block }: ReconfigurationSetup, written: DiePopulation, better: PositionOption[]): Finding {
  const change = (factor: Factor, { population }: PositionOption) => {
    const [from, to] = [written, population].map((one) => meanOver(one, measureOf(factor)).value);
    return `${FACTORS[factor].short} ${showFactor(from)} → ${showFactor(to)} (${showChange(from, to)})`;
  };
  const effect = (option: PositionOption) => `mean ${change(aimOf(block), option)}, ${change('df', option)}`;
  // χ is measured against each floorplan's own flawless die, so it does not show what that die loses.
  const stretches = ({ population }: PositionOption) => population.flawless.df > written.flawless.df + NOISE_MARGIN;
  const fixes = better.map((option, index) => ({
    title: `Use spares ${WHERE[option.position]}: ${effect(option)}`,
    edits: setProperties(block, [[block, { spares: option.position }]]),
    preferred: index === 0 && !stretches(option),
  }));
  const [best] = better;
  const price = stretches(best)
    ? ` But a die with no dead core then has a DF of ${showFactor(best.population.flawless.df)}, not ${showFactor(written.flawless.df)}.`
    : '';
  const message = `Spares ${WHERE[best.position]} do better on the same sampled dies: ${effect(best)}.${price}`;
  return { code: 'spare-position', message, span: block.spanOf('spares'), fixes };
}

function comparison({ block }: ReconfigurationSetup, written: DiePopulation, options: PositionOption[]): Section {
  const factors = factorsOf(block);
  const spares = block.get('spares');
  const all = [...(typeof spares === 'string' ? [] : [{ position: 'as listed', population: written }]), ...options];
  const rows = all.map(({ position, population }) => [
    position === spares ? `${position}, as written` : position,
    ...factors.map((factor) => showEstimate(meanOver(population, measureOf(factor)), showFactor)),
  ]);
  return {
    table: { columns: ['Spares', ...factors.map((factor) => `Mean ${FACTORS[factor].short}`)], rows },
    lines: [INTERVALS],
  };
}
