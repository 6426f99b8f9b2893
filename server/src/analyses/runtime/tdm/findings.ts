import { justAbove } from '../../../engine/math/margins';
import { largest, sumOf } from '../../../engine/math/numbers';
import { TDM_LIMITS, type Overload } from '../../../engine/runtime/tdm/design';
import type { Finding } from '../../../language/diagnostics';
import { showCount, showNumber } from '../../../language/display';
import { propertyIn, setProperties } from '../../../language/edits';
import { replace, type Edit, type Fix } from '../../../syntax/text';
import { settingFix } from '../../fixes';
import { flowSpan } from '../../network/app/app';
import { changeOption, roundUp } from '../../network/guarantees/words';
import { showRate } from '../../network/mapping/findings';
import { showLink } from '../../network/noc/model';
import { MEGABYTE } from '../../results';
import { showSome } from '../../words';
import { demandOf, showDemand, type TdmAttempt } from './attempt';

const MOST_LISTED = 10;

/** Why there are no tables. */
export function refusals(attempt: TdmAttempt): Finding[] {
  const { block, design, traffic } = attempt;
  const span = block.spanOf(block.sets('demand') ? 'demand' : block.sets('app') ? 'app' : 'mapping');
  switch (design.outcome) {
    case 'tables':
      return [];
    case 'overfull':
      return [overfull(attempt, design)];
    case 'unroutable':
      return unroutable(attempt, design.demands);
    case 'cyclic': {
      const names = [...design.tasks, design.tasks[0]].map((task) => traffic.app?.tasks[task]);
      const cycle = (names.length > 8 ? [...names.slice(0, 7), '…'] : names).join(' → ');
      return [{ code: 'circular-reference', message: `These tasks wait for each other's messages: ${cycle}.`, span }];
    }
    case 'too large': {
      const message = `The tables would have ${showNumber(design.entries)} entries, and may have ${showNumber(TDM_LIMITS.entries)}. Take fewer slots, a wider flit or a faster clock.`;
      return [{ code: 'limit-exceeded', message, span }];
    }
  }
}

const showDemands = (attempt: TdmAttempt, demands: number[]) =>
  showSome(
    demands.slice(0, 4).map((demand) => showDemand(attempt, demand)),
    demands.length,
    4,
  );

function unroutable(attempt: TdmAttempt, found: { demand: number; hops?: number }[]): Finding[] {
  const {
    block,
    noc,
    traffic: { app },
  } = attempt;
  const cutOff = found.filter(({ hops }) => hops === undefined).map(({ demand }) => demand);
  if (cutOff.length > 0)
    return [
      {
        code: 'infeasible',
        message: `The ${noc.title} has no path for ${showDemands(attempt, cutOff)}.`,
        span: block.spanOf('noc'),
      },
    ];

  const fewest = new Map(found.map(({ demand, hops = 0 }) => [demand, hops]));
  const flows = app?.flows.map((flow, index) => ({ flow, demand: demandOf(attempt, index) })) ?? [];
  const own = flows.filter(({ flow, demand }) => (fewest.get(demand) ?? 0) > (flow.maxHops ?? Infinity));
  const findings = own.slice(0, MOST_LISTED).map(({ flow, demand }): Finding => {
    const hops = fewest.get(demand) ?? 0;
    return {
      code: 'infeasible',
      message: `In ${block.name}, ${showDemand(attempt, demand)} takes at least ${showCount(hops, 'hop')}, where ${flow.maxHops} is the limit.`,
      span: (app && flowSpan(block, app, flow)) ?? block.place.span,
      fixes: app && changeOption(block, app, [flow], 'max_hops', String(hops), `Allow it ${showCount(hops, 'hop')}`),
    };
  });
  const governed = app
    ? flows.filter(({ flow }) => flow.maxHops === undefined).map(({ demand }) => demand)
    : [...fewest.keys()];
  const hopsOf = (demand: number) => fewest.get(demand) ?? 0;
  const far = [...new Set(governed)]
    .filter((demand) => hopsOf(demand) > (block.get('max_hops') ?? Infinity))
    .sort((a, b) => hopsOf(b) - hopsOf(a));
  if (far.length === 0) return findings;
  const hops = hopsOf(far[0]);
  return findings.concat({
    code: 'infeasible',
    message: `No path is short enough for ${showDemands(attempt, far)}. The first takes ${showCount(hops, 'hop')}.`,
    span: block.spanOf('max_hops'),
    fixes: [settingFix(block, `Raise max_hops to ${hops}, the least that reaches`, { max_hops: String(hops) })],
  });
}

function overfull(attempt: TdmAttempt, found: Overload): Finding {
  const { block, noc, period, slotRate, bits } = attempt;
  const { proven, cut, demands, short, longerPeriod, bestFits } = found;
  const trackRate = period * slotRate;
  const bandwidthOf = (link: number) => (noc.links[link].bandwidth ?? noc.block.get('link_bandwidth') ?? 0) / MEGABYTE;
  const room = sumOf(cut, ({ link }) => Math.floor(justAbove(bandwidthOf(link) / trackRate)) * trackRate);
  const links = showSome(
    cut.slice(0, 4).map((channel) => showLink(noc, { ...channel, twoWay: false })),
    cut.length,
    4,
  );
  const message =
    `${proven ? 'No table keeps' : 'No table was found that keeps'} the links' bandwidths. In whole lanes of ${bits} bits, ` +
    `${cut.length > 1 ? `the cut of ${links}` : links} carries ${showRate(room)}, but ${showDemands(attempt, demands)} ` +
    `reserve${demands.length > 1 ? '' : 's'} ${showRate(slotRate * sumOf(cut, ({ load }) => load))} there.`;

  const needed = (some: typeof short) => `${roundUp(trackRate * largest(some.map(({ tracks }) => tracks)))} MB/s`;
  const usual = short.filter(({ link }) => noc.links[link].bandwidth === undefined);
  const special = [...new Set(short.map(({ link }) => link))].filter((link) => noc.links[link].bandwidth !== undefined);
  const edits = special.flatMap((link): Edit[] => {
    const { edge } = noc.links[link];
    const value = edge?.own
      ? (edge.node.value ?? (edge.node.body && propertyIn(edge.node.body, 'bandwidth')?.value))
      : undefined;
    return value ? [replace(value, needed(short.filter((channel) => channel.link === link)))] : [];
  });
  const fixes: Fix[] = [];
  if (bestFits) fixes.push(settingFix(block, 'Use method best, which fits', { method: 'best' }));
  if (longerPeriod)
    fixes.push(
      settingFix(block, `Take ${longerPeriod} slots, which round finely enough to fit`, {
        slots: String(longerPeriod),
      }),
    );
  if (noc.block.file === block.file && edits.length === special.length) {
    const own =
      special.length === 1
        ? `${showLink(noc, noc.links[special[0]])} to ${edits[0].text}`
        : `the bandwidths of ${special.length} links`;
    const what = [
      ...(usual.length > 0 ? [`link_bandwidth to ${needed(usual)}`] : []),
      ...(special.length > 0 ? [own] : []),
    ];
    const common = usual.length > 0 ? setProperties(noc.block, [[noc.block, { link_bandwidth: needed(usual) }]]) : [];
    fixes.push({ title: `Raise ${what.join(' and ')}, for the least congested table`, edits: [...edits, ...common] });
  }
  const advice = usual.length > 0 && special.length === 0 ? ` A link_bandwidth of ${needed(usual)} is enough.` : '';
  return {
    code: 'infeasible',
    message: message + advice,
    span: block.spanOf(block.sets('noc') ? 'noc' : 'mapping'),
    fixes,
  };
}
