import { quote } from '../syntax/text';
import type { Argument, Expression, ExpressionOf, Name } from '../syntax/tree';
import { suggestUnit } from './advice/units';
import { binary, call, FUNCTIONS, unary, type Refuse } from './arithmetic';
import { MONEY, multiply, PLAIN, sameDimension } from './dimension';
import { showList } from './display';
import { INVALID, mapAll } from './invalid';
import type { Requirement, Session } from './model';
import { ExpressionReading, type Reading } from './reading';
import { entryOf, type PropertyType, type Signature, type Variable, type Variables } from './schema';
import { lookUp, visibleIn, type Binding, type Let, type Scope } from './scope';
import { isShare } from './shares';
import { fileNameOf, type Place, type SourceFile } from './source';
import type { WrittenUnit } from './spellings';
import { didYouMean } from './suggest';
import { ZERO_CELSIUS } from './units';
import { describeValue, type Value } from './values';

/** A message lists the blocks that could be meant only if there are no more than these. */
const LISTED_BLOCKS = 16;

/** Where an expression stands. */
export interface ExpressionSite {
  session: Session;
  file: SourceFile;
  scope: Scope;
  /** The property's type, if it is a property's value. */
  wanted?: PropertyType<unknown>;
  /** Variables that go before every declared name. */
  variables?: Variables;
  /** Variables that any declared name shadows. */
  lastVariables?: Variables;
  /** Set where `block.result` may be read; gathers the blocks by the name of the variable. */
  otherResults?: Requirement['otherResults'];
}

/** Evaluates an expression. Throws `INVALID` once it has reported what is wrong. */
export function read(expression: Expression, site: ExpressionSite, subject: string): Reading {
  const { session, file } = site;
  const value = session.stack.descend(1, { file, span: expression }, () => evaluate(expression, site, subject));
  return new ExpressionReading(session, file, expression, value, subject);
}

const readAll = (expressions: Expression[], site: ExpressionSite, subject: string): Value[] =>
  mapAll(expressions, (expression) => read(expression, site, subject).value);

function refusalAt(expression: Expression, { session, file }: ExpressionSite): Refuse {
  return (code, message) => session.reporter.fail({ file, span: expression }, code, message);
}

function evaluate(expression: Expression, site: ExpressionSite, subject: string): Value {
  switch (expression.type) {
    case 'number':
      return quantityValue(expression, site);
    case 'string':
      return { type: 'string', text: expression.value, file: site.file };
    case 'boolean':
      return { type: 'truth', formula: Number(expression.value) };
    case 'name':
      return variableOrWord(expression, site) ?? namedValue(expression, false, site);
    case 'path': {
      const { path } = expression;
      const counts = countList(path, site);
      if (counts) return counts;
      let value = namedValue(path[0], true, site);
      for (let index = 1; index < path.length; index++) value = memberValue(value, path[index], site);
      return value;
    }
    case 'parentheses':
      return read(expression.inner, site, subject).value;
    case 'list':
    case 'tuple':
      return { type: expression.type, elements: readAll(expression.elements, site, subject) };
    case 'unary': {
      const operand = read(expression.operand, site, `'${expression.operator}'`);
      return unary(expression.operator, operand, refusalAt(expression, site));
    }
    case 'binary': {
      const side = `This side of '${expression.operator}'`;
      const left = read(expression.left, site, side);
      const right = read(expression.right, site, side);
      return binary(expression.operator, left, right, refusalAt(expression, site));
    }
    case 'call':
      return callValue(expression, site, refusalAt(expression, site));
  }
}

const NO_UNIT: WrittenUnit = { factor: 1, dimension: PLAIN };

function quantityValue(expression: ExpressionOf<'number'>, site: ExpressionSite): Value {
  const { value, dollars, unit: written } = expression.numeral;
  const unit = written ? site.session.unitOf(written) : NO_UNIT;
  if (!unit) return unknownUnit(expression, site);
  if (written) warnOfBits(written, { file: site.file, span: expression }, site);
  const { celsius, share } = unit;
  const formula = value * unit.factor + (celsius ? ZERO_CELSIUS : 0);
  if (!Number.isFinite(formula)) refusalAt(expression, site)('out-of-range', 'This number is too large.');
  const dimension =
    dollars && !(written && sameDimension(unit.dimension, MONEY)) ? multiply(MONEY, unit.dimension) : unit.dimension;
  const literal = written || dollars ? undefined : { file: site.file, expression };
  return { type: 'number', formula, dimension, celsius, share, literal };
}

