// A square die, cut so that the same design always gets the same plan and a few more spares move little.
import { hierarchy, treemap, treemapBinary } from 'd3-hierarchy';
import { builtCores, clusterCount, type CoreGroup, type Die } from '../chip/design';
import { sumOf, upTo } from '../numbers';
import type { Component } from '../power/components';
import type { Region } from './grid';

export interface Tile extends Region {
  /** Each component in it, with the share of that component that lies here. The first names the tile. */
  contents: { component: number; share: number }[];
  /** Which of its part's cores, clusters or units it is, from 0. None if it stands for all. */
  unit?: number;
}

/** A part that would take the plan past this is one tile. HotSpot's limits leave room for as many. */
export const MOST_TILES = 2000;

/** A rectangle that is still to be placed. */
interface Piece {
  area: number;
  place(region: Region): Tile[];
}

type Contents = Tile['contents'];

/** Filler and the network lie between the cores, where there are any. */
export function floorplanOf({ groups, blocks }: Die, components: Component[]): Tile[] {
  const byPart = upTo(groups.length + blocks.length).map((): number[] => []);
  components.forEach(({ part }, index) => byPart[part].push(index));
  const areaOf = (contents: Contents) => sumOf(contents, ({ component, share }) => share * components[component].area);
  const tile = (contents: Contents, unit?: number): Piece => ({
    area: areaOf(contents),
    place: (region) => [{ ...region, contents, unit }],
  });
  const sharesOf = (indexes: number[], share: number) => indexes.map((component) => ({ component, share }));
  const isSpread = (index: number) => groups.length > 0 && ['filler', 'network'].includes(components[index].kind);
  const spread = upTo(components.length).filter(isSpread);
  const inGroups = areaOf(sharesOf(byPart.slice(0, groups.length).flat(), 1));

  const groupPiece = (group: CoreGroup, own: number[], between: number): Piece => {
    const [built, clusters] = [builtCores(group), clusterCount(group)];
    const tiles = (unit: number, share: number, test: (component: Component) => boolean) =>
      own.filter((index) => test(components[index])).map((component) => tile([{ component, share }], unit));
    const isSpareLanes = ({ kind }: Component) => kind === 'spare lanes';
    const spareLanes = built * group.spareLanes + clusters * group.sharedLanes;
    const cells = upTo(built).map((unit) => {
      const role = isSpare(unit, group.spareCores, built) ? 'spare' : 'main';
      const share = 1 / (role === 'spare' ? group.spareCores : group.count);
      const body = tiles(unit, share, (one) => one.role === role && one.kind !== 'lanes');
      const lanes = [
        ...tiles(unit, share, (one) => one.role === role && one.kind === 'lanes'),
        ...(group.spareLanes > 0 ? tiles(unit, group.spareLanes / spareLanes, isSpareLanes) : []),
      ];
      const beside = sharesOf(spread, between / built).map((one) => tile([one], unit));
      // What a cluster shares lies beside its middle core.
      const size = Math.min(group.sharedBy, built);
      const cluster = Math.floor(unit / size);
      if (unit === cluster * size + ((Math.min(size, built - cluster * size) - 1) >> 1)) {
        beside.push(...tiles(cluster, 1 / clusters, (one) => one.role === 'host' && !isSpareLanes(one)));
        if (group.sharedLanes > 0) beside.push(...tiles(cluster, group.sharedLanes / spareLanes, isSpareLanes));
      }
      const core = sliced('down', [sliced('across', body), sliced('across', lanes)]);
      return sliced('across', [core, sliced('down', beside)]);
    });
    return inRows(cells);
  };
  const blockPiece = ([main, spare]: number[]): Piece => {
    const spares = spare === undefined ? 0 : components[spare].units;
    const built = components[main].units + spares;
    return inRows(
      upTo(built).map((unit) => {
        const component = isSpare(unit, spares, built) ? spare : main;
        return tile([{ component, share: 1 / components[component].units }], built > 1 ? unit : undefined);
      }),
    );
  };

  const parts = byPart.flatMap((own, part) => {
    if (isSpread(own[0])) return [];
    const group = groups.at(part);
    const between = group ? areaOf(sharesOf(own, 1)) / inGroups : 0;
    const whole = tile([...sharesOf(own, 1), ...(group ? sharesOf(spread, between) : [])]);
    const count = (role: Component['role']) => own.filter((index) => components[index].role === role).length;
    // What has power but no area cannot have a tile of its own.
    const tiles = own.some((index) => components[index].area === 0)
      ? Infinity
      : group
        ? builtCores(group) * (count('main') + Math.sign(group.spareLanes) + spread.length) +
          clusterCount(group) * count('host')
        : sumOf(own, (index) => components[index].units);
    return [{ whole, tiles, inDetail: () => (group ? groupPiece(group, own, between) : blockPiece(own)) }];
  });
  let room = MOST_TILES - parts.length;
  const detailed = new Set(parts.toSorted((a, b) => a.tiles - b.tiles).filter(({ tiles }) => (room -= tiles - 1) >= 0));
  return packed(parts.map((part) => (detailed.has(part) ? part.inDetail() : part.whole)));
}

/** Spares lie evenly among the other units. */
const isSpare = (unit: number, spares: number, built: number) =>
  Math.round(((unit + 1) * spares) / built) > Math.round((unit * spares) / built);

function sliced(direction: 'across' | 'down', all: Piece[]): Piece {
  const pieces = all.filter(({ area }) => area > 0);
  const area = sumOf(pieces, (piece) => piece.area);
  const place = ({ x0, y0, x1, y1 }: Region) => {
    let before = 0;
    return pieces.flatMap((piece) => {
      const [from, to] = [before / area, (before += piece.area) / area];
      return piece.place(
        direction === 'across'
          ? { x0: x0 + from * (x1 - x0), y0, x1: x0 + to * (x1 - x0), y1 }
          : { x0, y0: y0 + from * (y1 - y0), x1, y1: y0 + to * (y1 - y0) },
      );
    });
  };
  return { area, place };
}

/** In as many rows as make the cells nearest to square. */
function inRows(cells: Piece[]): Piece {
  const place = (region: Region) => {
    const tall = (region.y1 - region.y0) / (region.x1 - region.x0);
    const rows = Math.min(cells.length, Math.round(Math.sqrt(cells.length * tall)) || 1);
    const start = (row: number) => Math.round((row * cells.length) / rows);
    return sliced(
      'down',
      upTo(rows).map((row) => sliced('across', cells.slice(start(row), start(row + 1)))),
    ).place(region);
  };
  return { area: sumOf(cells, ({ area }) => area), place };
}

/** Halves the die again and again, keeping the parts in their order. */
function packed(pieces: Piece[]): Tile[] {
  type Node = { area?: number; children?: Node[] };
  const root = treemap<Node>().tile(treemapBinary)(hierarchy<Node>({ children: pieces }).sum(({ area = 0 }) => area));
  return root.leaves().flatMap(({ x0, y0, x1, y1 }, index) => pieces[index].place({ x0, y0, x1, y1 }));
}
