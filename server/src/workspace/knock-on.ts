// A fix for one block may change the figures of others, which read what it edits. Its title then names them.
import type { Report } from '../analyses/analysis';
import { CODES } from '../analyses/registry';
import type { Block } from '../language/block';
import type { Spec } from '../language/check';
import type { Finding } from '../language/diagnostics';
import { showList } from '../language/display';
import { reachOf } from '../language/reach';
import { covers, quote, type Fix } from '../syntax/text';
import type { Item } from '../syntax/tree';

/** More are only counted. */
const NAMED_BLOCKS = 3;

/** The findings on one block, with the other blocks that each preferred change to a design may affect. */
export function knockOnAnnouncer(spec: Spec, reports: Map<Block, Report>) {
  const known = new Map<Block, Set<Item>>();

  /** The top-level items that a block's figures rest on, its own included. */
  function inputsOf(block: Block): Set<Item> {
    const reached = () => [...reachOf(block.session, [block]).bindings.keys()].map(({ node }) => node);
    const inputs = known.get(block) ?? new Set([block.node, ...reached()]);
    known.set(block, inputs);
    return inputs;
  }

  function announced(fix: Fix, owner: Block): Fix {
    if (!fix.preferred || fix.weighsOthers) return fix;
    const edited = spec.file.tree.items.filter((item) => fix.edits.some(({ start }) => covers(item, start)));
    // What the owner rests on is the subject of the fix, and so is in its title already.
    const others = [...reports]
      .filter(([block, { result }]) => result && !inputsOf(owner).has(block.node))
      .filter(([block]) => edited.some((item) => inputsOf(block).has(item)))
      .map(([{ name }]) => quote(name));
    if (others.length === 0) return fix;
    const named = others.length > NAMED_BLOCKS ? `${others.length} other blocks` : showList(others);
    return { ...fix, title: `${fix.title}; may also change ${named}`, changesOthers: true };
  }

  return (owner: Block, findings: Finding[]): Finding[] =>
    findings.map((finding) =>
      finding.fixes && CODES[finding.code].judgement
        ? { ...finding, fixes: finding.fixes.map((fix) => announced(fix, owner)) }
        : finding,
    );
}
