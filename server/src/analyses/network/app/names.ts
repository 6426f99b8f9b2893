import type { Block } from '../../../language/block';
import { ifValid } from '../../../language/invalid';
import { freeNames, nearestBlock, writtenEnds, type FreeName, type NameProvider } from '../../names';
import { flowFileOf } from './flow-source';
import { appSchema, taskSchema, type AppBlock } from './schema';

export const APP_NAMES: NameProvider = {
  edgeEnds: (block, offset) => (block.is(appSchema) ? writtenTasks(block, offset) : []),
};

/** The tasks of the app that a block is about, or undefined if it names no app. */
export function taskNames(block: Block): FreeName[] | undefined {
  const app = nearestBlock(block, appSchema.kind, 'mapping');
  return app?.is(appSchema) ? writtenTasks(app) : undefined;
}

function writtenTasks(app: AppBlock, except?: number): FreeName[] {
  const declared = ifValid(() => app.children(taskSchema).map(({ name }) => name)) ?? [];
  const inFile = ifValid(() => flowFileOf(app)?.tasks) ?? [];
  return freeNames('task', [...declared, ...writtenEnds(app, except), ...inFile]);
}
