import {
  floorplanAround,
  floorplanFor,
  type Floorplan,
  type SparePosition,
} from '../../../engine/faults/reconfiguration/floorplan';
import { fitsIn, gridOf, pointsOf, type FlatGrid } from '../../../engine/faults/reconfiguration/grid';
import { RIPPLING_METHODS } from '../../../engine/faults/reconfiguration/search';
import { upTo } from '../../../engine/math/numbers';
import { showCount, showList, showNumber } from '../../../language/display';
import { quote } from '../../../syntax/text';
import { coresSchema, nestedCores, type CoresBlock } from '../../die/chip/part-schemas';
import { settingFix } from '../../fixes';
import { concentrationOf, findRouter, hasCoordinates, showRouter, type Noc } from '../../network/noc/model';
import { nocOf } from '../../network/noc/noc';
import type { RouterName } from '../../network/noc/types';
import type { ReconfigurationBlock } from './properties';
import { showGrid } from './words';

/** A search keeps the hops between every two routers. */
const ROUTER_LIMIT = 2048;

/** Of sampled dies × routers. */
const SAMPLE_LIMIT = 1e6;

/** A reconfiguration's text, as routers. */
export interface ReconfigurationSetup {
  block: ReconfigurationBlock;
  noc: Noc;
  grid: FlatGrid;
  virtual: FlatGrid;
  /** The routers that may have a core. */
  sites: number[];
  floorplan: Floorplan;
  /** Dead cores in rising order, those at dead routers too. None with a chip. */
  faults: number[];
  /** With a chip. */
  group?: CoresBlock;
}

/** The first call is the schema's `validate`, and refuses what has no virtual grid. */
export const setupOf = (block: ReconfigurationBlock): ReconfigurationSetup => block.once(build);

/** The same number of spares in another position. */
export const floorplanAt = (
  { grid, virtual, sites, floorplan }: ReconfigurationSetup,
  position: SparePosition,
): Floorplan => floorplanFor(grid, virtual, sites, floorplan.spares.length, position);

function build(block: ReconfigurationBlock): ReconfigurationSetup {
  const noc = nocOf(block.get('noc'));
  const virtual = block.get('virtual');
  const grid = physicalGrid(block, noc);
  checkMethod(block, grid);
  const group = groupOf(block);
  const { deadRouters } = noc.network;

  // A chip counts no place at a dead router, while on one die a dead router takes a core with it.
  const coreless = new Set([...routersOf(block, noc, block.get('coreless')), ...(group ? deadRouters : [])]);
  const sites = upTo(pointsOf(grid)).filter((router) => !coreless.has(router));
  const floorplan = floorplanOf({ block, noc, grid, virtual, sites, group });

  const cores = new Set([...floorplan.home, ...floorplan.spares]);
  const written = routersOf(block, noc, block.get('faults'), cores);
  const faults = [...new Set([...written, ...deadRouters.filter((router) => cores.has(router))])].sort((a, b) => a - b);
  // A flow's length as designed is unknown where its router is dead.
  if (block.get('mapping') && faults.some((router) => deadRouters.includes(router) && floorplan.home.includes(router)))
    block.refuse(
      'mapping',
      'out-of-range',
      "A mapping's timing is measured on the die as designed, so no core of the virtual grid may be at a dead router.",
    );
  if (faults.length > floorplan.spares.length) {
    const atDeadRouters = faults.length > written.length ? ', those at dead routers included' : '';
    block.refuse(
      'faults',
      'too-many-faults',
      `The virtual ${showGrid(virtual)} needs ${showCount(pointsOf(virtual), 'core')}, but ${cores.size - faults.length} of ${cores.size} work: ${showCount(faults.length, 'is', 'are')} dead${atDeadRouters}.`,
    );
  }
  return { block, noc, grid, virtual, sites, floorplan, faults, group };
}

function physicalGrid(block: ReconfigurationBlock, noc: Noc): FlatGrid {
  const grid = hasCoordinates(noc.block) ? gridOf(noc.network.shape) : undefined;
  if (!grid)
    return block.refuse('noc', 'wrong-type', `A reconfiguration needs a flat mesh or torus, not the ${noc.title}.`);
  const places = concentrationOf(noc);
  if (places > 1) block.refuse('noc', 'out-of-range', `A reconfiguration needs one core at a router, not ${places}.`);
  if (pointsOf(grid) > ROUTER_LIMIT)
    block.refuse('noc', 'limit-exceeded', `A reconfiguration may have at most ${showNumber(ROUTER_LIMIT)} routers.`);
  const mostDies = Math.floor(SAMPLE_LIMIT / pointsOf(grid));
  if (block.get('dies') > mostDies)
    block.refuse('dies', 'limit-exceeded', `At most ${showNumber(mostDies)} dies of the ${noc.title} may be sampled.`);
  return grid;
}

