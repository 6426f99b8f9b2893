// Topologies as people write them: `mesh 8x8`, `8x8 mesh`, `mesh[8, 8]`, `ring 8`.
import { habit, write, type Habit, type Rewrite } from './habit';
import { namesFor } from './names';
import type { Surroundings } from './surroundings';

const SIZES = String.raw`(\d+(?:(?:\s*[xX×*,]\s*|\s+by\s+|\s+)\d+){0,2})`;
const GRID = String.raw`\d+(?:\s*[xX×]\s*\d+){1,2}`;
const DIMENSIONS = '[23]-?[dD]';

const callOf = (name: string, sizes: string) => `${name}(${sizes.split(/\D+/).join(', ')})`;

function shape(whole: string, name: string, sizes: string, surroundings: Surroundings): Rewrite | undefined {
  const { wanted, session, synonyms } = surroundings;
  const [known] = namesFor(name, Object.keys(wanted?.shapes ?? session.signatures), synonyms);
  if (!known || callOf(known, sizes).replaceAll(' ', '') === whole.replaceAll(' ', '')) return undefined;
  return write(callOf(known, sizes));
}

export const SHAPE_HABITS: Habit[] = [
  habit(
    String.raw`(?:\b${DIMENSIONS}[ _-]?)?\b([A-Za-z]+)(?:[ _-]?${DIMENSIONS})?\s*[([]\s*${SIZES}\s*[)\]]`,
    // `ring(2 * 4)` is arithmetic.
    ([whole, name, sizes], at) => (sizes.includes('*') ? undefined : shape(whole, name, sizes, at)),
  ),
  habit(
    String.raw`(?:\b${DIMENSIONS}[ _-]?)?\b([A-Za-z]+)(?:[ _-]?${DIMENSIONS})?[\s_,-]*${SIZES}(?![\w.(])`,
    ([whole, name, sizes], at) =>
      at.wanted?.shapes || /[xX×]/.test(sizes) ? shape(whole, name, sizes, at) : undefined,
  ),
  habit(
    String.raw`(?<![\w.])${SIZES}(?!-?[dD]\b)(?:[ -](?:nodes?|routers?|ports?|${DIMENSIONS}))?[\s_-]*([A-Za-z]+)\b`,
    ([whole, sizes, name], at) => shape(whole, name, sizes, at),
  ),
  habit(String.raw`(?<![\w.(])${GRID}(?![\w.])`, ([sizes], { wanted }) => {
    const grids = Object.entries(wanted?.shapes ?? {}).filter(([, { parameters }]) => parameters[1] === 'rows');
    return grids.length > 0 ? { ...write(...grids.map(([name]) => callOf(name, sizes))), doubtful: true } : undefined;
  }),
];
