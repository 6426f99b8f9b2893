// Graphviz DOT: nodes are tasks and edges are flows.
import type {
  AttributeASTNode,
  ClusterStatementASTNode,
  CommentASTNode,
  EdgeTargetASTNode,
  GraphASTNode,
} from '@ts-graphviz/ast';
import { quote } from '../../syntax/text';
import { dotLibrary } from '../libraries';
import { FormatError, plainText, splitUnit } from '../table';
import { AmountReader } from './amounts';
import { isAmount, quotedList } from '../cells';
import { chooseColumn, type Column } from './columns';
import { flowFile, LimitError, type FileFlow, type FlowFile, type ReadOptions } from './flow-file';
import { describeHeading } from './traffic-headings';
import { isTrafficUnit } from './units';

interface DotEdge {
  line: number;
  from: string;
  to: string;
  attributes: Map<string, string>;
}

/** In characters. The parser takes about a second for this many. */
const LONGEST_TEXT = 500_000;

/** `{a b} -> {c d}` multiplies edges, so a short text could make any number. */
const MOST_EDGES = 200_000;

const LABEL = /^(x|head|tail)?label$/;

/** Attributes that only say how an edge is drawn. */
const DRAWING =
  /^(arrow\w+|\w*color|colorscheme|constraint|decorate|dir|font\w+|label(angle|distance|float|font\w+)|len|minlen|l(head|tail|p)|penwidth|pos|style|(head|tail)(port|clip|_lp)|same(head|tail)|\w*tooltip|id|key)$/;

const STRING_OR_COMMENT = /"(?:[^"\\]|\\[^])*"?|\/\*[^]*?(?:\*\/|$(?![^]))|\/\/.*|^[ \t]*#.*/gm;

const lineEndsOf = (text: string) => text.replace(/[^\n]/g, '');

/** Line numbers stay as they are. */
const withoutComments = (text: string) =>
  plainText(text).replace(STRING_OR_COMMENT, (match) => (match[0] === '"' ? match : ` ${lineEndsOf(match)}`));

