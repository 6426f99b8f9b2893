// A square die, cut so that the same design always gets the same plan and a few more spares move little.
import { coreArea } from '../area';
import { builtCores, clusterCount, type CoreSet, type Die, type Part } from '../design';
import { coreSetsOf } from '../parts';
import { groupBy } from '../../math/group-by';
import { leastBy, sumOf, upTo } from '../../math/numbers';
import type { Component } from '../power/components';
import { inRows, packed, sliced, TILES_AROUND_ISLAND, withIslands, type Piece, type Tile } from './pieces';

/** A part that would take the plan past this is one tile. HotSpot's limits leave room for as many. */
export const MOST_TILES = 2000;

/** A part whose units would be so many times longer than wide is set into a larger one instead. */
const SLIVER = 5;
const MOST_ISLANDS = 50;
/** The same for a block that is less than this share of its core. */
const SMALL_IN_CORE = 1 / 30;

type Contents = Tile['contents'];
type MakeTile = (contents: Contents, unit?: number) => Piece;

/** How one part of the die may be drawn. */
interface PartPlan {
  /** All of it as one tile. */
  whole: Contents;
  /** Its cores or units, if it is drawn in detail. */
  units: number;
  /** At most, in detail. */
  tiles: number;
  inDetail(tile: MakeTile): Piece;
}

/** Filler and the network lie between the cores, where there are any. */
export function floorplanOf(die: Die, components: Component[]): Tile[] {
  const areaOf = (contents: Contents) => sumOf(contents, ({ component, share }) => share * components[component].area);
  const tile: MakeTile = (contents, unit) => ({
    area: areaOf(contents),
    place: (region) => [{ ...region, contents, unit }],
  });
  const parts = partPlans(die, components);
  let room = MOST_TILES - parts.length - TILES_AROUND_ISLAND * MOST_ISLANDS;
  const detailed = new Set(parts.toSorted((a, b) => a.tiles - b.tiles).filter(({ tiles }) => (room -= tiles - 1) >= 0));
  const pieceOf = (part: PartPlan, make: MakeTile) => (detailed.has(part) ? part.inDetail(make) : make(part.whole));

  // The largest tile of all takes in the slivers.
  const made: Piece[] = [];
  const pieces = parts.map((part) => pieceOf(part, (contents, unit) => made[made.push(tile(contents, unit)) - 1]));
  const regions = packed(pieces.map(({ area }) => area));
  const ground = leastBy([...made.keys()], (index) => -made[index].area);
  const slivers = [...parts.keys()]
    .filter((index) => {
      const { x0, y0, x1, y1 } = regions[index];
      const longest = SLIVER * (detailed.has(parts[index]) ? parts[index].units : 1) * Math.min(x1 - x0, y1 - y0);
      return Math.max(x1 - x0, y1 - y0) > longest && pieces[index].area < made[ground].area / 2;
    })
    .slice(0, MOST_ISLANDS);
  if (slivers.length === 0) return pieces.flatMap((piece, index) => piece.place(regions[index]));

  let count = 0;
  const islands = slivers.map((index) => pieces[index]);
  const rest = parts
    .map((part) =>
      pieceOf(part, (contents, unit) => withIslands(tile(contents, unit), count++ === ground ? islands : [])),
    )
    .filter((_, index) => !slivers.includes(index));
  return packed(rest.map(({ area }) => area)).flatMap((region, index) => rest[index].place(region));
}

const sharesOf = (indexes: number[], share: number): Contents => indexes.map((component) => ({ component, share }));

