// A process is often named by its node. Nodes are near by their nanometres, not by their spelling.
import { showList, showNumber } from '../../../language/display';
import { addDeclaration } from '../../../language/edits';
import type { NameAdvice, UnknownName } from '../../../language/schema';
import { quote, replace, type Fix } from '../../../syntax/text';

const FOUNDRY = 'tsmc|samsung|intel|gf|globalfoundries|umc|smic|asap|sky|freepdk|nangate';
/** A foundry, the size with any unit, and a flavour such as the P of N5P. */
const NODE = new RegExp(
  `^(?:(${FOUNDRY})[ _-]?)?(n|nm|node)?[ _-]?(\\d{1,4}(?:\\.\\d{1,3})?)[ -]?(nm|[uµμ]m)?[ _-]?([a-z]{0,4}\\+?)$`,
  'i',
);

/** Intel's 18A and TSMC's A16 are named in ångströms. */
const ANGSTROM_NODE = /^(?:(?:tsmc|intel)[ _-]?)?(?:(\d\d) ?[AÅ]|A(\d\d))(?:-?P)?$/i;

/** A generic name has neither a foundry nor a flavour. */
function readNode(written: string): { nanometres: number; isGeneric: boolean } | undefined {
  const angstroms = ANGSTROM_NODE.exec(written);
  if (angstroms) return { nanometres: Number(angstroms[1] ?? angstroms[2]) / 10, isGeneric: false };
  const [, foundry, , size, unit = '', flavour] = NODE.exec(written) ?? [];
  if (!size) return undefined;
  const nanometres = Number((Number(size) * (/^[uµμ]/i.test(unit) ? 1000 : 1)).toPrecision(12));
  return { nanometres, isGeneric: !foundry && !flavour };
}

/** For `7nm`, `tsmc7` or `n4`: the process of that node, or else the nearest ones and a new process that extends them. */
export function adviseOnNode({ written, span, names, tree, isBase }: UnknownName): NameAdvice | undefined {
  const node = readNode(written);
  const nodes = names.flatMap((name) => (/^n\d+$/.test(name) ? { name, size: Number(name.slice(1)) } : []));
  if (!node || nodes.length === 0) return undefined;
  const { nanometres, isGeneric } = node;
  const gap = Math.min(...nodes.map(({ size }) => Math.abs(size - nanometres)));
  const nearest = nodes
    .filter(({ size }) => Math.abs(size - nanometres) === gap)
    .sort((a, b) => b.size - a.size)
    .map(({ name }) => name);
  const changes = nearest.map((name): Fix => ({ title: `Change to ${quote(name)}`, edits: [replace(span, name)] }));
  if (gap === 0) {
    // The figures are no foundry's own, so it takes judgement to drop a foundry's name or a flavour.
    const fixes = changes.map((fix) => ({ ...fix, preferred: isGeneric }));
    return {
      message: `A process goes by its name, and that of ${showNumber(nanometres)} nm is ${quote(nearest[0])}.`,
      fixes,
    };
  }
  const own = `n${nanometres}`.replace('.', '_');
  const extensions = nearest.map((name): Fix => {
    const declaration = `process ${own} extends ${name} { } // Until it sets its own, it has the cost and defects of ${name}.`;
    return {
      title: `Declare ${quote(`process ${own} extends ${name}`)}`,
      edits: [
        addDeclaration(tree, span.start, declaration),
        ...(written === own && span.end - span.start === own.length ? [] : [replace(span, own)]),
      ],
    };
  });
  const offer = isBase ? 'Extend' : 'Use or extend';
  return {
    message: `There is no process ${quote(written)}. ${offer} the nearest by nanometres: ${showList(nearest.map(quote), 'or')}.`,
    fixes: isBase ? changes : [...changes, ...extensions],
  };
}
