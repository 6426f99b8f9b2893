import type { Block } from '../../../language/block';
import { reachOf } from '../../../language/reach';
import type { Starters } from '../../starters';

export const EXPLORE_STARTERS: Starters = {
  explore: {
    name: 'trades',
    keys: ['minimize', 'maximize'],
    lines: (blockOfKind) => [`vary { ${firstEntry(blockOfKind('chip'))} }`],
  },
};

/** The first entry of `vary`: a `let` of the chip, with its present value. Without a chip, that of the chip's starter. */
function firstEntry(chip: Block | undefined): string {
  if (!chip) return '‹core_count›: [‹8, 16, 32›]';
  const bindings = [...chip.members(), ...reachOf(chip.session, [chip]).bindings.keys()];
  for (const binding of bindings) {
    const value = binding.type === 'let' ? binding.node.value : undefined;
    if (value?.type === 'number')
      return `‹${binding.name}›: [‹${binding.file.tree.text.slice(value.start, value.end)}›]`;
  }
  return '‹›';
}
