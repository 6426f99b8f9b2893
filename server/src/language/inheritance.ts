import { quote } from '../syntax/text';
import type { Name } from '../syntax/tree';
import { onlyBinding } from './evaluate';
import { INVALID } from './invalid';
import type { Binding, Block, Layer } from './model';
import { lookUp, visibleIn } from './scope';
import { didYouMean } from './suggest';

/** The layers of the block that `base` names in the header of a block's first text. */
export function inheritedLayers(block: Block, base: Name, text: Layer): readonly Layer[] {
  return baseOf(block, base, text).layers({ file: text.file, span: base });
}

/** The block that `base` names in the header of a text. It is `block` itself where that has nothing else to extend. */
function baseOf(block: Block, base: Name, { file, outer }: Layer): Block {
  const { session, schema } = block;
  // A block may extend the one that it shadows, so it passes itself by.
  const isOther = (binding: Binding) => binding !== block;
  const isAlike = (binding: Binding) => isOther(binding) && binding.type === 'block' && binding.is(schema);
  const place = { file, span: base };
  const target = onlyBinding(lookUp(outer, base.text, isAlike), base, { session, file, scope: outer });
  if (target?.type === 'block') return target;
  if (lookUp(outer, base.text, isOther).length > 0) {
    return session.reporter.fail(
      place,
      'wrong-type',
      `${quote(schema.kind)} can extend only another ${quote(schema.kind)}.`,
    );
  }
  if (base.text === block.name) return block;
  if (outer.incomplete || session.reporter.isFull) throw INVALID;
  const names = visibleIn(outer).flatMap((binding) => (isAlike(binding) ? binding.name : []));
  const { hint, fixes } = didYouMean(base.text, base, names);
  return session.reporter.fail(place, 'unknown-name', `There is no ${schema.kind} ${quote(base.text)}.${hint}`, fixes);
}
