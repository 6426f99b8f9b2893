import type { Lens } from '../analyses/analysis';
import type { Span } from '../syntax/text';
import { nameOf, type BlockItem } from '../syntax/tree';
import type { Snapshot } from '../workspace/analyse';
import { notesByNode } from './locate';

export interface ShownLens {
  /** The name of its block. */
  span: Span;
  text: string;
  /** See `Lens.fixesAt`. */
  fixesAt?: number;
}

/** The lenses of one document. It remembers the last good ones, and shows them as stale until there are new ones. */
export class Lenses {
  /** By a block's path, then by the lens's id. */
  private lastGood = new Map<string, Map<string, string>>();

  update(snapshot: Snapshot): ShownLens[] {
    const notes = notesByNode(snapshot);
    const shown: ShownLens[] = [];
    const remembered = new Map<string, Map<string, string>>();

    const visit = (node: BlockItem, parentPath: string, spoiled: boolean): void => {
      const span = nameOf(node);
      const path = `${parentPath}/${node.kind.text} ${span.text}`;
      if (remembered.has(path)) return;
      const [note, last] = [notes.get(node), this.lastGood.get(path)];
      const lenses: Lens[] = note?.lenses ?? (spoiled || note ? [...(last?.keys() ?? [])].map((id) => ({ id })) : []);
      const good = new Map<string, string>();
      for (const { id, text, waiting, fixesAt } of lenses) {
        const latest = text ?? last?.get(id);
        if (latest !== undefined) good.set(id, latest);
        const title = text ?? (latest === undefined ? waiting : `${latest} (stale)`);
        if (title !== undefined) shown.push({ span, text: title, fixesAt });
      }
      remembered.set(path, good);
      for (const item of node.body.items) if (item.type === 'block') visit(item, path, spoiled);
    };

    for (const block of snapshot.spec.blocks) visit(block.node, '', !snapshot.reports.has(block));
    this.lastGood = remembered;
    return shown;
  }
}
