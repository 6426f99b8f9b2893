// What each name in a file stands for. Navigation, renaming and colouring all start here.
import { isValid, type Block } from '../language/block';
import type { Spec } from '../language/check';
import { ifValid } from '../language/invalid';
import type { Binding } from '../language/scope';
import type { Place } from '../language/source';
import { covers, type Span } from '../syntax/text';
import { nameOf } from '../syntax/tree';

export interface Occurrence {
  span: Span;
  name: string;
  /** A key that is equal for all occurrences of one thing, in any file. A part or `let` shares it with its overrides. */
  id: string;
  /** The `id` of the block that it belongs to; empty at the top level. */
  owner: string;
  sort: 'block' | 'let' | 'member';
  /** Absent for a task or router that only a data file names. */
  declaration?: Place;
  /** Whether a data file may name it too. */
  inData?: boolean;
}

const known = new WeakMap<Spec, Occurrence[]>();

/** Every name in a file that stands for something, in the order of the text. */
export function occurrencesIn(spec: Spec): Occurrence[] {
  const cached = known.get(spec);
  if (cached) return cached;
  const found = new Map<number, Occurrence>();
  const add = (occurrence: Occurrence) => {
    if (!found.has(occurrence.span.start)) found.set(occurrence.span.start, occurrence);
  };
  const declare = (binding: Binding): void => {
    if (binding.file !== spec.file || (binding.type === 'block' && !binding.local)) return;
    if (binding.node.name) add(occurrenceOf(binding, binding.node.name));
    if (binding.type === 'let') return;
    if (isValid(binding)) mentionsIn(binding).forEach(add);
    ifValid(() => binding.members())?.forEach(declare);
  };
  spec.scope.levels[0].bindings.forEach(declare);
  for (const { span, target } of spec.uses) add(occurrenceOf(target, span));
  const occurrences = [...found.values()].sort((a, b) => a.span.start - b.span.start);
  known.set(spec, occurrences);
  return occurrences;
}

export function occurrenceAt(spec: Spec, offset: number): Occurrence | undefined {
  return occurrencesIn(spec).find(({ span }) => covers(span, offset));
}

function occurrenceOf(binding: Binding, { start, end }: Span): Occurrence {
  const { type, name, file, parent } = binding;
  const owner = parent ? familyOf(parent) : '';
  const declaration = { file, span: binding.type === 'let' ? binding.node.name : nameOf(binding.node) };
  return { span: { start, end }, name, id: `${owner || file.uri} ${name}`, owner, sort: type, declaration };
}

/** An id that is the same for a block and all that extend it. */
function familyOf(block: Block): string {
  const { file, node } = ifValid(() => block.layers(block.place)[0]) ?? block;
  return `${file.uri} ${node.start}`;
}

function mentionsIn(block: Block): Occurrence[] {
  const firstMentions = new Map<Block, Map<string, Span>>();
  return (block.schema.mentions?.(block) ?? []).map(({ name, span, of, inData }) => {
    const first =
      firstMentions.get(of) ??
      new Map((of.schema.mentions?.(of) ?? []).toReversed().map((one) => [one.name, one.span]));
    firstMentions.set(of, first);
    const owner = familyOf(of);
    const at = first.get(name);
    return {
      span,
      name,
      id: `${owner} ${name}`,
      owner,
      sort: 'member',
      declaration: at && { file: of.file, span: at },
      inData,
    };
  });
}
