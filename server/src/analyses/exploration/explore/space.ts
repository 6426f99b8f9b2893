// An exploration as plain data, which holds no comments and nothing that its designs do not read.
import type { Block } from '../../../language/block';
import { excerptOf, type Excerpt } from '../../../language/excerpt';
import { reachOf } from '../../../language/reach';
import type { Item, RequireItem } from '../../../syntax/tree';
import { chipSchema } from '../../die/chip/schema';
import { unitOf, workloadsOf } from '../../die/chip/workloads';
import { blocksUnder } from '../../product/product/catalogue';
import type { AxisValue, SpaceAxis } from '../explorer';
import { subjectIn, variedIn, varySchema, type ExploreBlock, type VariedLet } from './schema';
import { leavesOf, numberOf, resultUnitOf } from './values';

export interface DesignSpace {
  axes: SpaceAxis[];
  /** One or more: those to minimise, and then those to maximise. */
  objectives: DesignObjective[];
  /** The unit of the performance of the chip as it is written. A design with another cannot be compared. */
  unit: string;
  excerpt: Excerpt;
}

export interface DesignObjective {
  /** One of the chip's results, as a `require` names it. */
  name: string;
  sense: 'minimize' | 'maximize';
}

/** A design: for each axis, the index of its value. */
export type ValueIndexes = readonly number[];

/** The space of a valid block. */
export const spaceOf = (explore: ExploreBlock): DesignSpace => spaceOver(explore, variedIn(explore));

/** A space whose one design is the chip as it is written. */
export const currentSpaceOf = (explore: ExploreBlock): DesignSpace => spaceOver(explore, []);

function spaceOver(explore: ExploreBlock, varied: VariedLet[]): DesignSpace {
  const leaves = varied.flatMap(({ candidates }) => candidates.flatMap(({ value }) => leavesOf(value)));
  const excerpt = excerptOf(explore, {
    open: varied.map(({ binding }) => binding),
    named: {
      blocks: leaves.flatMap((leaf): Block[] => (leaf.type === 'block' ? [leaf.block] : [])),
      paths: leaves.flatMap((leaf) => (leaf.type === 'string' ? leaf.text : [])),
    },
    requirements: outerRequirements(explore),
    omitted: isVary,
  });
  const objectives = (['minimize', 'maximize'] as const).flatMap(
    (sense) => explore.get(sense)?.map((name) => ({ name, sense })) ?? [],
  );
  const subject = subjectIn(explore);
  return {
    axes: varied.map(axisOf),
    objectives,
    unit: subject.is(chipSchema) ? unitOf(workloadsOf(subject)) : '',
    excerpt,
  };
}

const isVary = (item: Item): boolean => item.type === 'block' && item.kind.text === varySchema.kind;

function axisOf({ binding, candidates }: VariedLet): SpaceAxis {
  const first = candidates.find(({ value }) => value.type === 'number')?.value;
  return {
    name: binding.name,
    unit: first?.type === 'number' ? resultUnitOf(first.dimension) : '',
    values: candidates.map(({ text, value }) => ({ text, number: numberOf(value) })),
  };
}

/** The `require`s at the top level that the chip or a varied `let` bears on. */
function outerRequirements(explore: ExploreBlock): RequireItem[] {
  const { session, file } = explore;
  const subjects = [...blocksUnder([subjectIn(explore)]), ...variedIn(explore).map(({ binding }) => binding)];
  return file.tree.items
    .filter((item) => item.type === 'require')
    .filter((node) => {
      const { bindings } = reachOf(session, [{ file, node }]);
      return !bindings.has(explore) && subjects.some((subject) => bindings.has(subject));
    });
}

/** The names of the axes that neither the chip nor a `require` reads. */
export const unreadAxes = ({ axes, excerpt }: DesignSpace): string[] =>
  axes.flatMap(({ name }, index) => (excerpt.read[index] ? [] : name));

export const sizeOf = (axes: readonly SpaceAxis[]): number =>
  axes.reduce((size, { values }) => size * values.length, 1);

/** Designs are numbered from 0, with the last axis changing fastest. */
export function choiceAt(axes: readonly SpaceAxis[], index: number): ValueIndexes {
  const choice = new Array<number>(axes.length);
  let rest = index;
  for (let axis = axes.length - 1; axis >= 0; axis--) {
    const { length } = axes[axis].values;
    choice[axis] = rest % length;
    rest = Math.floor(rest / length);
  }
  return choice;
}

export const indexOf = (axes: readonly SpaceAxis[], choice: ValueIndexes): number =>
  axes.reduce((index, { values }, axis) => index * values.length + choice[axis], 0);

export const valuesAt = (axes: readonly SpaceAxis[], choice: ValueIndexes): AxisValue[] =>
  axes.map(({ values }, axis) => values[choice[axis]]);
