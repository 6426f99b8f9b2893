import { ceilWithMargin, reaches } from '../../../engine/math/margins';
import { largest } from '../../../engine/math/numbers';
import { MOST_CONFLICTS, type Score } from '../../../engine/network/mapping/score';
import { isAdaptive } from '../../../engine/network/routing/routing';
import type { Block } from '../../../language/block';
import type { Finding } from '../../../language/diagnostics';
import { BANDWIDTH } from '../../../language/dimension';
import { showChange, showCount, showNumber, showQuantity } from '../../../language/display';
import { addBlock, addItems, keyText, propertyIn, setProperties, stringText } from '../../../language/edits';
import { replace, spanOf, type Edit, type Fix, type Span } from '../../../syntax/text';
import { MEGABYTE } from '../../results';
import { showSome } from '../../words';
import { flowSpan, showFlow, type App, type AppFlow } from '../app';
import { showLink, showRouter } from '../noc/model';
import type { PlacedApp } from './placed-app';
import { pinSchema, pinsOf, type MappingBlock } from './schema';

const MOST_LISTED = 10;

export const showRate = (megabytes: number): string => showQuantity(megabytes * MEGABYTE, BANDWIDTH, 4);

/** What a block's findings about flows need of it. */
interface WithApp {
  block: Pick<MappingBlock, 'file' | 'name'> & { spanOf(key: 'app'): Span };
  app: App;
}

/** Its edge if that is in the block's file; else the block's `app`. */
export const spanOfFlow = ({ block, app }: WithApp, flow: AppFlow): Span =>
  flowSpan(block, app, flow) ?? block.spanOf('app');

export function conflictFindings(placed: PlacedApp): Finding[] {
  const { noc, conflicts } = placed;
  const show = (channel: { from: number; to: number }) => showLink(noc, { ...channel, twoWay: false });
  return priorityFindings(placed, conflicts, show, isAdaptive(noc.network.routing) ? 'can share' : 'share');
}

export function priorityFindings(
  owner: WithApp,
  conflicts: Score['conflicts'],
  show: (channel: { from: number; to: number }) => string,
  verb = 'share',
): Finding[] {
  const { block, app } = owner;
  return conflicts.slice(0, MOST_LISTED).map(({ flows, shared }, rank) => {
    const [first, second] = flows.map((flow) => app.flows[flow]);
    const links = `${shared.length > 1 ? 'links' : 'link'} ${showSome(shared.map(show), shared.length, 3)}`;
    const others = conflicts.length - MOST_LISTED;
    const more =
      rank === MOST_LISTED - 1 && others > 0
        ? ` ${conflicts.length === MOST_CONFLICTS ? 'At least ' : ''}${showCount(others, 'more pair meets', 'more pairs meet')}.`
        : '';
    const message = `In ${block.name}, the priority flows ${showFlow(app, first)} and ${showFlow(app, second)} ${verb} ${links}.${more}`;
    return { code: 'priority-conflict', message, span: spanOfFlow(owner, second) };
  });
}

