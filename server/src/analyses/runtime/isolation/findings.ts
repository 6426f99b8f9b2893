import type { Channel, Refusal, Region } from '../../../engine/runtime/isolation/placement';
import { reaches } from '../../../engine/math/margins';
import type { Finding } from '../../../language/diagnostics';
import { showCount, showPercent } from '../../../language/display';
import { setProperties, type PropertyTexts } from '../../../language/edits';
import { quote, type Fix } from '../../../syntax/text';
import type { Context } from '../../analysis';
import { showRouter } from '../../network/noc/noc';
import { STATE_WORDS } from '../platform/platform';
import { showSome } from '../../words';
import { coresHeld, showChannel, showHops, tenantsTask, type Housed } from './housed';

export function isolationFindings(housed: Housed, context: Context): Finding[] {
  // One finding for each pair of tenants, or for each tenant alone, at its fullest link.
  const groups = new Map<string, Channel[]>();
  for (const channel of housed.unsafe) {
    const key = String(culpritsOf(channel));
    if (!groups.get(key)?.push(channel)) groups.set(key, [channel]);
  }
  const links = [...groups.values()].map((channels) =>
    (channels[0].users.length > 1 ? interference : overload)(housed, channels),
  );
  const tenants = housed.tenants.flatMap(({ region, refusal }, tenant): Finding[] => {
    if (refusal) return [unplaced(housed, tenant, refusal, context)];
    if (!region?.cut) return [];
    const message = `${nameOf(housed, tenant)} has no route ${showEnds(housed, region.cut)}. The use of links leaves such flows out.`;
    return [{ code: 'unreachable', message, span: pinSpan(housed, tenant), fixes: moves(housed, [tenant]) }];
  });
  return [...links, ...tenants];
}

/** Its two heaviest users, a bursty one before others, with the one that is declared later first. */
function culpritsOf({ users }: Channel): number[] {
  const ranked = users.toSorted((a, b) => Number(b.bursty) - Number(a.bursty));
  return ranked
    .slice(0, 2)
    .map(({ tenant }) => tenant)
    .sort((a, b) => b - a);
}

const nameOf = ({ tenancy }: Housed, tenant: number) => quote(tenancy.blocks[tenant].name);

const pinSpan = ({ tenancy }: Housed, tenant: number) => tenancy.blocks[tenant].spanOf('at');

const showEnds = ({ platform: { noc } }: Housed, [from, to]: [number, number]) =>
  `from ${showRouter(noc, from)} to ${showRouter(noc, to)}`;

const showLimit = ({ problem }: Housed) => `the limit of ${showPercent(problem.site.limit)}`;

const showMore = ({ length }: Channel[]) =>
  length > 1 ? ` The same goes for ${showCount(length - 1, 'more link')}.` : '';

const showUsers = (housed: Housed, { users }: Channel) =>
  showSome(users.map(({ tenant, use }) => `${nameOf(housed, tenant)} (${showPercent(use)})`));

/** Why it cannot be shared. */
function showTrouble(housed: Housed, { use, users }: Channel): string {
  const bursty = users.find((user) => user.bursty);
  return bursty && !reaches(use, housed.problem.site.limit)
    ? `but the traffic of ${nameOf(housed, bursty.tenant)} is too bursty to forecast`
    : `whose use of ${showPercent(use)} is not below ${showLimit(housed)}`;
}

function interference(housed: Housed, channels: Channel[]): Finding {
  const [channel] = channels;
  return {
    code: 'tenant-interference',
    message: `${showUsers(housed, channel)} share link ${showChannel(housed, channel)}, ${showTrouble(housed, channel)}.${showMore(channels)}`,
    span: pinSpan(housed, culpritsOf(channel)[0]),
    fixes: moves(housed, culpritsOf(channel)),
  };
}

