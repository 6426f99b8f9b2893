import { EOF, tokenMatcher, type IToken } from 'chevrotain';
import { indentationAt, insert, lineEnd, lineStart, newlineOf, quote, replace, type Fix, type Span } from './text';
import * as tokens from './tokens';
import { endOf, tokenSpan } from './tokens';
import type { ParseError } from './tree';

/** What the parser wanted: a construct, or a token by its name. */
export type ExpectedSyntax =
  'item' | 'value' | 'end' | 'Name' | 'Key' | 'Text' | 'Equals' | 'OpenBrace' | 'CloseParenthesis' | 'CloseBracket';

export interface ParseFailure {
  expected: ExpectedSyntax;
  /** The tokens of the item that were understood. */
  before: IToken[];
  found: IToken;
  next: IToken;
  /** The token two before the item. */
  earlier: IToken | undefined;
  text: string;
}

/** Says what is wrong in the writer's terms. */
export function explain(failure: ParseFailure): ParseError {
  const { expected, found, next } = failure;
  return (
    explainUnreadable(found, failure.text) ??
    (expected === 'item' ? explainUnreadable(next, failure.text) : undefined) ??
    explainMisplaced(failure)
  );
}

export function missingBrace(open: IToken, missing: IToken, text: string): ParseError {
  const header = text.slice(lineStart(text, open.startOffset), open.startOffset).split(/[{},]/).at(-1)?.trim() ?? '';
  const sameLine = lineEnd(text, open.startOffset) >= missing.startOffset;
  const edit = sameLine
    ? insert(missing.startOffset, ' }')
    : insert(lineEnd(text, missing.startOffset), `${newlineOf(text)}${indentationAt(text, open.startOffset)}}`);
  return error(tokenSpan(open), `The '{' of ${quote(header)} is never closed.`, { title: "Add '}'", edits: [edit] });
}

const error = (span: Span, message: string, ...fixes: Fix[]): ParseError => ({ code: 'syntax', message, span, fixes });

const change = (span: Span, text: string): Fix => ({ title: `Change to ${quote(text)}`, edits: [replace(span, text)] });

const endsItem = (token: IToken) =>
  [tokens.Separator, tokens.CloseBrace, EOF].some((type) => tokenMatcher(token, type));