export function limitFindings(placed: PlacedApp): Finding[] {
  const { block, app, noc, hops, routers } = placed;
  const here = (other: Block) => other.file === block.file;
  const flows = app.flows.flatMap((flow, index): Finding[] => {
    const ends = () =>
      `In ${block.name}, ${showFlow(app, flow)} goes from ${showRouter(noc, routers[flow.from])} to ${showRouter(noc, routers[flow.to])}`;
    if (hops[index] < 0)
      return [
        {
          code: 'unreachable',
          message: `${ends()}, which has no route. The cost leaves it out.`,
          span: spanOfFlow(placed, flow),
        },
      ];
    if (hops[index] <= (flow.maxHops ?? Infinity)) return [];
    return [
      {
        code: 'too-many-hops',
        message: `${ends()}: ${showCount(hops[index], 'hop')}, where ${flow.maxHops} is the limit.`,
        span: spanOfFlow(placed, flow),
      },
    ];
  });

  const overloaded = placed.channels.filter((channel) => channel.flows).sort((a, b) => b.load - a.load);
  const overloads = overloaded.slice(0, MOST_LISTED).map(({ from, to, link, load, flows: on = [] }, rank): Finding => {
    const { edge, bandwidth: own } = noc.links[link];
    const heaviest = on
      .map((flow) => app.flows[flow])
      .sort((a, b) => Number(b.priority) - Number(a.priority) || b.rate - a.rate);
    const named = showSome(
      heaviest.map(
        (flow) => `${showFlow(app, flow)} (${showRate(flow.rate / MEGABYTE)}${flow.priority ? ', priority' : ''})`,
      ),
    );
    const split = isAdaptive(noc.network.routing) ? ' Flows are split evenly over their routes.' : '';
    const more =
      rank === MOST_LISTED - 1 && overloaded.length > MOST_LISTED
        ? ` ${overloaded.length - MOST_LISTED} more links are overloaded.`
        : '';
    const capacity = showRate((own ?? noc.block.get('link_bandwidth') ?? 0) / MEGABYTE);
    const message = `In ${block.name}, link ${showLink(noc, { from, to, twoWay: false })} has ${capacity} but carries ${showRate(load)}: ${named}.${split}${more}`;

    // The usual bandwidth is raised for all the links that have it, so that one fix serves.
    const sharing = overloaded.filter((other) =>
      own === undefined ? noc.links[other.link].bandwidth === undefined : other.link === link,
    );
    const needed = roundedUp(largest(sharing.map((other) => other.load)));
    const value =
      own !== undefined && edge?.own
        ? (edge.node.value ?? (edge.node.body && propertyIn(edge.node.body, 'bandwidth')?.value))
        : undefined;
    if (!here(noc.block) || (own !== undefined && !value))
      return { code: 'link-overload', message, span: block.spanOf('noc') };
    const edits = value
      ? [replace(value, needed)]
      : setProperties(noc.block, [[noc.block, { link_bandwidth: needed }]]);
    const fix = {
      title: `Raise ${value ? "the link's bandwidth" : 'link_bandwidth'} to ${needed}`,
      edits,
      preferred: true,
    };
    return { code: 'link-overload', message, span: spanOf(value ?? noc.block.spanOf('link_bandwidth')), fixes: [fix] };
  });
  return [...flows.slice(0, 10 * MOST_LISTED), ...overloads];
}

/** As it would be written, with three digits. */
export function roundedUp(megabytes: number): string {
  const [amount, unit] = megabytes >= 1000 ? [megabytes / 1000, 'GB/s'] : [megabytes, 'MB/s'];
  const step = 10 ** (Math.floor(Math.log10(amount)) - 2);
  return `${Number((ceilWithMargin(amount / step) * step).toPrecision(4))} ${unit}`;
}

export function betterMapping(hand: PlacedApp, found: PlacedApp, optimal: boolean): Finding[] {
  const mends = found.violations < hand.violations;
  // The search does not weigh priority flows, so pins may be there to keep them apart.
  const harms = found.violations > hand.violations || found.conflicts.length > hand.conflicts.length;
  if (!mends && (harms || reaches(found.cost, hand.cost))) return [];
  const change = hand.cost > 0 && found.cost > 0 ? ` (${showChange(hand.cost, found.cost)})` : '';
  const limits = mends ? `, broken limits ${hand.violations} → ${found.violations}` : '';
  const effect = `cost ${showNumber(hand.cost, 4)} → ${showNumber(found.cost, 4)} MB/s × hops${change}${limits}`;
  const span = (hand.block.children(pinSchema).at(0) ?? hand.block).place.span;
  const message = `Another placement is better: ${effect}. ${optimal ? 'Proven optimal.' : 'The best found.'}`;
  return [
    {
      code: 'better-mapping',
      message,
      span,
      fixes: [{ title: `Move the pins: ${effect}`, edits: pinEdits(found), preferred: true }],
    },
  ];
}

export const pinAction = (placed: PlacedApp): Fix => ({
  title: 'Write this placement as pins',
  edits: pinEdits(placed),
});

/** Changes the pins that differ, and adds those that are missing. */
function pinEdits({ block, app, noc, routers }: PlacedApp): Edit[] {
  const { text } = block.file.tree;
  const pins = new Map(pinsOf(block).map((pin) => [pin.task, pin]));
  const written = (router: number) => {
    const id = noc.ids[router];
    return typeof id === 'number' ? showRouter(noc, router) : stringText(id);
  };
  const edits: Edit[] = [];
  const added: string[] = [];
  routers.forEach((router, task) => {
    const pin = pins.get(task);
    if (pin?.router === router) return;
    if (pin?.node?.value) edits.push(replace(pin.node.value, written(router)));
    else added.push(`${keyText(app.tasks[task])}: ${written(router)}`);
  });
  if (added.length === 0) return edits;
  const own = block.children(pinSchema).find((pin) => pin.local);
  return [...edits, ...(own ? addItems(text, own.node.body, added) : addBlock(text, block.node.body, 'pin', added))];
}