export const isDot = (text: string): boolean =>
  /graph/i.test(text) &&
  /^(strict\s+)?(di)?graph(\s+[^\s{",;]+|\s*"[^"]*")?\s*\{/i.test(
    withoutComments(text.slice(0, LONGEST_TEXT)).trimStart(),
  );

/** Throws a `FormatError`. */
export function readDot(text: string, options: ReadOptions): FlowFile {
  const graph = parseGraph(text);
  const { tasks, edges: all } = contentsOf(graph);
  const isInvisible = ({ attributes }: DotEdge) => /\binvis/.test(attributes.get('style') ?? '');
  const edges = all.filter((edge) => !isInvisible(edge));
  const columns = columnsOf(edges);
  const { column, doubt } = chooseColumn(columns, options, 'attribute');
  const amounts = new AmountReader(column?.cells ?? [], ' ', options);
  const flows = edges.flatMap(({ line, from, to, attributes }, index): FileFlow[] => {
    const flow = { line, from, to, ...(column && amounts.read(column.cells[index], line, column.heading.unit)) };
    const back = { ...flow, from: to, to: from };
    const direction = attributes.get('dir') ?? (graph.directed ? 'forward' : 'both');
    if (direction === 'back') return [back];
    return direction === 'both' || (direction === 'none' && !graph.directed) ? [flow, back] : [flow];
  });

  const file = flowFile('dot', flows, tasks);
  file.column = column?.name;
  file.remarks.push(`Each edge is a flow${column ? `, and carries what its ${quote(column.name)} says` : ''}.`);
  const unread = columns.filter(({ index }) => index !== column?.index).map(({ name }) => name);
  if (unread.length > 0) file.remarks.push(`Attributes that are not read: ${quotedList(unread)}.`);
  file.passedOver = all.filter(isInvisible).map(({ line }) => ({ line, reason: 'an invisible edge' }));
  file.doubts = [...(doubt ? [doubt] : []), ...amounts.doubts];
  if (!graph.directed && edges.some(({ attributes }) => !attributes.has('dir')))
    file.doubts.push({
      message:
        'the graph is undirected, so each edge is read as a flow each way. Write a digraph, or give its edges a dir',
    });
  return file;
}

function parseGraph(text: string): GraphASTNode {
  if (text.length > LONGEST_TEXT)
    throw new LimitError(`a DOT file may have at most ${LONGEST_TEXT / 1000} kB; save so many flows as a table`);
  // The parser takes comments only between statements, and one list of attributes on each.
  const plain = withoutComments(text).replace(/"(?:[^"\\]|\\[^])*"?|\]\s*\[/g, (match) =>
    match[0] === '"' ? match : ` ${lineEndsOf(match)}`,
  );
  const { parse, DotSyntaxError } = dotLibrary();
  try {
    const graph = parse(plain, { maxASTNodes: 0 }).children.find((child) => child.type === 'Graph');
    if (graph) return graph;
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    const line = (error.cause as { location?: { start: { line: number } } } | undefined)?.location?.start.line;
    const found = /but (.*) found\.$/.exec(error.message)?.[1];
    const reason =
      error instanceof DotSyntaxError && found ? `${found} is not expected here` : error.message.replace(/\.$/, '');
    throw new FormatError(`it is not DOT that can be read: ${reason}`, line);
  }
  throw new FormatError('it has no graph');
}

function contentsOf(graph: GraphASTNode): { tasks: string[]; edges: DotEdge[] } {
  const tasks = new Set<string>();
  const edges = new Map<string | number, DotEdge>();
  const namesIn = (target: EdgeTargetASTNode) =>
    (target.type === 'NodeRef' ? [target] : target.children).map(({ id }) => id.value.normalize());
  let count = 0;
  const add = (edge: DotEdge, own: [string, string][]) => {
    if (++count > MOST_EDGES) throw new LimitError(`a DOT file may have at most ${MOST_EDGES} edges`, edge.line);
    // A strict graph has one edge for a pair, to which later statements add attributes.
    const ends = [edge.from, edge.to];
    const key = graph.strict ? JSON.stringify(graph.directed ? ends : ends.sort()) : count;
    const known = edges.get(key);
    edges.set(key, { ...(known ?? edge), attributes: new Map([...(known ?? edge).attributes, ...own]) });
  };
  const visit = (statements: ClusterStatementASTNode[], outer: Map<string, string>) => {
    let defaults = outer;
    for (const statement of statements) {
      if (statement.type === 'Subgraph') visit(statement.children, defaults);
      if (statement.type === 'Node') tasks.add(statement.id.value.normalize());
      if (statement.type === 'AttributeList' && statement.kind === 'Edge')
        defaults = new Map([...defaults, ...attributesOf(statement.children)]);
      if (statement.type !== 'Edge') continue;
      const line = statement.location?.start.line ?? 1;
      const own = attributesOf(statement.children);
      const groups = statement.targets.map(namesIn);
      for (const name of groups.flat()) tasks.add(name);
      groups.slice(1).forEach((targets, index) => {
        for (const from of groups[index]) for (const to of targets) add({ line, from, to, attributes: defaults }, own);
      });
    }
  };
  visit(graph.children, new Map());
  return { tasks: [...tasks], edges: [...edges.values()] };
}

const attributesOf = (nodes: (AttributeASTNode | CommentASTNode)[]): [string, string][] =>
  nodes.flatMap((node) => (node.type === 'Attribute' ? [[node.key.value, node.value.value.trim()]] : []));

/** Of a label such as `video\n30 MB/s`, the only line that is a figure with a unit of traffic. */
function figureInLabel(label: string): string {
  const lines = label.split(/\\[nlr]|\n/).map((line) => line.trim());
  const figures = lines.filter((line) => isAmount(line) && isTrafficUnit(splitUnit(line).unit ?? ''));
  return figures.length === 1 ? figures[0] : label;
}

function columnsOf(edges: DotEdge[]): Column[] {
  const names = [...new Set(edges.flatMap(({ attributes }) => [...attributes.keys()]))].filter(
    (name) => !DRAWING.test(name),
  );
  return names.map((name, index) => {
    const cells = edges
      .map(({ attributes }) => attributes.get(name) ?? '')
      .map((cell) => (LABEL.test(name) ? figureInLabel(cell) : cell));
    // A number on an edge is what it carries. `weight` may as well be a hint for the layout, so neither comes first.
    const isFigureLabel = LABEL.test(name) && cells.some(isAmount);
    const heading = describeHeading(isFigureLabel ? 'amount' : name);
    return { name, index, cells, heading: { ...heading, isLeading: heading.isLeading && heading.kind !== 'amount' } };
  });
}