function checkMethod(block: ReconfigurationBlock, grid: FlatGrid): void {
  const method = block.get('method');
  const mapping = block.get('mapping');
  const virtual = block.get('virtual');
  const refuse = (message: string) => {
    const fix = settingFix(block, 'Use the method best', { method: 'best' });
    block.refuse('method', 'out-of-range', message, [fix]);
  };
  if (!mapping && method === 'greedy') refuse("greedy keeps the timing of a 'mapping', and there is none.");
  if (mapping && method !== 'greedy' && method !== 'best')
    refuse(`${method} moves healthy cores. To keep the timing of a 'mapping', use best or greedy.`);
  if (RIPPLING_METHODS.includes(method) && !fitsIn(virtual, grid))
    refuse(`${method} works row by row, so the virtual ${showGrid(virtual)} must fit within the ${showGrid(grid)}.`);
  if (!mapping) return;
  const own = nocOf(mapping.get('noc'));
  const sizes = hasCoordinates(own.block) ? gridOf(own.network.shape) : undefined;
  if (![virtual, grid].some(({ columns, rows }) => sizes?.columns === columns && sizes.rows === rows)) {
    block.refuse(
      'mapping',
      'out-of-range',
      `${quote(mapping.name)} is on the ${own.title}, which is neither the virtual ${showGrid(virtual)} nor the physical ${showGrid(grid)}.`,
    );
  }
}

function groupOf(block: ReconfigurationBlock): CoresBlock | undefined {
  const chip = block.get('chip');
  const named = block.get('cores');
  const virtual = block.get('virtual');
  if (!chip) {
    const idle = (['cores', 'dies'] as const).find((key) => block.sets(key));
    if (idle) block.refuse(idle, 'missing-property', `${quote(idle)} needs a 'chip' to sample.`);
    return undefined;
  }
  if (block.get('faults').length > 0)
    block.refuse('faults', 'unknown-property', "Give 'faults' for one die or a 'chip' to sample, not both.");
  const groups = chip.children(coresSchema);
  const nested = nestedCores(chip).find((cores) => !groups.includes(cores) && (cores === named || groups.length === 0));
  if (nested) {
    const message = `The cores of ${quote(nested.name)} stand in a 'group', whose spares cannot stand in for any core of a mesh. Only a chip's own 'cores' can be reconfigured.`;
    block.refuse(named ? 'cores' : 'chip', 'out-of-range', message);
  }
  if (named && !groups.includes(named))
    block.refuse('cores', 'out-of-range', `${quote(named.name)} is not a group of ${quote(chip.name)}.`);
  const large = (named ? [named] : groups).filter((group) => group.get('count') >= pointsOf(virtual));
  if (large.length === 0) {
    const message = `The virtual ${showGrid(virtual)} needs a 'count' of ${showCount(pointsOf(virtual), 'core')}, which ${named ? `${quote(named.name)} does not have` : `no group of ${quote(chip.name)} has`}.`;
    block.refuse(named ? 'cores' : 'chip', 'out-of-range', message);
  }
  if (large.length > 1) {
    const names = large.map(({ name }) => `${chip.name}.${name}`);
    const fixes = names.map((cores) => settingFix(block, `Add cores: ${cores}`, { cores }));
    block.refuse('chip', 'missing-property', `Say which 'cores' are meant: ${showList(names, 'or')}.`, fixes);
  }
  return large[0];
}

function floorplanOf({
  block,
  noc,
  grid,
  virtual,
  sites,
  group,
}: Omit<ReconfigurationSetup, 'floorplan' | 'faults'>): Floorplan {
  const spares = block.get('spares');
  const needed = pointsOf(virtual);
  const room = `the ${noc.title} has ${showCount(sites.length, 'place')}`;
  if (needed > sites.length) {
    const message = `The virtual ${showGrid(virtual)} needs ${showCount(needed, 'core')}, but ${room}.`;
    block.refuse('virtual', 'out-of-range', message);
  }
  const built = group && group.get('count') + group.get('spare_cores');
  if (built && built > sites.length)
    block.refuse('chip', 'out-of-range', `The chip has ${showCount(built, 'core')}, spares included, but ${room}.`);
  if (typeof spares === 'string') return floorplanFor(grid, virtual, sites, (built ?? sites.length) - needed, spares);

  const listed = routersOf(block, noc, spares, new Set(sites));
  const most = (built ?? sites.length) - needed;
  if (built ? listed.length !== most : listed.length > most) {
    const message = `Beside the virtual ${showGrid(virtual)}, ${built ? 'the chip has' : 'there is room for'} ${showCount(most, 'spare')}, not ${listed.length}.`;
    block.refuse('spares', 'out-of-range', message);
  }
  return floorplanAround(grid, virtual, sites, listed);
}

/** In rising order. None may stand twice, or outside `cores`. */
function routersOf(block: ReconfigurationBlock, noc: Noc, names: RouterName[], cores?: Set<number>): number[] {
  const routers = new Set<number>();
  for (const name of names) {
    const router = findRouter(noc, name, block);
    const at = block.holds(name) ? name.span : undefined;
    if (routers.has(router)) block.refuse(at, 'duplicate-name', `Router ${showRouter(noc, router)} is listed twice.`);
    if (cores && !cores.has(router)) block.refuse(at, 'out-of-range', `Router ${showRouter(noc, router)} has no core.`);
    routers.add(router);
  }
  return [...routers].sort((a, b) => a - b);
}
