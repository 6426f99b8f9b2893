// The language's own names, for the words that people use in their place.
import { parse } from '../../syntax/parser';
import { insert, quote, replace, type Fix, type Span } from '../../syntax/text';
import { nameOf, type PropertyItem } from '../../syntax/tree';
import { showList } from '../display';
import { allSchemas, partSchemaOf, requiredKeysOf, type Schema } from '../schema';
import type { Synonyms } from '../synonyms';
import { changeTo, matchAt, type FindingAdvice, type Surroundings } from './surroundings';
import { unitsMeantBy } from './units';

const plainOf = (name: string) => name.toLowerCase().replace(/[\s_-]/g, '');

/** Those of `names` that `written` is another spelling of; or else, another word for. */
export function namesFor(written: string, names: readonly string[], synonyms: Synonyms): string[] {
  const isWritten = (name: string) => plainOf(name) === plainOf(written);
  const respellings = names.filter(isWritten);
  return respellings.length > 0
    ? respellings
    : names.filter((name) => Object.hasOwn(synonyms, name) && synonyms[name].some(isWritten));
}

function renameAdvice(span: Span, names: string[], problem: string): FindingAdvice | undefined {
  if (names.length === 0) return undefined;
  const message = `${problem} Did you mean ${showList(names.map(quote), 'or')}?`;
  return { span, message, fixes: names.map((name) => changeTo(span, name, names.length === 1)) };
}

