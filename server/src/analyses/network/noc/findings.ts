import type { RouteSurvey } from '../../../engine/network/routing/survey';
import { portsOf } from '../../../engine/network/topology/topology';
import type { WeakPoints } from '../../../engine/network/topology/weak-points';
import type { Finding } from '../../../language/diagnostics';
import { showCount, showFixed } from '../../../language/display';
import { setProperties } from '../../../language/edits';
import { spanOf, type Fix, type Span } from '../../../syntax/text';
import { endsSpan } from '../../../syntax/tree';
import type { Context } from '../../analysis';
import { showSome } from '../../words';
import { firstMentions } from './mentions';
import { showLink, showRouter, type Noc } from './model';
import { repairsTask, type RoutingRepair } from './tasks';
import { toleranceFixes } from './tolerance';

/** Findings of one kind that get a place of their own. The rest share one. */
const MOST_PLACED = 50;

export function routeFindings(noc: Noc, survey: RouteSurvey, context: Context): Finding[] {
  const { block, network } = noc;
  const { cycle, unreachable, unreachablePairs } = survey;
  const firstSet = (...keys: ('routing' | 'dead_routers' | 'dead_links')[]) =>
    block.spanOf(keys.find((key) => block.sets(key)) ?? 'topology');
  const fixes = (allowed: number, channelsFirst: boolean) => {
    const averageHops = allowed === unreachablePairs ? survey.averageHops : undefined;
    const outcome = context.compute(repairsTask, { network, unreachablePairs: allowed, channelsFirst, averageHops });
    return outcome.done ? outcome.value.map((repair, rank) => fixOf(noc, survey, repair, rank === 0)) : [];
  };

  const findings: Finding[] = [];
  if (cycle.length > 0) {
    const stops = [...cycle, cycle[0]].map(([from]) => showRouter(noc, from));
    const path = (stops.length > 34 ? [...stops.slice(0, 30), '…', ...stops.slice(-2)] : stops).join(' → ');
    const channels = showCount(network.virtualChannels, 'virtual channel');
    const message = `${network.routing} routing on ${channels} can deadlock: packets on ${path} can each wait for the next link.`;
    findings.push({ code: 'deadlock', message, span: firstSet('routing'), fixes: fixes(unreachablePairs, true) });
  }
  if (unreachablePairs > 0) {
    const pairs = showSome(
      unreachable.map(([from, to]) => `${showRouter(noc, from)} → ${showRouter(noc, to)}`),
      unreachablePairs,
    );
    const message = `${network.routing} routing has no route for ${showCount(unreachablePairs, 'ordered pair')} of routers: ${pairs}.`;
    findings.push({
      code: 'unreachable',
      message,
      span: firstSet('dead_routers', 'dead_links', 'routing'),
      fixes: fixes(0, false),
    });
  }
  return findings;
}

function fixOf({ block, network }: Noc, survey: RouteSurvey, repair: RoutingRepair, preferred: boolean): Fix {
  const rerouted = repair.routing !== network.routing;
  const widened = repair.virtualChannels !== network.virtualChannels;
  const settings = {
    ...(rerouted && { routing: repair.routing }),
    ...(widened && { virtual_channels: String(repair.virtualChannels) }),
  };
  const change = [rerouted && `${repair.routing} routing`, widened && `${repair.virtualChannels} virtual channels`]
    .filter(Boolean)
    .join(' on ');
  const [before, after] = [survey, repair].map(({ averageHops }) => showFixed(averageHops));
  const effects = [
    survey.unreachablePairs > 0 && repair.unreachablePairs === 0 && 'reaches all',
    'no deadlock',
    before !== after && `${before} → ${after} hops`,
  ];
  return {
    title: `Use ${change}: ${effects.filter(Boolean).join(', ')}`,
    edits: setProperties(block, [[block, settings]]),
    preferred,
  };
}

export function structureFindings(noc: Noc, { bridges, cutRouters }: WeakPoints, context: Context): Finding[] {
  const { block, network, links } = noc;
  const mentions = firstMentions(network.shape.type === 'custom' ? links : [], noc.ids);
  const edgeSpan = (link: number) => {
    const { edge } = links[link];
    return edge?.own ? endsSpan(edge.node) : undefined;
  };
  const offers = bridges.length + cutRouters.length > 0 ? toleranceFixes(noc, context) : [];
  const mending = (kind: keyof WeakPoints, part: number) => () =>
    offers.filter(({ left }) => !left[kind].includes(part)).map(({ fix }) => fix);
  const weak = [
    ...bridges.map((link) => ({
      text: `link ${showLink(noc, links[link])}`,
      span: edgeSpan(link),
      fixes: mending('bridges', link),
    })),
    ...cutRouters.map((router) => ({
      text: `router ${showRouter(noc, router)}`,
      span: mentions.get(router),
      fixes: mending('cutRouters', router),
    })),
  ];
  const damage = (['dead_links', 'dead_routers'] as const).find((key) => block.get(key).length > 0);

  const limit = block.get('router_ports') ?? Infinity;
  const crowded = (limit < Infinity ? portsOf(network.shape, noc.places) : []).flatMap((ports, router) => {
    return ports > limit ? [{ text: `${showRouter(noc, router)} has ${ports}`, span: mentions.get(router) }] : [];
  });
  return [
    ...place(
      'single-point-of-failure',
      weak,
      block.spanOf(damage ?? 'topology'),
      (parts, several) => `Losing ${several ? 'any one of ' : ''}${parts} would cut the network.`,
    ),
    ...place(
      'too-many-ports',
      crowded,
      block.spanOf('router_ports'),
      (routers) => `A router may have ${showCount(limit, 'port')}, local ones included, but ${routers}.`,
    ),
  ];
}

/** A finding on each cause that has text of its own, and one at `fallback` for all the others. */
function place(
  code: Finding['code'],
  causes: { text: string; span?: Span; fixes?: () => Fix[] }[],
  fallback: Span,
  say: (causes: string, several: boolean) => string,
): Finding[] {
  const placed = new Set(causes.filter(({ span }) => span).slice(0, MOST_PLACED));
  const rest = causes.filter((cause) => !placed.has(cause));
  const others = say(showSome(rest.map(({ text }) => text)), rest.length > 1);
  return [
    ...[...placed].map(({ text, span, fixes }) => ({
      code,
      message: say(text, false),
      span: spanOf(span ?? fallback),
      fixes: fixes?.(),
    })),
    ...(rest.length > 0 ? [{ code, message: others, span: fallback, fixes: rest[0].fixes?.() }] : []),
  ];
}
