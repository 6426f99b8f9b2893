import { EOF, tokenMatcher, type IToken, type OrMethodOpts, type TokenType } from 'chevrotain';
import { explain, missingBrace, type ExpectedSyntax } from './explain';
import { ExpressionParser, SyntaxLimitError, SYNTAX_LIMITS, UNEXPECTED } from './expression-parser';
import { tokenizeInPieces, type TokenStream } from './lexer';
import { keyOf } from './literals';
import * as tokens from './tokens';
import { endOf, startOf, tokenSpan } from './tokens';
import type { BlockItem, Body, EdgeItem, Item, ParseError, SyntaxTree } from './tree';

/** Parses a text. It never fails: a broken item is reported, and reading goes on at the next one. */
export function parse(text: string, pieces: Iterable<TokenStream> = tokenizeInPieces(text)): SyntaxTree {
  parser ??= new ChipParser({ validate: false });
  return parser.read(pieces, text);
}

let parser: ChipParser | undefined;

/** Throws if the grammar is ambiguous or otherwise at fault. It is left to a test, since every start would pay for it. */
export const validateGrammar = (): void => void new ChipParser({ validate: true });

/** The body of a block of which only the header has been read. */
const UNREAD: Body = { items: [], closed: false, damaged: true, start: 0, end: 0 };

class ChipParser extends ExpressionParser {
  private text = '';
  private parseErrors: ParseError[] = [];
  private errorCount = 0;
  /** As much of the current item as has been understood. */
  private partial?: Item;

  constructor({ validate }: { validate: boolean }) {
    super(tokens.vocabulary, { maxLookahead: 2, skipValidations: !validate });
    this.performSelfAnalysis();
  }

  read(pieces: Iterable<TokenStream>, text: string): SyntaxTree {
    const tree: SyntaxTree = { text, comments: [], items: [], errors: [] };
    this.text = text;
    this.parseErrors = tree.errors;
    this.errorCount = 0;
    this.nesting = 0;
    for (const piece of pieces) {
      this.input = piece.tokens;
      for (const item of this.items()) tree.items.push(item);
      for (const comment of piece.comments) tree.comments.push(comment);
    }
    this.input = [];
    this.partial = undefined;
    return tree;
  }

  // Chevrotain's own recovery inserts and drops tokens, which is a guess. Skipping the item is not.
  private items = this.RULE('items', (): Item[] => {
    if (this.RECORDING_PHASE) return [this.OR(this.itemChoices)];
    const items: Item[] = [];
    for (;;) {
      while (this.at(tokens.Separator)) this.SKIP_TOKEN();
      if (this.at(tokens.CloseBrace) || this.at(EOF)) return items;
      const first = this.position;
      const { nesting } = this;
      this.partial = undefined;
      this.operators = 0;
      try {
        const item = this.OR(this.itemChoices);
        if (this.atEndOfItem()) items.push(item);
        else items.push(...this.recover(first, 'end', item));
      } catch (error) {
        this.nesting = nesting;
        if (error instanceof SyntaxLimitError) items.push(...this.recover(first, error, this.partial));
        else if (error !== UNEXPECTED) throw error;
        else {
          if (this.continuesPrevious(first)) forgetValue(items.at(-1));
          items.push(...this.recover(first, this.expected, this.partial));
        }
      }
    }
  });

  private itemChoices: OrMethodOpts<Item> = {
    ERR_MSG: 'item',
    DEF: [
      { ALT: () => this.SUBRULE(this.property) },
      { ALT: () => this.SUBRULE(this.edge) },
      { ALT: () => this.SUBRULE(this.block) },
      { ALT: () => this.SUBRULE(this.letItem) },
      { ALT: () => this.SUBRULE(this.requireItem) },
      { ALT: () => this.SUBRULE(this.importItem) },
    ],
  };

  private importItem = this.RULE('importItem', (): Item => {
    const keyword = this.CONSUME(tokens.Import);
    this.partial = { type: 'import', ...tokenSpan(keyword) };
    const path = keyOf(this.CONSUME(tokens.Text));
    return { type: 'import', path, start: startOf(keyword), end: path.end };
  });

  private letItem = this.RULE('letItem', (): Item => {
    const start = startOf(this.CONSUME(tokens.Let));
    const name = keyOf(this.CONSUME(tokens.Name));
    this.partial = { type: 'let', name, start, end: name.end };
    this.CONSUME(tokens.Equals);
    const value = this.SUBRULE(this.expression);
    return { type: 'let', name, value, start, end: value.end };
  });

  private requireItem = this.RULE('requireItem', (): Item => {
    const keyword = this.CONSUME(tokens.Require);
    this.partial = { type: 'require', start: startOf(keyword), end: endOf(keyword) };
    const value = this.SUBRULE(this.expression);
    return { type: 'require', value, start: startOf(keyword), end: value.end };
  });

  private property = this.RULE('property', (): Item => {
    const key = keyOf(this.CONSUME(tokens.Key));
    const item: Item = { type: 'property', key, value: undefined, start: key.start, end: key.end };
    this.partial = item;
    this.CONSUME(tokens.Colon);
    item.value = this.SUBRULE(this.expression);
    item.end = item.value.end;
    return item;
  });

