// From a block to the engine's answer, for this analysis and for those that build on it.
import { dieOf } from '../../../engine/die/design';
import { coresOf, type Floorplan } from '../../../engine/faults/reconfiguration/floorplan';
import { gridOf } from '../../../engine/faults/reconfiguration/grid';
import type { DiePopulation } from '../../../engine/faults/reconfiguration/population';
import type { Disconnection, ReconfigurationProblem } from '../../../engine/faults/reconfiguration/repair';
import type { MapMethod } from '../../../engine/faults/reconfiguration/search';
import type { VirtualFlow } from '../../../engine/faults/reconfiguration/timing';
import type { Finding } from '../../../language/diagnostics';
import { quote } from '../../../syntax/text';
import type { Context, Outcome } from '../../analysis';
import { chipOf, writtenCoreSets } from '../../die/chip/chip';
import type { ChipBlock } from '../../die/chip/schema';
import { appOf } from '../../network/app';
import { placementOf } from '../../network/mapping/placement';
import { showRouter } from '../../network/noc/model';
import { nocOf } from '../../network/noc/noc';
import type { ReconfigurationSetup } from './setup';
import { dieTask, populationTask, type ChipFault, type RepairedDie } from './tasks';
import { showGrid } from './words';

/** Why there is no answer. */
export interface NoReconfiguration {
  refusal: Finding;
}

/** A mapping's tasks and flows on the virtual grid. Rates are in MB/s. */
export interface Application {
  /** By position, the names of its tasks. */
  tasks: string[][];
  traffic: VirtualFlow[];
}

export interface ReconfigurationSolution<T> {
  answer: T;
  design: ReconfigurationProblem;
  application?: Application;
}

/** For a block without a chip. */
export function solveDie(
  setup: ReconfigurationSetup,
  context: Context,
): Outcome<ReconfigurationSolution<RepairedDie> | NoReconfiguration> {
  return solve(setup, setup.floorplan, context, (design) => context.compute(dieTask, dieInput(setup, design, context)));
}

export const dieInput = (
  { floorplan: { home }, faults }: ReconfigurationSetup,
  design: ReconfigurationProblem,
  { effort }: Context,
) => ({
  design,
  home,
  faults,
  effort,
});

/** For a block with a chip. Another `floorplan` is tried on the same dies. */
export function solvePopulation(
  setup: ReconfigurationSetup,
  context: Context,
  floorplan = setup.floorplan,
): Outcome<ReconfigurationSolution<DiePopulation> | NoReconfiguration> {
  const { block } = setup;
  const chip = chipOf(block.get('chip') as ChipBlock);
  const [{ coreSet }] = writtenCoreSets(chip).filter((own) => own.block === setup.group);
  const sampling = { die: dieOf(chip.design), coreSet: coreSet.id, dies: block.get('dies') };
  return solve(setup, floorplan, context, (design) =>
    context.compute(populationTask, { design, ...sampling, effort: context.effort }),
  );
}

const CHIP_FAULTS = {
  'no-working-dies': 'No die of this chip works, so there is none to sample.',
  'limit-exceeded': "This chip's exact yield would take too much work, so its dies cannot be sampled.",
};

function solve<T extends object>(
  setup: ReconfigurationSetup,
  floorplan: Floorplan,
  context: Context,
  compute: (design: ReconfigurationProblem) => Outcome<T | Disconnection | ChipFault>,
): Outcome<ReconfigurationSolution<T> | NoReconfiguration> {
  const { block, noc } = setup;
  const placed = applicationOf(setup, context);
  if (!placed.done) return { done: false };
  const application = placed.value;
  if (application && 'refusal' in application) return { done: true, value: application };
  const design = designOf(setup, floorplan, application);
  const outcome = compute(design);
  if (!outcome.done) return outcome;
  const answer = outcome.value;
  if (typeof answer === 'string')
    return refuse({ code: answer, message: CHIP_FAULTS[answer], span: block.spanOf('chip') });
  if (!('cut' in answer)) return { done: true, value: { answer, design, application } };
  const [from, to] = answer.cut.map((router) => showRouter(noc, router));
  const message = `The core at ${from} has no route to that at ${to} under ${noc.network.routing} routing. All cores must reach each other: use a routing that goes round what is dead, such as up_down, or list a core that is cut off as 'coreless'.`;
  return refuse({ code: 'infeasible', message, span: block.spanOf('noc') });
}

const refuse = (refusal: Finding): Outcome<NoReconfiguration> => ({ done: true, value: { refusal } });

function designOf(
  { block, noc, virtual }: ReconfigurationSetup,
  floorplan: Floorplan,
  application?: Application,
): ReconfigurationProblem {
  const method = block.get('method');
  const timing = application && { traffic: application.traffic, deviationWeight: block.get('deviation_weight') };
  return {
    // Virtual channels change no route, so adding one repeats no search.
    network: { ...noc.network, virtualChannels: 1 },
    virtual,
    cores: coresOf(floorplan),
    congestion: block.get('congestion'),
    congestionWeight: block.get('congestion_weight'),
    policy: timing
      ? { method: method === 'greedy' ? method : 'best', timing, home: floorplan.home }
      : { method: method as MapMethod },
  };
}

/** Whether the mapping names physical routers, which the floorplan turns into positions. */
export function isMappedPhysically({ block, virtual }: ReconfigurationSetup): boolean {
  const mapping = block.get('mapping');
  const sizes = mapping && gridOf(nocOf(mapping.get('noc')).network.shape);
  return sizes !== undefined && (sizes.columns !== virtual.columns || sizes.rows !== virtual.rows);
}

function applicationOf(
  setup: ReconfigurationSetup,
  context: Context,
): Outcome<Application | NoReconfiguration | undefined> {
  const { block, noc, virtual, floorplan } = setup;
  const mapping = block.get('mapping');
  if (!mapping) return { done: true, value: undefined };
  const { problem, outcome } = placementOf(mapping, context);
  if (!outcome.done) return outcome;
  const { routers } = outcome.value;
  const names = appOf(mapping.get('app')).tasks;
  const positions = isMappedPhysically(setup) ? routers.map((router) => floorplan.home.indexOf(router)) : routers;
  const stray = positions.indexOf(-1);
  if (stray >= 0) {
    const message = `${quote(mapping.name)} puts ${quote(names[stray])} on ${showRouter(noc, routers[stray])}, which is no part of the virtual ${showGrid(virtual)}. Pin it elsewhere, or map onto a noc of the virtual size.`;
    return refuse({ code: 'out-of-range', message, span: block.spanOf('mapping') });
  }

  const tasks = floorplan.home.map((): string[] => []);
  positions.forEach((position, task) => tasks[position].push(names[task]));
  const byEnds = new Map<number, VirtualFlow>();
  for (const flow of problem.flows) {
    const from = positions[flow.from];
    const to = positions[flow.to];
    const key = from * tasks.length + to;
    if (from !== to && flow.rate > 0) byEnds.set(key, { from, to, rate: (byEnds.get(key)?.rate ?? 0) + flow.rate });
  }
  return { done: true, value: { tasks, traffic: [...byEnds.values()] } };
}
