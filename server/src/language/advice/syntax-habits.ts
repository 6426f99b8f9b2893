// Signs and keywords of other languages.
import { quote } from '../../syntax/text';
import { habit, unparsed, write, type Habit, type Rewrite } from './habit';
import type { Surroundings } from './surroundings';

const OPERATORS: Record<string, string> = {
  '=>': '>=',
  '⩾': '>=',
  '≧': '>=',
  '=<': '<=',
  '⩽': '<=',
  '≦': '<=',
  '<>': '!=',
  '≠': '!=',
  '===': '==',
  '&&': 'and',
  AND: 'and',
  '||': 'or',
  OR: 'or',
  '**': '^',
  '÷': '/',
  '·': '*',
  '-->': '->',
  '<-->': '<->',
};

function operator([whole, sign]: string[], { item }: Surroundings): Rewrite {
  const usual = sign === '=>' && item?.type !== 'require' && item?.type !== 'let' ? '->' : OPERATORS[sign];
  return { message: `Write ${quote(usual)} in place of ${quote(whole.trim())}.`, texts: [` ${usual} `] };
}

const OPERAND = String.raw`[^<>=,;{}()\s](?:(?! (?:and|or) |//)[^<>=,;{}()])*?`;

export const SYNTAX_HABITS: Habit[] = [
  habit(String.raw`^(?:---|\.\.\.)\s*$`, () => ({
    message: 'A spec needs no line to start or end it, as YAML does.',
    texts: [''],
  })),
  habit(
    String.raw`(?<=^\s*)- +(?=\w+(?: \w+)?\s*(?:[:{]|<?->)|require )`,
    unparsed(() => ({ message: "An item has no '-' before it.", texts: [''] })),
  ),
  habit(String.raw`\s*(<?-->|===|=>|=<|<>|&&|\|\||\*\*|[⩾≧⩽≦≠÷·]|\bAND\b|\bOR\b)\s*`, unparsed(operator)),
  habit(
    String.raw`\brequire\s*:\s*`,
    unparsed(() => ({ message: "'require' has no ':'.", texts: ['require '] })),
  ),
  habit(
    String.raw`(?<=(?:^|[{,;])\s*)(?:assert|constraint|ensure|requires|requirement)\s*:?\s+([^{<>≤≥]*[<>≤≥])`,
    unparsed(([, start]) => ({ message: "A condition starts with 'require'.", texts: [`require ${start}`] })),
  ),
  habit(
    String.raw`(?<=(?:^|[{,;])\s*)(?:const|var|val|int|param|parameter|localparam)\s+(\w+)\s*=`,
    unparsed(([, name]) => ({ message: "A value is named with 'let'.", texts: [`let ${name} =`] })),
  ),
  habit(
    String.raw`(?<=\brequire\s+)(${OPERAND})\s*([<>]=?)\s*([\w.]+)\s*([<>]=?)`,
    ([, limit, first, middle, second], { finding }) =>
      finding.code === 'wrong-type' ? write(`${limit} ${first} ${middle} and ${middle} ${second}`) : undefined,
  ),
];