  private edge = this.RULE('edge', (): EdgeItem => {
    const from = keyOf(this.CONSUME(tokens.Key));
    const { image } = this.CONSUME(tokens.Arrow);
    const twoWay = image === '<->' || image === '↔';
    const to = keyOf(this.CONSUME2(tokens.Key));
    const value = this.OPTION(() => {
      this.CONSUME(tokens.Colon);
      return this.SUBRULE(this.expression);
    });
    const body = this.OPTION2(() => this.SUBRULE(this.body));
    return { type: 'edge', from, to, twoWay, value, body, start: from.start, end: (body ?? value ?? to).end };
  });

  private block = this.RULE('block', (): BlockItem => {
    const kind = keyOf(this.CONSUME(tokens.Name));
    const name = this.OPTION(() => keyOf(this.CONSUME2(tokens.Name)));
    const { end } = name ?? kind;
    const item: BlockItem = { type: 'block', kind, name, base: undefined, body: UNREAD, start: kind.start, end };
    this.partial = item;
    const base = this.OPTION2(() => {
      this.CONSUME(tokens.Extends);
      return keyOf(this.CONSUME3(tokens.Name));
    });
    item.body = this.SUBRULE(this.body);
    item.base = base;
    item.end = item.body.end;
    return item;
  });

  private body = this.RULE('body', (): Body => {
    const open = this.CONSUME(tokens.OpenBrace);
    const before = this.errorCount;
    const items = this.nested(() => this.SUBRULE(this.items));
    const close = this.CONSUME(tokens.CloseBrace);
    const closed = close.tokenType !== tokens.MissingBrace;
    // An unclosed string or comment takes the brace with it, and has been reported.
    if (!closed && this.parseErrors.at(-1)?.span.end !== startOf(close)) this.reportMissing(open, close);
    return { items, closed, damaged: this.errorCount > before, start: startOf(open), end: endOf(close) };
  });

  /** Reports the item that starts at token `first` and skips the rest of it. Returns what can be kept. */
  private recover(first: number, cause: ExpectedSyntax | SyntaxLimitError, partial: Item | undefined): Item[] {
    const before = this.input.slice(first, this.position);
    if (cause instanceof SyntaxLimitError) {
      this.report(() => ({ code: 'limit-exceeded', message: cause.message, span: tokenSpan(this.LA(0)) }));
    } else {
      const found = this.LA(1);
      const next = this.LA(2);
      this.report(() =>
        explain({ expected: cause, before, found, next, earlier: this.input[first - 2], text: this.text }),
      );
    }
    // The item ends with its line or its enclosing block. A comma may be part of the fault, so it ends nothing.
    let depth = 0;
    for (const { tokenType } of before) depth += braceDepth(tokenType);
    let body: Body | undefined;
    while (!this.at(EOF) && (depth > 0 || !(this.at(tokens.Newline) || this.at(tokens.CloseBrace)))) {
      const readable = depth === 0 && !body && !(cause instanceof SyntaxLimitError) && this.at(tokens.OpenBrace);
      if (readable && partial?.type === 'block' && this.nesting < SYNTAX_LIMITS.nesting) body = this.SUBRULE(this.body);
      else {
        depth += braceDepth(this.LA(1).tokenType);
        this.SKIP_TOKEN();
      }
    }
    if (!partial || partial.type === 'edge') return [];
    const end = Math.max(partial.end, endOf(this.LA(0)));
    if (partial.type === 'block') {
      body ??= { ...UNREAD, start: partial.end, end: partial.end };
      return [{ ...partial, body: { ...body, damaged: true }, end }];
    }
    return [
      partial.type === 'import' ? { type: 'import', start: partial.start, end } : { ...partial, value: undefined, end },
    ];
  }

  /** Whether a broken item looks like the rest of the one before it, as in `1,5` or a line that starts with `+`. */
  private continuesPrevious(first: number): boolean {
    const token = this.input[first];
    return tokenMatcher(token, tokens.Infix) || (token.tokenType === tokens.Quantity && this.position === first);
  }

  private reportMissing(open: IToken, close: IToken): void {
    this.report(() => missingBrace(open, close, this.text));
  }

  private report(describe: () => ParseError): void {
    if (this.RECORDING_PHASE) return;
    this.errorCount++;
    if (this.errorCount <= SYNTAX_LIMITS.errors) this.parseErrors.push(describe());
  }

  private get position(): number {
    return (this as unknown as { currIdx: number }).currIdx + 1;
  }

  /** Nothing need follow a closing brace: the next item may start on the same line. */
  private atEndOfItem(): boolean {
    if (this.at(tokens.Separator) || this.at(tokens.CloseBrace) || this.at(EOF)) return true;
    return tokenMatcher(this.LA(0), tokens.CloseBrace);
  }
}

function braceDepth(type: TokenType): number {
  if (type === tokens.OpenBrace) return 1;
  return type === tokens.CloseBrace || type === tokens.MissingBrace ? -1 : 0;
}

function forgetValue(item: Item | undefined): void {
  if (item?.type === 'let' || item?.type === 'property' || item?.type === 'require') item.value = undefined;
}
