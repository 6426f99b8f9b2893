import Papa from 'papaparse';

/** A cell that a spreadsheet would run as a formula gets an apostrophe before it. The mark makes it read as UTF-8. */
export function writeCsv(columns: string[], rows: (string | number)[][]): string {
  const text = Papa.unparse([columns, ...rows], { escapeFormulae: /^[-=+@\t\r]/, newline: '\n' });
  return `${/[^ -~\n]/.test(text) ? '\ufeff' : ''}${text}\n`;
}

export interface DotGraph {
  name: string;
  /** Their attributes. Edges name nodes by their index. */
  nodes: Record<string, string>[];
  edges: { from: number; to: number; attributes: Record<string, string> }[];
}

export function writeDot({ name, nodes, edges }: DotGraph): string {
  // In a label, a backslash starts an escape and an ampersand an entity.
  const quoted = (text: string) =>
    `"${text
      .replace(/["\\]/g, '\\$&')
      .replaceAll('&', '&amp;')
      .replace(/[\r\n]+/g, '\\n')}"`;
  const list = (attributes: Record<string, string>) =>
    Object.entries(attributes)
      .map(([key, value]) => `${key}=${quoted(value)}`)
      .join(', ');
  const lines = [
    ...nodes.map((node, index) => `n${index} [${list(node)}]`),
    ...edges.map(({ from, to, attributes }) => `n${from} -> n${to} [${list(attributes)}]`),
  ];
  return `digraph ${quoted(name)} {\n${lines.map((line) => `  ${line};\n`).join('')}}\n`;
}
