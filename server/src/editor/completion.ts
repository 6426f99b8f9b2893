import { inOrder, KIND_ORDER } from '../analyses/listing-order';
import type { FreeName, NameProvider } from '../analyses/names';
import { analysisOf } from '../analyses/registry';
import { FUNCTIONS } from '../language/arithmetic';
import type { Block } from '../language/block';
import type { Spec } from '../language/check';
import { keyText, propertyIn } from '../language/edits';
import { ifValid } from '../language/invalid';
import { NameTable } from '../language/name-table';
import { allSchemas, entryOf, type PropertyType, type Variables } from '../language/schema';
import { lookUp, visibleIn, type Binding, type Let, type Scope } from '../language/scope';
import { measureOf, MEASURES } from '../language/units';
import { covers, type Span } from '../syntax/text';
import { cursorAt, type Cursor } from './cursor';
import { describeProperty, valueOfLet } from './describe';
import { blockOf } from './locate';
import { skeletonsIn } from './skeleton';

export interface Completion {
  label: string;
  sort: 'kind' | 'property' | 'keyword' | 'block' | 'let' | 'variable' | 'word' | 'unit' | 'function';
  detail?: string;
  documentation?: string;
  /** What to insert, if that is not the label. */
  text?: string;
  /** The same with tab stops, for editors that have them. */
  snippet?: string;
  /** Whether there is a short list of values to offer next. */
  reopen?: boolean;
}

/** What may be typed at an offset, the likeliest first, and the text that it replaces. */
export function completionsAt(spec: Spec, offset: number): { span: Span; items: Completion[] } {
  const cursor = cursorAt(spec.file.tree, offset);
  return cursor
    ? { span: cursor.word, items: complete(spec, cursor) }
    : { span: { start: offset, end: offset }, items: [] };
}

function complete(spec: Spec, cursor: Cursor): Completion[] {
  const block = blockOf(spec, cursor.bodies);
  const scope = ifValid(() => block?.scope) ?? spec.scope;
  switch (cursor.at) {
    case 'item':
      return cursor.bodies.length > 0 && !block ? [] : completeItem(spec, block, scope, cursor);
    case 'end':
      return edgeEndItems(block, cursor.word.start);
    case 'header':
      return [{ label: 'extends', sort: 'keyword', text: 'extends ', reopen: true }];
    case 'base':
      return baseItems(spec, scope, cursor.kind, cursor.word.start);
    case 'member':
      return (
        (cursor.requirement && listItems(block, cursor.path)) ||
        memberItems(scope, cursor.path, cursor.requirement && !block)
      );
    default:
      return completeValue(spec, block, scope, cursor);
  }
}

/** The blocks of a kind that the one at an offset may extend. */
function baseItems(spec: Spec, scope: Scope, kind: string, offset: number): Completion[] {
  const isItself = ({ file, node }: Binding) => file === spec.file && covers(node, offset);
  return visibleIn(scope)
    .filter((binding) => binding.type === 'block' && binding.schema.kind === kind && !isItself(binding))
    .map(bindingItem);
}

function completeValue(
  spec: Spec,
  block: Block | undefined,
  scope: Scope,
  cursor: Cursor & { at: 'value' | 'unit' },
): Completion[] {
  const { key, at, requirement } = cursor;
  const varied = block && keyedLets(block).find(({ name }) => name === key);
  if (varied) return valuesLike(varied, spec, block, at);
  const type = block && typeAt(block, cursor);
  if (at === 'unit') return unitItems(type ? (type.units ?? []) : ALL_UNITS);
  const variables = requirement || type?.formula ? ifValid(() => block?.variables) : undefined;
  const undeclared = block && type ? undeclaredItems(block, key ?? '', type) : [];
  return [...undeclared, ...valueItems(scope, type, variables)];
}

/** The values that a block's analysis offers, beside those in scope. */
function undeclaredItems(block: Block, key: string, type: PropertyType<unknown>): Completion[] {
  const provider = namesIn(block);
  const names = (type.freeNames && provider.values?.(block, key)) ?? [];
  const parts = provider.parts?.(block, key) ?? [];
  return [
    ...names.map((name) => nameItem(name)),
    ...parts.map(({ name, noun }): Completion => ({ label: name, sort: 'block', detail: noun })),
  ];
}

const unitItems = (units: string[]) => units.map((label): Completion => ({ label, sort: 'unit' }));

const ALL_UNITS = ['%', ...MEASURES.flatMap(({ units }) => units)];

function typeAt({ schema }: Block, { key, edge }: { key?: string; edge?: boolean }): PropertyType<unknown> | undefined {
  if (edge) return schema.edges?.value;
  return key === undefined ? undefined : (entryOf(schema.properties, key)?.type ?? schema.entries);
}

const namesIn = (block: Block): NameProvider => analysisOf(block)?.names ?? {};

function edgeEndItems(block: Block | undefined, offset: number): Completion[] {
  const names = block && namesIn(block).edgeEnds?.(block, offset);
  return names?.map((name) => nameItem(name)) ?? [];
}

/** Whether a property takes the bare name of a block. A part is named through the block that it stands in. */
function takes(type: PropertyType<unknown>, block: Block): boolean {
  if (block.schema.part) return false;
  return block.schema.kind === type.kind || (type.alsoTakes?.(block) ?? false);
}

function nameItem({ name, noun }: FreeName, after = ''): Completion {
  return { label: name, sort: 'word', detail: noun, text: keyText(name) + after };
}

