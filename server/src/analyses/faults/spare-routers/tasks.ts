import {
  sparesOf,
  SpareSwitches,
  type SPARE_SWITCH_METHODS,
  type SpareSwitchObjective,
} from '../../../engine/faults/spare-routers/choice';
import { Rerouting, type SwitchMesh } from '../../../engine/faults/spare-routers/rerouting';
import type { Effort, Task } from '../../analysis';

export interface SpareRouterInput {
  mesh: SwitchMesh;
  objective: SpareSwitchObjective;
  method: (typeof SPARE_SWITCH_METHODS)[number];
  effort: Effort;
}

/** Bandwidths are in the unit of the flows. */
export interface SpareRouterOutput {
  /** `extra` is what the failure of the core's router adds to all links. */
  spares: { core: number; spare: number; site: number; extra: number }[];
  /** The most that any one failure adds to a channel. */
  channels: { from: number; to: number; extra: number }[];
  values: Record<SpareSwitchObjective, number>;
  ferna: Record<SpareSwitchObjective, number>;
  /** On the objective. Only one program over all cores gives one. */
  bound?: number;
}

const FERNA_WORK = 2e8;
/** Up to this many `cores`, the extra bandwidth is minimised by one program of so many `nodes`. Above, windows get the `work`. */
const LIMITS: Record<Effort, { cores: number; nodes: number; work: number }> = {
  live: { cores: 20, nodes: 100, work: 4e8 },
  thorough: { cores: 36, nodes: 2000, work: 8e9 },
};

/** Undefined if no choice was found that gives every core a spare and a site. */
export const spareRoutersTask: Task<SpareRouterInput, SpareRouterOutput | undefined> = {
  name: 'spare routers',
  run({ mesh, objective, method, effort }, meter) {
    const rerouting = new Rerouting(mesh, meter);
    const { size } = rerouting;
    const switches = new SpareSwitches(rerouting);
    const ferna = switches.ferna(FERNA_WORK);
    if (!ferna) return undefined;
    const { cores, nodes, work } = LIMITS[effort];
    const whole = objective === 'summed_extra' || mesh.occupied.length <= cores;
    const { choice, bound } =
      method === 'best' && whole
        ? switches.optimum(objective, ferna, nodes)
        : { choice: method === 'best' ? switches.improved(objective, ferna, work) : ferna, bound: undefined };
    const [values, published] = [choice, ferna].map((one) => ({
      extra_bandwidth: switches.valueOf(one, 'extra_bandwidth'),
      summed_extra: switches.valueOf(one, 'summed_extra'),
    }));
    return {
      spares: choice.map(({ core, spare, site, total }) => ({ core, spare, site, extra: total })),
      channels: [...switches.extraLoads(choice)].map(([channel, extra]) => ({
        from: Math.floor(channel / size),
        to: channel % size,
        extra,
      })),
      values,
      ferna: published,
      bound,
    };
  },
};

type WithoutAndWithSpares = [without: number, withSpares: number];

export const routerReliabilityTask: Task<
  { mesh: SwitchMesh; spares: SpareRouterOutput['spares']; failure: number },
  { reliability: WithoutAndWithSpares; score: WithoutAndWithSpares }
> = {
  name: 'router reliability',
  run({ mesh, spares, failure }, meter) {
    const rerouting = new Rerouting(mesh, meter);
    const chosen = sparesOf(spares, rerouting.size);
    return {
      reliability: [rerouting.reliability(failure), rerouting.reliability(failure, chosen)],
      score: [rerouting.score(failure), rerouting.score(failure, chosen)],
    };
  },
};
