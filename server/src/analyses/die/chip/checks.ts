// What a chip's parts must meet together.
import { gapIn } from '../../../engine/die/coverage';
import type { Block } from '../../../language/block';
import { showNumber } from '../../../language/display';
import { quote } from '../../../syntax/text';
import { nocOf } from '../../network/noc/noc';
import type { NocBlock } from '../../network/noc/schema';
import { binsOf } from './bins/binning';
import { binSchema, enableSchema } from './bins/schema';
import { coresSchema, groupSchema, nestedCores, nestedParts } from './part-schemas';
import { treeOf } from './tree';

/** Core sets, groups and blocks in one chip. */
const PART_LIMIT = 1000;

/** Of one part over the whole die. Counts of more would no longer be exact. */
const TOTAL_LIMIT = 2e9;

export function checkParts(chip: Block): void {
  const parts = nestedParts(chip);
  if (parts.length > PART_LIMIT)
    chip.refuse(undefined, 'limit-exceeded', `A chip may have at most ${PART_LIMIT} parts.`);
  const names = new Set<string>();
  for (const part of parts) {
    if (names.has(part.name)) {
      const message = `${quote(chip.name)} has two parts called ${quote(part.name)}. Bins and fixes name parts, so give each its own name.`;
      part.refuse(undefined, 'duplicate-name', message);
    }
    names.add(part.name);
    if (builtOnDie(part) > TOTAL_LIMIT)
      part.refuse('count', 'limit-exceeded', `A die may have at most ${showNumber(TOTAL_LIMIT)} units of one part.`);
  }
}

function builtOnDie(part: Block): number {
  const built = Number(part.get('count')) + Number(part.get(part.is(coresSchema) ? 'spare_cores' : 'spares'));
  return part.parent?.is(groupSchema) ? built * builtOnDie(part.parent) : built;
}

/** Refuses a combination that the models do not cover. */
export function checkCoverage(chip: Block): void {
  if (chip.children(groupSchema).length === 0) return;
  const tolerated = chip.get('noc_failure') === 'tolerated';
  const { roots, parts } = treeOf(chip, tolerated ? (chip.get('noc') as NocBlock) : undefined, tolerated);
  const bins = chip.children(binSchema);
  const gap = gapIn({ parts: roots }, binsOf({ bins, parts }));
  const part = gap && parts.get(gap.part);
  if (!gap || !part) return;
  if (gap.kind === 'split group') {
    const message = `Network faults cannot be followed into ${quote(part.name)}, whose units have spare cores and lie on several routers. Give the noc a 'concentration' that holds whole units, keep spares only at the top level, or use 'noc_failure: fatal'.`;
    chip.refuse('noc_failure', 'out-of-range', message);
  }
  const message = `This does not say how many of the hot cores in ${quote(part.name)} run: that would depend on which units are picked. Enable a number of ${quote(part.name)} too, or make them cold.`;
  bins[gap.bin ?? 0].children(enableSchema)[0].refuse(undefined, 'missing-property', message);
}

/** Every router and link is failed in turn. */
const TOLERANT_LIMITS = { routers: 1024, links: 4096 };

export function checkTolerantNetwork(chip: Block): void {
  const noc = chip.get('noc') as NocBlock | undefined;
  if (!noc || nestedCores(chip).length === 0)
    return chip.refuse(
      'noc_failure',
      'missing-property',
      "Tolerating a network's faults needs a 'noc', and 'cores' on it.",
    );
  const { ids, links, title } = nocOf(noc);
  if (ids.length > TOLERANT_LIMITS.routers || links.length > TOLERANT_LIMITS.links) {
    const message = `Faults can be tolerated on at most ${TOLERANT_LIMITS.routers} routers and ${TOLERANT_LIMITS.links} links.`;
    chip.refuse('noc_failure', 'limit-exceeded', message);
  }
  if (links.some(({ twoWay }) => !twoWay))
    chip.refuse('noc_failure', 'out-of-range', `Tolerating faults needs two-way links, and the ${title} has others.`);
}
