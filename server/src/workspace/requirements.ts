import type { Report } from '../analyses/analysis';
import { REQUIRE_DIGITS } from '../analyses/results';
import { evaluate, variablesOf } from '../engine/math/formula/formula';
import type { Block } from '../language/block';
import type { Finding } from '../language/diagnostics';
import { showList, showQuantity } from '../language/display';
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

/** The finding of a `require` that fails. There is none while a result that it reads is invalid or still to come. */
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
    const report = block && reportOf(block);
    const description = block?.schema.results?.[name];
    if (!block || !report?.result || !description) return [];
    const given = report.result[jsonNameOf(name)];
    const value = Array.isArray(given) ? given.length : given;
    if (typeof value === 'boolean') {
      values.set(variable, Number(value));
      continue;
    }
    if (typeof value !== 'number') {
      const hint = description.needs ? ` It has one only with ${description.needs}.` : '';
      const message = `${quote(text)} cannot hold: ${quote(block.name)} has no ${name}.${hint}`;
      return [{ code: 'requirement-failed', message, span }];
    }
    const scaled = value * (description.scale ?? 1);
    values.set(variable, scaled);
    const own = report.showResults?.[name]?.(value) ?? description.show?.(scaled);
    shown.push(`${variable} is ${own ?? showQuantity(scaled, description.dimension, REQUIRE_DIGITS)}`);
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
