import { createTokenInstance, Lexer, tokenMatcher, type IToken, type TokenType } from 'chevrotain';
import { indentationAt, type Span } from './text';
import * as tokens from './tokens';

export interface TokenStream {
  /** The tokens without comments, and without the line ends that end no item. Their braces are balanced. */
  tokens: IToken[];
  comments: Span[];
}

/** Chevrotain's checks of the tokens are left to a test, since every start would pay for them. */
export const createLexer = ({ validate }: { validate: boolean }): Lexer =>
  new Lexer(tokens.vocabulary, {
    positionTracking: 'onlyOffset',
    ensureOptimizations: true,
    skipValidations: !validate,
  });

const lexer = createLexer({ validate: false });

/** Every token as it is written, comments and line ends included. */
export function scan(text: string): IToken[] {
  const { tokens: found, errors } = lexer.tokenize(text);
  const strays = errors.map(({ offset, length }) =>
    makeToken(tokens.Stray, offset, text.slice(offset, offset + length)),
  );
  return strays.length > 0 ? found.concat(strays).sort((a, b) => a.startOffset - b.startOffset) : found;
}

/** The tokens of the text from `start` on. */
export function tokenize(text: string, start = 0): TokenStream {
  const { tokens: code, comments } = streamOf(text, start, text.length);
  return { tokens: bracesPairUp(code) ? code : balanceBraces(code, text), comments };
}

/** The least length of a piece, in characters. */
const PIECE_LENGTH = 4096;

/**
 * A long text comes in pieces, each of whole top-level items. The tokens of one are garbage before the next is read;
 * those of a whole file would outlive the quick garbage collections, at twice the cost of reading them.
 */
export function* tokenizeInPieces(text: string, pieceLength = PIECE_LENGTH): Generator<TokenStream> {
  // A brace alone on its line, before a word or a comment. It most likely ends a top-level block.
  const boundary = /\n\}[\r\n]+(?=[\w/])/g;
  let start = 0;
  for (boundary.lastIndex = pieceLength; boundary.test(text); boundary.lastIndex = start + pieceLength) {
    const piece = streamOf(text, start, boundary.lastIndex);
    if (piece.tokens.at(-1)?.tokenType === tokens.UnclosedComment || !bracesPairUp(piece.tokens)) break;
    start = boundary.lastIndex;
    yield piece;
  }
  yield tokenize(text, start);
}

function streamOf(text: string, start: number, end: number): TokenStream {
  const all = scan(text.slice(start, end));
  for (const token of all) token.startOffset += start;
  const comments = all.filter(({ tokenType }) => tokenType === tokens.Comment).map(tokens.tokenSpan);
  return { tokens: joinLines(withoutComments(all)), comments };
}

const makeToken = (type: TokenType, offset: number, image = '') =>
  createTokenInstance(type, image, offset, NaN, NaN, NaN, NaN, NaN);

/** The tokens that are no comments. A comment over several lines leaves a line end. */
function withoutComments(all: IToken[]): IToken[] {
  const code: IToken[] = [];
  for (const token of all) {
    if (token.tokenType !== tokens.Comment) code.push(token);
    else if (/[\r\n]/.test(token.image)) code.push(makeToken(tokens.Newline, token.startOffset));
  }
  return code;
}

/** Drops line ends before an opening brace and between matching brackets. */
function joinLines(code: IToken[]): IToken[] {
  const bracketed = lineEndsInBrackets(code);
  const joined: IToken[] = [];
  for (const token of code) {
    if (token.tokenType === tokens.OpenBrace) while (joined.at(-1)?.tokenType === tokens.Newline) joined.pop();
    if (!bracketed.has(token)) joined.push(token);
  }
  return joined;
}

