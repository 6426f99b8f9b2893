import { reaches } from '../../../engine/math/margins';
import type { TenantChannel, TenantRefusal, TenantRegion } from '../../../engine/runtime/isolation/placement';
import type { Finding } from '../../../language/diagnostics';
import { showCount, showPercent } from '../../../language/display';
import { setProperties, type PropertyTexts } from '../../../language/edits';
import { quote, type Fix } from '../../../syntax/text';
import type { Context } from '../../analysis';
import { showRouter } from '../../network/noc/model';
import { showSome } from '../../words';
import { STATE_WORDS } from '../platform/platform';
import { coresHeld, showChannel, showHops, tenantsTask, type TenantOccupancy } from './occupancy';

export function isolationFindings(occupancy: TenantOccupancy, context: Context): Finding[] {
  // One finding for each pair of tenants, or for each tenant alone, at its fullest link.
  const groups = new Map<string, TenantChannel[]>();
  for (const channel of occupancy.unsafe) {
    const key = String(culpritsOf(channel));
    if (!groups.get(key)?.push(channel)) groups.set(key, [channel]);
  }
  const links = [...groups.values()].map((channels) =>
    (channels[0].users.length > 1 ? interference : overload)(occupancy, channels),
  );
  const tenants = occupancy.tenants.flatMap(({ region, refusal }, tenant): Finding[] => {
    if (refusal) return [unplaced(occupancy, tenant, refusal, context)];
    if (!region?.cut) return [];
    const message = `${nameOf(occupancy, tenant)} has no route ${showEnds(occupancy, region.cut)}. The use of links leaves such flows out.`;
    return [{ code: 'unreachable', message, span: pinSpan(occupancy, tenant), fixes: moves(occupancy, [tenant]) }];
  });
  return [...links, ...tenants];
}

/** Its two heaviest users, a bursty one before others, with the one that is declared later first. */
function culpritsOf({ users }: TenantChannel): number[] {
  const ranked = users.toSorted((a, b) => Number(b.bursty) - Number(a.bursty));
  return ranked
    .slice(0, 2)
    .map(({ tenant }) => tenant)
    .sort((a, b) => b - a);
}

const nameOf = ({ tenancy }: TenantOccupancy, tenant: number) => quote(tenancy.blocks[tenant].name);

const pinSpan = ({ tenancy }: TenantOccupancy, tenant: number) => tenancy.blocks[tenant].spanOf('at');

const showEnds = ({ platform: { noc } }: TenantOccupancy, [from, to]: [number, number]) =>
  `from ${showRouter(noc, from)} to ${showRouter(noc, to)}`;

const showLimit = ({ problem }: TenantOccupancy) => `the limit of ${showPercent(problem.site.limit)}`;

const showMore = ({ length }: TenantChannel[]) =>
  length > 1 ? ` The same goes for ${showCount(length - 1, 'more link')}.` : '';

const showUsers = (occupancy: TenantOccupancy, { users }: TenantChannel) =>
  showSome(users.map(({ tenant, use }) => `${nameOf(occupancy, tenant)} (${showPercent(use)})`));

/** Why it cannot be shared. */
function showTrouble(occupancy: TenantOccupancy, { use, users }: TenantChannel): string {
  const bursty = users.find((user) => user.bursty);
  return bursty && !reaches(use, occupancy.problem.site.limit)
    ? `but the traffic of ${nameOf(occupancy, bursty.tenant)} is too bursty to forecast`
    : `whose use of ${showPercent(use)} is not below ${showLimit(occupancy)}`;
}

function interference(occupancy: TenantOccupancy, channels: TenantChannel[]): Finding {
  const [channel] = channels;
  return {
    code: 'tenant-interference',
    message: `${showUsers(occupancy, channel)} share link ${showChannel(occupancy, channel)}, ${showTrouble(occupancy, channel)}.${showMore(channels)}`,
    span: pinSpan(occupancy, culpritsOf(channel)[0]),
    fixes: moves(occupancy, culpritsOf(channel)),
  };
}

function overload(occupancy: TenantOccupancy, channels: TenantChannel[]): Finding {
  const [channel] = channels;
  const [{ tenant }] = channel.users;
  const block = occupancy.tenancy.blocks[tenant];
  const { toEach, flows } = occupancy.tenancy.tenants[tenant].traffic;
  const fixes = moves(occupancy, [tenant]);
  const cause = fixes.length > 0 ? 'at' : toEach.rate > 0 ? 'traffic' : flows.length > 0 ? 'app' : undefined;
  return {
    code: 'link-overload',
    message: `${nameOf(occupancy, tenant)} alone uses ${showPercent(channel.use)} of link ${showChannel(occupancy, channel)}, which is not below ${showLimit(occupancy)}.${showMore(channels)}`,
    span: cause ? block.spanOf(cause) : block.place.span,
    fixes,
  };
}

