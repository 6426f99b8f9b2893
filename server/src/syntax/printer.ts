// Items as text without their comments and layout, so that equal meanings print alike.
import type { Span } from './text';
import type { Body, Expression, Item } from './tree';

/** `source` is the text that the item stands in. `replaced` holds other text for items at any depth. */
export function printItem(item: Item, source: string, replaced: (item: Item) => string | undefined): string {
  const other = replaced(item);
  if (other !== undefined) return other;
  const written = ({ start, end }: Span) => source.slice(start, end);
  const value = (expression?: Expression) => (expression ? printExpression(expression, source) : '');
  const body = ({ items }: Body) => ` {\n${items.map((inner) => `${printItem(inner, source, replaced)}\n`).join('')}}`;
  switch (item.type) {
    case 'import':
      return `import ${item.path ? written(item.path) : ''}`;
    case 'let':
      return `let ${written(item.name)} = ${value(item.value)}`;
    case 'require':
      return `require ${value(item.value)}`;
    case 'property':
      return `${written(item.key)}: ${value(item.value)}`;
    case 'edge': {
      const ends = `${written(item.from)} ${item.twoWay ? '<->' : '->'} ${written(item.to)}`;
      return ends + (item.value ? `: ${value(item.value)}` : '') + (item.body ? body(item.body) : '');
    }
    case 'block': {
      const header = [item.kind, ...(item.name ? [item.name] : [])].map(written).join(' ');
      return header + (item.base ? ` extends ${written(item.base)}` : '') + body(item.body);
    }
  }
}

export function printExpression(expression: Expression, source: string): string {
  const print = (inner: Expression) => printExpression(inner, source);
  switch (expression.type) {
    case 'path':
      return expression.path.map(({ start, end }) => source.slice(start, end)).join('.');
    case 'call': {
      const given = expression.arguments.map(({ name, value }) => (name ? `${name.text}: ` : '') + print(value));
      return `${expression.callee.text}(${given.join(', ')})`;
    }
    case 'list':
      return `[${expression.elements.map(print).join(', ')}]`;
    case 'tuple':
      return `(${expression.elements.map(print).join(', ')})`;
    case 'parentheses':
      return `(${print(expression.inner)})`;
    case 'unary':
      return `${expression.operator}${expression.operator === 'not' ? ' ' : ''}${print(expression.operand)}`;
    case 'binary':
      return `${print(expression.left)} ${expression.operator} ${print(expression.right)}`;
    default:
      return source.slice(expression.start, expression.end);
  }
}
