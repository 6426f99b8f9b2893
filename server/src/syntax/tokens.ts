import { createToken, Lexer, type IToken, type TokenType } from 'chevrotain';
import type { Span } from './text';

// Pasted text brings no-break and thin spaces, zero-width marks and typographic signs; they read as the plain ones.
const SPACE = ' \\t\\f\\v\\u00a0\\u2000-\\u200b\\u202f\\u205f\\u2060\\u3000\\ufeff';
const LETTER = 'A-Za-z_\\u00b5\\u00c0-\\u00d6\\u00d8-\\u00f6\\u00f8-\\u02af\\u0370-\\u1fff\\u3040-\\ud7a3';
const NAME = `[${LETTER}][\\u0300-\\u036f0-9${LETTER}]*`;
const NAME_END = `(?![0-9${LETTER}²])`;

// After a number, a slash belongs to the unit only before one of these. Anywhere else it divides.
// Of the square inch only `in²` is here, since `in2` and `in^2` may be a spec's own names.
const AREA = '(?:[ncmuµμ]?m(?:2|²|\\^2)|in²)';
const PER_AREA = `/[${SPACE}]*${AREA}`;
const UNIT =
  `%|\\$(?!\\d)|${PER_AREA}${NAME_END}|(?:[°º]C|℃)(?:/W${NAME_END})?|°F|(?!(?:and|or|not)${NAME_END})${NAME}(?:²|⁻²|\\^[-−]?\\d(?![\\d.]))?` +
  `(?:[${SPACE}]*${PER_AREA}|/(?:s/W|s|bit|B|K|W|J|USD|m[/·]?K|\\(m[·* ]K\\)))?${NAME_END}(?![${SPACE}]*:)`;
const DIGITS = '\\d+(?:_\\d+)*';
const DECIMAL = `(?:${DIGITS}(?:\\.${DIGITS})?|\\.${DIGITS})(?:[eE][-−+]?\\d+)?`;
const DOLLARS = `(?:\\$[${SPACE}]?)?`;

const category = (name: string) => createToken({ name, pattern: Lexer.NA });
const token = (name: string, pattern: RegExp | string, ...categories: TokenType[]) =>
  createToken({ name, pattern, categories });

export const Key = category('Key');
export const Separator = category('Separator');
export const Infix = category('Infix');
export const Prefix = category('Prefix');
export const Keyword = category('Keyword');

export const Name = token('Name', new RegExp(NAME), Key);
const keyword = (name: string, pattern: RegExp, ...categories: TokenType[]) =>
  createToken({ name, pattern, longer_alt: Name, categories: [Keyword, ...categories] });
export const Import = keyword('Import', /import/);
export const Let = keyword('Let', /let/);
export const Require = keyword('Require', /require/);
export const Extends = keyword('Extends', /extends/);
export const Truth = keyword('Truth', /true|false/);
const Connective = keyword('Connective', /and|or/, Infix);
const Not = keyword('Not', /not/, Prefix);

export const Quantity = createToken({
  name: 'Quantity',
  categories: [Key],
  line_breaks: false,
  start_chars_hint: [...'0123456789$.'],
  pattern: new RegExp(`${DOLLARS}${DECIMAL}(?:[${SPACE}]*(?:${UNIT}))?`),
});
export const Text = token('Text', /"(?:[^"\\\r\n]|\\[^\r\n])*"/, Key);
export const UnclosedText = token('UnclosedText', /"[^\r\n]*/);
export const Comment = token('Comment', /\/\/[^\r\n]*|\/\*[^]*?\*\//);
export const UnclosedComment = token('UnclosedComment', /\/\*[^]*/);
export const Newline = token('Newline', /\r\n|\r|\n/, Separator);
export const Comma = token('Comma', ',', Separator);
export const Arrow = token('Arrow', /<->|->|→|↔/);
export const Colon = token('Colon', ':');
export const Dot = token('Dot', '.');
export const Equals = token('Equals', '=');
export const OpenBrace = token('OpenBrace', '{');
export const CloseBrace = token('CloseBrace', '}');
export const OpenParenthesis = token('OpenParenthesis', '(');
export const CloseParenthesis = token('CloseParenthesis', ')');
export const OpenBracket = token('OpenBracket', '[');
export const CloseBracket = token('CloseBracket', ']');
// Its range is too wide for the lexer's first-character table, so stray characters become tokens afterwards.
export const Stray = category('Stray');
/** Stands where a block's closing brace should be. */
export const MissingBrace = createToken({ name: 'MissingBrace', pattern: Lexer.NA, categories: [CloseBrace] });
/** A closing brace that closes nothing. */
export const ExtraBrace = category('ExtraBrace');

export const vocabulary: TokenType[] = [
  // The commonest character of all is skipped without running a regular expression.
  createToken({ name: 'Blank', pattern: ' ', group: Lexer.SKIPPED }),
  createToken({ name: 'Space', pattern: new RegExp(`[${SPACE}]+`), group: Lexer.SKIPPED }),
  ...[Newline, Comment, UnclosedComment, Comma, token('Semicolon', ';', Separator), Colon, Arrow],
  token('Operator', /\.\.|[<>=!]=|[<>*/^≤≥×]/, Infix),
  token('Sign', /[-+−]/, Infix, Prefix),
  ...[Quantity, Dot, Equals, Text, UnclosedText],
  ...[OpenBrace, CloseBrace, OpenParenthesis, CloseParenthesis, OpenBracket, CloseBracket],
  ...[Import, Let, Require, Extends, Truth, Connective, Not, Name],
  ...[Key, Separator, Infix, Prefix, Keyword, Stray, MissingBrace, ExtraBrace],
];

/**
 * A token's offset, as an integer. Chevrotain's own tokens, such as the end of the file, have NaN there, and one such
 * number in a node makes V8 box the offsets of all later nodes.
 */
export const startOf = (token: IToken): number => token.startOffset | 0;

export const endOf = (token: IToken): number => startOf(token) + token.image.length;

export const tokenSpan = (token: IToken): Span => ({ start: startOf(token), end: endOf(token) });

const QUANTITY_PARTS = new RegExp(`^${DOLLARS}(${DECIMAL})[${SPACE}]*(.+)?$`);

/** The parts of a `Quantity`. */
export function numberParts({ image }: IToken): { digits: string; dollars: boolean; unit?: string } {
  const parts = QUANTITY_PARTS.exec(image);
  return { digits: parts?.[1] ?? '', dollars: image.startsWith('$'), unit: parts?.[2] };
}