function unplaced(occupancy: TenantOccupancy, tenant: number, refusal: TenantRefusal, context: Context): Finding {
  const { block, problem, optimal, cores } = occupancy;
  const fixes = moves(occupancy, [tenant]);
  const rival =
    problem.method === 'best' || problem.tenants[tenant].at
      ? undefined
      : context.compute(tenantsTask, { ...problem, method: 'best', effort: context.effort });
  if (rival?.done && rival.value.tenants[tenant].region && coresHeld(rival.value) > cores) {
    const title = `Place all tenants together with method: best, ${cores} → ${showCount(coresHeld(rival.value), 'core')} in use`;
    fixes.push({ title, edits: setProperties(block, [[block, { method: 'best' }]]), preferred: true });
  }
  const searched = problem.method === 'best' && refusal.cause !== 'blocked';
  const verdict = optimal ? ' No arrangement of the tenants uses more cores.' : ' The search was cut short.';
  return {
    code: 'tenant-unplaced',
    message: `${nameOf(occupancy, tenant)} ${showRefusal(occupancy, tenant, refusal)}.${searched ? verdict : ''}`,
    span: pinSpan(occupancy, tenant),
    fixes,
  };
}

function showRefusal(occupancy: TenantOccupancy, tenant: number, refusal: TenantRefusal): string {
  const { noc, routers, states, free } = occupancy.platform;
  switch (refusal.cause) {
    case 'blocked': {
      const router = routers[refusal.position];
      const obstacle = refusal.by === undefined ? `a ${STATE_WORDS[states[router]]}` : nameOf(occupancy, refusal.by);
      return `cannot stand where it is pinned: ${obstacle} is at ${showRouter(noc, router)}`;
    }
    case 'room': {
      const size = showCount(occupancy.tenancy.tenants[tenant].cells.length, 'core');
      return `has no room: its shape of ${size} fits nowhere in the ${showCount(free.length - occupancy.cores, 'core')} left`;
    }
    case 'route':
      return `${showRoom(refusal)} has all its routes. The first lacks one ${showEnds(occupancy, refusal.cut)}`;
    case 'link': {
      const { channel } = refusal;
      return `${showRoom(refusal)} is safe. In the first, ${showUsers(occupancy, channel)} would share link ${showChannel(occupancy, channel)}, ${showTrouble(occupancy, channel)}`;
    }
  }
}

const showRoom = ({ places, tried }: { places: number; tried: number }) =>
  `has room in ${showCount(places, 'place')}, but none${tried < places ? ` of the first ${tried}` : ''}`;

function moves(occupancy: TenantOccupancy, tenants: number[]): Fix[] {
  const fixes = tenants.flatMap((tenant): Fix[] => {
    const { region, move } = occupancy.tenants[tenant];
    if (!move) return [];
    const settings = settingsFor(occupancy, tenant, move);
    const turned = 'rotation' in settings || 'mirrored' in settings ? ', turned' : '';
    const distance =
      region && region.distance !== move.distance ? `, ${showHops(move.distance)} from its controller` : '';
    const title = `Move ${nameOf(occupancy, tenant)} to ${settings.at}${turned}: its fullest link is then at ${showPercent(move.peak)}${distance}`;
    return [{ title, edits: setProperties(occupancy.block, [[occupancy.tenancy.blocks[tenant], settings]]) }];
  });
  return fixes.map((fix, index) => ({ ...fix, preferred: index === 0 }));
}

function settingsFor(
  { tenancy }: TenantOccupancy,
  tenant: number,
  { at, rotation, mirrored }: TenantRegion,
): PropertyTexts {
  const block = tenancy.blocks[tenant];
  return {
    at: `(${at.join(', ')})`,
    ...(rotation !== (block.get('rotation') ?? 0) && { rotation: String(rotation) }),
    ...(mirrored !== (block.get('mirrored') ?? false) && { mirrored: String(mirrored) }),
  };
}

/** For the tenants that the search has placed. */
export function pinActions(occupancy: TenantOccupancy): Fix[] {
  const { block, tenancy, tenants } = occupancy;
  const changes = tenants.flatMap(({ region }, tenant): Parameters<typeof setProperties>[1] =>
    region && !tenancy.tenants[tenant].at ? [[tenancy.blocks[tenant], settingsFor(occupancy, tenant, region)]] : [],
  );
  return changes.length > 0 ? [{ title: 'Pin the tenants where they are', edits: setProperties(block, changes) }] : [];
}
