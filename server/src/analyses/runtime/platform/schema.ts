// How `schedule`, `isolation` and `allocation` say which cores work may run on.
import { sizesOf } from '../../../engine/network/topology/topology';
import type { Block } from '../../../language/block';
import { showNumber } from '../../../language/display';
import { ifValid } from '../../../language/invalid';
import { listOf, reference } from '../../../language/property-types';
import { defaulted, required, type Mention, type PropertyType } from '../../../language/schema';
import { quote } from '../../../syntax/text';
import { settingFix } from '../../fixes';
import { concentrationOf, findRouter, nocOf, placesOf, routerMentions, type Noc } from '../../network/noc/noc';
import { nocSchema, type NocBlock } from '../../network/noc/schema';
import { router } from '../../network/noc/types';
import { reconfigurationSchema, type ReconfigurationBlock } from '../../faults/reconfiguration/schema';

/** Each of these analyses keeps a table over all pairs of cores. */
export const CORE_LIMIT = 4096;

const LABEL = 'the name of a noc or a reconfiguration';

const nocOrReconfiguration: PropertyType<NocBlock | ReconfigurationBlock> = {
  label: LABEL,
  kind: nocSchema.kind,
  // A reconfiguration that samples dies has no one mesh.
  alsoTakes: (block) => block.is(reconfigurationSchema) && ifValid(() => block.sets('chip')) === false,
  read(reading) {
    const { value } = reading;
    if (value.type === 'block' && value.block.is(reconfigurationSchema))
      return reference(reconfigurationSchema).read(reading);
    return value.type === 'block' && value.block.is(nocSchema)
      ? reference(nocSchema).read(reading)
      : reading.wrongType(LABEL);
  },
};

export const platformProperties = {
  noc: required(nocOrReconfiguration, "The network. With a reconfiguration, only its virtual mesh's cores are used."),
  faults: defaulted(listOf(router), '[]', 'The routers whose cores are dead. The routers themselves still work.'),
  busy: defaulted(listOf(router), '[]', 'The routers whose cores are taken by other work.'),
};

export type PlatformBlock = Block<typeof platformProperties>;

export function reconfigurationOf(block: PlatformBlock): ReconfigurationBlock | undefined {
  const named: Block = block.get('noc');
  return named.is(reconfigurationSchema) ? named : undefined;
}

export const physicalNocOf = (block: PlatformBlock): Noc =>
  nocOf(reconfigurationOf(block)?.get('noc') ?? (block.get('noc') as NocBlock));

export const routersIn = (block: PlatformBlock, key: 'faults' | 'busy'): number[] =>
  block.get(key).map((name) => findRouter(physicalNocOf(block), name, block));

export const platformMentions = (block: PlatformBlock): Mention[] =>
  routerMentions(physicalNocOf(block).block, block, [...block.get('faults'), ...block.get('busy')]);

/** For a schema's `validate`. */
export function checkPlatform(block: PlatformBlock): void {
  const noc = physicalNocOf(block);
  const reconfiguration = reconfigurationOf(block);
  if (reconfiguration?.sets('chip')) {
    const message = `${quote(reconfiguration.name)} samples many dies, so it has no single mesh. Name one with 'faults'.`;
    block.refuse('noc', 'wrong-type', message);
  }
  if (Math.max(noc.ids.length, placesOf(noc)) > CORE_LIMIT) {
    const message = `${quote(block.schema.kind)} takes a network of at most ${showNumber(CORE_LIMIT)} routers and places.`;
    block.refuse('noc', 'limit-exceeded', message);
  }
  routersIn(block, 'faults');
  routersIn(block, 'busy');
}

/** As `checkPlatform`, for an analysis that needs rows and columns of single cores. */
export function checkFlatPlatform(block: PlatformBlock): void {
  checkPlatform(block);
  const noc = physicalNocOf(block);
  const { network, title } = noc;
  const kind = quote(block.schema.kind);
  if (network.shape.type !== 'grid' || sizesOf(network.shape).length > 2)
    block.refuse('noc', 'wrong-type', `${kind} needs a mesh or torus of one layer, which the ${title} is not.`);
  if (concentrationOf(noc) > 1)
    block.refuse('noc', 'wrong-type', `${kind} needs one core at a router, but the ${title} has more.`);
}

/** For a `validate` that needs the noc's `link_bandwidth` for some `purpose`. */
export function needLinkBandwidth(block: PlatformBlock, purpose: string): number {
  const { block: noc } = physicalNocOf(block);
  const fix = () => settingFix(noc, 'Add link_bandwidth: 16 GB/s', { link_bandwidth: '16 GB/s' });
  return (
    noc.get('link_bandwidth') ??
    block.refuse(
      'noc',
      'missing-property',
      `${quote(noc.name)} needs a 'link_bandwidth', ${purpose}.`,
      noc.file === block.file ? [fix()] : [],
    )
  );
}

/** The grid that software sees. A network that is no flat grid has no meaningful rows. */
export function gridOfPlatform(block: PlatformBlock): { columns: number; rows: number; title: string } {
  const { network, ids, title } = physicalNocOf(block);
  const virtual = reconfigurationOf(block)?.get('virtual');
  const { columns, rows } = virtual ?? {
    columns: sizesOf(network.shape)[0],
    rows: ids.length / sizesOf(network.shape)[0],
  };
  return {
    columns,
    rows,
    title: virtual ? `${columns} × ${rows} virtual ${virtual.wrapped ? 'torus' : 'mesh'}` : title,
  };
}