/** `64 kb` is 8 kB, but as the size of a memory it is nearly always a slip. */
function warnOfBits(unit: string, place: Place, { session, wanted }: ExpressionSite): void {
  if (!wanted?.units?.includes('KiB') || !/^[kKMGT]i?b$/.test(unit)) return;
  const prefix = unit.slice(0, -1);
  const message = `${quote(unit)} counts bits, eight to a byte. Write '${prefix}B' for bytes, or '${prefix}bit' if bits are meant.`;
  session.reporter.warn(place, 'unusual-value', message);
}

function unknownUnit(
  { numeral: { unit: text = '' }, end }: ExpressionOf<'number'>,
  { session, file, wanted }: ExpressionSite,
): never {
  if (session.reporter.isFull) throw INVALID;
  const unit = { text, start: end - text.length, end };
  const { hint, fixes } = suggestUnit(unit.text, unit, wanted?.units);
  const usual = wanted?.units ? ` Use ${showList(wanted.units, 'or')}.` : '';
  return session.reporter.fail(
    { file, span: unit },
    'wrong-unit',
    `${quote(unit.text)} is not a unit.${hint || usual}`,
    fixes,
  );
}

const isLet = (binding: Binding) => binding.type === 'let';

/** What a lone name stands for before any declared name. */
function variableOrWord(name: Name, { session, file, scope, wanted, variables }: ExpressionSite): Value | undefined {
  const variable = entryOf(variables, name.text);
  if (variable?.part) session.uses.push({ file, span: name, target: variable.part });
  if (variable) return variableValue(name.text, variable);
  // A property's own words go first, but `let lanes = 32` must not break `sparing: [lanes]`, nor the reverse.
  const isWord = wanted?.words?.includes(name.text) || (wanted?.freeNames && !lookUp(scope, name.text).some(isLet));
  return isWord ? { type: 'word', text: name.text } : undefined;
}

/** The value of `group.part`, where that is a variable. */
function countList(path: readonly Name[], { session, file, variables }: ExpressionSite): Value | undefined {
  const variable = variables && path.length === 2 ? `${path[0].text}.${path[1].text}` : '';
  const { part, perUnitOf } = entryOf(variables, variable) ?? {};
  if (!part || !perUnitOf) return undefined;
  session.uses.push({ file, span: path[0], target: perUnitOf }, { file, span: path[1], target: part });
  return { type: 'counts', variable };
}

function namedValue(name: Name, startsPath: boolean, site: ExpressionSite): Value {
  const { session, file, scope, wanted } = site;
  const binding = onlyBinding(lookUp(scope, name.text), name, site);
  if (binding) return binding.type === 'let' ? binding.value({ file, span: name }) : { type: 'block', block: binding };
  const variable = entryOf(site.lastVariables, name.text);
  if (variable) return variableValue(name.text, variable);
  if ((!wanted || wanted.likeLet) && session.words.has(name.text)) return { type: 'word', text: name.text };
  return unknownName(name, startsPath, site);
}

/** Notes the use. Two declarations in one file have been reported there; two imports are reported here. */
export function onlyBinding(
  found: readonly Binding[],
  name: Name,
  { session, file }: ExpressionSite,
): Binding | undefined {
  if (found.length > 1 && found.some((binding) => binding.file !== found[0].file)) {
    const place: Place = { file, span: name };
    const files = found.map((binding) => quote(fileNameOf(binding.file.uri)));
    session.reporter.fail(place, 'unknown-name', `${quote(name.text)} is ambiguous: ${showList(files)} declare it.`);
  }
  if (found.length > 0) session.uses.push({ file, span: name, target: found[0] });
  if (found.length > 1) throw INVALID;
  return found.at(0);
}

/** The `let` that a key names. Notes the use. */
export function namedLet(key: Name, site: ExpressionSite): Let {
  const { session, file, scope } = site;
  const place = { file, span: key };
  const found = lookUp(scope, key.text, isLet);
  if (found.length > 1 && found.some(({ parent }) => parent)) {
    const owners = found.map(({ parent, file: own }) => quote(parent?.name ?? fileNameOf(own.uri)));
    session.reporter.fail(place, 'unknown-name', `${quote(key.text)} is ambiguous: ${showList(owners)} declare it.`);
  }
  const binding = onlyBinding(found, key, site);
  if (binding?.type === 'let') return binding;
  if (scope.incomplete || session.reporter.isFull) throw INVALID;
  const names = visibleIn(scope).flatMap((one) => (isLet(one) ? one.name : []));
  const { hint, fixes } = didYouMean(key.text, key, names);
  const advice = hint || ' Declare one, and use it where the value should change.';
  return session.reporter.fail(place, 'unknown-name', `There is no 'let' called ${quote(key.text)}.${advice}`, fixes);
}

