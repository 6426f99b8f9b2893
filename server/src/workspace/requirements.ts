import type { Report } from '../analyses/analysis';
import { evaluate, variablesOf } from '../engine/formula/formula';
import type { Block } from '../language/block';
import type { Finding } from '../language/diagnostics';
import { showList, showNumber, showQuantity } from '../language/display';
import type { Requirement } from '../language/requirement';
import { jsonNameOf } from '../language/schema';
import { quote } from '../syntax/text';

/** The failures among a block's `require`s and those of its parts. */
export function failuresIn(block: Block, reportOf: (block: Block) => Report | undefined): Finding[] {
  const own = block.schema.selects || (block.schema.variables && block.parent) ? [] : block.requirements;
  return [
    ...own.flatMap((requirement) => failureOf(requirement, block, reportOf)),
    ...block.children().flatMap((part) => failuresIn(part, reportOf)),
  ];
}

/** Nothing while a result that it reads is spoiled or still being computed. */
export function failureOf(
  requirement: Requirement,
  owner: Block | undefined,
  reportOf: (block: Block) => Report | undefined,
): Finding[] {
  const { condition, text, span, otherResults } = requirement;
  const values = new Map<string, number>();
  const shown: string[] = [];
  for (const variable of variablesOf(condition)) {
    const { block, result: name } = otherResults?.get(variable) ?? { block: owner, result: variable };
    const [result, description] = [block && reportOf(block)?.result, block?.schema.results?.[name]];
    if (!block || !result || !description) return [];
    const value = result[jsonNameOf(name)];
    if (typeof value === 'boolean') {
      values.set(variable, Number(value));
      continue;
    }
    if (typeof value !== 'number') {
      return [
        {
          code: 'requirement-failed',
          message: `${quote(text)} cannot hold: ${quote(block.name)} has no ${name}.`,
          span,
        },
      ];
    }
    const scaled = value * (description.scale ?? 1);
    values.set(variable, scaled);
    // More digits than a lens has, or "4.53 <= 4.53" would seem to fail for no reason.
    const amount = description.lenient ? showNumber(value, 6) : showQuantity(scaled, description.dimension);
    shown.push(`${variable} is ${amount}`);
  }
  if (evaluate(condition, (variable) => values.get(variable) ?? NaN) === 1) return [];
  return [
    {
      code: 'requirement-failed',
      message: `${quote(text)} does not hold${shown.length > 0 ? `: ${showList(shown)}` : ''}.`,
      span,
    },
  ];
}
