import { binConditions, flawlessDieMeets, type Bin } from '../../../../engine/die/bins/binning';
import { coresRequired } from '../../../../engine/die/bins/required-units';
import { EMPTY_SHARE, type BinShares } from '../../../../engine/die/bins/shares';
import { countIn, type Count } from '../../../../engine/die/census/counts';
import { flatCoreSets } from '../../../../engine/die/flat-die';
import { builtIn, partIn } from '../../../../engine/die/parts';
import { variablesOf } from '../../../../engine/math/formula/formula';
import type { Finding } from '../../../../language/diagnostics';
import { showList } from '../../../../language/display';
import { addToPart, setProperties } from '../../../../language/edits';
import { quote } from '../../../../syntax/text';
import { partName, type Chip } from '../chip';
import { enableSchema, type BinBlock } from './schema';

export function emptyBin(chip: Chip, bins: Bin[], { outbidBy, shares }: BinShares, index: number): Finding {
  const { design } = chip;
  const conditions = binConditions(design, bins[index]);
  const rival = outbidBy[index];
  let reason = 'Fewer than one in a billion meets it.';
  if (rival !== undefined && shares[rival] >= EMPTY_SHARE) {
    reason = `Those that meet it go to ${quote(chip.bins[rival].name)}, which pays no less. Only dies that reach each part's 'count' are sold.`;
  } else if (!flawlessDieMeets(design, conditions)) {
    const counts = new Set(
      conditions.flatMap(variablesOf).map((variable) => describeFlawless(chip, countIn(variable))),
    );
    reason = `Even a flawless die does not meet it${counts.size > 0 ? `: it has ${showList([...counts])}` : ''}.`;
  }
  const bin = chip.bins[index];
  return { code: 'empty-bin', message: `No die reaches ${quote(bin.name)}. ${reason}`, span: bin.place.span };
}

function describeFlawless(chip: Chip, { part, having }: Count): string {
  const group = partIn(chip.design, part);
  const total = `${builtIn(chip.design, part)} of ${quote(partName(chip, part))}`;
  if (!having || group.kind !== 'group') return total;
  return `${total} with ${builtIn(group, having.part)} of ${quote(partName(chip, having.part))} each`;
}

/** For a bin that requires more cold cores than run in it. Enabling them changes its power, and so takes judgement. */
export function idleCores(chip: Chip, bin: Bin, block: BinBlock): Finding[] {
  const idle = flatCoreSets(chip.design, bin.enabled).flatMap(({ id, count, mode }) => {
    const required = coresRequired(chip.design, bin, id);
    const isIdle = mode === 'cold' && !(id in bin.enabled) && required > count;
    return isIdle ? [{ name: partName(chip, id), required, running: count }] : [];
  });
  if (idle.length === 0) return [];
  const entries = idle.map(({ name, required }) => `${name}: ${required}`);
  const enable = block.children(enableSchema).at(0);
  const edits = enable
    ? setProperties(chip.block, [
        [enable, Object.fromEntries(idle.map(({ name, required }) => [name, String(required)]))],
      ])
    : addToPart(chip.block, block, `enable { ${entries.join(', ')} }`);
  const counts = idle.map(({ name, required, running }) => `${required} of ${quote(name)}, but only ${running} run`);
  const message = `${quote(block.name)} requires ${counts.join('; and ')}. Its performance, power and heat are those of the cores that run. Say with 'enable' how many the product has.`;
  const fix = { title: `Add enable { ${entries.join(', ')} }`, edits };
  return [{ code: 'idle-cores', message, span: block.place.span, fixes: [fix] }];
}