function completeItem(
  spec: Spec,
  block: Block | undefined,
  scope: Scope,
  cursor: Cursor & { at: 'item' },
): Completion[] {
  const { followed, word } = cursor;
  const isFree = ({ name }: { name: string }) =>
    covers((block && propertyIn(block.node.body, name)?.key) ?? word, word.start);
  if (block?.schema.keyScope) {
    return keyedLets(block)
      .filter(isFree)
      .map((one) => ({ ...bindingItem(one), text: followed ? one.name : `${one.name}: ` }));
  }
  if (block?.schema.entries)
    return (namesIn(block).keys?.(block) ?? []).filter(isFree).map((one) => nameItem(one, followed ? '' : ': '));
  const unset = Object.entries(block?.schema.properties ?? {}).filter(([name]) => isFree({ name }));
  const properties = unset.map(([key, property]): Completion => {
    const { type } = property;
    const reopen = !followed && (type.kind !== undefined || type.words !== undefined);
    const text = followed ? key : `${key}: `;
    return {
      label: key,
      sort: 'property',
      detail: type.label,
      documentation: describeProperty(property).join(' '),
      text,
      reopen,
    };
  });
  const skeletonOf = skeletonsIn(spec, scope, block);
  const kinds = (block ? (block.schema.children ?? []) : inOrder(spec.schemas, KIND_ORDER, ({ kind }) => kind)).map(
    (schema): Completion => ({
      label: schema.kind,
      sort: 'kind',
      documentation: schema.description,
      snippet: followed ? undefined : skeletonOf(schema),
    }),
  );
  const keywords = ['let', 'require', ...(block ? [] : ['import'])].map((label): Completion => ({
    label,
    sort: 'keyword',
  }));
  const ends = edgeEndItems(block, word.start);
  return [...properties, ...kinds, ...ends, ...keywords];
}

/** The `let`s that a block's keys may name. */
function keyedLets(block: Block): Let[] {
  const scope = ifValid(() => block.schema.keyScope?.(block));
  const levels = scope?.levels.map(({ bindings }) => new NameTable(bindings.filter(({ type }) => type === 'let')));
  return scope && levels ? (visibleIn({ ...scope, levels }) as Let[]) : [];
}

/** Other values for a `let`: those of the sort that it holds now. */
function valuesLike(binding: Let, spec: Spec, block: Block, at: Cursor['at']): Completion[] {
  const now = ifValid(() => binding.value(block.place));
  if (at === 'unit') {
    const units = now?.type === 'number' ? (measureOf(now.dimension)?.units ?? ['%']) : [];
    return unitItems(units);
  }
  const like = allSchemas(spec.schemas)
    .flatMap(({ properties }) => Object.values(properties))
    .find(({ type }) =>
      now?.type === 'block'
        ? type.kind === now.block.schema.kind
        : now?.type === 'word' && type.words?.includes(now.text),
    );
  const { entries } = block.schema;
  const type = like?.type ?? (entries && { ...entries, shapes: { ...entries.shapes, ...FUNCTIONS } });
  return valueItems(ifValid(() => block.scope) ?? spec.scope, type, undefined);
}

function valueItems(
  scope: Scope,
  type: PropertyType<unknown> | undefined,
  variables: Variables | undefined,
): Completion[] {
  const words = (type?.words ?? []).map((label): Completion => ({ label, sort: 'word' }));
  const arithmetic = !type || (!type.kind && !type.freeNames && (!type.words || type.example !== type.words[0]));
  const isTaken = (other: Block) => !type || takes(type, other);
  const fits = (binding: Binding) => {
    if (binding.type === 'block') return type ? isTaken(binding) : !variables;
    const value = ifValid(() => binding.value({ file: binding.file, span: binding.node.name }));
    if (value?.type === 'block') return isTaken(value.block);
    return value?.type === 'word'
      ? (type?.words?.includes(value.text) ?? true)
      : arithmetic || type.freeNames === true || value?.type === 'list' || value?.type === 'shape';
  };
  const functions = Object.entries(type?.shapes ?? (arithmetic ? FUNCTIONS : {})).map(
    ([label, { parameters, description }]): Completion => {
      return {
        label,
        sort: 'function',
        detail: `(${parameters.join(', ')})`,
        documentation: description,
        snippet: `${label}($1)`,
      };
    },
  );
  return [...words, ...variableItems(variables), ...visibleIn(scope).filter(fits).map(bindingItem), ...functions];
}

/** What may follow `group.` among a block's variables. Undefined if nothing does. */
function listItems(block: Block | undefined, path: string[]): Completion[] | undefined {
  const prefix = `${path.join('.')}.`;
  const lists = variableItems(ifValid(() => block?.variables)).filter(({ label }) => label.startsWith(prefix));
  return lists.length > 0 ? lists.map((item) => ({ ...item, label: item.label.slice(prefix.length) })) : undefined;
}

function memberItems(scope: Scope, [first, ...rest]: string[], withResults: boolean): Completion[] {
  const start = lookUp(scope, first).at(0);
  const block = ifValid(() =>
    rest.reduce(
      (owner, name) => owner?.children().find((part) => part.name === name),
      start?.type === 'block' ? start : undefined,
    ),
  );
  const names = ifValid(() => block?.memberNames()) ?? [];
  return [
    ...variableItems(withResults ? block?.schema.results : undefined),
    ...names.map((label): Completion => ({
      label,
      sort: 'property',
      documentation: entryOf(block?.schema.properties, label)?.description,
    })),
  ];
}

function variableItems(variables: Variables | undefined): Completion[] {
  return Object.entries(variables ?? {}).map(([label, { description }]) => ({
    label,
    sort: 'variable',
    documentation: description,
  }));
}

function bindingItem(binding: Binding): Completion {
  return {
    label: binding.name,
    sort: binding.type,
    detail: binding.type === 'let' ? valueOfLet(binding) : binding.schema.kind,
  };
}
