// Lets the search for a chip's spares serve the products that hold it.
import { heldFigure, SOLD_COST } from '../../../engine/die/holders';
import { mapVariables } from '../../../engine/math/formula/formula';
import type { ChipUnit } from '../../../engine/product/design';
import { holdersIn, type Market } from '../../../engine/product/holders';
import type { Block } from '../../../language/block';
import type { Spec } from '../../../language/check';
import type { AnyTask, Context, Outcome, Task } from '../../analysis';
import type { Chip } from '../../die/chip/chip';
import type { DieTask, Holding } from '../../die/chip/packaging';
import { densityCurveTask, sparesCurveTask } from '../../die/chip/spares/curves';
import { spareSearchTask } from '../../die/chip/spares/search';
import { figuresTask } from '../../die/chip/spares/side-effects';
import { costLabel, headlinesIn, keyFor, marketOf, requirementsIn, stacksIn, weighedIn } from './market';

/** The task, for a die in a market. */
const heldTask = <Input, Output>(task: DieTask<Input, Output>): Task<{ market: Market; input: Input }, Output> => ({
  name: `${task.name}, in products`,
  background: true,
  run: ({ market, input }, meter, progress) => task.run(input, meter, progress, holdersIn(market, meter)),
});

export const HELD_TASKS: AnyTask[] = [
  heldTask(spareSearchTask),
  heldTask(figuresTask),
  heldTask(sparesCurveTask),
  heldTask(densityCurveTask),
];

/** Whether the products could work, given a flawless die of this size. */
export const marketWorksTask: Task<Market, boolean> = {
  name: 'products could work',
  run(market, meter) {
    const { die } = market.catalogue[market.unit] as ChipUnit;
    return holdersIn(market, meter).figureWith({ ...die, yield: 1 }, SOLD_COST) < Infinity;
  },
};

export function holdingOf({ block }: Chip, spec: Spec, context: Context): Outcome<Holding | undefined> {
  const outcome = marketOf(block, spec, context);
  if (!outcome.done) return outcome;
  const own = outcome.value;
  const works = own && context.compute(marketWorksTask, own.market);
  if (works && !works.done) return works;
  if (!own || !works?.value) return { done: true, value: undefined };
  const { market } = own;
  const figureFor = (product: Block, result: string) => heldFigure(keyFor(own, product, result));
  const holding: Holding = {
    products: own.products,
    weighed: weighedIn(own, spec),
    label: costLabel(own),
    figureFor,
    requirements: requirementsIn(own).map((condition) =>
      mapVariables(condition, (key) => ({ variable: heldFigure(key) })),
    ),
    demands: {
      fits: stacksIn(own).map((stack) => ({ figure: figureFor(stack, 'fits'), isBase: stack.get('base') === block })),
      rising: own.products.map((product) => figureFor(product, 'area')),
    },
    headlines: headlinesIn(own).map((headline) => ({ ...headline, figure: heldFigure(headline.figure) })),
    runner: {
      compute: (task, input) => context.compute(heldTask(task), { market, input }),
      wait: (task, input) => context.wait(heldTask(task), { market, input }),
    },
  };
  return { done: true, value: holding };
}