function overload(housed: Housed, channels: Channel[]): Finding {
  const [channel] = channels;
  const [{ tenant }] = channel.users;
  const block = housed.tenancy.blocks[tenant];
  const { toEach, flows } = housed.tenancy.tenants[tenant].traffic;
  const fixes = moves(housed, [tenant]);
  const cause = fixes.length > 0 ? 'at' : toEach.rate > 0 ? 'traffic' : flows.length > 0 ? 'app' : undefined;
  return {
    code: 'link-overload',
    message: `${nameOf(housed, tenant)} alone uses ${showPercent(channel.use)} of link ${showChannel(housed, channel)}, which is not below ${showLimit(housed)}.${showMore(channels)}`,
    span: cause ? block.spanOf(cause) : block.place.span,
    fixes,
  };
}

function unplaced(housed: Housed, tenant: number, refusal: Refusal, context: Context): Finding {
  const { block, problem, optimal, cores } = housed;
  const fixes = moves(housed, [tenant]);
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
    message: `${nameOf(housed, tenant)} ${showRefusal(housed, tenant, refusal)}.${searched ? verdict : ''}`,
    span: pinSpan(housed, tenant),
    fixes,
  };
}

function showRefusal(housed: Housed, tenant: number, refusal: Refusal): string {
  const { noc, routers, states, free } = housed.platform;
  switch (refusal.cause) {
    case 'blocked': {
      const router = routers[refusal.position];
      const obstacle = refusal.by === undefined ? `a ${STATE_WORDS[states[router]]}` : nameOf(housed, refusal.by);
      return `cannot stand where it is pinned: ${obstacle} is at ${showRouter(noc, router)}`;
    }
    case 'room': {
      const size = showCount(housed.tenancy.tenants[tenant].cells.length, 'core');
      return `has no room: its shape of ${size} fits nowhere in the ${showCount(free.length - housed.cores, 'core')} left`;
    }
    case 'route':
      return `${showRoom(refusal)} has all its routes. The first lacks one ${showEnds(housed, refusal.cut)}`;
    case 'link': {
      const { channel } = refusal;
      return `${showRoom(refusal)} is safe. In the first, ${showUsers(housed, channel)} would share link ${showChannel(housed, channel)}, ${showTrouble(housed, channel)}`;
    }
  }
}

const showRoom = ({ places, tried }: { places: number; tried: number }) =>
  `has room in ${showCount(places, 'place')}, but none${tried < places ? ` of the first ${tried}` : ''}`;

function moves(housed: Housed, tenants: number[]): Fix[] {
  const fixes = tenants.flatMap((tenant): Fix[] => {
    const { region, move } = housed.tenants[tenant];
    if (!move) return [];
    const settings = settingsFor(housed, tenant, move);
    const turned = 'rotation' in settings || 'mirrored' in settings ? ', turned' : '';
    const distance =
      region && region.distance !== move.distance ? `, ${showHops(move.distance)} from its controller` : '';
    const title = `Move ${nameOf(housed, tenant)} to ${settings.at}${turned}: its fullest link is then at ${showPercent(move.peak)}${distance}`;
    return [{ title, edits: setProperties(housed.block, [[housed.tenancy.blocks[tenant], settings]]) }];
  });
  return fixes.map((fix, index) => ({ ...fix, preferred: index === 0 }));
}

function settingsFor({ tenancy }: Housed, tenant: number, { at, rotation, mirrored }: Region): PropertyTexts {
  const block = tenancy.blocks[tenant];
  return {
    at: `(${at.join(', ')})`,
    ...(rotation !== (block.get('rotation') ?? 0) && { rotation: String(rotation) }),
    ...(mirrored !== (block.get('mirrored') ?? false) && { mirrored: String(mirrored) }),
  };
}

/** For the tenants that the search has placed. */
export function pinActions(housed: Housed): Fix[] {
  const { block, tenancy, tenants } = housed;
  const changes = tenants.flatMap(({ region }, tenant): Parameters<typeof setProperties>[1] =>
    region && !tenancy.tenants[tenant].at ? [[tenancy.blocks[tenant], settingsFor(housed, tenant, region)]] : [],
  );
  return changes.length > 0 ? [{ title: 'Pin the tenants where they are', edits: setProperties(block, changes) }] : [];
}
