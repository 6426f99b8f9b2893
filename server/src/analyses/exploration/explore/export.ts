import { writeCsv } from '../../../formats/writers';
import type { Context, ExportedFiles } from '../../analysis';
import { explore, batchesOf } from './exploration';
import type { ExploreBlock } from './schema';
import { choiceAt, valuesAt } from './space';
import { columnsOf, verdictsTask } from './tasks';
import { unitOfResult, withUnit } from './words';

/** A row for every combination of values, in their order. */
export function exportExploration(block: ExploreBlock, context: Context): ExportedFiles | undefined {
  const exploration = explore(block, context);
  if (!('front' in exploration)) return undefined;
  const { space, front } = exploration;
  const { axes } = space;
  const columns = columnsOf(space);
  const onFront = new Set(front.flat().map(({ index }) => index));
  const verdicts = batchesOf(space, context.effort).flatMap((batch) => {
    const outcome = context.compute(verdictsTask(block.session.schemas), batch);
    return outcome.done ? outcome.value : [];
  });
  const rows = verdicts
    .sort(([a], [b]) => a - b)
    .map(([index, verdict]) => {
      const values = valuesAt(axes, choiceAt(axes, index)).map(({ number, text }) => number ?? text);
      if (verdict.state === 'admitted')
        return [
          ...values,
          ...verdict.figures,
          onFront.has(index) ? 'front' : 'beaten',
          verdict.caveats?.join(', ') ?? '',
        ];
      const why = verdict.state === 'excluded' ? ['excluded', verdict.requirement] : ['skipped', verdict.reason];
      return [...values, ...columns.map(() => ''), ...why];
    });
  const heads = [
    ...axes.map(({ name, unit }) => withUnit(name, unit)),
    ...columns.map((name) => withUnit(name, unitOfResult(name, space.unit))),
  ];
  return { files: { [`${block.name}.csv`]: writeCsv([...heads, 'status', 'note'], rows) } };
}
