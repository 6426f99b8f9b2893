// Other placements than the mapping's own: the fronts, and the edits that apply a point of them.
import { vulnerabilityIndex } from '../../../engine/faults/reliability/citrine-paths';
import { preferredAt, type TradeOff, type TradeOffPlacement } from '../../../engine/faults/reliability/trade-off';
import type { Estimate } from '../../../engine/math/probability/estimate';
import type { Mapping } from '../../../engine/network/mapping/problem';
import type { Finding } from '../../../language/diagnostics';
import { showChange, showFixed, showNumber } from '../../../language/display';
import { quote, type Fix } from '../../../syntax/text';
import type { Context, Outcome } from '../../analysis';
import type { Figure } from '../../figure';
import { heldPins } from '../../network/mapping/pinning';
import type { PlacedApp } from '../../network/mapping/placed-app';
import { search } from '../../network/mapping/placement';
import type { ReliabilityBlock } from './schema';
import { tradeOffTask } from './tasks';
import { showChance } from './words';

export interface PlacementChoices extends TradeOff {
  block: ReliabilityBlock;
  placed: PlacedApp;
  now: Estimate;
  /** The best for the block's `reliability_weight`, if it has one. */
  preferred?: TradeOffPlacement;
}

/** As in the mapping itself, pins on every task are searched past. So applying a point leaves the front as it was. */
export function choicesFor(
  block: ReliabilityBlock,
  placed: PlacedApp,
  mapping: { problem: Mapping; byHand: boolean },
  now: Estimate,
  context: Context,
): Outcome<PlacementChoices | undefined> {
  const failure = block.get('link_failure');
  const weight = block.get('reliability_weight');
  const problem = mapping.byHand ? { ...mapping.problem, pins: {} } : mapping.problem;
  const cheapest = search(placed.block, problem, context);
  if (!cheapest.done) return cheapest;
  const outcome = context.compute(tradeOffTask, {
    problem,
    start: cheapest.value.routers,
    failure,
    effort: context.effort,
  });
  if (!outcome.done) return outcome;
  if (!outcome.value?.byReliability.length) return { done: true, value: undefined };
  const own = { routers: placed.routers, cost: placed.cost, reliability: now };
  const preferred =
    weight === undefined ? undefined : preferredAt(weight, [own, ...outcome.value.byReliability], problem, failure);
  return { done: true, value: { ...outcome.value, block, placed, now, preferred } };
}

export const isOwn = ({ placed }: PlacementChoices, { routers }: TradeOffPlacement): boolean =>
  routers.every((router, task) => router === placed.routers[task]);

export function effectOf({ placed }: PlacementChoices, { cost, reliability }: TradeOffPlacement): string {
  const change = placed.cost > 0 && cost > 0 ? showChange(placed.cost, cost) : `${showNumber(cost, 4)} MB/s × hops`;
  return `${showChance(reliability)} for cost ${change}`;
}

/** Nothing where the mapping is in another file, or is placed so already. */
export function fixFor(choices: PlacementChoices, candidate: TradeOffPlacement): Fix[] {
  const { block, placed } = choices;
  if (placed.block.file !== block.file || isOwn(choices, candidate)) return [];
  const edits = heldPins({ ...placed, routers: candidate.routers }, candidate.cost > choices.byReliability[0].cost);
  return [
    { title: `Pin the tasks of ${quote(placed.block.name)}: reliability ${effectOf(choices, candidate)}`, edits },
  ];
}

export function weightFindings(choices: PlacementChoices): Finding[] {
  const { block, preferred, now } = choices;
  if (!preferred || isOwn(choices, preferred)) return [];
  const message = `Another placement suits this weight better: reliability ${showChance(now)} → ${effectOf(choices, preferred)}. It is the best found.`;
  const fixes = fixFor(choices, preferred).map((fix) => ({ ...fix, preferred: true }));
  return [{ code: 'safer-mapping', message, span: block.spanOf('reliability_weight'), fixes }];
}

export function frontFigures(choices: PlacementChoices, robustness: number | undefined): Figure[] {
  const { placed, now, byReliability, byRobustness } = choices;
  const figure = (
    title: string,
    label: string,
    front: TradeOffPlacement[],
    own: number | undefined,
    valueOf: (one: TradeOffPlacement) => number,
    log = false,
  ): Figure => {
    const points = front.map((one) => {
      const edits = fixFor(choices, one).at(0)?.edits;
      const index =
        one.robustness === undefined ? '' : `, vulnerability ${showFixed(vulnerabilityIndex(one.robustness))}`;
      return { x: one.cost, y: valueOf(one), tip: `${effectOf(choices, one)}${index}`, action: edits && { edits } };
    });
    const current = own === undefined ? [] : [{ x: placed.cost, y: own, tip: `${placed.block.name} as it is` }];
    return {
      type: 'lines',
      title,
      caption: 'The best placements found. Energy rises in step with cost. Click a point to pin it.',
      x: { label: 'Cost (MB/s × hops)' },
      y: { label, log },
      series: [
        { name: 'as written', points: current },
        { name: 'front', points },
      ],
    };
  };
  return [
    figure(
      'Reliability against cost',
      'All flows keep a path (%)',
      byReliability,
      100 * now.value,
      ({ reliability }) => 100 * reliability.value,
    ),
    ...(byRobustness.length > 1
      ? [
          figure(
            'Vulnerability against cost',
            'Vulnerability index',
            byRobustness,
            robustness === undefined ? undefined : vulnerabilityIndex(robustness),
            (one) => vulnerabilityIndex(one.robustness ?? 0),
            true,
          ),
        ]
      : []),
  ];
}
