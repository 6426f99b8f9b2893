import { reaches } from '../../math/margins';
import { sumOf, upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { placeExactly, type Places } from './backtracking';
import { candidatesOf, orientationsOf, pinnedCandidate, type CandidateRegion, type Tenant } from './candidates';
import { Floor, type CoreGrid } from './floor';
import { AS_WRITTEN, type GridCell, type Orientation } from './shapes';

export const ISOLATION_METHODS = ['best', 'riso'] as const;

export interface IsolationProblem {
  site: CoreGrid;
  tenants: Tenant[];
  method: (typeof ISOLATION_METHODS)[number];
}

export interface TenantRegion extends Orientation {
  at: GridCell;
  /** By thread. */
  routers: number[];
  distance: number;
  /** The ends of a flow that has no route. Only a pinned tenant can have one. */
  cut?: [number, number];
}

/** `peak` is the use of the fullest link that it would then have a part in. */
type Move = TenantRegion & { peak: number };

export interface TenantChannel {
  from: number;
  to: number;
  link: number;
  use: number;
  /** The heaviest first. */
  users: { tenant: number; use: number; bursty: boolean }[];
}

/** Why a tenant has no region. */
export type TenantRefusal =
  | { cause: 'blocked'; position: number; by?: number }
  | { cause: 'room' }
  /** It has room in `places`, of which the nearest were `tried`. */
  | { cause: 'route'; places: number; tried: number; cut: [number, number] }
  /** `channel` is as the nearest place would make it. */
  | { cause: 'link'; places: number; tried: number; channel: TenantChannel };

export interface TenantPlacement {
  /** `move` is a valid place for a tenant that is in trouble, with the others where they stand. */
  tenants: { region?: TenantRegion; refusal?: TenantRefusal; move?: Move }[];
  /** Those that carry anything, the fullest first. */
  channels: TenantChannel[];
  optimal: boolean;
  /** The tenants that are placed cannot have less distance in all. */
  lowerBound: number;
}

/** Whether it breaks the limit, or is shared although its use cannot be forecast. */
export function isUnsafe({ use, users }: TenantChannel, limit: number): boolean {
  return reaches(use, limit) || (users.length > 1 && users.some(({ bursty }) => bursty));
}

export function placeTenants(
  { site, tenants, method }: IsolationProblem,
  work: number,
  meter: WorkMeter,
): TenantPlacement {
  const floor = new Floor(site, meter);
  const places: Places = tenants.map(() => undefined);
  const refusals = new Map<number, TenantRefusal>();
  const settle = (index: number, place: CandidateRegion | undefined) => {
    places[index] = place;
    place?.enter();
  };
  tenants.forEach((tenant, index) => {
    if (!tenant.at) return;
    const pinned = pinnedCandidate(floor, tenant, tenant.at);
    if (pinned.hasRoom) settle(index, pinned);
    else refusals.set(index, blockage(floor, pinned, places));
  });

  // Lu et al. (2015): each in turn, as it is written, as near to its controller as the shared links allow.
  const movable = upTo(tenants.length).filter((index) => !tenants[index].at);
  const allowed = (tenant: Tenant) => (method === 'best' ? orientationsOf(tenant) : [tenant.orientation ?? AS_WRITTEN]);
  const listFor = (index: number) => candidatesOf(floor, tenants[index], allowed(tenants[index]));
  const nearest = new Map(movable.map((index) => [index, listFor(index).at(0)?.distance ?? 0]));
  const placeAlone = (index: number, candidates: CandidateRegion[], until: number) => {
    const stop = candidates.findIndex(({ fits }) => fits || meter.spent > until);

    if (candidates[stop]?.fits) settle(index, candidates[stop]);
    else refusals.set(index, refusalOf(floor, candidates, stop + 1 || candidates.length, index, places));
  };
  // Each tenant that fits nowhere traces its flows from every place, which on a large chip would take minutes.
  const end = meter.spent + 2 * work;
  movable.forEach((index, rank) => {
    const candidates = candidatesOf(floor, tenants[index], [tenants[index].orientation ?? AS_WRITTEN]);
    const share = Math.max((end - meter.spent) / Math.min(4, movable.length - rank), work / movable.length);
    placeAlone(index, candidates, meter.spent + share);
  });

  let optimal = false;
  if (method === 'best') {
    for (const index of movable) places[index]?.leave();
    const some = movable.map((index) => tenants[index]);
    const start = movable.map((index) => places[index]);
    const found = placeExactly(floor, some, start, work);
    movable.forEach((index, rank) => settle(index, found.places[rank]));
    ({ optimal } = found);
    // This finds the causes, and any room that a search which was cut short has left.
    const unplaced = movable.filter((index) => !places[index]);
    for (const index of unplaced) placeAlone(index, listFor(index), meter.spent + work / 2 / unplaced.length);
  }

  const channels = channelsOf(floor, places);
  const troubled = new Set([
    ...channels
      .filter((channel) => isUnsafe(channel, site.limit))
      .flatMap(({ users }) => users.map(({ tenant }) => tenant)),
    ...upTo(tenants.length).filter((index) => tenants[index].at && (!places[index] || places[index].footprint.cut)),
  ]);
  const moveOf = (index: number) => findMove(floor, tenants[index], places[index], work / 2 / troubled.size);
  return {
    tenants: places.map((place, index) => ({
      region: place && regionOf(site, place),
      refusal: place ? undefined : refusals.get(index),
      move: troubled.has(index) ? moveOf(index) : undefined,
    })),
    channels,
    optimal,
    lowerBound: sumOf(places, (place, index) => (place ? (nearest.get(index) ?? place.distance) : 0)),
  };
}

function regionOf({ columns }: CoreGrid, place: CandidateRegion): TenantRegion {
  const { base, layout, routers, distance, footprint } = place;
  return {
    at: [base % columns, Math.floor(base / columns)],
    ...layout.orientation,
    routers,
    distance,
    cut: footprint.cut,
  };
}

function channelsOf({ tracer: { graph }, meter }: Floor, places: Places): TenantChannel[] {
  const channels = new Map<number, TenantChannel>();
  places.forEach((place, tenant) =>
    place?.footprint.channels.forEach((index, rank) => {
      meter.spend(100);
      const ends = { from: graph.from[index], to: graph.to[index], link: graph.link[index] };
      const channel = channels.get(index) ?? { ...ends, use: 0, users: [] };
      const use = place.footprint.uses[rank];
      channel.use += use;
      channel.users.push({ tenant, use, bursty: place.footprint.bursty.has(index) });
      channels.set(index, channel);
    }),
  );
  for (const { users } of channels.values()) users.sort((a, b) => b.use - a.use);
  return [...channels.values()].sort((a, b) => b.use - a.use);
}

function blockage({ taken }: Floor, { base, layout }: CandidateRegion, places: Places): TenantRefusal {
  const position = base + (layout.offsets.find((offset) => taken[base + offset] > 0) as number);
  const by = places.findIndex((place) => place?.layout.offsets.includes(position - place.base));
  return { cause: 'blocked', position, by: by < 0 ? undefined : by };
}

/** None of the first `tried` candidates fits. */
function refusalOf(
  floor: Floor,
  candidates: CandidateRegion[],
  tried: number,
  tenant: number,
  places: Places,
): TenantRefusal {
  if (candidates.length === 0) return { cause: 'room' };
  const counts = { places: candidates.length, tried };
  const routed = candidates.slice(0, tried).find(({ footprint }) => !footprint.cut);
  if (!routed) return { cause: 'route', ...counts, cut: candidates[0].footprint.cut as [number, number] };
  const { from, to } = floor.tracer.graph;
  const { channel: index } = floor.conflict(routed.footprint) as { channel: number };
  const channel = channelsOf(floor, places.with(tenant, routed)).find(
    (one) => one.from === from[index] && one.to === to[index],
  ) as TenantChannel;
  return { cause: 'link', ...counts, channel };
}

/** It keeps its orientation if it can. A place where it overloads a link on its own serves only if it does so already. */
function findMove(floor: Floor, tenant: Tenant, place: CandidateRegion | undefined, work: number): Move | undefined {
  const until = floor.meter.spent + work;
  place?.leave();
  const tolerates = !place || (place.overloaded && !place.fits);
  const lists = [
    [place?.layout.orientation ?? tenant.orientation ?? AS_WRITTEN],
    orientationsOf({ ...tenant, orientation: undefined }),
  ];
  let valid: CandidateRegion | undefined;
  let tolerable: CandidateRegion | undefined;
  for (const candidate of lists.flatMap((orientations) => candidatesOf(floor, tenant, orientations))) {
    if (valid || floor.meter.spent > until) break;
    if (!candidate.fits) continue;
    if (!candidate.overloaded) valid = candidate;
    else if (tolerates) tolerable ??= candidate;
  }
  const found = valid ?? tolerable;
  const move = found && { ...regionOf(floor.site, found), peak: floor.peakWith(found.footprint) };
  place?.enter();
  return move;
}
