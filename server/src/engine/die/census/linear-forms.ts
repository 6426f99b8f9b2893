// Finds the sums in conditions. A sum of any number of counts is then one counter, and takes one convolution.
import { apply, type Formula } from '../../math/formula/formula';
import { countIn, type Counter } from './counts';

export interface CountedConditions {
  counters: Counter[];
  /** Their variables are the numbers of counters. */
  conditions: Formula[];
}

/** Σ factor × variable + constant, with whole factors. */
interface LinearForm {
  factors: Map<string, number>;
  constant: number;
}

const COMPARISONS = ['<', '<=', '>', '>=', '==', '!='];

export function withCounters(conditions: Formula[]): CountedConditions {
  const counters: Counter[] = [];
  const numbers = new Map<string, number>();

  function formulaOf({ factors, constant }: LinearForm): Formula {
    const terms = [...factors].filter(([, factor]) => factor !== 0).sort(([a], [b]) => (a < b ? -1 : 1));
    if (terms.length === 0) return constant;
    const key = JSON.stringify(terms);
    const number =
      numbers.get(key) ?? counters.push(terms.map(([name, factor]) => ({ count: countIn(name), factor }))) - 1;
    numbers.set(key, number);
    const counter = { variable: String(number) };
    return constant === 0 ? counter : apply('+', counter, constant);
  }

  function rewrite(formula: Formula): Formula {
    const linear = linearFormOf(formula);
    if (linear || typeof formula === 'number' || 'variable' in formula) return linear ? formulaOf(linear) : formula;
    const { operation, operands } = formula;
    const difference = COMPARISONS.includes(operation) && linearFormOf({ operation: '-', operands });
    if (difference) return apply(operation, formulaOf({ ...difference, constant: 0 }), -difference.constant);
    return apply(operation, ...operands.map(rewrite));
  }

  return { conditions: conditions.map(rewrite), counters };
}

function linearFormOf(formula: Formula): LinearForm | undefined {
  if (typeof formula === 'number') return { factors: new Map(), constant: formula };
  if ('variable' in formula) return { factors: new Map([[formula.variable, 1]]), constant: 0 };
  const { operation, operands } = formula;
  if (operation !== '+' && operation !== '-' && operation !== '*') return undefined;
  const [first, second] = operands.map(linearFormOf);
  if (!first || !second) return undefined;
  if (operation !== '*') return plus(first, second, operation === '+' ? 1 : -1);
  const scale = [first, second].find(({ factors, constant }) => factors.size === 0 && Number.isInteger(constant));
  return scale && plus({ factors: new Map(), constant: 0 }, scale === first ? second : first, scale.constant);
}

function plus(first: LinearForm, second: LinearForm, times: number): LinearForm {
  const factors = new Map(first.factors);
  for (const [name, factor] of second.factors) factors.set(name, (factors.get(name) ?? 0) + times * factor);
  return { factors, constant: first.constant + times * second.constant };
}
