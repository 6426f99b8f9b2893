import type { Fix, Span } from './text';

export interface SyntaxTree {
  text: string;
  items: Item[];
  comments: Span[];
  errors: ParseError[];
}

export interface ParseError {
  code: 'syntax' | 'limit-exceeded';
  message: string;
  span: Span;
  fixes?: Fix[];
}

/** A name, or a key written as a string or an integer. `text` is without quotes. */
export interface Name extends Span {
  text: string;
}

// On a broken line the parser keeps what it understood, so a value may be missing.
export type Item = ImportItem | LetItem | RequireItem | BlockItem | PropertyItem | EdgeItem;

export interface ImportItem extends Span {
  type: 'import';
  path?: Name;
}

export interface LetItem extends Span {
  type: 'let';
  name: Name;
  value?: Expression;
}

export interface RequireItem extends Span {
  type: 'require';
  value?: Expression;
}

export interface PropertyItem extends Span {
  type: 'property';
  key: Name;
  value?: Expression;
}

export interface EdgeItem extends Span {
  type: 'edge';
  from: Name;
  to: Name;
  twoWay: boolean;
  value?: Expression;
  body?: Body;
}

export interface BlockItem extends Span {
  type: 'block';
  kind: Name;
  name?: Name;
  base?: Name;
  body: Body;
}

/** From the opening brace to the closing one, or to where that is missing. */
export interface Body extends Span {
  items: Item[];
  closed: boolean;
  /** Whether the block has a syntax error, at any depth. */
  damaged: boolean;
}

/** What the text of a number says. */
export interface Numeral {
  value: number;
  dollars: boolean;
  unit?: string;
}

export type Expression = Span &
  (
    | { type: 'number'; numeral: Numeral }
    | { type: 'string'; value: string }
    | { type: 'boolean'; value: boolean }
    | { type: 'name'; text: string }
    /** Two or more names, with dots between them. */
    | { type: 'path'; path: Name[] }
    | { type: 'call'; callee: Name; arguments: Argument[] }
    | { type: 'list' | 'tuple'; elements: Expression[] }
    | { type: 'parentheses'; inner: Expression }
    | { type: 'unary'; operator: UnaryOperator; operand: Expression }
    | { type: 'binary'; operator: BinaryOperator; left: Expression; right: Expression }
  );

export type ExpressionOf<Type extends Expression['type']> = Expression & { type: Type };

export interface Argument {
  name?: Name;
  value: Expression;
}

export type UnaryOperator = '-' | '+' | 'not';
export type BinaryOperator = '+' | '-' | '*' | '/' | '^' | '<' | '<=' | '>' | '>=' | '==' | '!=' | 'and' | 'or' | '..';

/** A block without a name goes by its kind. */
export const nameOf = (block: BlockItem): Name => block.name ?? block.kind;

/** An edge without its value and its block. */
export const endsSpan = ({ start, to }: EdgeItem): Span => ({ start, end: to.end });

/** The names of a name or a path; none for any other expression. */
export const namesOf = (expression: Expression): Name[] =>
  expression.type === 'path' ? expression.path : expression.type === 'name' ? [expression] : [];

export const bodyOf = (item: Item): Body | undefined => ('body' in item ? item.body : undefined);

export function childrenOf(expression: Expression): Expression[] {
  switch (expression.type) {
    case 'call':
      return expression.arguments.map(({ value }) => value);
    case 'list':
    case 'tuple':
      return expression.elements;
    case 'parentheses':
      return [expression.inner];
    case 'unary':
      return [expression.operand];
    case 'binary':
      return [expression.left, expression.right];
    default:
      return [];
  }
}

/** Every item at any depth, parents first. */
export function* allItems(items: readonly Item[]): Generator<Item> {
  for (const item of items) {
    yield item;
    const body = bodyOf(item);
    if (body) yield* allItems(body.items);
  }
}
