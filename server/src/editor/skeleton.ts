import { STARTERS } from '../analyses/registry';
import type { Block } from '../language/block';
import type { Spec } from '../language/check';
import { ifValid } from '../language/invalid';
import type { Schema } from '../language/schema';
import { lookUp, visibleIn, type Scope } from '../language/scope';

/** Gives snippets of blocks with all that they need. A block that one must name, and that is missing, comes before it. */
export function skeletonsIn(spec: Spec, scope: Scope, parent?: Block): (schema: Schema) => string {
  // The word that is being typed may itself read as a block without a body.
  const blocks = visibleIn(scope)
    .filter((binding) => binding.type === 'block')
    .filter(({ node: { body } }) => body.end > body.start);
  const blockOfKind = (kind: string) => {
    const fitting = blocks.filter(({ schema }) => schema.kind === kind);
    const standIn = fitting.find(({ name }) => name === STARTERS.get(kind)?.standIn);
    return (
      fitting.findLast(({ file }) => file === spec.file) ??
      fitting.find(({ file }) => file !== standIn?.file) ??
      standIn
    );
  };

  return (wanted) => {
    const texts: string[] = [];
    /** By kind, the tab stop that holds a new block's name. */
    const added = new Map<string, string>();
    let stops = 0;
    const stop = (text: string) => {
      stops++;
      return `\${${stops}:${text.replace(/[$}\\]/g, '\\$&')}}`;
    };
    const fill = (text: string) => {
      const schema = spec.schemas.find(({ kind }) => kind === text);
      const block = schema && blockOfKind(text);
      if (!schema || block || parent) return stop(block?.name ?? text);
      return added.get(text) ?? add(schema);
    };
    const add = (schema: Schema): string => {
      const lines = linesOf(schema, blockOfKind);
      // What it names is added first, so that the tab stops run down the text.
      for (const [, text] of lines.join().matchAll(PLACEHOLDER))
        if (!parent && !blockOfKind(text) && spec.schemas.some(({ kind }) => kind === text)) fill(text);
      const free = unusedName(schema, scope);
      const name = free && stop(free);
      added.set(schema.kind, name);
      const filled = lines.map((line) => line.replace(PLACEHOLDER, (_, text: string) => fill(text)));
      const end = schema === wanted ? '$0' : '';
      const body = parent ? ` ${filled.join(', ')}${end} ` : `\n\t${filled.join('\n\t')}${end}\n`;
      texts.push(`${schema.kind} ${name && `${name} `}{${body}}`);
      return name;
    };
    add(wanted);
    return texts.join('\n\n');
  };
}

const PLACEHOLDER = /‹(.*?)›/g;

function linesOf({ kind, properties }: Schema, blockOfKind: (kind: string) => Block | undefined): string[] {
  const { keys = [], lines = [] } = STARTERS.get(kind) ?? {};
  const needed = Object.entries(properties).filter(([key, { required }]) => required ?? keys.includes(key));
  return [
    ...needed.map(([key, { type }]) => `${key}: ‹${type.kind ?? type.example ?? ''}›`),
    ...(typeof lines === 'function' ? (ifValid(() => lines(blockOfKind)) ?? []) : lines),
  ];
}

/** A name that is not taken. It is empty for a table, or another part that goes by its kind. */
function unusedName({ kind, entries }: Schema, scope: Scope): string {
  const stem = entries ? '' : (STARTERS.get(kind)?.name ?? `my_${kind}`);
  let name = stem;
  for (let count = 2; stem && lookUp(scope, name).length > 0; count++) name = `${stem}${count}`;
  return name;
}
