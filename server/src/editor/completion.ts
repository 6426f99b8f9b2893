import { FUNCTIONS } from '../language/arithmetic';
import type { Block } from '../language/block';
import type { Spec } from '../language/check';
import { propertyIn } from '../language/edits';
import { allSchemas, entryOf, type PropertyType, type Schema, type Variables } from '../language/schema';
import { lookUp, tableOf, visibleIn, type Binding, type Let, type Scope } from '../language/scope';
import { unlessSpoiled } from '../language/session';
import { measureOf, MEASURES } from '../language/units';
import { covers, type Span } from '../syntax/text';
import { cursorAt, type Cursor } from './cursor';
import { describeProperty, valueOfLet } from './describe';
import { blockOf } from './locate';

export interface Completion {
  label: string;
  sort: 'kind' | 'property' | 'keyword' | 'block' | 'let' | 'variable' | 'word' | 'unit' | 'function';
  detail?: string;
  documentation?: string;
  /** What to insert, if that is not the label. */
  text?: string;
  /** The same with tab stops, for editors that have them. */
  snippet?: string;
  /** There is a short list of values to offer next. */
  reopen?: boolean;
}

/** The likeliest first. */
export function completionsAt(spec: Spec, offset: number): { span: Span; items: Completion[] } {
  const cursor = cursorAt(spec.file.tree, offset);
  return cursor
    ? { span: cursor.word, items: complete(spec, cursor) }
    : { span: { start: offset, end: offset }, items: [] };
}

function complete(spec: Spec, cursor: Cursor): Completion[] {
  const block = blockOf(spec, cursor.bodies);
  const scope = unlessSpoiled(() => block?.scope) ?? spec.scope;
  switch (cursor.at) {
    case 'item':
      return cursor.bodies.length > 0 && !block ? [] : items(spec, block, cursor);
    case 'header':
      return [{ label: 'extends', sort: 'keyword', text: 'extends ', reopen: true }];
    case 'base':
      return visibleIn(scope)
        .filter(
          (one) =>
            one.type === 'block' &&
            one.schema.kind === cursor.kind &&
            !covers(one.node, one.file === spec.file ? cursor.word.start : -1),
        )
        .map(bindingItem);
    case 'member':
      return members(scope, cursor.path, cursor.requirement && !block);
    default: {
      const varied = cursor.key !== undefined && block && keyedLets(block).find(({ name }) => name === cursor.key);
      if (varied) return valuesLike(varied, spec, block, cursor.at);
      const type = cursor.key === undefined ? undefined : entryOf(block?.schema.properties, cursor.key)?.type;
      if (cursor.at === 'unit')
        return (type ? (type.units ?? []) : ALL_UNITS).map((label) => ({ label, sort: 'unit' }));
      const variables = cursor.requirement || type?.formula ? unlessSpoiled(() => block?.variables) : undefined;
      return values(scope, type, variables);
    }
  }
}

const ALL_UNITS = ['%', ...MEASURES.flatMap(({ units }) => units)];

function items(spec: Spec, block: Block | undefined, { followed, word }: Cursor & { at: 'item' }): Completion[] {
  if (block?.schema.keyScope) {
    const isFree = ({ name }: Let) => covers(propertyIn(block.node.body, name)?.key ?? word, word.start);
    return keyedLets(block)
      .filter(isFree)
      .map((one) => ({ ...bindingItem(one), text: followed ? one.name : `${one.name}: ` }));
  }
  const unset = Object.entries(block?.schema.properties ?? {}).filter(([key]) => {
    const written = block && propertyIn(block.node.body, key);
    return !written || covers(written.key, word.start);
  });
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
  const kinds = (block ? (block.schema.children ?? []) : spec.schemas).map((schema): Completion => ({
    label: schema.kind,
    sort: 'kind',
    documentation: schema.description,
    snippet: followed ? undefined : skeletonOf(schema),
  }));
  const keywords = ['let', 'require', ...(block ? [] : ['import'])].map((label): Completion => ({
    label,
    sort: 'keyword',
  }));
  return [...properties, ...kinds, ...keywords];
}

/** The `let`s that a block's keys may name. */
function keyedLets(block: Block): Let[] {
  const scope = unlessSpoiled(() => block.schema.keyScope?.(block));
  const levels = scope?.levels.map((level) => tableOf([...level.values()].flat().filter(({ type }) => type === 'let')));
  return scope && levels ? (visibleIn({ ...scope, levels }) as Let[]) : [];
}

/** Other values for a `let`: those of the sort that it holds now. */
function valuesLike(binding: Let, spec: Spec, block: Block, at: Cursor['at']): Completion[] {
  const now = unlessSpoiled(() => binding.value(block.place));
  if (at === 'unit') {
    const units = now?.type === 'number' ? (measureOf(now.dimension)?.units ?? ['%']) : [];
    return units.map((label) => ({ label, sort: 'unit' }));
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
  return values(unlessSpoiled(() => block.scope) ?? spec.scope, type, undefined);
}

/** A block with all that it must have. */
function skeletonOf({ kind, properties, part }: Schema): string {
  const lines = Object.entries(properties)
    .filter(([, { required }]) => required)
    .map(
      ([key, { type }], index) =>
        `${key}: \${${index + 2}${type.example ? `:${type.example.replace(/[$}\\]/g, '\\$&')}` : ''}}`,
    );
  const body = part ? ` ${lines.join(', ')}$0 ` : `\n${[...lines, '$0'].map((line) => `\t${line}\n`).join('')}`;
  return `${kind} \${1:name} {${body}}`;
}

function values(scope: Scope, type: PropertyType<unknown> | undefined, variables: Variables | undefined): Completion[] {
  const words = (type?.words ?? []).map((label): Completion => ({ label, sort: 'word' }));
  const arithmetic = !type || (!type.kind && (!type.words || type.example !== type.words[0]));
  const fits = (binding: Binding) => {
    if (binding.type === 'block') return type ? binding.schema.kind === type.kind : !variables;
    const value = unlessSpoiled(() => binding.value({ file: binding.file, span: binding.node.name }));
    if (value?.type === 'block') return !type || value.block.schema.kind === type.kind;
    return value?.type === 'word'
      ? (type?.words?.includes(value.text) ?? true)
      : arithmetic || value?.type === 'list' || value?.type === 'shape';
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

function members(scope: Scope, [first, ...rest]: string[], withResults: boolean): Completion[] {
  const start = lookUp(scope, first).at(0);
  const block = unlessSpoiled(() =>
    rest.reduce(
      (owner, name) => owner?.children().find((part) => part.name === name),
      start?.type === 'block' ? start : undefined,
    ),
  );
  const names = unlessSpoiled(() => block?.memberNames()) ?? [];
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
