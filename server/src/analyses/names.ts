// The names that no scope declares, such as those of tasks and routers, for completion. The block that is being
// written has an error as a rule, so each list holds what can be known all the same.
import type { Block } from '../language/block';
import { entryOf, type PropertyType } from '../language/schema';
import { unlessSpoiled } from '../language/session';
import { covers } from '../syntax/text';
import { flowFileOf } from './network/app/flow-source';
import { appSchema, taskSchema, type AppBlock } from './network/app/schema';
import { blockSchema } from './die/block';
import { chipSchema, coresSchema } from './die/chip/schema';
import { controllersSchema, memorySchema } from './runtime/isolation/properties';
import { pinSchema } from './network/mapping/schema';
import { nocSchema } from './network/noc/schema';
import { placesSchema } from './network/noc/properties';
import { platformProperties } from './runtime/platform/schema';
import { reconfigurationSchema } from './faults/reconfiguration/schema';
import { chipPart } from './die/variation/schema';
import { wiringSchema } from './network/wiring/schema';
import { styleSchema } from './network/wiring/properties';

export interface FreeName {
  name: string;
  /** Such as "task". */
  noun: string;
}

/** What may be a key in a block with `entries`. */
export function keysIn(block: Block): FreeName[] {
  const { schema, parent } = block;
  if (!parent) return [];
  if (schema === pinSchema) return tasksFor(parent);
  if (schema === placesSchema) return routersFor(parent);
  if (schema !== memorySchema) return [];
  const tables = unlessSpoiled(() => parent.parent?.children(controllersSchema)) ?? [];
  const keys = tables.flatMap((table) => unlessSpoiled(() => table.entries()) ?? []).map(({ key }) => key);
  return called('controller', keys);
}

/** What may be an end of one of a block's edges. A name that only the end at `offset` brings into being is left out. */
export function endsIn(block: Block, offset: number): FreeName[] {
  if (block.is(appSchema)) return called('task', writtenTasks(block, offset));
  if (block.is(nocSchema)) return namedRouters(writtenEnds(block, offset));
  if (!block.schema.edges) return [];
  return nearest(block, appSchema.kind) ? tasksFor(block) : routersFor(block);
}

/** What a value with `freeNames` may name. */
export function freeNamesIn(block: Block, key: string): FreeName[] {
  if (block.schema !== wiringSchema || key !== 'styles') return routersFor(block);
  const styles = unlessSpoiled(() => block.children(styleSchema)) ?? [];
  return called(
    'style',
    styles.map(({ name }) => name),
  );
}

/** Whether a property of `block` takes the name of another block. */
export function takes(block: Block, { kind }: PropertyType<unknown>, other: Block): boolean {
  // A part is named through its chip, and a reconfiguration that samples dies has no one mesh.
  if (other.schema.part) return false;
  if (!other.is(reconfigurationSchema) || kind !== nocSchema.kind) return other.schema.kind === kind;
  return block.schema.properties.noc === platformProperties.noc && unlessSpoiled(() => other.sets('chip')) === false;
}

/** The parts of its chip that a property of `block` takes, as `chip.part`. */
export function partsFor(block: Block, type: PropertyType<unknown>): FreeName[] {
  const kinds = type === chipPart ? [coresSchema.kind, blockSchema.kind] : [type.kind];
  const chip = nearest(block, chipSchema.kind);
  if (!chip || chip === block) return [];
  const parts = (unlessSpoiled(() => chip.children()) ?? []).filter(({ schema }) => kinds.includes(schema.kind));
  return parts.map(({ name, schema }) => ({ name: `${chip.name}.${name}`, noun: schema.kind }));
}

function tasksFor(block: Block): FreeName[] {
  const app = nearest(block, appSchema.kind);
  if (!app?.is(appSchema)) return [];
  return called('task', writtenTasks(app));
}

function writtenTasks(app: AppBlock, except?: number): string[] {
  const declared = unlessSpoiled(() => app.children(taskSchema).map(({ name }) => name)) ?? [];
  const inFile = unlessSpoiled(() => flowFileOf(app)?.tasks) ?? [];
  return [...declared, ...writtenEnds(app, except), ...inFile];
}

function routersFor(block: Block): FreeName[] {
  const noc = nearest(block, nocSchema.kind);
  return noc ? namedRouters(writtenEnds(noc)) : [];
}

/** Numbers are quicker typed than chosen. */
const namedRouters = (names: string[]) =>
  called(
    'router',
    names.filter((name) => !/^\d+$/.test(name)),
  );

function writtenEnds({ edges, node }: Block, except = -1): string[] {
  const own = node.body.items.flatMap((item) => (item.type === 'edge' ? [item.from, item.to] : []));
  const inherited = edges.flatMap((edge) => (edge.own ? [] : [edge.node.from, edge.node.to]));
  return [...inherited, ...own.filter((end) => !covers(end, except))].map(({ text }) => text);
}

/** The block of a kind that this one is, names, has through its mapping, or stands in. */
function nearest(block: Block | undefined, kind: string): Block | undefined {
  if (!block || block.schema.kind === kind) return block;
  const named = (key: string) =>
    entryOf(block.schema.properties, key)?.type.kind === key
      ? (unlessSpoiled(() => block.get(key)) as Block)
      : undefined;
  return named(kind) ?? nearest(named('mapping'), kind) ?? nearest(block.parent, kind);
}

const called = (noun: string, names: readonly string[]): FreeName[] =>
  [...new Set(names)].map((name) => ({ name, noun }));
