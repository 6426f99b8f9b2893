// What a chip's text says of its power, as plain data.
import { NO_DRAW, type CoreSetDraw, type NetworkDraw } from '../../../../engine/die/power/components';
import type { PowerPlan } from '../../../../engine/die/power/power-model';
import { topologyOf } from '../../../../engine/network/topology/topology';
import type { Block } from '../../../../language/block';
import type { BlockOf } from '../../../../language/schema';
import { nocOf, type Noc } from '../../../network/noc/noc';
import { blockDraw, blockSchema } from '../../block';
import { drawIn, type CoreBlock, type coreSchema } from '../../core';
import { ratingOf } from '../../process';
import { measurementsOf } from '../../workload/measured';
import type { Chip } from '../chip';
import { nestedCores, nestedParts, type CoresBlock } from '../part-schemas';
import { packageOf, packageSchema, type PackageBlock } from './schema';

/** Undefined for a chip that gives no power figure. */
export function powerPlanOf(chip: Chip): PowerPlan | undefined {
  const { block, cores, blocks } = chip;
  if (!isMeasured(chip) && !consumersOf(chip).some(({ given }) => given)) return undefined;
  const noc = block.get('noc');
  const usages = (block.get('workload') ?? []).map((workload) => ({
    activity: workload.get('activity'),
    traffic: workload.get('traffic_per_operation'),
  }));
  return {
    draws: {
      coreSets: Object.fromEntries([...cores].map(([id, own]) => [id, coreSetDraw(own)])),
      blocks: Object.fromEntries([...blocks].map(([id, own]) => [id, blockDraw(own)])),
      network: noc && networkDraw(nocOf(noc)),
    },
    usages: usages.length > 0 ? usages : [{}],
    stack: packageOf(packageIn(chip)),
    rating: ratingOf(block.get('process')),
  };
}

/** Whether a chip may have a `powerPlanOf`, from its text alone. */
export function givesPower(block: Chip['block']): boolean {
  const tables = (block.get('workload') ?? []).flatMap((workload) => measurementsOf(workload)?.content ?? []);
  if (tables.some(({ rows }) => rows.some(({ power }) => power !== undefined))) return true;
  return consumersOf({ block }).some(({ given }) => given);
}

function coreSetDraw(cores: CoresBlock): CoreSetDraw {
  const type = cores.get('type');
  const host = cores.get('host');
  return {
    lane: drawIn(type, 'lane'),
    skeleton: drawIn(type, 'skeleton'),
    hostSkeleton: host ? drawIn(host, 'skeleton') : NO_DRAW,
  };
}

export const packageIn = ({ block }: Chip): PackageBlock | undefined => block.children(packageSchema).at(0);

/** Whether the table of some workload gives a power. */
export const isMeasured = ({ workloads, cores }: Chip): boolean => cores.size > 0 && workloads.some(measuresPower);

export const measuresPower = ({ source }: Chip['workloads'][number]): boolean =>
  source.type === 'measured' && source.rows.some(({ power }) => power !== undefined);

/** Something that should say what it draws. */
export interface Consumer {
  /** Which piece of its owner it is, such as "lanes". None for all of it. */
  piece?: string;
  /** The block that takes the property. */
  owner: Block;
  property: string;
  given: boolean;
  /** The part of the chip that has it, or the chip, and the property that names it there. */
  user: Block;
  via?: string;
}

/** A host runs its core set's lanes. A core that is known by its area alone may give its power for either piece. */
function isDue(core: CoreBlock, piece: string, via: 'type' | 'host'): boolean {
  if (!core.sets('area')) return piece === 'lanes' ? via === 'type' : core.get('skeleton_area') > 0;
  return (
    piece === 'skeleton' && (via === 'host' || !(core.sets('lane_static_power') || core.sets('lane_dynamic_power')))
  );
}

export function consumersOf({ block }: Pick<Chip, 'block'>): Consumer[] {
  const ofBlock = (owner: BlockOf<typeof blockSchema>, user: Block = owner, via?: string): Consumer => {
    const given = owner.sets('static_power') || owner.sets('dynamic_power');
    return { owner, property: 'static_power', given, user, via };
  };
  const ofCore = (core: BlockOf<typeof coreSchema>, user: Block, via: 'type' | 'host'): Consumer[] => [
    ...(['lane', 'skeleton'] as const)
      .map((unit) => ({
        ...{ owner: core, user, via },
        piece: unit === 'lane' ? 'lanes' : unit,
        property: `${unit}_static_power`,
        given: core.sets(`${unit}_static_power`) || core.sets(`${unit}_dynamic_power`),
      }))
      .filter(({ piece, given }) => (given && (piece !== 'lanes' || via === 'type')) || isDue(core, piece, via)),
    ...core.children(blockSchema).map((own) => ofBlock(own, user, via)),
  ];
  const noc = block.get('noc');
  return [
    ...nestedCores(block).flatMap((cores) => {
      // A cold host counts too, since the chip is compared with its hot form.
      const host = cores.get('host');
      return [...ofCore(cores.get('type'), cores, 'type'), ...(host ? ofCore(host, cores, 'host') : [])];
    }),
    ...nestedParts(block).flatMap((own) => (own.is(blockSchema) && !own.get('filler') ? [ofBlock(own)] : [])),
    ...(noc
      ? [
          {
            piece: 'routers',
            owner: noc,
            property: 'router_static_power',
            given: noc.sets('router_static_power'),
            user: block,
            via: 'noc',
          },
        ]
      : []),
  ];
}

function networkDraw({ block, network, ids, links, places }: Noc): NetworkDraw {
  const usual = block.get('link_length');
  return {
    network: { ...topologyOf(network), routing: network.routing },
    nodes: places,
    static: (ids.length - network.deadRouters.length) * (block.get('router_static_power') ?? 0),
    routerEnergy: block.get('router_energy'),
    linkEnergies: links.map(({ length }) => block.get('link_energy') * (usual > 0 ? length / usual : 1)),
  };
}