function explainUnreadable(token: IToken, text: string): ParseError | undefined {
  const span = tokenSpan(token);
  switch (token.tokenType) {
    case tokens.UnclosedText:
      return error(span, "This string has no closing '\"' on its line.");
    case tokens.UnclosedComment:
      return error(span, "This comment has no closing '*/'.");
    case tokens.ExtraBrace:
      return error(span, "This '}' closes nothing.", { title: "Remove '}'", edits: [replace(span, '')] });
    case tokens.Stray:
      break;
    default:
      return undefined;
  }
  const character = String.fromCodePoint(token.image.codePointAt(0) ?? 0);
  const here = { start: span.start, end: span.start + character.length };
  if (character === '#') {
    // A directive such as #include, or a count such as #cores, is no comment, and must not be made one unasked.
    const preferred = /^#[#\s]/.test(text.slice(span.start, span.start + 2));
    return error(here, "A comment starts with '//'.", { ...change(here, '//'), preferred });
  }
  if (character === '–' || character === '—')
    return error(here, "A dash is not a minus sign; write '-'.", change(here, '-'));
  if (/\p{Sc}/u.test(character)) return error(here, 'Money is in US dollars: write 3000 USD or $3000.');
  const quoted = /^['‘“„]([^'’”“"\r\n]*)['’”“"]/.exec(text.slice(span.start, lineEnd(text, span.start)));
  if (quoted) {
    const whole = { start: span.start, end: span.start + quoted[0].length };
    return error(whole, 'A string stands between straight double quotes.', change(whole, `"${quoted[1]}"`));
  }
  const code = `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
  return error(
    here,
    `${/[\p{C}\p{Z}]/u.test(character) ? `The character ${code}` : quote(character)} has no meaning here.`,
  );
}

function explainMisplaced(failure: ParseFailure): ParseError {
  const { expected, before, found, text } = failure;
  if (expected === 'item') return explainBadStart(failure);
  const last = before[before.length - 1];
  // Where something is missing at the end of a line, the last thing written takes the blame.
  const span = tokenSpan(endsItem(found) ? last : found);
  const written = quote(text.slice(before[0].startOffset, endOf(last)));
  if (tokenMatcher(found, tokens.Keyword) && expected !== 'end' && expected !== 'OpenBrace')
    return explainReserved(found);

  switch (expected) {
    case 'value':
      if (endsItem(found)) return error(span, `A value is missing after ${written}.`);
      if (found.tokenType === tokens.OpenBrace) return error(span, "A block has no ':' before its '{'.");
      return error(span, `A value should follow ${written}, not ${quote(found.image)}.`);
    case 'Name':
    case 'Key':
      return error(span, `A name should follow ${written}.${found.tokenType === tokens.Quantity ? NAME_RULE : ''}`);
    case 'Text':
      return error(span, 'Give the file in quotes: import "other.chip".');
    case 'Equals': {
      const fixes = found.tokenType === tokens.Colon ? [change(span, ' =')] : [];
      return error(span, `${written} needs '=' and a value.`, ...fixes);
    }
    case 'OpenBrace':
      if (found.image === '-') return error(span, `${NAME_RULE.trim()} Write '_' in place of '-'.`, change(span, '_'));
      if (found.tokenType === tokens.Colon)
        return error(span, "A property's name is one word, and a block has no ':'.");
      return error(
        span,
        `${written} needs a '{' to open a block${before.length === 2 ? ", or a ':' to set a property" : ''}.`,
      );
    case 'CloseParenthesis':
    case 'CloseBracket': {
      const closer = expected === 'CloseBracket' ? ']' : ')';
      if (!endsItem(found)) return error(span, `A ',' or '${closer}' should come before ${quote(found.image)}.`);
      return error(span, `A '${closer}' is missing after ${written}.`, {
        title: `Add '${closer}'`,
        edits: [insert(endOf(last), closer)],
      });
    }
    case 'end':
      return explainBadEnd(failure, last);
  }
}

const NAME_RULE = " A name has letters, digits and '_', and does not start with a digit.";

const explainReserved = (token: IToken) =>
  error(tokenSpan(token), `${quote(token.image)} is a reserved word, and cannot stand here.`);

function explainBadStart({ found, next, earlier, text }: ParseFailure): ParseError {
  const span = tokenSpan(found);
  const afterComma = earlier?.tokenType === tokens.Quantity && text.slice(endOf(earlier), span.start) === ',';
  if (found.tokenType === tokens.Quantity && afterComma) {
    const comma = { start: span.start - 1, end: span.start };
    const whole = { start: earlier.startOffset, end: span.end };
    const reading = (sign: string): Fix => ({
      title: `Change to ${quote(earlier.image + sign + found.image)}`,
      edits: [replace(comma, sign)],
    });
    const fixes = [...(/^\d{3}(?!\d)/.test(found.image) && earlier.image !== '0' ? [reading('_')] : []), reading('.')];
    return error(whole, "A comma ends an item. Write decimals with '.', and group thousands with '_'.", ...fixes);
  }
  if (tokenMatcher(found, tokens.Keyword)) return explainReserved(found);
  if (found.tokenType === tokens.OpenBrace) return error(span, "A block starts with its kind, as in 'chip gpu { … }'.");
  if (!tokenMatcher(found, tokens.Key)) return error(span, `An item cannot start with ${quote(found.image)}.`);
  if (next.tokenType === tokens.Equals) {
    const sign = { start: span.end, end: endOf(next) };
    const named: Fix = { title: "Add 'let'", edits: [insert(span.start, 'let ')] };
    return error(tokenSpan(next), "Set a property with ':', or name a value with 'let'.", change(sign, ':'), named);
  }
  if (found.tokenType !== tokens.Name) return error(span, `${quote(found.image)} belongs to no property.`);
  if (endsItem(next)) return error(span, `${quote(found.image)} is unfinished: it needs ':' and a value, or a block.`);
  if (tokenMatcher(next, tokens.Keyword)) return explainReserved(next);
  const addColon: Fix = { title: "Add ':'", edits: [insert(span.end, ':')] };
  const hint = next.tokenType === tokens.Quantity && /\{/.test(text.slice(span.end, lineEnd(text, span.end)));
  if (hint || (next.tokenType === tokens.Text && text[endOf(next) + 1] === '{'))
    return error(tokenSpan(next), NAME_RULE.trim());
  if (next.image === '-' && next.startOffset === span.end)
    return error(tokenSpan(next), NAME_RULE.trim(), change(tokenSpan(next), '_'));
  return error(span, `A ':' should follow ${quote(found.image)}.`, addColon);
}

function explainBadEnd({ found, next }: ParseFailure, last: IToken): ParseError {
  const span = tokenSpan(found);
  if (found.tokenType === tokens.Equals) return error(span, "Compare with '=='.", change(span, '=='));
  if (found.tokenType === tokens.Quantity && last.tokenType === tokens.Quantity) {
    return error(
      { start: last.startOffset, end: span.end },
      "Two numbers follow each other. Group thousands with '_'.",
    );
  }
  const startsItem = [tokens.Colon, tokens.Name, tokens.OpenBrace, tokens.Arrow].includes(next.tokenType);
  if (startsItem && (tokenMatcher(found, tokens.Key) || tokenMatcher(found, tokens.Keyword))) {
    const fix: Fix = { title: "Add ','", edits: [insert(endOf(last), ',')] };
    return error(span, `A comma or a new line should come before ${quote(found.image)}.`, fix);
  }
  const unit = found.tokenType === tokens.Name || found.image === '%';
  const hint = unit
    ? ` A unit follows a number only; after anything else write '* 1 ${found.image.slice(0, 12)}'.`
    : '';
  return error(span, `${quote(found.image)} does not continue this item.${hint}`);
}
