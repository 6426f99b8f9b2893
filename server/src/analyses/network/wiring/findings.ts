import { SOLVER_TOLERANCE } from '../../../engine/math/margins';
import { largest } from '../../../engine/math/numbers';
import { MIX_MARGIN } from '../../../engine/network/wiring/bottleneck';
import type { Infeasibility, Remedy } from '../../../engine/network/wiring/diagnosis';
import type { Limit, RouterPair } from '../../../engine/network/wiring/problem';
import type { PowerAndLatency, WiringSolution } from '../../../engine/network/wiring/solve';
import type { Block } from '../../../language/block';
import type { Finding } from '../../../language/diagnostics';
import { POWER } from '../../../language/dimension';
import { showChange, showCount, showList, showQuantity } from '../../../language/display';
import { setProperties, type PropertyTexts } from '../../../language/edits';
import { replace, spanOf, type Fix, type Span } from '../../../syntax/text';
import { settingFix } from '../../fixes';
import { showSome } from '../../words';
import { showFlow } from '../app';
import { roundUp, showNanoseconds } from '../guarantees/words';
import { showRouter } from '../noc/model';
import { latencyEdges, showLimit, type WiringSetup } from './problem';
import { boardOf, connectorSchema } from './properties';
import { MILLIWATT } from './styles';

export const showPower = (milliwatts: number): string => showQuantity(milliwatts * MILLIWATT, POWER, 3);

export const valueOf = ({ problem }: WiringSetup, point: PowerAndLatency): number => point[problem.minimize];

export const showValue = ({ problem }: WiringSetup, value: number): string =>
  problem.minimize === 'power' ? showPower(value) : showNanoseconds(value);

export const showGain = (setup: WiringSetup, from: number, to: number): string =>
  `${showValue(setup, from)} → ${showValue(setup, to)} (${showChange(from, to)})`;

function spanOfLimit({ block }: WiringSetup, limit: Limit): Span {
  if (limit.kind === 'pins') return block.children(connectorSchema)[limit.connector].spanOf('pins');
  return block.spanOf(limit.kind === 'cut' ? 'budget' : 'max_latency');
}

/** The setting that gives a limit what it needs. */
function change({ block, layers }: WiringSetup, { limit, needed }: Omit<Remedy, 'least'>): [Block, PropertyTexts] {
  if (limit.kind === 'pins')
    return [block.children(connectorSchema)[limit.connector], { pins: String(Math.ceil(needed - SOLVER_TOLERANCE)) }];
  return [
    block,
    limit.kind === 'cut' ? { budget: `${roundUp(needed / layers)} um` } : { max_latency: `${roundUp(needed)} ns` },
  ];
}

function raise(setup: WiringSetup, changes: [Block, PropertyTexts][], effect: string): Fix {
  const words = changes.flatMap(([, settings]) => Object.entries(settings).map(([key, value]) => `${key} to ${value}`));
  return { title: `Raise ${showList(words)}${effect}`, edits: setProperties(setup.block, changes) };
}

export function infeasibleFinding(setup: WiringSetup, { culprits, remedies }: Infeasibility): Finding {
  const { block, problem, layers } = setup;
  const board = boardOf(block);
  const fixes = remedies.flatMap((remedy) => {
    const [{ limit, needed, least }] = remedy;
    const changes = remedy.map((one) => change(setup, one));
    const ways = [changes];
    if (board && remedy.length === 1 && limit.kind === 'cut')
      ways.push([[board, { layers: String(Math.ceil((layers * needed) / problem.budget - SOLVER_TOLERANCE)) }]]);
    return ways.map((way) =>
      raise(
        setup,
        way,
        remedy.length === 1 ? `, the least ${least ? 'that is' : 'found to be'} enough` : ', which together are enough',
      ),
    );
  });
  const physical = culprits.filter(({ kind }) => kind !== 'latency').map((limit) => showLimit(setup, limit));
  const cause = culprits.some(({ kind }) => kind === 'latency')
    ? `No wiring has a mean latency within ${showNanoseconds(problem.maxLatency ?? 0)}${physical.length > 0 ? `, with what room there is at ${showSome(physical, physical.length, 3)}` : ''}.`
    : `The traffic needs more wires than fit ${showSome(physical, physical.length, 3)}.`;
  const advice = fixes.map(({ title }) => title.replace(/^Raise |, [^,]*$/g, ''));
  return {
    code: 'infeasible',
    message: `${cause} Raise ${advice.join(', or ')}.`,
    span: spanOfLimit(setup, culprits.find(({ kind }) => kind === 'latency') ?? culprits.at(0) ?? remedies[0][0].limit),
    fixes,
  };
}

