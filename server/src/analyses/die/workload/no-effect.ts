// Properties of a workload that its source of performance leaves unused.
import type { Finding } from '../../../language/diagnostics';
import { propertyIn } from '../../../language/edits';
import { lineEnd, lineStart, quote, replace, type Edit, type Span } from '../../../syntax/text';
import { MODEL_KEYS, profileIn, type WorkloadBlock } from './schema';

export function noEffectFindings(workload: WorkloadBlock): Finding[] {
  const source = profileIn(workload)
    ? 'profile'
    : (['performance', 'measured'] as const).find((key) => workload.sets(key));
  const { text, items } = workload.file.tree;
  // A workload that extends this one may give a use to what it inherits.
  const isBase = items.some((item) => item.type === 'block' && item.base?.text === workload.name);
  const reasons = new Map<string, string>();
  if (source)
    for (const key of MODEL_KEYS)
      reasons.set(key, `${quote(source)} gives the performance in place of the built-in model`);
  else if (!workload.sets('memory_share') && !isBase)
    for (const key of ['access_size', 'working_set'])
      reasons.set(key, "without a 'memory_share' nothing accesses memory");
  if (!source && !isBase && !workload.sets('barrier_share'))
    reasons.set('imbalance', "without a 'barrier_share' no core waits for another");
  if ((source && source !== 'measured') || (!source && !isBase))
    for (const key of ['column', 'power_column']) reasons.set(key, "there is no 'measured' table to choose from");

  return [...reasons].flatMap(([key, reason]): Finding[] => {
    const property = propertyIn(workload.node.body, key);
    if (!property) return [];
    const fixes = [{ title: `Remove ${quote(key)}`, edits: [removal(text, property)] }];
    return [{ code: 'no-effect', message: `${quote(key)} has no effect, since ${reason}.`, span: property.key, fixes }];
  });
}

/** It takes the item's separator with it, and its line if nothing else stands there. */
function removal(text: string, item: Span): Edit {
  const before = text.slice(lineStart(text, item.start), item.start);
  const after = text.slice(item.end, lineEnd(text, item.end));
  const [following, separator] = /^\s*([,;]?)\s*/.exec(after) ?? [''];
  const end = item.end + following.length;
  if (before.trim() === '' && following === after)
    return replace({ start: item.start - before.length, end: end + (text.startsWith('\r\n', end) ? 2 : 1) }, '');
  if (separator || before.trim() === '') return replace({ start: item.start, end }, '');
  return replace({ start: item.start - (/[,;]?\s*$/.exec(before)?.[0].length ?? 0), end: item.end }, '');
}
