// Rewrites a spec that is written as one JSON object.
import { parse } from '../../syntax/parser';
import { newlineOf, replace } from '../../syntax/text';
import type { Finding } from '../diagnostics';
import { allSchemas } from '../schema';
import type { FileContext } from './surroundings';
import { valueOf } from './yaml';

type JsonObject = Record<string, unknown>;

/** The most characters that are rewritten. A longer file is a data set, not a spec that someone typed. */
const SIZE_LIMIT = 20_000;

/** The most brackets, which keeps the nesting within the stack. */
const BRACKET_LIMIT = 500;

/** One finding for the whole file, if it starts as JSON does. */
export function jsonFinding({ text, session }: FileContext): Finding | undefined {
  const opening = /^(\s*)\{\s*"[^"\r\n]*"\s*:/.exec(text);
  if (!opening) return undefined;
  const start = opening[1].length;
  const kinds = new Set(allSchemas(session.schemas).map(({ kind }) => kind));
  const json =
    text.length <= SIZE_LIMIT && (text.match(/[{[]/g) ?? []).length <= BRACKET_LIMIT ? readJson(text) : undefined;
  const rewritten = json && [...itemsOf(json, kinds), ''].join(newlineOf(text));
  const parses = rewritten !== undefined && parse(rewritten).errors.length === 0;
  return {
    code: 'syntax',
    span: { start, end: start + 1 },
    message:
      "A spec is not JSON. A block starts with its kind and name, as in 'chip gpu { … }', and keys have no quotes.",
    fixes: parses
      ? [{ title: 'Rewrite as blocks', edits: [replace({ start: 0, end: text.length }, rewritten)], preferred: true }]
      : [],
  };
}

/** The object in a text. Undefined if it is no JSON, or if a key stands twice in an object, so that a value would be lost. */
function readJson(text: string): JsonObject | undefined {
  const countStrings = (source: string) => source.match(/"(?:[^"\\]|\\.)*"/g)?.length;
  try {
    const json: unknown = JSON.parse(text);
    return isObject(json) && countStrings(JSON.stringify(json)) === countStrings(text) ? json : undefined;
  } catch {
    return undefined;
  }
}

const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** The lines of an object's items. A kind, or its plural, holds one block, a list of them, or several by name. */
function itemsOf(object: JsonObject, kinds: ReadonlySet<string>): string[] {
  const braced = (header: string, body: JsonObject) => [
    `${header} {`,
    ...itemsOf(body, kinds).map((line) => `  ${line}`),
    '}',
  ];
  const block = (kind: string, body: JsonObject) => {
    const { name, ...rest } = body;
    return typeof name === 'string' ? braced(`${kind} ${name}`, rest) : braced(kind, body);
  };
  return Object.entries(object).flatMap(([key, value]) => {
    const kind = [key, key.replace(/s$/, '')].find((one) => kinds.has(one)) ?? key;
    if (key === 'require') return [value].flat().map((condition) => `require ${String(condition)}`);
    if (Array.isArray(value) && value.length > 0 && value.every(isObject))
      return value.flatMap((one) => block(kind, one));
    if (!isObject(value)) return `${key}: ${textOf(value)}`;
    const named = Object.entries(value).flatMap(([name, body]) =>
      isObject(body) && !kinds.has(name) ? { name, body } : [],
    );
    const holdsOnlyNames = named.length > 0 && named.length === Object.keys(value).length;
    return holdsOnlyNames ? named.flatMap(({ name, body }) => braced(`${kind} ${name}`, body)) : block(kind, value);
  });
}

const textOf = (value: unknown): string =>
  Array.isArray(value) ? `[${value.map(textOf).join(', ')}]` : valueOf(JSON.stringify(value));
