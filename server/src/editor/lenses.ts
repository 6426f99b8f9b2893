import type { Headline, Lens } from '../analyses/analysis';
import type { Code } from '../language/diagnostics';
import { showChange } from '../language/display';
import type { Span } from '../syntax/text';
import { nameOf, type BlockItem, type SyntaxTree } from '../syntax/tree';
import type { Snapshot } from '../workspace/analyse';
import { headlinesOf, hasChanged } from './changes';
import { notesByNode } from './locate';
import { headerFinder } from './lost-blocks';

export interface ShownLens {
  /** The name of its block. */
  span: Span;
  /** Where it stands, if not at that name. */
  at?: Span;
  text: string;
  /** See `Lens.fixesAt`. */
  fixesAt?: number;
}

type LastLens = Pick<Lens, 'text' | 'above'>;

/** The lenses of one document. It remembers the last good ones, and shows them as stale until there are new ones. */
export class Lenses {
  /** By a block's path, then by the lens's id. */
  private lastGood = new Map<string, Map<string, LastLens>>();

  /** The lenses of a snapshot. With `saved`, each headline figure is followed by its change since then. */
  update(snapshot: Snapshot, saved?: Snapshot): ShownLens[] {
    const notes = notesByNode(snapshot);
    const before = saved && headlinesOf(saved);
    const shown: ShownLens[] = [];
    const remembered = new Map<string, Map<string, LastLens>>();
    const spans = new Map<string, Span>();

    const visit = (node: BlockItem, parentPath: string, isInvalid: boolean): void => {
      const span = nameOf(node);
      const path = `${parentPath}/${node.kind.text} ${span.text}`;
      if (remembered.has(path)) return;
      const note = notes.get(node);
      const last = this.lastGood.get(path);
      // A lens without a text shows its last one, marked stale.
      const stale = isInvalid || note ? [...(last ?? [])].map(([id, { above }]) => ({ id, above })) : [];
      const lenses: Lens[] = note?.lenses ?? stale;
      const good = new Map<string, LastLens>();
      for (const lens of lenses) {
        const savedHeadlines = parentPath === '' ? before?.get(span.text) : undefined;
        const fresh = lens.text && withChanges(lens.text, lens.headlines ?? [], savedHeadlines);
        const latest = fresh ?? last?.get(lens.id)?.text;
        if (latest !== undefined) good.set(lens.id, { text: latest, above: lens.above });
        const working =
          snapshot.cancelled && (lens.progress ?? lens.waiting) ? 'cancelled until the next edit' : lens.progress;
        const text = fresh ?? working ?? (latest === undefined ? lens.waiting : `${latest} (stale)`);
        if (text !== undefined)
          shown.push({ span, at: placeOf(lens, node, snapshot.spec.file.tree.text), text, fixesAt: lens.fixesAt });
      }
      remembered.set(path, good);
      spans.set(path, span);
      for (const item of node.body.items) if (item.type === 'block') visit(item, path, isInvalid);
    };

    for (const block of snapshot.spec.blocks) visit(block.node, '', !snapshot.reports.has(block));
    if (snapshot.findings.some(({ code }) => HIDING_BLOCKS.includes(code))) {
      const lost = [...this.lastGood].filter(([path]) => !remembered.has(path));
      for (const lens of staleLenses(lost, spans, snapshot.spec.file.tree, shown)) shown.push(lens);
      for (const [path, lenses] of lost) remembered.set(path, lenses);
    }
    this.lastGood = remembered;
    return shown;
  }
}

/** The errors that can hide a block which is still in the text: a mistyped kind, an open comment, a lost brace. */
const HIDING_BLOCKS: Code[] = ['syntax', 'unknown-name', 'unknown-property'];

/** The last lenses of hidden blocks, at their names. `spans` has the names of the others by path, and gains theirs. */
function staleLenses(
  lost: [string, Map<string, LastLens>][],
  spans: Map<string, Span>,
  tree: SyntaxTree,
  shown: ShownLens[],
): ShownLens[] {
  if (lost.length === 0) return [];
  const find = headerFinder(tree);
  const taken = new Set(shown.map(({ span }) => span.start));
  return lost.flatMap(([path, lenses]) => {
    const parentPath = path.slice(0, path.lastIndexOf('/'));
    const from = parentPath === '' ? 0 : spans.get(parentPath)?.end;
    const span = from === undefined ? undefined : find(path.slice(path.lastIndexOf(' ') + 1), from);
    if (!span || taken.has(span.start)) return [];
    spans.set(path, span);
    taken.add(span.start);
    return [...lenses.values()].map(({ text }) => ({ span, text: `${text} (stale)` }));
  });
}

function placeOf({ above }: Lens, node: BlockItem, text: string): Span | undefined {
  if (above === undefined) return undefined;
  const words = node.body.items.flatMap((item) =>
    item.type === 'property' ? item.key : item.type === 'block' ? item.kind : [],
  );
  return above
    .map((wanted) => words.find((word) => word.text === wanted))
    .find((word) => word && /[\r\n]/.test(text.slice(nameOf(node).end, word.start)));
}

function withChanges(text: string, headlines: Headline[], before: Headline[] | undefined): string {
  let result = '';
  let position = 0;
  for (const now of headlines) {
    const old = before?.find(({ label }) => label === now.label);
    const end = text.indexOf(now.shown, position) + now.shown.length;
    result += text.slice(position, end) + (old && hasChanged(old, now) ? ` (${showChange(old.value, now.value)})` : '');
    position = end;
  }
  return result + text.slice(position);
}
