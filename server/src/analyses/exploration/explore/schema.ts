import type { Block } from '../../../language/block';
import { showNumber } from '../../../language/display';
import { addItems } from '../../../language/edits';
import { ifValid, mapAll } from '../../../language/invalid';
import type { Variables } from '../../../language/model';
import { NameTable } from '../../../language/name-table';
import { backReference, choice, listOf } from '../../../language/property-types';
import { reachOf } from '../../../language/reach';
import { defineSchema, optional, required, type BlockOf, type Schema } from '../../../language/schema';
import { fileScopeOf, lookUp, type Binding, type Let, type Scope } from '../../../language/scope';
import { quote } from '../../../syntax/text';
import type { PropertyItem } from '../../../syntax/tree';
import { chipSchema } from '../../die/chip/schema';
import { productSchema } from '../../product/product/schema';
import { plainResult, truthResult } from '../../results';
import { candidates, isConstant, leavesOf, type CandidateValue } from './values';

/** Combinations of values in one exploration. */
const DESIGN_LIMIT = 100_000;

/** A larger product of the numbers of values may not be exact. */
const LARGEST_SHOWN_SIZE = 1e15;

/** What an objective or a `require` may name. A name that both kinds have is of the same sort in each. */
export const RESULTS: Variables = { ...chipSchema.results, ...productSchema.results };

const resultsOf = (explore: Block | undefined): Variables =>
  (ifValid(() => explore?.sets('product')) ? productSchema : chipSchema).results ?? {};

export const varySchema: Schema = defineSchema({
  kind: 'vary',
  description:
    "The 'let's to vary, each with its values, as n: 2..20, w: [8, 16] or l2: steps(10 mm2, 50 mm2, 5 mm2). Every combination is a design.",
  properties: {},
  entries: candidates,
  variables: (vary) => resultsOf(vary.parent),
  keyScope: (vary) => letsFor(vary.parent as ExploreBlock),
});

const objectives = listOf(choice(...Object.keys(RESULTS)));

const properties = {
  // A chip with an error is found out by `validate`, so that the keys of `vary` keep their meaning meanwhile.
  chip: { ...required(backReference(chipSchema.kind), 'The chip whose designs are compared.'), unless: 'product' },
  product: optional(backReference(productSchema.kind), "In place of 'chip': the product whose designs are compared."),
  minimize: optional({ ...objectives, example: 'cost' }, 'The results that should be low.'),
  maximize: optional({ ...objectives, example: 'expected_performance' }, 'The results that should be high.'),
};

export const exploreSchema: Schema<typeof properties> = defineSchema({
  kind: 'explore',
  description: "Every design that a chip's or a product's 'let's can give, and those among them that no other beats.",
  properties,
  children: [varySchema],
  selects: true,
  variables: resultsOf,
  results: {
    designs: plainResult("The designs that are valid and meet the 'require's."),
    skipped: plainResult('The designs that could not be judged.'),
    on_front: truthResult("Whether the chip as it is written meets the 'require's, and no design beats it."),
  },
  validate(explore) {
    if (explore.sets('chip') && explore.sets('product'))
      explore.refuse('product', 'unknown-property', "Give a 'chip' or a 'product', not both.");
    const checks = [checkObjectives, checkVaried, () => subjectIn(explore).check(explore.place)];
    mapAll(checks, (check) => check(explore));
  },
});

export type ExploreBlock = BlockOf<typeof exploreSchema>;

/** The chip or product whose designs are compared. */
export const subjectIn = (explore: ExploreBlock): Block => explore.get('product') ?? explore.get('chip');

export interface VariedLet {
  binding: Let;
  candidates: CandidateValue[];
  /** Absent if it is inherited. */
  node?: PropertyItem;
}

export function variedIn(explore: ExploreBlock): VariedLet[] {
  return explore
    .children(varySchema)
    .flatMap((vary) =>
      vary
        .entries()
        .map(({ key, value, node }) => ({ binding: vary.letOf(key), candidates: value as CandidateValue[], node })),
    );
}

/** The `let`s that `vary` may name. What the chip reads goes first, even where the exploration itself could not see it. */
function letsFor(explore: ExploreBlock): Scope {
  const chip = ifValid(() => subjectIn(explore));
  const reached = chip && !chip.parent ? [...reachOf(explore.session, [chip]).bindings.keys()] : [];
  const own = (block?: Block) => ifValid(() => block?.members()) ?? [];
  const within = (binding: Binding): Binding[] => (binding.type === 'let' ? [binding] : own(binding).flatMap(within));
  // A block and those that extend it share a `let`.
  const read = [...new Map([...own(chip), ...reached].flatMap(within).map((one) => [one.node, one])).values()];
  const { scope } = explore;
  const seen = read.filter((one) => lookUp(scope, one.name).includes(one));
  return { ...scope, levels: [...[own(chip), seen, read].map((bindings) => new NameTable(bindings)), ...scope.levels] };
}

