import { conditionsOf, type Condition } from '../../conditions';
import { appOf, type App } from './app';
import { hasBareNumbers, isAppUnit, ownSymbols } from './flow-source';
import type { AppBlock, appProperties } from './properties';
import { appSchema } from './schema';

type AppCondition = Condition<typeof appProperties>;

/** An app without flows is there to be extended, perhaps in another file. */
const condition = (key: keyof typeof appProperties, needs: string, holds: (app: App) => boolean): AppCondition => ({
  keys: [key],
  needs,
  decidedBy: ['flows', 'format', 'column'],
  holds: (block) => appOf(block).flows.length === 0 || holds(appOf(block)),
});

export const appConditions = conditionsOf(appSchema, [
  condition('format', "a file of 'flows'", ({ file }) => file !== undefined),
  condition(
    'column',
    "a table or a DOT graph as 'flows'",
    ({ file }) => file?.format === 'table' || file?.format === 'dot',
  ),
  condition('matrix', "a QAPLIB file of two matrices as 'flows'", ({ file }) => file?.matrix !== undefined),
  // A table changes apart from the spec, so a fallback that no row needs today is no slip.
  condition('default_flow', "a file of 'flows'", ({ file }) => file !== undefined),
  condition('unit', 'a flow that is a bare number. A unit in the file comes first', usesUnit),
  condition('default_time', 'a task that has no time of its own', ({ usesDefaultTime }) => usesDefaultTime),
  condition('time_unit', "task times in the TGFF file, or periods that the app's own does not replace", usesTimeUnit),
  {
    keys: ['period'],
    needs: "a flow with a size, or a 'schedule' of the app",
    readBy: (user, block) =>
      user.schema.kind === 'schedule' || isExtended(block) || appOf(block).flows.some(({ size }) => size !== undefined),
  },
]);

/** A `unit` that repeats the file's may settle how that is spelled. */
function usesUnit({ block, file }: App): boolean {
  if (block.edges.some(({ value }) => typeof value === 'number')) return true;
  return (
    file !== undefined && (hasBareNumbers(file) || ownSymbols(block, file).some((symbol) => isAppUnit(block, symbol)))
  );
}

function usesTimeUnit({ block, file, timeTable }: App): boolean {
  return timeTable !== undefined || (!block.sets('period') && (file?.flows ?? []).some(({ period }) => period));
}

const isExtended = ({ file, name }: AppBlock) =>
  file.tree.items.some((item) => item.type === 'block' && item.base?.text === name);
