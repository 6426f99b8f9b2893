import type { CoreAllocation } from '../../../engine/runtime/allocation/allocation';
import { showCount, showNumber } from '../../../language/display';
import { propertyIn } from '../../../language/edits';
import type { Analysis, Context, Lens, Note, Report, Section } from '../../analysis';
import { routerNames } from '../../network/noc/names';
import { foundBy } from '../../verdicts';
import { reportOnPlatform, searching, showRouters, tooFewCores } from '../platform/platform';
import { ALLOCATION_CODES } from './codes';
import { allocationConditions } from './conditions';
import { allocationFigures } from './figures';
import { allocationFindings, pillarEdit } from './findings';
import { allocationSchema } from './schema';
import { allocationTask, pillarsTask, showDistance, stackOn, type Stack } from './stack';

export const allocationAnalysis: Analysis<typeof allocationSchema.properties> = {
  schema: allocationSchema,
  codes: ALLOCATION_CODES,
  names: { values: routerNames },
  conditions: [allocationConditions],
  tasks: [allocationTask, pillarsTask],
  report: (block, context) =>
    reportOnPlatform(block, context, (platform) => {
      const threads = block.get('threads');
      if (threads > platform.free.length) return { findings: [tooFewCores(block, platform, threads)], notes: [] };
      const stack = stackOn(block, platform, context);
      return stack ? reportOn(stack, context) : searching(block);
    }),
};

function reportOn(stack: Stack, context: Context): Report {
  const { block, platform, plan, chosen, greedy, front, complete, cacheDistances, suggested } = stack;
  const findings = allocationFindings(stack, context);
  if (!chosen) return { findings, notes: [] };
  const [between, toCache] = [chosen.coreDistance, chosen.cacheDistance].map(showDistance);
  const headlines = [
    { label: 'core distance', value: chosen.coreDistance, shown: `${between} hops` },
    { label: 'cache distance', value: chosen.cacheDistance, shown: toCache },
  ];
  const lenses: Lens[] = [
    { id: 'result', text: `${between} hops between cores · ${toCache} to the cache`, headlines },
    { id: 'verdict', text: verdictOn(stack) },
  ];
  const note: Note = {
    block,
    lenses,
    details: () => details(stack, chosen),
    actions: () => (suggested ? [pillarEdit(stack, plan.pillars, 'Write the suggested pillars')] : []),
  };
  const hintAt = (key: 'threads' | 'pillars', word: string, routers: number[]) =>
    propertyIn(block.node.body, key)
      ? [{ offset: block.spanOf(key).end, text: `${word} ${showRouters(platform, routers, 3)}` }]
      : [];
  return {
    findings,
    notes: [note],
    result: {
      ...chosen,
      optimal: complete,
      pillars: plan.pillars,
      layerCacheDistance: plan.cacheDistance,
      busiestPillar: plan.busiest,
      cacheDistances,
      greedy,
      front,
    },
    summary: {
      'Core to core': between,
      'Core to cache': toCache,
      Pillars: showNumber(plan.pillars.length),
      Certainty: verdictOn(stack),
    },
    hints: () => [
      ...hintAt('threads', 'on', chosen.cores),
      ...(suggested ? hintAt('pillars', 'at', plan.pillars) : []),
    ],
    figures: () => allocationFigures(stack, chosen, context),
  };
}

function verdictOn({ problem, front, complete }: Stack): string {
  if (problem.method === 'greedy') return foundBy(problem.method);
  return `${complete ? 'proven optimal' : 'best found'}${front.length > 1 ? `, one of ${showNumber(front.length)} trade-offs` : ''}`;
}

function details(stack: Stack, chosen: CoreAllocation): Section[] {
  const { platform, problem, plan, greedy, front, suggested, suggestion } = stack;
  const listed = (routers: number[]) => showRouters(platform, routers, 16);
  const proof = suggestion?.optimal
    ? 'proven optimal'
    : `best found; a pillar under every core would give ${showDistance(suggestion?.lowerBound ?? 0)}`;
  const lines = [
    `Cores: ${listed(chosen.cores)}.`,
    ...(suggested ? [`Suggested pillars: ${listed(plan.pillars)} (${proof}).`] : []),
    `With ${showCount(plan.pillars.length, 'live pillar')}, the layer's cores are ${showDistance(plan.cacheDistance)} hops from the cache, and the busiest pillar serves ${showCount(plan.busiest, 'core')}.`,
  ];
  const sets: [string, CoreAllocation | undefined][] = [
    ['Chosen', chosen],
    ['Greedy', problem.method === 'best' ? greedy : undefined],
    ['Most compact', front.at(0)],
    ['Nearest to the cache', front.at(-1)],
  ];
  const rows = sets.flatMap(([name, set]) =>
    set ? [[name, showDistance(set.coreDistance), showDistance(set.cacheDistance)]] : [],
  );
  return [
    { title: `${showCount(problem.threads, 'thread')} on the ${platform.title}`, lines },
    { table: { columns: ['Cores', 'Hops between them', 'Hops to the cache'], rows } },
  ];
}
