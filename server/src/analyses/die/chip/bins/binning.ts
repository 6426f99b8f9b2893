// A chip's bins as the engine takes them.
import type { Bin } from '../../../../engine/die/bins/binning';
import { countVariable, type Count } from '../../../../engine/die/census/counts';
import { mapVariables } from '../../../../engine/math/formula/formula';
import { thresholdIn } from '../../../../language/count-lists';
import type { ChipTree } from '../tree';
import { enableSchema, type BinBlock } from './schema';

/** Undefined for a chip without any. */
export function binsOf({ bins, parts }: Pick<ChipTree, 'parts'> & { bins: BinBlock[] }): Bin[] | undefined {
  if (bins.length === 0) return undefined;
  const ids = new Map([...parts].map(([id, { name }]) => [name, id]));
  const idOf = (name: string) => ids.get(name) ?? name;
  const countOf = (variable: string): Count => {
    const threshold = thresholdIn(variable);
    if (!threshold) return { part: idOf(variable) };
    const [group, part] = threshold.list.split('.').map(idOf);
    return { part: group, having: { part, atLeast: threshold.least } };
  };
  return bins.map((bin) => ({
    price: bin.get('price'),
    maxShare: bin.get('max_share'),
    conditions: bin.requirements.map(({ condition }) => mapVariables(condition, (own) => countVariable(countOf(own)))),
    enabled: Object.fromEntries(
      (bin.children(enableSchema).at(0)?.entries() ?? []).map(({ key, value }) => [idOf(key), Number(value)]),
    ),
  }));
}
