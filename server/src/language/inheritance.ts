import { quote } from '../syntax/text';
import type { Name } from '../syntax/tree';
import type { Block } from './block';
import { Lazy, type Cell } from './cell';
import { onlyBinding } from './evaluate';
import type { Layer } from './members';
import { lookUp, visibleIn, type Binding } from './scope';
import { SPOILED } from './session';
import { didYouMean } from './suggest';

/** For a block whose first text extends another: all its layers. */
export function extensionOf(block: Block): Cell<readonly Layer[]> {
  const { texts } = block;
  const base = texts[0].node.base as Name;
  const place = { file: texts[0].file, span: base };
  return new Lazy(block.session, block.name, () => [...baseOf(block, base, texts[0]).layers(place), ...texts]);
}

/** The block that `base` names in the header of a text. It is `block` itself where that has nothing else to extend. */
function baseOf(block: Block, base: Name, { file, outer }: Layer): Block {
  const { session, schema } = block;
  // A block may extend the one that it shadows, so it passes itself by.
  const others = (binding: Binding) => binding !== block;
  const alike = (binding: Binding) => others(binding) && binding.type === 'block' && binding.is(schema);
  const place = { file, span: base };
  const target = onlyBinding(lookUp(outer, base.text, alike), base, { session, file, scope: outer });
  if (target?.type === 'block') return target;
  if (lookUp(outer, base.text, others).length > 0) {
    return session.fail(place, 'wrong-type', `${quote(schema.kind)} can extend only another ${quote(schema.kind)}.`);
  }
  if (base.text === block.name) return block;
  if (outer.incomplete || session.overwhelmed) throw SPOILED;
  const names = visibleIn(outer).flatMap((binding) => (alike(binding) ? binding.name : []));
  const { hint, fixes } = didYouMean(base.text, base, names);
  return session.fail(place, 'unknown-name', `There is no ${schema.kind} ${quote(base.text)}.${hint}`, fixes);
}
