import { createTokenInstance, Lexer, tokenMatcher, type IToken, type TokenType } from 'chevrotain';
import { indentationAt, type Span } from './text';
import * as tokens from './tokens';

export interface TokenStream {
  /** Without comments, and without the line ends that end no item. Braces are balanced. */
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
  const strays = errors.map(({ offset, length }) => make(tokens.Stray, offset, text.slice(offset, offset + length)));
  return strays.length > 0 ? found.concat(strays).sort((a, b) => a.startOffset - b.startOffset) : found;
}

/** The text from `start` on. */
export function tokenize(text: string, start = 0): TokenStream {
  const { tokens: code, comments } = streamOf(text, start, text.length);
  return { tokens: bracesPairUp(code) ? code : balanceBraces(code, text), comments };
}

/** In characters. */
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

// Its passes work in place and by index: copies and iterators made as much garbage as the tokens.
function streamOf(text: string, start: number, end: number): TokenStream {
  const code = scan(text.slice(start, end));
  if (start > 0) for (let index = 0; index < code.length; index++) code[index].startOffset += start;
  const comments = removeComments(code);
  joinLines(code);
  return { tokens: code, comments };
}

const make = (type: TokenType, offset: number, image = '') =>
  createTokenInstance(type, image, offset, NaN, NaN, NaN, NaN, NaN);

/** A comment over several lines leaves a line end. */
function removeComments(code: IToken[]): Span[] {
  const comments: Span[] = [];
  let kept = 0;
  for (let index = 0; index < code.length; index++) {
    const token = code[index];
    if (token.tokenType !== tokens.Comment) code[kept++] = token;
    else {
      comments.push(tokens.tokenSpan(token));
      if (/[\r\n]/.test(token.image)) code[kept++] = make(tokens.Newline, token.startOffset);
    }
  }
  code.length = kept;
  return comments;
}

/** Drops line ends before an opening brace and between matching brackets. An unclosed bracket joins nothing. */
function joinLines(code: IToken[]): void {
  const open: { closer: TokenType; lineEnds: number }[] = [];
  const lineEnds: IToken[] = [];
  const dropped = new Set<IToken>();
  let kept = 0;
  for (let index = 0; index < code.length; index++) {
    const token = code[index];
    const type = token.tokenType;
    if (type === tokens.OpenParenthesis) open.push({ closer: tokens.CloseParenthesis, lineEnds: lineEnds.length });
    else if (type === tokens.OpenBracket) open.push({ closer: tokens.CloseBracket, lineEnds: lineEnds.length });
    else if (open.length > 0) {
      if (type === tokens.Newline) lineEnds.push(token);
      else if (type === tokens.OpenBrace || type === tokens.CloseBrace) open.length = lineEnds.length = 0;
      else if (type === open[open.length - 1].closer) {
        for (const lineEnd of lineEnds.splice(open.pop()?.lineEnds ?? 0)) dropped.add(lineEnd);
      }
    }
    if (type === tokens.OpenBrace) while (kept > 0 && code[kept - 1].tokenType === tokens.Newline) kept--;
    code[kept++] = token;
  }
  code.length = kept;
  if (dropped.size === 0) return;
  kept = 0;
  for (const token of code) if (!dropped.has(token)) code[kept++] = token;
  code.length = kept;
}

/**
 * Where braces do not pair up, indentation tells which one is missing or extra. Without this, one forgotten brace
 * would pull every later block into the broken one.
 */
function balanceBraces(code: IToken[], text: string): IToken[] {
  const balanced: IToken[] = [];
  const indents: number[] = [];
  let indent = 0;
  let lastEnd = 0;
  const closeMissing = () => {
    indents.pop();
    balanced.push(make(tokens.MissingBrace, lastEnd), make(tokens.Newline, lastEnd));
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
    balanced.push(extra ? make(tokens.ExtraBrace, token.startOffset, '}') : token);
    if (type !== tokens.Newline) lastEnd = tokens.endOf(token);
  });
  while (indents.length > 0) closeMissing();
  return balanced;
}

function bracesPairUp(code: IToken[]): boolean {
  let depth = 0;
  for (let index = 0; index < code.length; index++) {
    const { tokenType } = code[index];
    if (tokenType === tokens.OpenBrace) depth++;
    else if (tokenType === tokens.CloseBrace && --depth < 0) return false;
  }
  return depth === 0;
}

/** For a token, the indentation of the closing brace that starts the next line indented less than the token's own. */
function closersAhead(code: IToken[], text: string): (index: number) => number | undefined {
  const closers: (number | undefined)[] = [];
  const later: { indent: number; closes: boolean }[] = [];
  for (let index = code.length - 1, end = code.length; index >= 0; index--) {
    if (code[index].tokenType === tokens.Newline || !startsLine(code, index)) continue;
    const indent = indentationAt(text, code[index].startOffset).length;
    while (later.length > 0 && later[later.length - 1].indent >= indent) later.pop();
    const next = later.at(-1);
    closers.length = code.length;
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