function partPlans(die: Die, components: Component[]): PartPlan[] {
  const coreSets = coreSetsOf(die);
  const byId = groupBy(components.keys(), (index) => components[index].part);
  const componentsIn = ({ id }: Part) => byId.get(id) ?? [];
  const areaOf = (indexes: number[]) => sumOf(indexes, (index) => components[index].area);
  const isSpread = (index: number) => coreSets.length > 0 && ['filler', 'network'].includes(components[index].kind);
  const spread = upTo(components.length).filter(isSpread);
  const inCoreSets = areaOf(coreSets.flatMap(componentsIn));

  return die.parts.flatMap((part): PartPlan[] => {
    const own = componentsIn(part);
    if (isSpread(own[0])) return [];
    if (part.kind !== 'cores') {
      const units = sumOf(own, (component) => components[component].units);
      return [{ whole: sharesOf(own, 1), units, tiles: units, inDetail: (tile) => blockPiece(own, components, tile) }];
    }
    const between = sharesOf(spread, areaOf(own) / inCoreSets);
    const inRole = (role: Component['role']) =>
      own.map((component) => components[component]).filter((one) => one.role === role);
    const inCore = sumOf(inRole('main'), (one) => 1 + (isSmall(one, part) ? TILES_AROUND_ISLAND : 0));
    const tiles =
      builtCores(part) * (inCore + Math.sign(part.spareLanes) + spread.length) +
      clusterCount(part) * inRole('host').length;
    return [
      {
        whole: [...sharesOf(own, 1), ...between],
        units: builtCores(part),
        // What has power but no area cannot have a tile of its own.
        tiles: own.some((component) => components[component].area === 0) ? Infinity : tiles,
        inDetail: (tile) => coreSetPiece(part, own, between, components, tile),
      },
    ];
  });
}

const isSmall = ({ role, kind, area }: Component, coreSet: CoreSet) =>
  kind !== 'lanes' &&
  area / (role === 'spare' ? coreSet.spareCores : coreSet.count) < SMALL_IN_CORE * coreArea(coreSet.core);

/** From the top, a core has its skeleton and blocks, its spare lanes and its lanes. What its cluster shares lies beside the middle core. */
function coreSetPiece(
  coreSet: CoreSet,
  own: number[],
  between: Contents,
  components: Component[],
  tile: MakeTile,
): Piece {
  const [built, clusters, size] = [
    builtCores(coreSet),
    clusterCount(coreSet),
    Math.min(coreSet.sharedBy, builtCores(coreSet)),
  ];
  const tiles = (unit: number, share: number, test: (component: Component) => boolean) =>
    own.filter((index) => share > 0 && test(components[index])).map((component) => tile([{ component, share }], unit));
  const isSpareLanes = ({ kind }: Component) => kind === 'spare lanes';
  const spareLanes = built * coreSet.spareLanes + clusters * coreSet.sharedLanes;
  const cells = upTo(built).map((unit) => {
    const role = isSpare(unit, coreSet.spareCores, built) ? 'spare' : 'main';
    const inCore = (test: (component: Component) => boolean) =>
      tiles(unit, 1 / (role === 'spare' ? coreSet.spareCores : coreSet.count), (one) => one.role === role && test(one));
    const [lanes] = inCore(({ kind }) => kind === 'lanes');
    const [body, small] = [false, true].map((wanted) =>
      inCore((one) => one.kind !== 'lanes' && isSmall(one, coreSet) === wanted),
    );
    const spare = tiles(unit, coreSet.spareLanes / spareLanes, isSpareLanes);
    const core = sliced('down', [sliced('across', body), ...spare, withIslands(lanes, small)]);
    const beside = between.map(({ component, share }) => tile([{ component, share: share / built }], unit));
    const cluster = Math.floor(unit / size);
    if (unit === cluster * size + ((Math.min(size, built - cluster * size) - 1) >> 1)) {
      beside.push(...tiles(cluster, 1 / clusters, (one) => one.role === 'host' && !isSpareLanes(one)));
      beside.push(...tiles(cluster, coreSet.sharedLanes / spareLanes, isSpareLanes));
    }
    return sliced('across', [core, sliced('down', beside)]);
  });
  return inRows(cells);
}

function blockPiece(own: number[], components: Component[], tile: MakeTile): Piece {
  const built = sumOf(own, (component) => components[component].units);
  const cells = upTo(built).map((unit) => {
    const component = own[Number(isSpare(unit, built - components[own[0]].units, built))];
    return tile([{ component, share: 1 / components[component].units }], built > 1 ? unit : undefined);
  });
  return inRows(cells);
}

/** Spares lie evenly among the other units. */
const isSpare = (unit: number, spares: number, built: number) =>
  Math.round(((unit + 1) * spares) / built) > Math.round((unit * spares) / built);
