// Names for exported files that stay apart on every common file system.
import type { ExportedFiles } from '../analyses/analysis';

export interface BlockExport extends ExportedFiles {
  /** The block's name. */
  name: string;
}

/** The names that Windows takes for devices, with any extension. Elsewhere they are ordinary names. */
const RESERVED = /^(con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³])(\.|$)/i;

/** The longest name of a file, in bytes of UTF-8. */
const LONGEST_NAME = 255;
/** The characters kept of a name that is too long. At four bytes each they leave room for a number and an extension. */
const SHORTENED_STEM = 50;

/** A block keeps its files' names if it can. Otherwise all of them get a number, as in `mesh_2.cfg`. */
export function withDistinctNames(exports: BlockExport[], platform = process.platform): BlockExport[] {
  const isAllowed = (name: string) => fits(name) && !(platform === 'win32' && RESERVED.test(name));
  const taken = new Set<string>();
  const take = (names: string[]) => {
    if (names.some((name) => !isAllowed(name) || taken.has(foldedKey(name)))) return false;
    for (const name of names) taken.add(foldedKey(name));
    return true;
  };
  // A block whose name had to be spelled otherwise gives way to one that is really called so.
  const isLiteral = ({ name, files }: BlockExport) => Object.keys(files).every((file) => stemOf(file) === name);
  const byClaim = exports.toSorted((a, b) => Number(isLiteral(b)) - Number(isLiteral(a)));
  const unchanged = new Set(byClaim.filter(({ files }) => take(Object.keys(files))));
  return exports.map((exported) => {
    if (unchanged.has(exported)) return exported;
    let number = 2;
    while (!take(Object.keys(exported.files).map((name) => numbered(name, number)))) number++;
    const collides = Object.keys(exported.files).every(isAllowed);
    return withNumber(exported, number, collides ? "would be another block's on some disks" : 'is not allowed');
  });
}

/** An export with a number in each name, also where a file or a remark names another, as BookSim's does its anynet. */
function withNumber({ name, files, remarks = [] }: BlockExport, number: number, why: string): BlockExport {
  const names = Object.keys(files);
  const updated = (text: string, mentioned: string[]) =>
    mentioned.reduce((result, old) => result.replaceAll(old, () => numbered(old, number)), text);
  const entries = names.map((own) => {
    const others = names.filter((other) => other !== own);
    return [numbered(own, number), updated(files[own], others)] as const;
  });
  return {
    name,
    files: Object.fromEntries(entries),
    remarks: [
      `It is written as ${entries[0][0]}, since the name ${names[0]} ${why}.`,
      ...remarks.map((remark) => updated(remark, names)),
    ],
  };
}

function numbered(name: string, number: number): string {
  const stem = stemOf(name);
  const ending = `_${number}${name.slice(stem.length)}`;
  return (fits(stem + ending) ? stem : [...stem].slice(0, SHORTENED_STEM).join('')) + ending;
}

const stemOf = (name: string) => name.split('.')[0];

const fits = (name: string) => Buffer.byteLength(name) <= LONGEST_NAME;

/** A key that ignores case, and how accents are composed. Each step is needed for ẞ, ß and ss. */
const foldedKey = (name: string) => name.normalize('NFD').toLowerCase().toUpperCase().normalize('NFD');
