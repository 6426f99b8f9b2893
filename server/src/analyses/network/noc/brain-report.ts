// What only a brain network has: its wires, communities and hubs, and the sweep of its exponents.
import { largest, sum, sumOf } from '../../../engine/math/numbers';
import { communitiesOf, type Communities } from '../../../engine/network/brain/communities';
import type { Brain } from '../../../engine/network/brain/growth';
import {
  SWEEP_SIZE,
  sweepBrain,
  type BrainCandidate,
  type Sweep,
  type SweepGoal,
} from '../../../engine/network/brain/sweep';
import { gridDistance, linksOf, portsOf, topologyOf, type Topology } from '../../../engine/network/topology/topology';
import { showChange, showCount, showFixed, showNumber, showPercent } from '../../../language/display';
import { propertyIn } from '../../../language/edits';
import { insert, replace, type Edit } from '../../../syntax/text';
import type { Context, Effort, Lens, Report, Section, Task } from '../../analysis';
import type { Figure } from '../../figure';
import { drawNetwork } from './figures';
import type { Noc } from './model';
import { sweepSchema } from './properties';

export const communitiesTask: Task<Topology, Communities> = {
  name: 'network communities',
  run: (topology, meter) => communitiesOf(topology, meter),
};

const SWEEP_WORK: Record<Effort, number> = { live: 7e8, thorough: 1e10 };

export const sweepTask: Task<{ brain: Brain; goal: SweepGoal; effort: Effort }, Sweep> = {
  name: 'brain sweep',
  run: ({ brain, goal, effort }, meter, progress) =>
    sweepBrain(brain, goal, SWEEP_WORK[effort], meter, (count) => progress?.(`${count} tried`)),
};

/** What is added to a network's report. The result is absent while a part of it is computed. */
interface Addition extends Pick<Report, 'result' | 'findings'> {
  lenses: Lens[];
  sections: Section[];
  figures(): Promise<Figure[]>;
}

export function brainReport(noc: Noc, brain: Brain, context: Context): Addition {
  const { network, links } = noc;
  const found = context.compute(communitiesTask, topologyOf(network));
  const swept = sweepReport(noc, brain, context);
  if (!found.done) return { ...swept, result: undefined, lenses: [{ id: 'wires' }, ...swept.lenses] };

  const { members, hubs, modularity } = found.value;
  const steps = linksOf(network.shape).map(({ from, to }) => gridDistance(brain.side, from, to));
  const wire = sum(steps) / (2 * brain.side * (brain.side - 1));
  const hubCount = showCount(hubs.flat().length, 'hub');
  const lines = [
    `A mesh would take ${showFixed((2 * brain.side) / 3)} hops, with 1/${showFixed(wire)} of the wire.`,
    `The longest link spans ${showCount(largest(steps), 'step')}, and a router has at most ${largest(portsOf(network.shape, 0))} links.`,
    `${showCount(members.length, 'community', 'communities')} of up to ${largest(members.map(({ length }) => length))} routers, with ${hubCount}; modularity ${showFixed(modularity)}.`,
  ];
  return {
    result: swept.result && {
      wireLength: sumOf(links, ({ length }) => length),
      communities: members.map((routers, index) => ({ routers, hubs: hubs[index] })),
      modularity,
      ...swept.result,
    },
    findings: swept.findings,
    lenses: [{ id: 'wires', text: `${showFixed(wire)}× a mesh's wire` }, ...swept.lenses],
    sections: [{ title: `γ ${showNumber(brain.gamma)}, β ${showNumber(brain.beta)}`, lines }, ...swept.sections],
    figures: async () => [await communityFigure(noc, found.value, context), ...(await swept.figures())],
  };
}

async function communityFigure(noc: Noc, { members, hubs }: Communities, context: Context): Promise<Figure> {
  const { nodes, links } = await drawNetwork(noc, [], () => 'inside a community', context);
  const groups = members.map((_, index) => `community ${index + 1}`);
  const groupOf = new Map(members.flatMap((routers, index) => routers.map((router) => [router, groups[index]])));
  const isHub = new Set(hubs.flat());
  return {
    type: 'network',
    title: 'Communities and hubs',
    caption: 'Hubs are the large dots. Links between communities are left out, and colours repeat.',
    groups,
    nodes: nodes.map((node, router) => {
      const group = groupOf.get(router);
      const large = isHub.has(router);
      return { ...node, group, large, tip: group ? `${node.tip}, ${large ? 'a hub of' : 'in'} ${group}` : node.tip };
    }),
    links: links
      .filter(({ from, to, dead }) => !dead && groupOf.get(from) === groupOf.get(to))
      .map((link) => ({ ...link, heat: undefined, group: groupOf.get(link.from) })),
  };
}

