// Edits that hold a mapping's tasks where a fix's title counts on them to be.
import { setProperties } from '../../../language/edits';
import { indentationAt, insert, lineStart, newlineOf, type Edit, type Fix } from '../../../syntax/text';
import type { Context } from '../../analysis';
import { allowComment } from '../../fixes';
import type { NocBlock } from '../noc/schema';
import { pinAction, roundedUp } from './findings';
import { placedAppOn, type PlacedApp } from './placed-app';
import { placementOf, search } from './placement';
import type { MappingBlock } from './schema';

const ALLOWANCE = allowComment('better-mapping');

/** Pins on a placement that is more expensive than the cheapest get a comment, or `dielens fix` would move them back. */
export function heldPins(placed: PlacedApp, costsMore: boolean): Edit[] {
  const { text } = placed.block.file.tree;
  const { start } = placed.block.node;
  const line = lineStart(text, start);
  const indentation = indentationAt(text, start);
  const newline = newlineOf(text);
  // The comment is for the first item of the line below it.
  const isFirst = text.slice(line, start).trim() === '';
  const isAllowed = isFirst && text.slice(lineStart(text, Math.max(0, line - 2)), line).includes(ALLOWANCE);
  const comment = (isFirst ? '' : newline + indentation) + ALLOWANCE + newline + indentation;
  return [...(costsMore && !isAllowed ? [insert(start, comment)] : []), ...pinAction(placed).edits];
}

/**
 * Raises `link_bandwidth` to what the `mapping` needs as it is placed now. Wider links may let its search move the
 * tasks, which would then need more, so in that case they are pinned. The title starts with `verb`.
 */
export function widerLinks(
  verb: string,
  { noc, mapping }: { noc: NocBlock; mapping: MappingBlock },
  megabytes: number,
  context: Context,
): Fix[] {
  const raised = roundedUp(megabytes);
  const title = `${verb} link_bandwidth to ${raised}`;
  const edits = setProperties(noc, [[noc, { link_bandwidth: raised }]]);
  const { problem, byHand, outcome } = placementOf(mapping, context);
  if (byHand || mapping.get('noc') !== noc) return [{ title, edits }];
  const usual = parseFloat(raised) * (raised.endsWith('GB/s') ? 1000 : 1);
  const next = search(mapping, { ...problem, bandwidths: { ...problem.bandwidths, usual } }, context);
  if (!outcome.done || !next.done) return [];
  if (outcome.value.routers.join() === next.value.routers.join()) return [{ title, edits }];
  const [now, then] = [outcome, next].map(({ value }) => placedAppOn(mapping, problem, value.routers, context));
  if (!now || !then || mapping.file !== noc.file) return [];
  return [
    { title: `${title}, and pin ${mapping.name} as it is`, edits: [...edits, ...heldPins(now, now.cost > then.cost)] },
  ];
}