/** `pairs` come slowest first, with their least latencies. */
export function hopelessFindings(setup: WiringSetup, pairs: (RouterPair & { latency: number })[]): Finding[] {
  const { block, noc, traffic, problem } = setup;
  const { app, routers } = traffic;
  const routerOf = (end: number) => (app ? routers[end] : end);
  const name = ({ from, to }: RouterPair) => {
    const flow = app?.flows.find((one) => routers[one.from] === from && routers[one.to] === to);
    return app && flow ? showFlow(app, flow) : `${showRouter(noc, from)} → ${showRouter(noc, to)}`;
  };
  const names = (some: RouterPair[]) => showSome(some.slice(0, 4).map(name), some.length, 4);
  const cutOff = pairs.filter(({ latency }) => latency === Infinity);
  if (cutOff.length > 0)
    return [
      { code: 'infeasible', message: `The ${noc.title} has no path for ${names(cutOff)}.`, span: block.spanOf('noc') },
    ];

  const findings: Finding[] = [];
  const slow = pairs.filter(({ latency }) => latency > (problem.maxFlowLatency ?? Infinity));
  if (slow.length > 0) {
    const needed = `${roundUp(slow[0].latency)} ns`;
    findings.push({
      code: 'infeasible',
      message: `Even the fastest wires are too slow for ${names(slow)}. The first takes ${needed}.`,
      span: block.spanOf('max_flow_latency'),
      fixes: [
        settingFix(block, `Raise max_flow_latency to ${needed}, what the fastest wires take`, {
          max_flow_latency: needed,
        }),
      ],
    });
  }
  const least = new Map(pairs.map(({ from, to, latency }) => [`${from} ${to}`, latency]));
  const bounds = latencyEdges(block).map((one) => ({ ...one, from: routerOf(one.from), to: routerOf(one.to) }));
  const missed = bounds.filter(({ from, to, latency }) => (least.get(`${from} ${to}`) ?? 0) > latency);
  for (const edge of [...new Set(missed.map((one) => one.edge))].slice(0, 10)) {
    const ways = missed.filter((one) => one.edge === edge);
    const needed = `${roundUp(largest(ways.map(({ from, to }) => least.get(`${from} ${to}`) ?? 0)))} ns`;
    const written = edge.own ? edge.node.value : undefined;
    findings.push({
      code: 'infeasible',
      message: `Even the fastest wires take ${needed} for ${names(ways)}.`,
      span: written ? spanOf(written) : block.place.span,
      fixes: written && [
        { title: `Raise this bound to ${needed}, what the fastest wires take`, edits: [replace(written, needed)] },
      ],
    });
  }
  return findings;
}

/** What a µm or a pin more is worth. The values are those of exact wirings, whatever the method. */
export function showBottleneck(setup: WiringSetup, { bottleneck, limits }: WiringSolution): string | undefined {
  if (!bottleneck) return undefined;
  const { savedThere, savedEverywhere } = bottleneck;
  const limit = limits[bottleneck.limit];
  const [unit, every] = limit.kind === 'pins' ? ['pin', 'card'] : [setup.layers > 1 ? 'µm of one layer' : 'µm', 'cut'];
  const full = limits.filter(({ kind, use, bound }) => kind === limit.kind && use >= bound * (1 - MIX_MARGIN)).length;
  const there = savedThere > 0 ? `saves ${showValue(setup, savedThere)}` : 'alone saves nothing';
  const others = full > 1 ? ` (${showCount(full, every)} are full)` : '';
  return `The bottleneck is ${showLimit(setup, limit)}${others}. Another ${unit} there ${there}; on every ${every} it saves ${showValue(setup, savedEverywhere)}.`;
}

export function bottleneckFindings(setup: WiringSetup, wired: WiringSolution, leastGain: number): Finding[] {
  const { bottleneck, limits } = wired;
  const message = showBottleneck(setup, wired);
  if (!bottleneck || !message || bottleneck.valueThen > wired.bestValue * (1 - leastGain)) return [];
  const limit = limits[bottleneck.limit];
  const effect = `, where it is no longer in the way: ${showGain(setup, wired.bestValue, bottleneck.valueThen)}`;
  const fix = raise(setup, [change(setup, { limit, needed: bottleneck.ample })], effect);
  return [{ code: 'wiring-bottleneck', message, span: spanOfLimit(setup, limit), fixes: [fix] }];
}
