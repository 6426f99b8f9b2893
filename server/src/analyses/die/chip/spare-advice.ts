import { dieArea } from '../../../engine/die/area';
import { networkOf } from '../../../engine/die/parts';
import { spareKindsOf, withSpares, type Allocation, type SpareKind } from '../../../engine/die/spares/allocation';
import type { Block } from '../../../language/block';
import type { Finding } from '../../../language/diagnostics';
import { showChange, showMoney, showNumber } from '../../../language/display';
import { setProperties, type Settings } from '../../../language/edits';
import type { Fix } from '../../../syntax/text';
import type { Context, Lens } from '../../analysis';
import { textOf, type Chip } from './chip';
import { coresSchema } from './schema';
import { searchLimitsOf } from './spare-range';
import { spareSearchTask, type Objective, type SpareAdvice, type SpareOption } from './spare-search';
import { describeBlockSpares, describeSpares } from './spare-words';
import { studyOf } from './study';
import { showPerCost, unitOf } from './workloads';

export interface Advice {
  findings: Finding[];
  /** For each core set's lenses. */
  lens?: Lens;
  /** The result's `spareSearch`. */
  result?: { objective: Objective; best: number; bound: number; optimal: boolean };
}

const CORE_PROPERTIES = { units: 'spare_cores', lanes: 'spare_lanes', sharedLanes: 'shared_lanes' };

/** `revenue` is that of the chip as written: NaN if it has none, and undefined while it is worked out. */
export function adviseSpares(
  chip: Chip,
  context: Context,
  hasPerformance: boolean,
  revenue: number | undefined,
): Advice {
  const { block, design, cores, reticle, workloads } = chip;
  const limits = searchLimitsOf(chip);
  if (Object.values(limits.sparing).flat().length === 0) return { findings: [] };
  const objective = cores.size > 0 ? block.get('optimize') : 'cost';
  if (objective !== 'cost' && (!hasPerformance || workloads.some(({ table, stretch }) => table ?? stretch))) {
    return { findings: [], lens: { id: 'advice', text: 'spares not searched: that needs the E[P] of other designs' } };
  }
  const question = {
    ...studyOf(chip, objective === 'cost' ? [] : ['workloads']),
    ...limits,
    objective,
    effort: context.effort,
    leastGain: context.leastGain,
  };
  const outcome = context.compute(spareSearchTask, question);
  if (!outcome.done || revenue === undefined) {
    const progress = outcome.done ? undefined : outcome.progress && `searching spares… ${outcome.progress} so far`;
    return { findings: [], lens: { id: 'advice', progress, waiting: 'searching spares…' } };
  }

  const advice = outcome.value;
  const { written, options, proven, bound } = advice;
  const best = options.at(0);
  const value = (best ?? written).value;
  const result =
    Number.isFinite(value) && Number.isFinite(bound) ? { objective, best: value, bound, optimal: proven } : undefined;
  if (!best) {
    const text = proven
      ? `no other ${[...cores.values()].some((own) => own.sets('sparing')) ? 'allowed ' : ''}spares gain ${showNumber(100 * context.leastGain)} %`
      : 'no better spares found (search cut short)';
    return {
      findings: [],
      lens: { id: 'advice', text: dieArea(design) > reticle ? `${text} within the reticle` : text },
      result,
    };
  }
  const show = (amount: number) => (objective === 'cost' ? showMoney(amount) : showPerCost(amount, unitOf(workloads)));
  const finding = findingOf(chip, advice, revenue, objective, show);
  const gain = Number.isFinite(best.value / written.value + written.value)
    ? ` (${showChange(written.value, best.value)})`
    : '';
  const [superlative, comparative] = objective === 'cost' ? ['cheapest', 'cheaper'] : ['best', 'better'];
  const text = `${proven ? superlative : comparative} spares: ${show(best.value)}${gain}`;
  return { findings: [finding], lens: { id: 'advice', text, fixesAt: finding.span.start }, result };
}

function findingOf(
  chip: Chip,
  advice: SpareAdvice,
  earning: number,
  objective: Objective,
  show: (value: number) => string,
): Finding {
  const { written, options, proven, bound } = advice;
  const effect = ({ value, revenue }: SpareOption) => {
    const label = objective === 'cost' ? '' : 'E[P]/C ';
    const earned = earning > 0 && revenue >= 0 ? `, revenue ${showChange(earning, revenue)}` : '';
    if (!(written.value > 0 && written.value < Infinity)) return label + show(value);
    return `${label}${show(written.value)} → ${show(value)} (${showChange(written.value, value)})${earned}`;
  };
  const fixes = options.map((option, index): Fix => {
    const changes = changesTo(chip, written.allocation, option.allocation);
    const title = `Use ${changes.map(({ words }) => words).join('; ')}: ${effect(option)}`;
    const edits = setProperties(
      chip.block,
      changes.map(({ part, settings }) => [part, settings]),
    );
    // Giving up revenue for a cheaper die takes judgement.
    return { title, edits, preferred: index === 0 && !(option.revenue < earning) };
  });

  const [best] = options;
  const changes = changesTo(chip, written.allocation, best.allocation);
  const aim = objective === 'cost' ? 'Cheaper' : 'Better';
  const limit = Number.isFinite(bound) ? `; none can pass ${show(bound)}` : '';
  const certainty = proven
    ? `Proven optimal${networkOf(chip.design)?.tolerance ? ' for the sampled network faults' : ''}.`
    : `Best found before the search's limit${limit}.`;
  const message = `${aim} with ${changes.map(({ words }) => words).join('; ')}: ${effect(best)}. ${certainty}`;
  return { code: 'spare-allocation', message, span: changes[0].part.place.span, fixes };
}

export function changesTo(
  chip: Chip,
  from: Allocation,
  to: Allocation,
): { part: Block; settings: Settings; words: string }[] {
  const changes = chip.design.parts.flatMap((own) => {
    const part = textOf(chip, own.id);
    const spares = to[own.id];
    const changed = spareKindsOf(own).filter((kind) => spares[kind] !== from[own.id][kind]);
    if (!part || changed.length === 0) return [];
    const keyOf = (kind: SpareKind) => (own.kind === 'cores' ? CORE_PROPERTIES[kind] : 'spares');
    const settings = Object.fromEntries(changed.map((kind) => [keyOf(kind), String(spares[kind])]));
    const words = own.kind === 'cores' ? describeSpares(withSpares(own, spares)) : describeBlockSpares(spares.units);
    return [{ part, settings, words }];
  });
  const obvious = changes.length === 1 && chip.cores.size === 1 && changes[0].part.is(coresSchema);
  return obvious ? changes : changes.map((change) => ({ ...change, words: `${change.words} in ${change.part.name}` }));
}