const showPair = ({ gamma, beta }: BrainCandidate) => `γ ${showNumber(gamma)}, β ${showNumber(beta)}`;

function sweepReport(noc: Noc, brain: Brain, context: Context): Addition {
  const nothing = { findings: [], lenses: [], sections: [], figures: () => Promise.resolve([]) };
  const block = noc.block.children(sweepSchema).at(0);
  if (!block) return { ...nothing, result: {} };
  const goal = {
    weight: block.get('communication_weight'),
    powerLimit: block.get('max_basic_power'),
    wireShare: block.get('wire_share'),
    crossbarShare: block.get('crossbar_share'),
  };
  const outcome = context.compute(sweepTask, { brain, goal, effort: context.effort });
  if (!outcome.done)
    return {
      ...nothing,
      lenses: [{ id: 'sweep', above: ['sweep'], progress: `sweeping… ${outcome.progress ?? ''}`.trim() }],
    };

  const { tried, own, best, weight, gain, sampled, complete } = outcome.value;
  const certainty = `best of ${complete ? `all ${SWEEP_SIZE} pairs` : `${tried.length} pairs tried`}`;
  const missed = best.basicPower > goal.powerLimit;
  const effect = `communication ${showChange(own.communication, best.communication)}, basic power ${showFixed(own.basicPower)} → ${showFixed(best.basicPower)} of a mesh's`;
  const overLimit = own.basicPower > goal.powerLimit && best.basicPower < own.basicPower;
  const edits = exponentEdits(noc, best);
  const span = noc.block.spanOf('topology');
  const findings: Report['findings'] = [];
  if (overLimit || gain > 1 + context.leastGain) {
    const fixes = edits ? [{ title: `Use ${showPair(best)}: ${effect}`, edits }] : [];
    findings.push({
      code: 'better-topology',
      message: `${showPair(best)} is the ${certainty}: ${effect}.${missed ? ` Even it is above 'max_basic_power'.` : ''}`,
      span,
      fixes,
    });
  }
  const remarks = [
    'Hops are along shortest paths, with nothing dead. Basic power is modelled.',
    ...(sampled ? ['The search ranked the pairs by a sample of the sources; the table is over all.'] : []),
    ...(missed
      ? ['No pair that was tried keeps the power limit.']
      : weight < goal.weight
        ? [`The weight of communication was lowered to ${showPercent(weight)} to keep the power limit.`]
        : []),
  ];
  const row = (one: BrainCandidate) => [
    showPair(one),
    showFixed(one.averageHops),
    showNumber(one.wireLength),
    showFixed(one.basicPower),
  ];
  const point = (one: BrainCandidate, label?: string) => {
    const edited = exponentEdits(noc, one);
    const tip = `${showPair(one)}: ${showFixed(one.averageHops)} hops`;
    return {
      x: one.basicPower,
      y: one.communication / own.communication,
      label,
      tip,
      action: edited && { edits: edited },
    };
  };
  const figure: Figure = {
    type: 'lines',
    title: 'Sweep of γ and β',
    caption: `Lower and further left is better.${sampled ? ' The faint points are from a sample of the sources.' : ''}`,
    x: { label: "Basic power, over a mesh's" },
    y: { label: "Communication, over this network's" },
    series: [
      { name: 'tried', scattered: true, faint: true, points: tried.map((one) => point(one)) },
      { name: 'as written', scattered: true, points: [point(own)] },
      { name: 'best', scattered: true, points: [point(best, showPair(best))] },
    ],
    rule: { axis: 'x', at: goal.powerLimit, label: 'power limit' },
  };
  return {
    result: { sweep: { ...best, communicationWeight: weight, tried: tried.length, complete } },
    findings,
    lenses: [
      {
        id: 'sweep',
        above: ['sweep'],
        text: `${certainty}: ${showPair(best)}${missed ? ', over the power limit' : ''}`,
        fixesAt: findings.length > 0 ? span.start : undefined,
      },
    ],
    sections: [
      {
        table: {
          columns: ['Exponents', 'Hops', 'Wire, in steps', "Basic power, over a mesh's"],
          rows: [...new Set([own, best])].map(row),
        },
        lines: remarks,
      },
    ],
    figures: () => Promise.resolve([figure]),
  };
}

/** Undefined unless the call is written out in the block's own text. */
function exponentEdits({ block }: Noc, exponents: BrainCandidate): Edit[] | undefined {
  const call = propertyIn(block.node.body, 'topology')?.value;
  if (call?.type !== 'call') return undefined;
  const given = call.arguments;
  return (['gamma', 'beta'] as const).map((key, index) => {
    const written = given.find(({ name }, position) => (name ? name.text === key : position === index + 1));
    const text = String(exponents[key]);
    return written ? replace(written.value, text) : insert(given[given.length - 1].value.end, `, ${key}: ${text}`);
  });
}
