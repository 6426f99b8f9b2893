import type { Section } from '../analyses/analysis';
import type { Block } from '../language/block';
import type { Spec } from '../language/check';
import { ifValid } from '../language/invalid';
import { entryOf } from '../language/schema';
import type { Binding } from '../language/scope';
import { showValue } from '../language/values';
import { covers, type Span } from '../syntax/text';
import { bodyOf, nameOf, namesOf, type Expression } from '../syntax/tree';
import type { Snapshot } from '../workspace/analyse';
import { describeProperty, propertiesOf, valueOfLet } from './describe';
import { blockOf, expressionAt, itemsAt, notesByNode } from './locate';

export interface Hover {
  span: Span;
  sections: Section[];
}

/** The hover at an offset. It may wait for a worker, and then rejects with `Superseded` if an edit comes first. */
export async function hoverAt(snapshot: Snapshot, offset: number): Promise<Hover | undefined> {
  const { spec } = snapshot;
  const use = spec.uses.find(({ span }) => covers(span, offset));
  if (use) return { span: use.span, sections: await describeBinding(use.target, snapshot) };

  const items = itemsAt(spec.file.tree.items, offset);
  const item = items.at(-1);
  const block = blockOf(
    spec,
    items.flatMap((one) => bodyOf(one) ?? []),
  );
  if (item?.type === 'block') {
    const span = { start: item.start, end: nameOf(item).end };
    return block && covers(span, offset) ? { span, sections: await describeBinding(block, snapshot) } : undefined;
  }
  if (item?.type === 'let' && covers({ start: item.start, end: item.name.end }, offset)) {
    const value = spec.values.find((one) => one.item === item)?.given;
    return { span: item.name, sections: [letSection(item.name.text, value && showValue(value))] };
  }
  if (item?.type === 'property' && covers(item.key, offset)) {
    const property = entryOf(block?.schema.properties, item.key.text);
    return property && { span: item.key, sections: [{ title: item.key.text, lines: describeProperty(property) }] };
  }
  const expression = item && item.type !== 'import' && item.value ? expressionAt(item.value, offset) : undefined;
  return expression && describeExpression(expression, block, spec);
}

async function describeBinding(binding: Binding, snapshot: Snapshot): Promise<Section[]> {
  if (binding.type === 'let') return [letSection(binding.name, valueOfLet(binding))];
  const title = `${binding.schema.kind} ${binding.name}`;
  const details = await notesByNode(snapshot).get(binding.node)?.details?.();
  return details ?? [{ title, lines: [binding.schema.description] }, propertiesOf(binding)];
}

function letSection(name: string, value: string | undefined): Section {
  return value === undefined
    ? { title: name, lines: ['It has an error, or depends on results.'] }
    : { title: `${name} = ${value}` };
}

function describeExpression(expression: Expression, block: Block | undefined, spec: Spec): Hover | undefined {
  const name = namesOf(expression).at(0);
  if (name) {
    const variable = entryOf(
      ifValid(() => block?.variables),
      name.text,
    );
    return variable && { span: name, sections: [{ title: name.text, lines: [variable.description] }] };
  }
  if (expression.type !== 'call') return undefined;
  const { callee } = expression;
  const signature = entryOf(spec.signatures, callee.text);
  return (
    signature && {
      span: callee,
      sections: [{ title: `${callee.text}(${signature.parameters.join(', ')})`, lines: [signature.description] }],
    }
  );
}