/** The line ends between matching brackets. A bracket that is still open at a brace matches none. */
function lineEndsInBrackets(code: IToken[]): Set<IToken> {
  const found = new Set<IToken>();
  let open: { closer: TokenType; lineEnds: IToken[] }[] = [];
  for (const token of code) {
    const type = token.tokenType;
    const innermost = open.at(-1);
    if (type === tokens.OpenParenthesis) open.push({ closer: tokens.CloseParenthesis, lineEnds: [] });
    else if (type === tokens.OpenBracket) open.push({ closer: tokens.CloseBracket, lineEnds: [] });
    else if (!innermost) continue;
    else if (type === tokens.Newline) innermost.lineEnds.push(token);
    else if (type === tokens.OpenBrace || type === tokens.CloseBrace) open = [];
    else if (type === innermost.closer) {
      for (const lineEnd of innermost.lineEnds) found.add(lineEnd);
      open.pop();
    }
  }
  return found;
}

/**
 * Adds missing braces and marks extra ones, going by the indentation. Without this, one forgotten brace would pull
 * every later block into the broken one.
 */
function balanceBraces(code: IToken[], text: string): IToken[] {
  const balanced: IToken[] = [];
  const indents: number[] = [];
  let indent = 0;
  let lastEnd = 0;
  const closeMissing = () => {
    indents.pop();
    balanced.push(makeToken(tokens.MissingBrace, lastEnd), makeToken(tokens.Newline, lastEnd));
  };
  const closesAtIndent = closersAhead(code, text);

  code.forEach((token, index) => {
    const type = token.tokenType;
    if (type !== tokens.Newline && startsLine(code, index)) {
      indent = indentationAt(text, token.startOffset).length;
      const outer = type === tokens.CloseBrace ? indent + 1 : startsDeclaration(code, index) ? indent : Infinity;
      while (indents.length > 0 && indents[indents.length - 1] >= outer) closeMissing();
    }
    if (type === tokens.OpenBrace) indents.push(indent);
    const opener = indents.at(-1);
    const extra =
      type === tokens.CloseBrace && (opener === undefined || (indent > opener && closesAtIndent(index) === opener));
    if (type === tokens.CloseBrace && !extra) indents.pop();
    balanced.push(extra ? makeToken(tokens.ExtraBrace, token.startOffset, '}') : token);
    if (type !== tokens.Newline) lastEnd = tokens.endOf(token);
  });
  while (indents.length > 0) closeMissing();
  return balanced;
}

function bracesPairUp(code: IToken[]): boolean {
  let depth = 0;
  for (const { tokenType } of code) {
    if (tokenType === tokens.OpenBrace) depth++;
    else if (tokenType === tokens.CloseBrace) depth--;
    if (depth < 0) return false;
  }
  return depth === 0;
}

/** For a token, the indentation of the closing brace that starts the next line indented less than the token's own. */
function closersAhead(code: IToken[], text: string): (index: number) => number | undefined {
  const closers = new Array<number | undefined>(code.length);
  const later: { indent: number; closes: boolean }[] = [];
  let end = code.length;
  for (let index = code.length - 1; index >= 0; index--) {
    if (code[index].tokenType === tokens.Newline || !startsLine(code, index)) continue;
    const indent = indentationAt(text, code[index].startOffset).length;
    while (later.length > 0 && later[later.length - 1].indent >= indent) later.pop();
    const next = later.at(-1);
    closers.fill(next?.closes ? next.indent : undefined, index, end);
    later.push({ indent, closes: code[index].tokenType === tokens.CloseBrace });
    end = index;
  }
  return (index) => closers[index];
}

const startsLine = (code: IToken[], index: number) => index === 0 || code[index - 1].tokenType === tokens.Newline;

function startsDeclaration(code: IToken[], index: number): boolean {
  const first = code[index];
  const second = code.at(index + 1);
  if (first.tokenType !== tokens.Name) return tokenMatcher(first, tokens.Keyword);
  return second?.tokenType === tokens.Name || second?.tokenType === tokens.OpenBrace;
}