/** `D0: …`, `wafer-cost: …`, `die size: …`; and a key that belongs to a part, or is a result. */
export function adviseOnKey(surroundings: Surroundings): FindingAdvice | undefined {
  const { finding, item, schema, synonyms, text } = surroundings;
  if (!schema) return undefined;
  const keys = Object.keys(schema.properties);
  if (finding.code === 'syntax') {
    const key = matchAt(text, { start: finding.span.start - 1, end: finding.span.end }, SEVERAL_WORDS);
    if (key) return renameAdvice(key.span, namesFor(key.groups[0], keys, synonyms), "A property's name is one word.");
    const assignment = matchAt(text, finding.span, /(?<=(?:^|[{,;])\s*)(\w+)\s*=(?!=)/g);
    const names = assignment ? namesFor(assignment.groups[1], keys, synonyms) : [];
    if (!assignment || names.length !== 1) return undefined;
    const named = finding.fixes?.filter(({ edits }) => edits[0].text === 'let ') ?? [];
    return { fixes: [changeTo(assignment.span, `${names[0]}:`, true), ...named] };
  }
  if (finding.code !== 'unknown-property' || item?.type !== 'property' || keys.includes(item.key.text))
    return undefined;
  const problem = `${quote(schema.kind)} has no property ${quote(item.key.text)}.`;
  return (
    renameAdvice(item.key, namesFor(item.key.text, keys, synonyms), problem) ??
    adviseOnUnitInKey(item, schema, problem, surroundings) ??
    adviseOnMisplacedKey(item, schema, problem, surroundings)
  );
}

/** `clock_mhz: 600`, `areaUm2: 5000`. The unit moves to the value, since a change of the key alone would lose it. */
function adviseOnUnitInKey(
  { key, value }: PropertyItem,
  schema: Schema,
  problem: string,
  { synonyms, finding }: Surroundings,
): FindingAdvice | undefined {
  if (value?.type !== 'number' || value.numeral.unit || value.numeral.dollars || key.text.length > LONGEST_KEY)
    return undefined;
  for (const { index } of [...key.text.matchAll(/_|(?<=[a-z])(?=[A-Z])/g)].reverse()) {
    const [name, ...others] = namesFor(key.text.slice(0, index), Object.keys(schema.properties), synonyms);
    if (!name || others.length > 0) continue;
    const suffix = key.text
      .slice(index)
      .replace(/_per_|_(?=s$)/, '/')
      .replace(/^_/, '');
    const usual = schema.properties[name].type.units;
    const units = /^(?:pct|percent)$/i.test(suffix) ? ['%'] : unitsMeantBy(suffix, usual ?? []);
    const isDropped = usual && finding.fixes?.some(({ edits }) => edits[0].text === name);
    if (units.length === 0 && !isDropped) continue;
    const fixes = units.map((unit) => ({
      title: `Change to ${quote(name)} with the unit ${unit}`,
      edits: [replace(key, name), insert(value.end, ` ${unit}`)],
      preferred: units.length === 1,
    }));
    return { message: `${problem} Write ${quote(name)}, and give the unit with the value.`, fixes };
  }
  return undefined;
}

/** The longest key that is searched for a unit, in characters. */
const LONGEST_KEY = 60;

const SEVERAL_WORDS = /(?<=(?:^|[{,;])\s*)[A-Za-z]\w*(?:[ -]\w+|₀)+(?=\s*:)/g;

function adviseOnMisplacedKey(
  item: PropertyItem,
  schema: Schema,
  problem: string,
  surroundings: Surroundings,
): FindingAdvice | undefined {
  const { session, synonyms, body, finding } = surroundings;
  const { key, value } = item;
  const keyIn = (other: Schema) => namesFor(key.text, Object.keys(other.properties), synonyms);
  const fixes: Fix[] = [];
  for (const part of schema.children ?? []) {
    const [name, ...others] = keyIn(part);
    const isWhole = requiredKeysOf(part).every((required) => required === name);
    const isTaken = body?.items.some((other) => other.type === 'block' && nameOf(other).text === part.kind);
    if (!name || others.length > 0 || !value || !isWhole || isTaken) continue;
    const edits = [replace(key, `${part.kind} { ${name}`), insert(value.end, ' }')];
    fixes.push({ title: `Put it in a ${part.kind}, as ${quote(name)}`, edits });
  }
  const [result] = namesFor(key.text, Object.keys(schema.results ?? {}), synonyms);
  if (result && value?.type === 'number') {
    for (const start of ['<=', '>='].map((sign) => `require ${result} ${sign}`))
      fixes.push({
        title: `Change to ${quote(`${start} …`)}`,
        edits: [replace({ start: key.start, end: value.start }, `${start} `)],
      });
  }
  const owners = allSchemas(session.schemas).flatMap((other) =>
    keyIn(other).map((name) => `${quote(other.kind)}${name === key.text ? '' : ` (as ${quote(name)})`}`),
  );
  if (result) {
    const part = fixes.some(({ title }) => title.startsWith('Put')) ? ' or give it in a part,' : '';
    return {
      message: `${problem} Its ${result} is worked out: limit it with 'require',${part} or leave it out.`,
      fixes,
    };
  }
  // A near spelling among the block's own keys is likelier than a key of another block.
  if (owners.length === 0 || finding.fixes?.length || partSchemaOf(schema, key.text)) return undefined;
  return { message: `${problem} That belongs in ${showList(owners, 'or')}.`, fixes };
}

/** `die gpu { … }`, `network n { … }`; and `chip gpu: { … }`. */
export function adviseOnHeader({
  finding,
  item,
  schema,
  session,
  synonyms,
  text,
}: Surroundings): FindingAdvice | undefined {
  const kinds = schema ? (schema.children ?? []).map(({ kind }) => kind) : [...session.kinds.keys()];
  if (finding.code === 'syntax') {
    const header = matchAt(
      text,
      finding.span,
      /\b(\w+)(?:( \w+(?: extends \w+)?)?\s*[:=]|\s*:( \w+)| "([A-Za-z_]\w*)")\s*\{/g,
    );
    const [, kind = '', before = '', after = '', quoted] = header?.groups ?? [];
    if (!header || !kinds.includes(kind)) return undefined;
    return {
      message: quoted
        ? "A block's name has no quotes."
        : `A block has no '${header.groups[0].includes('=') ? '=' : ':'}' before its '{'.`,
      fixes: [changeTo(header.span, `${kind}${before}${after}${quoted ? ` ${quoted}` : ''} {`, true)],
    };
  }
  if (item?.type !== 'block' || finding.span.start !== item.start || kinds.includes(item.kind.text)) return undefined;
  return renameAdvice(item.kind, namesFor(item.kind.text, kinds, synonyms), firstSentence(finding.message));
}

const firstSentence = (message: string) => message.replace(/(?<=\.) .*/, '');

/** A whole value in quotes, in several words or in other words: `"n7"`, `negative-binomial`, `yes`. */
export function adviseOnValue(surroundings: Surroundings): FindingAdvice | undefined {
  const { finding, wanted, value, synonyms, text } = surroundings;
  if (!wanted || !value || finding.span.start > value.end) return undefined;
  const written = text.slice(value.start, value.end);
  const unquoted = unquote(written);
  const known = [...(wanted.words ?? []), ...(wanted.kind ? surroundings.namesOf(wanted.kind) : [])];
  const names = known.includes(written) ? [] : namesFor(unquoted, known, synonyms);
  const problem = finding.code === 'syntax' ? `${quote(written)} cannot be read.` : firstSentence(finding.message);
  const isPlainName =
    finding.code === 'unknown-name' && finding.span.end === value.end && finding.span.start === value.start;
  if (names.length > 0)
    return renameAdvice(
      value,
      names,
      isPlainName || unquoted !== written ? problem : `${quote(written)} is not a name here.`,
    );
  // The example shows what the property takes: a string, or something that needs no quotes.
  const takesString = wanted.example?.startsWith('"') ?? false;
  if (unquoted === written || takesString || !/^(?:[-$\d.[(]|\w+\()/.test(unquoted) || !isValue(unquoted))
    return undefined;
  return {
    span: value,
    message: `Only a string stands in quotes, and this takes ${wanted.label}.`,
    fixes: [changeTo(value, unquoted, true)],
  };
}

export const unquote = (written: string): string => /^["'‘“](.*)["'’”]$/.exec(written)?.[1] ?? written;

function isValue(text: string): boolean {
  const { items, errors, comments } = parse(`value: ${text}`);
  return errors.length === 0 && comments.length === 0 && items.length === 1;
}

/** `require tdp < 300 W`. */
export function adviseOnResult({ finding, item, schema, synonyms, text }: Surroundings): FindingAdvice | undefined {
  if (finding.code !== 'unknown-name' || item?.type !== 'require') return undefined;
  const written = text.slice(finding.span.start, finding.span.end);
  const names = namesFor(written, Object.keys(schema?.results ?? {}), synonyms).filter((name) => name !== written);
  return renameAdvice(finding.span, names, firstSentence(finding.message));
}

/** Asks the kind of block that is wanted what a name that it does not have may stand for. */
export function adviseOnReference(surroundings: Surroundings): FindingAdvice | undefined {
  const { finding, item, wanted, value, session, file, text } = surroundings;
  const base =
    item?.type === 'block' ? matchAt(text, finding.span, /(?<=\bextends\s+)[^\s{][^{]*?(?=\s*(?:\{|$))/g) : undefined;
  const kind = base && item?.type === 'block' ? item.kind.text : wanted?.kind;
  const isLoose =
    (!wanted || wanted.likeLet) &&
    item?.type !== 'require' &&
    finding.code === 'unknown-name' &&
    !finding.fixes?.length;
  const span = base?.span ?? (kind ? value : isLoose ? finding.span : undefined);
  if (!span || finding.span.start > span.end) return undefined;
  const written = unquote(text.slice(span.start, span.end));
  for (const schema of session.schemas) {
    if (!schema.adviseOnName || (kind ?? schema.kind) !== schema.kind) continue;
    const names = surroundings
      .namesOf(schema.kind)
      .filter((name) => !base || item?.type !== 'block' || name !== item.name?.text);
    const isDeclared = (finding.code === 'unknown-name' || !base) && names.includes(written);
    const advice = isDeclared
      ? undefined
      : schema.adviseOnName({ written, span, names, tree: file.tree, isBase: base !== undefined });
    if (advice) return { span, ...advice };
  }
  return undefined;
}
