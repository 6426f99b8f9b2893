// What a chip needs from the products of its file. They are a later subject, so their schema supplies it.
import type { Holders } from '../../../engine/die/holders';
import type { Demands } from '../../../engine/die/spares/limits';
import type { Formula } from '../../../engine/math/formula/formula';
import type { WorkMeter } from '../../../engine/math/work';
import type { Block } from '../../../language/block';
import type { Spec } from '../../../language/check';
import type { Schema } from '../../../language/schema';
import type { Fix } from '../../../syntax/text';
import type { Context, Outcome, Task } from '../../analysis';
import type { Figure } from '../../figure';
import type { Chip } from './chip';
import type { WatchedFigure } from './spares/headlines';

export interface Packaging {
  /** Its value is undefined where no product that works holds the chip. */
  holdingOf(chip: Chip, spec: Spec, context: Context): Outcome<Holding | undefined>;
  /** The splits into chiplets that fit the reticle. Empty until they are known. */
  splitFixes(chip: Chip, spec: Spec, context: Context): Fix[];
  /** The comparison of one die and several, as edits and as pictures. */
  compareSplits(chip: Chip, spec: Spec, context: Context): Promise<{ actions: Fix[]; figures: Figure[] }>;
}

/** The products that hold a chip. Their figures are among those of a die in the tasks that `runner` runs. */
export interface Holding {
  products: Block[];
  /** The products, and the blocks whose figures only follow from theirs. */
  weighed: Block[];
  /** What the cost of all that is sold is called. */
  label: string;
  /** The name of a result of one of the products, as a figure. */
  figureFor(product: Block, result: string): string;
  requirements: Formula[];
  demands: Pick<Demands, 'fits' | 'rising'>;
  headlines: WatchedFigure[];
  runner: Runner;
}

export type Runner = Pick<Context, 'compute' | 'wait'>;

/** A task on a die, which serves the products that hold it if it is given them. */
export interface DieTask<Input, Output> extends Task<Input, Output> {
  run(input: Input, meter: WorkMeter, progress?: (text: string) => void, holders?: Holders): Output;
}

export const packagingIn = ({ schemas }: Spec): Packaging | undefined =>
  schemas.find((schema): schema is Schema & Packaging => 'holdingOf' in schema);
