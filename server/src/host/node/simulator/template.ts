// A simulator's command, as the user gave it. It is split into arguments before any value is put in.
import type { AxisValue, SpaceAxis } from '../../../analyses/exploration/explorer';
import { showList } from '../../../language/display';
import { readUnit } from '../../../language/units';
import { parse } from '../../../syntax/parser';
import { quote } from '../../../syntax/text';
import type { LetItem } from '../../../syntax/tree';
import { wordsOf } from './command-words';
import { convert } from './convert';
import { Refusal } from './options';
import { launchWords, shellCodeIn } from './shell-code';

/** An axis that the command names. */
export interface Parameter {
  name: string;
  /** Its place among the space's axes. */
  axis: number;
  /** The unit of its first placeholder. */
  unit: string;
  /** A number in that unit, or a text. */
  values: (number | string)[];
}

export interface Template {
  /** In the order of the axes. */
  parameters: Parameter[];
  /** Arguments such as `|`, which only a shell would act on. */
  operators: string[];
  /** The program and its arguments, given the index of each parameter's value. */
  wordsFor(setting: readonly number[]): string[];
}

/** `{name}` or `{name:unit}`; doubled braces stand for single ones. Other braces, as in JSON, are text. */
const PLACEHOLDER = /\{(\{[\p{L}_][^{}]*\})\}|\{([\p{L}_][\p{L}\p{M}\d_]*)(?::([^\s{}]+))?\}/gu;
/** What may be meant as one, such as `{size: KiB}`. */
const SPACED_PLACEHOLDER = /(?<!\{)\{\s*([\p{L}\p{M}\d_]+)\s*(?::\s*[^\s{}]+\s*)?\}/gu;

/** Reads a command and its placeholders. Throws a `Refusal`. */
export function templateOf(command: string, axes: readonly SpaceAxis[], platform = process.platform): Template {
  const words = wordsOf(command, platform);
  const usesIn = (word: string) => [...word.matchAll(PLACEHOLDER)].filter(([, escaped]) => !escaped);
  if (usesIn(words[0]).length > 0)
    throw new Refusal('a spec may not choose the program, so the first word of --simulator takes no placeholder', true);
  const names = showList(axes.map(({ name }) => `{${name}}`));
  const uses = words.flatMap(usesIn).map(([written, , name, unit = '']) => {
    const axis = axes.findIndex((one) => one.name.normalize() === name.normalize());
    if (axis < 0)
      throw new Refusal(`${written} is not varied; there are ${names}. For the text itself, write {${written}}`, true);
    return { written, name: axes[axis].name, axis, unit, values: valuesIn(axes[axis], unit) };
  });
  for (const [written, name] of command.matchAll(SPACED_PLACEHOLDER))
    if (axes.some((one) => one.name === name) && !uses.some((use) => use.name === name))
      throw new Refusal(`a placeholder has no spaces; write ${written.replace(/\s/g, '')}`, true);
  for (const { shell, words: code } of shellCodeIn(words, platform)) {
    const inCode = new Set(code.flatMap(usesIn).map(([written]) => written));
    for (const { written, values } of uses.filter((use) => inCode.has(use.written))) {
      const value = values.map(String).find((text) => !shell.plainWord.test(text));
      if (value !== undefined)
        throw new Refusal(
          `a shell would read ${written} as code, and it can be ${quote(value)}. ${shell.advice(written)}`,
          true,
        );
    }
  }
  if (uses.length === 0) throw new Refusal(`--simulator would be the same for every design; give it ${names}`, true);
  const parameters = axes.flatMap((_, axis) => uses.find((use) => use.axis === axis) ?? []);
  const fill = (written: string, setting: readonly number[]) => {
    const { axis, values } = uses.find((use) => use.written === written) as Parameter;
    return String(values[setting[parameters.findIndex((parameter) => parameter.axis === axis)]]);
  };
  const fixedText = words.map((word) => word.replace(PLACEHOLDER, '$1'));
  const launch = launchWords(words, fixedText, platform);
  return {
    parameters,
    operators: words.filter((word) => /^(\|\|?|&&?|;|<|\d?>.*)$/.test(word)),
    wordsFor: (setting) =>
      launch.map((word) => word.replace(PLACEHOLDER, (written, escaped?: string) => escaped ?? fill(written, setting))),
  };
}

function valuesIn({ name, unit: own, values }: SpaceAxis, unit: string): (number | string)[] {
  const numbers = values.filter(({ number }) => number !== undefined);
  // A product of units that has no spelling can only be given as it is.
  const wanted = unit === '' && !readUnit(own) ? own : unit;
  if (convert(1, own, wanted) === undefined || (unit && numbers.length === 0)) {
    const written = /^[-\d._e+]+\s*([^\s*]+)$/.exec(numbers[0]?.text ?? '')?.[1];
    const problem = unit ? `${quote(unit)} is not a unit of ${quote(name)}` : `${quote(name)} is a quantity`;
    throw new Refusal(`${problem}; write ${own ? `{${name}:${written ?? own}}, or another unit` : `{${name}}`}`, true);
  }
  return values.map((value) =>
    value.number === undefined ? textOf(value) : (convert(value.number, own, wanted) ?? NaN),
  );
}

/** A value as it is passed: a string goes without its quotes. */
function textOf({ text }: AxisValue): string {
  const { value } = parse(`let value = ${text}`).items[0] as LetItem;
  return value?.type === 'string' ? value.value : text;
}
