// A fix that changes a chip's parts, with all else that it changes in its title.
import { partsIn } from '../../../../engine/die/parts';
import { spareKindsOf, withSpares, type Allocation, type SpareKind } from '../../../../engine/die/spares/allocation';
import { isValid, type Block } from '../../../../language/block';
import type { Spec } from '../../../../language/check';
import { showList } from '../../../../language/display';
import { propertyIn, setProperties, type PropertyTexts } from '../../../../language/edits';
import { covers, quote, type Fix } from '../../../../syntax/text';
import { variationSchema } from '../../variation/schema';
import type { Chip } from '../chip';
import type { Holding } from '../packaging';
import { coresSchema, nestedParts } from '../part-schemas';
import { chipSchema } from '../schema';
import type { SideEffects } from './side-effects';
import { describeSpares } from './words';

export interface PartChange {
  part: Block;
  settings: PropertyTexts;
}

interface Proposal {
  /** What it does, and what that gains. */
  title: string;
  changes: PartChange[];
  effects: SideEffects;
  isBest: boolean;
}

/** The goal of all fixes that lower what products cost. */
export const PRODUCT_GOAL = 'cheaper products';

/** It is preferred only if it is the best, and nothing but the chip's own figures rests on what it changes. */
export function fixFor({ title, changes, effects, isBest }: Proposal, chip: Chip, spec: Spec, holding?: Holding): Fix {
  const others = dependantsOf(chip.block, changes, spec, holding);
  const clauses = [title, effects.phrases.join(', '), others.length > 0 ? `also changes ${showList(others)}` : ''];
  return {
    title: clauses.filter(Boolean).join('; '),
    edits: setProperties(
      chip.block,
      changes.map(({ part, settings }) => [part, settings]),
    ),
    preferred: isBest && !effects.needsJudgement && others.length === 0,
    weighsOthers: true,
    goal: holding && PRODUCT_GOAL,
  };
}

/** What else in the file rests on the changed properties, in words. Variations and results are in the appraisal. */
export function dependantsOf(
  chip: Block,
  changes: PartChange[],
  spec: Spec,
  holding?: Pick<Holding, 'products' | 'weighed'>,
): string[] {
  const { text } = spec.file.tree;
  const names = spec.uses.flatMap(({ target, span }): string[] => {
    const member = /^\s*\.\s*(\w+)/.exec(text.slice(span.end, span.end + LONGEST_MEMBER))?.[1];
    const user = spec.blocks.find(({ node }) => covers(node, span.start));
    const isRead =
      member !== undefined && changes.some(({ part, settings }) => part === target && Object.hasOwn(settings, member));
    if (isRead) return [`what reads ${target.name}.${member}`];
    const isChanged = target === chip || holding?.products.some((product) => product === target);
    const isWeighed = user && (user === chip || user.is(variationSchema) || holding?.weighed.includes(user));
    if (!isChanged || member !== undefined || isWeighed) return [];
    if (user?.is(chipSchema) && isValid(user) && overridesAll(user, changes)) return [];
    return [user ? quote(user.name) : `what names ${quote(target.name)}`];
  });
  return [...new Set(names)];
}

/** In characters, with the dot and the blanks before it. */
const LONGEST_MEMBER = 80;

/** Whether a chip that extends the changed one sets each of those properties itself. */
function overridesAll(heir: Block, changes: PartChange[]): boolean {
  const parts = new Map(nestedParts(heir).map((part) => [part.name, part]));
  return changes.every(({ part, settings }) => {
    const own = parts.get(part.name);
    return !own || Object.keys(settings).every((key) => own.local && propertyIn(own.node.body, key));
  });
}

const CORE_PROPERTIES = { units: 'spare_cores', lanes: 'spare_lanes', sharedLanes: 'shared_lanes' };

/** The changes from one allocation to another, each with its words. */
export function changesTo(chip: Chip, from: Allocation, to: Allocation): (PartChange & { words: string })[] {
  const changes = partsIn(chip.design).flatMap((own) => {
    const part = chip.parts.get(own.id);
    const spares = to[own.id];
    const changed = spareKindsOf(own).filter((kind) => spares[kind] !== from[own.id][kind]);
    if (!part || changed.length === 0) return [];
    const keyOf = (kind: SpareKind) => (own.kind === 'cores' ? CORE_PROPERTIES[kind] : 'spares');
    const settings = Object.fromEntries(changed.map((kind) => [keyOf(kind), String(spares[kind])]));
    return [{ part, settings, words: describeSpares(withSpares(own, spares)) }];
  });
  const obvious =
    changes.length === 1 &&
    chip.cores.size === 1 &&
    changes[0].part.is(coresSchema) &&
    changes[0].part.parent === chip.block;
  return obvious ? changes : changes.map((change) => ({ ...change, words: `${change.words} in ${change.part.name}` }));
}