function unknownName(name: Name, startsPath: boolean, site: ExpressionSite): never {
  const { session, file, scope, wanted } = site;
  if (scope.incomplete || session.reporter.isFull) throw INVALID;
  const fits = (binding: Binding) => {
    if (binding.type === 'let') return !wanted?.kind;
    return startsPath || !wanted || wanted.likeLet || binding.schema.kind === wanted.kind;
  };
  const variables = Object.keys({ ...site.variables, ...site.lastVariables });
  const declared = visibleIn(scope)
    .filter(fits)
    .map((binding) => binding.name);
  const words = wanted?.likeLet ? session.words : (wanted?.words ?? []);
  const { hint, fixes } = didYouMean(name.text, name, [...words, ...variables, ...declared]);
  let advice = '';
  if (wanted?.kind && declared.length > 0 && declared.length <= LISTED_BLOCKS)
    advice = ` There are: ${declared.join(', ')}.`;
  else if (site.variables) advice = ` Here it can be ${showList(variables, 'or')}.`;
  else if (wanted?.words) advice = ` This takes ${wanted.label}.`;
  const message = wanted?.kind
    ? `There is no ${wanted.kind} ${quote(name.text)}.`
    : `${quote(name.text)} is not declared.`;
  return session.reporter.fail({ file, span: name }, 'unknown-name', message + (hint || advice), fixes);
}

function memberValue(owner: Value, name: Name, site: ExpressionSite): Value {
  const { session, file, otherResults } = site;
  const place = { file, span: name };
  if (owner.type !== 'block') {
    return session.reporter.fail(place, 'wrong-type', `Only a block has members, and this is ${describeValue(owner)}.`);
  }
  const { block } = owner;
  const result = entryOf(block.schema.results, name.text);
  if (result && otherResults) {
    const variable = `${block.name}.${name.text}`;
    otherResults.set(variable, { block, result: name.text });
    return variableValue(variable, result);
  }
  const value = block.member(name.text, place);
  if (value) return value;
  if (result)
    return session.reporter.fail(
      place,
      'wrong-type',
      "A block's results can be read only by its own 'require', or by one at the top level.",
    );
  if (session.reporter.isFull) throw INVALID;
  const { hint, fixes } = didYouMean(name.text, name, block.memberNames());
  return session.reporter.fail(place, 'unknown-name', `${quote(block.name)} has no ${quote(name.text)}.${hint}`, fixes);
}

function variableValue(variable: string, description: Variable): Value {
  const { dimension, lenient, truth } = description;
  if (truth) return { type: 'truth', formula: { variable } };
  return { type: 'number', formula: { variable }, dimension, lenient, share: isShare(description) || undefined };
}

function callValue({ callee, arguments: given }: ExpressionOf<'call'>, site: ExpressionSite, refuse: Refuse): Value {
  const { session, file } = site;
  const place = { file, span: callee };
  const signature = entryOf(site.wanted?.shapes, callee.text) ?? entryOf(session.signatures, callee.text);
  if (!signature) {
    if (session.reporter.isFull) throw INVALID;
    const names = Object.keys(site.wanted?.shapes ?? FUNCTIONS);
    // The base of a bare `log` is unknown, so `log2` may be another function.
    const { hint, fixes } = didYouMean(callee.text, callee, callee.text === 'log' ? [] : names);
    return session.reporter.fail(
      place,
      'unknown-name',
      `There is no function ${quote(callee.text)}.${hint || ` There are: ${names.join(', ')}.`}`,
      fixes,
    );
  }
  const names = parametersTaken(signature, given);
  if (!names)
    return session.reporter.fail(place, 'wrong-type', `Call it as ${callee.text}(${signature.parameters.join(', ')}).`);
  const readings = mapAll(given, ({ value }) => read(value, site, quote(callee.text)));
  if (entryOf(FUNCTIONS, callee.text)) return call(callee.text, readings, refuse);
  return {
    type: 'shape',
    name: callee.text,
    arguments: readings.map(({ value }, index) => ({
      name: names[index],
      value,
      named: given[index].name !== undefined,
    })),
  };
}

/** The parameter that each argument is for; or undefined, if one is unknown, repeated or missing. */
function parametersTaken({ parameters: written }: Signature, given: Argument[]): string[] | undefined {
  const parameters = written.map((parameter) => (parameter.endsWith('?') ? parameter.slice(0, -1) : parameter));
  const names = given.map(({ name }, index) => name?.text ?? parameters.at(index) ?? '…');
  const open = parameters.includes('…');
  const fits = (name: string, index: number) =>
    parameters.includes(name) && (name === '…' || names.indexOf(name) === index);
  const isMet = (name: string, index: number) => (open ? index > 0 : name !== written[index]) || names.includes(name);
  return names.every(fits) && parameters.every(isMet) ? names : undefined;
}
