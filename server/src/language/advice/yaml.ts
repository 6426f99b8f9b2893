// Rewrites blocks and lists that are written as in YAML. It goes by lines, since a spec may mix the two styles.
import { insert, newlineOf, replace, type Edit, type Span } from '../../syntax/text';
import { unquote } from './names';

/** One line with code on it, and the lines that are indented under it. */
interface Line {
  /** Its code, without indentation, a list's dash or a comment. */
  code: string;
  span: Span;
  /** From the start of the line, and with its line end. */
  whole: Span;
  /** Where its text ends, a comment included. */
  end: number;
  indent: string;
  hasComment: boolean;
  /** It opens an entry of a list: `- name: l2`. The entry's lines, the first too, are its children. */
  isEntry: boolean;
  children: Line[];
}

export interface YamlRewrite {
  /** The first header. */
  span: Span;
  /** The text that is written as YAML. */
  regions: Span[];
  edits: Edit[];
}

const HEADER = /^(\w+)((?: +\w+)?(?: +extends +\w+)?) *:$/;
const LINE = /^([ \t]*)(- +)?((?:"[^"\r\n]*"|'[^'\r\n]*'|(?!#|\/\/).)*)(.*)(?:\r\n|\r|\n|$)/gm;

/** Deeper than this, lines are left as they are. The parser has the same limit. */
const DEPTH_LIMIT = 64;

/** Undefined if no block or list is written as in YAML. `kinds` are those of all blocks. */
export function rewriteYaml(text: string, kinds: ReadonlySet<string>): YamlRewrite | undefined {
  if (!/:[ \t]*(?:(?:#|\/\/).*)?[\r\n]/.test(text)) return undefined;
  const rewriter = new Rewriter(text, kinds);
  for (const line of rewriter.outline()) rewriter.item(line);
  const { regions, edits } = rewriter;
  return rewriter.first && { span: rewriter.first, regions, edits };
}

const lastOf = (line: Line): Line =>
  line.children.length > 0 ? lastOf(line.children[line.children.length - 1]) : line;

class Rewriter {
  readonly edits: Edit[] = [];
  readonly regions: Span[] = [];
  first?: Span;
  private readonly newline: string;

  constructor(
    private readonly text: string,
    private readonly kinds: ReadonlySet<string>,
  ) {
    this.newline = newlineOf(text);
  }

  /** The lines as a tree. Comments and document markers are mended on the way. */
  outline(): Line[] {
    const top: Line[] = [];
    const open: { line: Line; column: number }[] = [];
    const add = (line: Line, column: number) => {
      while ((open.at(-1)?.column ?? -1) >= column || open.length > DEPTH_LIMIT) open.pop();
      (open.at(-1)?.line.children ?? top).push(line);
      open.push({ line, column });
    };
    // Block comments are blanked out, so that offsets stay.
    const visible = this.text.replace(/"[^"\r\n]*"|(?:#|\/\/).*|\/\*[^]*?(?:\*\/|$)/g, (match) =>
      match.startsWith('/*') ? match.replace(/./g, ' ') : match,
    );
    for (const { 0: all, 1: indent, 2: dash = '', 3: rest, 4: comment, index } of visible.matchAll(LINE)) {
      const start = index + indent.length + dash.length;
      const code = rest.trimEnd();
      const whole = { start: index, end: index + all.length };
      const end = start + rest.length + comment.length;
      if (comment.startsWith('#')) this.mend({ start: start + rest.length, end: start + rest.length + 1 }, '//', end);
      if (/^(?:---|\.\.\.)$/.test(code)) this.mend(comment ? { start, end: start + rest.length } : whole, '');
      else if (code !== '') {
        const hasComment =
          this.text.slice(start + code.length, end).trim() !== '' ||
          this.text.slice(index, index + indent.length) !== indent;
        const line = {
          code,
          span: { start, end: start + code.length },
          whole,
          end,
          indent,
          hasComment,
          isEntry: false,
          children: [],
        };
        // A list's dashes may stand in the column of their key.
        if (dash)
          add(
            { ...line, span: { start: start - dash.length, end: start }, isEntry: true, children: [] },
            indent.length + 0.5,
          );
        add(line, indent.length + dash.length);
      }
    }
    return top;
  }

  item(line: Line): void {
    const { children } = line;
    const [, key, rest] = (!line.isEntry && children.length > 0 && HEADER.exec(line.code)) || [];
    if (line.isEntry) this.edits.push(replace(line.span, ''));
    const kind = key && [key, key.replace(/s$/, '')].find((one) => this.kinds.has(one));
    const isList = children.every(
      (entry) => entry.isEntry && entry.children.length === 1 && !/[:{]|->/.test(entry.children[0].code),
    );
    if (key && !rest && isList) this.list(line, key);
    else if (kind && children.some(({ code }) => /[:{]|->|^require /.test(code))) this.blocks(line, kind, rest);
    else {
      if (!line.isEntry) this.scalar(line);
      for (const child of children) this.item(child);
    }
  }

  /** `key:` over `- value` lines. Each value stays on its line, with its comment. */
  private list(line: Line, key: string): void {
    this.note(line);
    const isRequirement = /^require(?:s|ments)?$/.test(key);
    if (isRequirement) this.remove(line);
    else this.edits.push(insert(line.span.end, ' ['));
    for (const {
      span,
      children: [value],
    } of line.children) {
      this.edits.push(replace(span, isRequirement ? 'require ' : ''));
      if (!isRequirement) this.edits.push(replace(value.span, `${valueOf(value.code)},`));
    }
    if (!isRequirement) this.close(line, ']');
  }

  /** One block; or several, as a list of entries or under their names. */
  private blocks(line: Line, kind: string, rest: string): void {
    this.note(line);
    const { children } = line;
    const nameIn = ({ code, isEntry, children: inner }: Line) => {
      const [, name, more] = (!isEntry && inner.length > 0 && HEADER.exec(code)) || [];
      return name && !more && !inner[0].isEntry && !this.kinds.has(name) && !this.kinds.has(name.replace(/s$/, ''))
        ? name
        : undefined;
    };
    if (!rest && children.every(nameIn)) {
      this.remove(line);
      for (const child of children) this.block(child, `${kind} ${nameIn(child)}`, child.children);
    } else if (
      !rest &&
      children.every(({ isEntry, children: inner }) => isEntry && inner.some(({ code }) => NAME.test(code)))
    ) {
      this.remove(line);
      for (const entry of children) this.entry(entry, kind);
    } else {
      const named = rest ? undefined : children.find(({ code, isEntry }) => !isEntry && NAME.test(code));
      if (named) this.remove(named);
      const name = named ? ` ${NAME.exec(named.code)?.[1]}` : rest;
      this.block(
        line,
        kind + name,
        children.filter((child) => child !== named),
      );
    }
  }

  private block(line: Line, header: string, children: Line[]): void {
    this.edits.push(replace(line.span, `${header} {`));
    for (const child of children) this.item(child);
    this.close(line, '}');
  }

  /** `- name: l2`, with more lines under it. */
  private entry(entry: Line, kind: string): void {
    const named = entry.children.find(({ code }) => NAME.test(code)) as Line;
    const header = `${kind} ${NAME.exec(named.code)?.[1]} {`;
    if (named === entry.children[0]) this.edits.push(replace({ start: entry.span.start, end: named.span.end }, header));
    else {
      this.edits.push(replace(entry.span, `${header}${this.newline}${entry.indent}  `));
      this.remove(named);
    }
    for (const child of entry.children) if (child !== named) this.item(child);
    this.close(entry, '}');
  }

  private scalar({ code, span }: Line): void {
    const [, key, value] = /^([^:{}]+:\s*)([^{}]+)$/.exec(code) ?? [];
    if (!key) return;
    if (/^require\s*:/.test(key)) this.edits.push(replace(span, `require ${unquote(value)}`));
    else if (valueOf(value) !== value) this.edits.push(replace(span, key + valueOf(value)));
  }

  /** A line that is removed has lost its line end, so a closer goes at the start of the next line. */
  private close(line: Line, closer: string): void {
    const last = lastOf(line);
    const ending = last.whole.end > last.end;
    const text = line.indent + closer;
    this.edits.push(insert(last.whole.end, ending ? text + this.newline : this.newline + text));
  }

  private remove({ span, whole, hasComment }: Line): void {
    this.edits.push(replace(hasComment ? span : whole, ''));
  }

  private note(line: Line): void {
    this.first ??= line.span;
    this.regions.push({ start: line.span.start, end: lastOf(line).end });
  }

  private mend(span: Span, text: string, end = span.end): void {
    this.edits.push(replace(span, text));
    this.regions.push({ start: span.start, end });
  }
}

const NAME = /^name\s*:\s*["']?([A-Za-z_]\w*)["']?$/;

/** In YAML quotes are optional, so only what looks like a file's name keeps them. */
export function valueOf(written: string): string {
  const bare = unquote(written);
  if (bare === written) return /^(?:yes|True)$/.test(bare) ? 'true' : /^(?:no|False)$/.test(bare) ? 'false' : bare;
  if (/["']/.test(bare)) return written;
  return /^(?:\w+|\$?\d[\d._]* ?[\w/%]*|\w+\([\d, ]*\))$/.test(bare) && !/\.[a-z]+$/.test(bare) ? bare : `"${bare}"`;
}
