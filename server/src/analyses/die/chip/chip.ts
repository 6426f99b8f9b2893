import type { ChipDesign, CoreSet, PartId } from '../../../engine/die/design';
import { coreSetIn } from '../../../engine/die/parts';
import { largestDieIn } from '../../../engine/die/wafer/reticle';
import type { Block } from '../../../language/block';
import type { Span } from '../../../syntax/text';
import { placesOf } from '../../network/noc/model';
import { nocOf } from '../../network/noc/noc';
import { defectsOf, waferOf } from '../process';
import { binSchema, type BinBlock } from './bins/schema';
import type { CoresBlock } from './part-schemas';
import type { ChipBlock } from './schema';
import { treeOf, type ChipTree } from './tree';
import { workloadsOf, type ChipWorkload } from './workloads';

/** A chip's text beside the engine's view of it. */
export interface Chip extends Omit<ChipTree, 'roots'> {
  block: ChipBlock;
  design: ChipDesign;
  /** The largest die of its shape that one exposure prints. */
  reticle: number;
  /** For cores, on its network. Infinity without one. */
  places: number;
  workloads: ChipWorkload[];
  bins: BinBlock[];
}

export function chipOf(block: ChipBlock): Chip {
  const process = block.get('process');
  const noc = block.get('noc');
  const { roots, ...texts } = treeOf(block, noc, block.get('noc_failure') === 'tolerated');
  const wafer = { ...waferOf(process), aspectRatio: block.get('aspect_ratio') };
  return {
    block,
    design: { wafer, defects: defectsOf(process), parts: roots },
    ...texts,
    reticle: largestDieIn(wafer),
    places: noc ? placesOf(nocOf(noc)) : Infinity,
    workloads: workloadsOf(block),
    bins: block.children(binSchema),
  };
}

/** Undefined for the network, which the chip only names. */
export const textOf = ({ parts, blocks }: Chip, id: PartId): Block | undefined => parts.get(id) ?? blocks.get(id);

export const partName = (chip: Chip, id: PartId): string =>
  textOf(chip, id)?.name ?? `noc ${chip.block.get('noc')?.name}`;

export const partSpan = (chip: Chip, id: PartId): Span => textOf(chip, id)?.place.span ?? chip.block.spanOf('noc');

/** Each core set, with its text. */
export function writtenCoreSets({ design, cores }: Chip): { coreSet: CoreSet; block: CoresBlock }[] {
  return [...cores].map(([id, block]) => ({ coreSet: coreSetIn(design, id), block }));
}
