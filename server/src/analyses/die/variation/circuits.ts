import { byPart, partsIn } from '../../../engine/die/parts';
import { pathsOf, routerPaths, type Paths } from '../../../engine/die/variation/delay';
import type { TimedChip } from '../../../engine/die/variation/timed-yield';
import type { Block } from '../../../language/block';
import { nocOf } from '../../network/noc/noc';
import { textOf, type Chip } from '../chip/chip';
import { pathsSchema, routerStagesSchema, type VariationBlock } from './schema';

/** A `paths` block, or one stage of the router. */
export interface Circuit {
  name: string;
  block: Block;
  paths: Paths;
  inRouter: boolean;
  part?: Block;
}

export function circuitsOf(block: VariationBlock): Circuit[] {
  const gate = {
    delay: block.get('gate_delay'),
    variation: block.get('gate_variation'),
    correlation: block.get('correlation'),
  };
  const own = block.children(pathsSchema).map((paths): Circuit => {
    // Markovskiy (2009, equation 2.1): the threshold's deviation falls with the root of a gate's area.
    const enlarged = { ...gate, variation: gate.variation / paths.get('oversizing') };
    return {
      name: paths.name,
      block: paths,
      paths: pathsOf(enlarged, paths.get('depth'), paths.get('count'), paths.get('wire_delay')),
      inRouter: false,
      part: paths.get('part'),
    };
  });
  const stages = block.children(routerStagesSchema).flatMap((router) => {
    const byStage = routerPaths(gate, {
      bufferFlits: router.get('buffer_flits'),
      flitBits: 8 * router.get('flit'),
      senseAmplifier: router.get('sense_amplifier'),
      ports: router.get('ports'),
      repeaters: router.get('repeaters'),
      wireDelay: router.get('wire_delay'),
    });
    return Object.entries(byStage).map(([name, paths]): Circuit => ({ name, block: router, paths, inRouter: true }));
  });
  return [...own, ...stages];
}

/** Every live router of the chip's network must be fast enough. Without a network, each core has its own. */
export function timedChipOf(chip: Chip, circuits: Circuit[]): TimedChip {
  const { block, design } = chip;
  const noc = block.get('noc');
  const routers = noc ? nocOf(noc).ids.length - nocOf(noc).network.deadRouters.length : 0;
  const pathsWhere = (holds: (circuit: Circuit) => boolean) => circuits.filter(holds).map(({ paths }) => paths);
  const inUnit = byPart(partsIn(design), ({ id, kind }) => {
    const text = textOf(chip, id);
    if (kind !== 'cores') return pathsWhere(({ part }) => !!part && part === text);
    return pathsWhere(({ inRouter, part = text }) => (inRouter ? !noc : part === text));
  });
  const unspared = pathsWhere(({ inRouter }) => inRouter && !!noc).map((paths) => ({
    ...paths,
    count: paths.count * routers,
  }));
  return { design, paths: { inUnit, unspared } };
}