function checkObjectives(explore: ExploreBlock): void {
  const low = explore.get('minimize') ?? [];
  const high = explore.get('maximize') ?? [];
  const all = [...low, ...high];
  if (all.length === 0) {
    const items = ['minimize: cost', ...(explore.sets('product') ? [] : ['maximize: expected_performance'])].filter(
      (item) => !explore.sets(item.startsWith('min') ? 'minimize' : 'maximize'),
    );
    const edits = addItems(explore.file.tree.text, explore.node.body, items);
    const message = `${quote(explore.name)} needs objectives, under 'minimize' or 'maximize'.`;
    explore.refuse(
      undefined,
      'missing-property',
      message,
      items.length > 0 ? [{ title: `Add ${items.join(', ')}`, edits }] : [],
    );
  }
  const { kind } = subjectIn(explore).schema;
  const foreign = all.findIndex((name) => !Object.hasOwn(resultsOf(explore), name));
  if (foreign >= 0)
    explore.refuse(
      foreign < low.length ? 'minimize' : 'maximize',
      'unknown-name',
      `A ${kind} has no ${quote(all[foreign])}.`,
    );
  const twice = all.findIndex((name, index) => all.indexOf(name) < index);
  if (twice >= 0)
    explore.refuse(
      twice < low.length ? 'minimize' : 'maximize',
      'duplicate-name',
      `${quote(all[twice])} is an objective twice.`,
    );
}

function checkVaried(explore: ExploreBlock): void {
  const varied = variedIn(explore);
  for (const vary of explore.children(varySchema)) {
    const [stray] = vary.readRequirements();
    if (stray) explore.refuse(stray.span, 'unknown-property', "A 'require' belongs beside 'vary', not inside it.");
  }
  if (varied.length === 0) {
    const message = `${quote(explore.name)} varies nothing yet. Give it a block such as vary { n: 2..8 }, where n is a 'let'.`;
    explore.refuse(undefined, 'missing-property', message);
  }
  mapAll(varied, (one, index) => {
    if (varied.findIndex(({ binding }) => binding.node === one.binding.node) < index)
      explore.refuse(one.node?.key, 'duplicate-name', `${quote(one.binding.name)} is varied twice.`);
    checkValues(explore, one);
  });
  const size = varied.reduce((product, one) => product * one.candidates.length, 1);
  if (size <= DESIGN_LIMIT) return;
  const count = size < LARGEST_SHOWN_SIZE ? showNumber(size) : 'far more';
  const message = `An exploration may have at most ${showNumber(DESIGN_LIMIT)} designs, but these values give ${count}.`;
  explore.children(varySchema)[0].refuse(undefined, 'limit-exceeded', message);
}

/** Checks that the values suit their `let`. Words mix with numbers and blocks, as in `shared_by: [2, all]`. */
function checkValues(explore: ExploreBlock, { binding, candidates: all, node }: VariedLet): void {
  const now = binding.value(explore.place);
  if (!isConstant(now))
    explore.refuse(node?.key, 'wrong-type', `${quote(binding.name)} depends on results, so it cannot be varied.`);
  const scope = fileScopeOf(explore.session, explore.file);
  mapAll([...new Map(all.map((one) => [one.reading, one])).values()], ({ value, reading }) => {
    if (value.type === 'number' && now.type === 'number')
      (value === reading.value ? reading : reading.part(value, 0)).number(now.dimension);
    if (value.type === 'block' && now.type === 'block' && value.block.schema !== now.block.schema)
      reading.wrongType(`another ${now.block.schema.kind}`);
    for (const leaf of leavesOf(value)) {
      if (leaf.type === 'string' && leaf.file !== explore.file)
        reading.fail('wrong-type', 'A path is relative to its own file, so write this one beside the exploration.');
      if (leaf.type !== 'block') continue;
      if (lookUp(scope, leaf.block.name)[0] !== leaf.block)
        reading.fail(
          'unknown-name',
          `This ${leaf.block.schema.kind} cannot be named here as ${quote(leaf.block.name)}.`,
        );
      leaf.block.check(reading.place);
    }
  });
}
