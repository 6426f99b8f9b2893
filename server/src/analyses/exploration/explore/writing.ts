// The edits that turn the spec into one design of its space.
import { leastBy } from '../../../engine/math/numbers';
import { addItems } from '../../../language/edits';
import { reachOf } from '../../../language/reach';
import { fileNameOf } from '../../../language/source';
import { insert, lineEnd, newlineOf, quote, replace, type Edit } from '../../../syntax/text';
import { childrenOf, namesOf, type Expression } from '../../../syntax/tree';
import { subjectIn, variedIn, type ExploreBlock, type VariedLet } from './schema';
import { choiceAt, type DesignSpace } from './space';
import { identityOf } from './values';

/** Where a `let` gets its new value: at itself, in the chip that inherits it, or at the top of this file. */
type EditTarget = 'itself' | 'chip' | 'file' | undefined;

export class DesignWriter {
  private readonly varied: VariedLet[];
  private readonly targets: EditTarget[];
  /** For each axis, the index of the value that its `let` has now; −1 for none. */
  private readonly now: number[];
  /** Whether each `let` keeps its value when the others change. */
  private readonly isIndependent: boolean[];

  constructor(
    private readonly block: ExploreBlock,
    private readonly space: DesignSpace,
  ) {
    this.varied = variedIn(block);
    const chip = subjectIn(block);
    const { bindings, members } = reachOf(block.session, [block]);
    this.targets = this.varied.map(({ binding }): EditTarget => {
      if (binding.file === block.file) return 'itself';
      if (members.has(binding.name)) return undefined;
      if (binding.parent) return binding.parent === chip && chip.file === block.file ? 'chip' : undefined;
      // A new `let` shadows an imported one for this file alone.
      return [...(bindings.get(binding) ?? [])].every((file) => file === block.file) ? 'file' : undefined;
    });
    this.now = this.varied.map(({ binding, candidates }) => {
      const identity = identityOf(binding.value(block.place));
      return candidates.findIndex((one) => one.identity === identity);
    });
    this.isIndependent = this.varied.map(({ binding }) => {
      const value = binding.value(block.place);
      const written = binding.node.value as Expression;
      return written.type === 'name' ? written.text === identityOf(value) : !mentionsNames(written);
    });
  }

  /** Whether the chip as it is written is one of the designs. */
  get inSpace(): boolean {
    return this.now.every((index) => index >= 0);
  }

  /** Why a design cannot be written from here; without an `index`, why some cannot. */
  obstacle(index?: number): string | undefined {
    const axes = index === undefined ? [...this.varied.keys()] : this.rewritten(index);
    const binding = this.varied.find((_, axis) => axes.includes(axis) && !this.targets[axis])?.binding;
    return binding && `${quote(binding.name)} is read in ${quote(fileNameOf(binding.file.uri))}, so change it there.`;
  }

  /** The axes whose `let`s a design writes: those that change, and those that might follow them. */
  private rewritten(index: number): number[] {
    const changes = this.changes(index);
    return [...this.varied.keys()].filter((axis) => changes.includes(axis) || !this.isIndependent[axis]);
  }

  /** The axes on which a design differs from the chip as it is written. */
  changes(index: number): number[] {
    return choiceAt(this.space.axes, index).flatMap((value, axis) => (value === this.now[axis] ? [] : axis));
  }

  /** Of designs that are equally good, the one with the fewest changes. */
  nearest<T extends { index: number }>(equals: T[]): T {
    return leastBy(equals, ({ index }) => this.changes(index).length);
  }

  /** Undefined if the design needs a change in another file. */
  edits(index: number): Edit[] | undefined {
    const { text, items } = this.block.file.tree;
    const choice = choiceAt(this.space.axes, index);
    const edits: Edit[] = [];
    const added = { chip: [] as string[], file: [] as string[] };
    for (const axis of this.rewritten(index)) {
      const { binding, candidates } = this.varied[axis];
      const target = this.targets[axis];
      const value = candidates[choice[axis]].text;
      if (!target) return undefined;
      if (target === 'itself') edits.push(replace(binding.node.value as Expression, value));
      else added[target].push(`let ${binding.name} = ${value}`);
    }
    if (added.chip.length > 0) edits.push(...addItems(text, subjectIn(this.block).node.body, added.chip));
    const last = items.findLast(({ type }) => type === 'import');
    if (last && added.file.length > 0) {
      const alone = /^[\s,;]*(\/\/.*)?$/.test(text.slice(last.end, lineEnd(text, last.end)));
      const lines = added.file.map((line) => (alone ? newlineOf(text) : '; ') + line);
      edits.push(insert(alone ? lineEnd(text, last.end) : last.end, lines.join('')));
    }
    return edits;
  }
}

const mentionsNames = (expression: Expression): boolean =>
  namesOf(expression).length > 0 || childrenOf(expression).some(mentionsNames);
