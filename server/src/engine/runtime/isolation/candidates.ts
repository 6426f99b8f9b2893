import { reaches } from '../../math/margins';
import { leastBy } from '../../math/numbers';
import type { Floor } from './floor';
import { AS_WRITTEN, distinctOrientations, extentOf, oriented, type GridCell, type Orientation } from './shapes';
import type { Footprint, TenantTraffic } from './traffic';

export interface Tenant {
  cells: GridCell[];
  traffic: TenantTraffic;
  /** Without it, the search may turn and mirror the shape. */
  orientation?: Orientation;
  /** The top left of the turned shape's bounding box, where the tenant is pinned. The box is inside the grid. */
  at?: GridCell;
}

/** A way to lay a tenant on the grid. */
export class CandidateRegion {
  private known?: Footprint;
  /** Whether its own traffic fills a link to the limit. False until its footprint has been asked for. */
  overloaded = false;
  /** The mean hops from its cores to the controller that it uses most. */
  readonly distance: number = 0;

  constructor(
    private readonly floor: Floor,
    private readonly traffic: TenantTraffic,
    readonly layout: OrientedShape,
    /** The position of its top left. */
    readonly base: number,
  ) {
    const { hops, offsets } = layout;
    if (!hops) return;
    let total = 0;
    for (const offset of offsets) total += Math.max(0, hops[floor.site.routers[base + offset]] ?? 0);
    this.distance = total / offsets.length;
  }

  get routers(): number[] {
    return this.layout.offsets.map((offset) => this.floor.site.routers[this.base + offset]);
  }

  get footprint(): Footprint {
    if (this.known) return this.known;
    this.known = this.floor.tracer.footprint(this.traffic, this.routers);
    this.overloaded = this.known.uses.some((use) => reaches(use, this.floor.site.limit));
    return this.known;
  }

  /** Whether its cores are free. */
  get hasRoom(): boolean {
    return this.floor.hasRoom(this.base, this.layout.offsets);
  }

  /** Whether, besides, every flow has a route and every link that it would share stays below the limit. */
  get fits(): boolean {
    return this.hasRoom && !this.footprint.cut && !this.floor.conflict(this.footprint);
  }

  enter(): void {
    this.floor.occupy(this.base, this.layout.offsets, this.footprint, 1);
  }

  leave(): void {
    this.floor.occupy(this.base, this.layout.offsets, this.footprint, -1);
  }
}

/** What the candidates of one orientation have in common. */
interface OrientedShape {
  orientation: Orientation;
  width: number;
  height: number;
  /** By thread, its position less that of the top left. */
  offsets: number[];
  /** By router, to the controller that is used most. */
  hops?: Int16Array;
}

function layoutOf({ site, tracer }: Floor, { cells, traffic }: Tenant, orientation: Orientation): OrientedShape {
  const turned = oriented(cells, orientation);
  const [width, height] = extentOf(turned);
  const used = traffic.memory.filter(({ rate }) => rate > 0);
  const hops = used.length > 0 ? tracer.hopsTo(leastBy(used, ({ rate }) => -rate).router) : undefined;
  return { orientation, width, height, offsets: turned.map(([x, y]) => y * site.columns + x), hops };
}

export function pinnedCandidate(floor: Floor, tenant: Tenant, [x, y]: GridCell): CandidateRegion {
  const layout = layoutOf(floor, tenant, tenant.orientation ?? AS_WRITTEN);
  return new CandidateRegion(floor, tenant.traffic, layout, y * floor.site.columns + x);
}

export function orientationsOf({ cells, traffic, orientation }: Tenant): Orientation[] {
  return orientation ? [orientation] : distinctOrientations(cells, traffic.flows.length > 0);
}

/** Those whose cores are free now: the nearest to its controller first, and then those that end highest. */
export function candidatesOf(floor: Floor, tenant: Tenant, orientations: Orientation[]): CandidateRegion[] {
  const { columns, rows } = floor.site;
  const found: CandidateRegion[] = [];
  for (const layout of orientations.map((orientation) => layoutOf(floor, tenant, orientation))) {
    for (let y = 0; y + layout.height <= rows; y++) {
      for (let base = y * columns; base + layout.width <= (y + 1) * columns; base++) {
        if (!floor.hasRoom(base, layout.offsets)) continue;
        floor.meter.spend(200 + 3 * layout.offsets.length);
        found.push(new CandidateRegion(floor, tenant.traffic, layout, base));
      }
    }
  }
  const bottom = ({ base, layout }: CandidateRegion) => Math.floor(base / columns) + layout.height;
  return found.sort((a, b) => a.distance - b.distance || bottom(a) - bottom(b) || a.base - b.base);
}
