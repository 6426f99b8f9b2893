import { largest } from '../../../engine/math/numbers';
import type { TenantChannel } from '../../../engine/runtime/isolation/placement';
import { showPercent } from '../../../language/display';
import { spanOf } from '../../../syntax/text';
import type { Context } from '../../analysis';
import type { Figure, Network } from '../../figure';
import { drawNetwork } from '../../network/noc/figures';
import { showRouter } from '../../network/noc/model';
import { STATE_WORDS } from '../platform/platform';
import { showChannel, type TenantOccupancy } from './occupancy';

const LISTED_LINKS = 8;

export const showUserNames = ({ tenancy }: TenantOccupancy, { users }: TenantChannel): string =>
  users.map(({ tenant }) => tenancy.blocks[tenant].name).join(' + ');

export async function tenantFigures(occupancy: TenantOccupancy, context: Context): Promise<Figure[]> {
  const { platform, tenancy, tenants, channels, shared, unsafe, problem } = occupancy;
  const { noc, states } = platform;
  const drawing = await drawNetwork(noc, [], () => 'unused', context);
  const owners = new Map(
    tenants.flatMap(
      ({ region }, tenant) => region?.routers.map((router) => [router, tenancy.blocks[tenant]] as const) ?? [],
    ),
  );
  const controllers = new Map([...tenancy.controllers].map(([name, router]) => [router, name]));
  const nodes = drawing.nodes.map(({ x, y }, router): Network['nodes'][0] => {
    const owner = owners.get(router);
    const controller = controllers.get(router);
    const broken = states[router] === 'faulty' || states[router] === 'dead';
    const what = [owner?.name ?? STATE_WORDS[states[router]], ...(controller ? [`controller ${controller}`] : [])];
    return {
      x,
      y,
      group: owner?.name,
      label: controller,
      large: controller !== undefined,
      tip: `${showRouter(noc, router)}: ${what.join(', ')}`,
      state: broken ? 'dead' : !owner && states[router] === 'busy' ? 'occupied' : undefined,
      action: owner && { reveal: spanOf(owner.place.span) },
    };
  });

  // A link shows its fuller shared direction, or else its fuller private one.
  const telling = new Map([...channels.toReversed(), ...shared.toReversed()].map((channel) => [channel.link, channel]));
  const describe = (channel: TenantChannel) =>
    `${showChannel(occupancy, channel)}: ${showPercent(channel.use)}, ${showUserNames(occupancy, channel)}`;
  const links = drawing.links.map((link, index): Network['links'][0] => {
    const channel = telling.get(index);
    const plain = { ...link, heat: undefined, action: undefined };
    if (!channel) return plain;

    return { ...plain, heat: channel.users.length > 1 ? 100 * channel.use : undefined, tip: describe(channel) };
  });

  const most = 100 * Math.max(problem.site.limit, largest(shared.map(({ use }) => use)));
  const regions: Figure = {
    type: 'network',
    title: 'Regions',
    caption: `Tenants on the ${platform.title}. Coloured links are shared; grey ones are private or unused.`,
    nodes,
    links,
    groups: tenancy.blocks.map(({ name }) => name),
    heatScale: shared.length > 0 ? { label: 'Load of a shared link (%)', most } : undefined,
    highlight: unsafe.length > 0 ? { label: 'unsafe', arrows: unsafe.map(({ from, to }) => [from, to]) } : undefined,
  };
  if (shared.length === 0) return [regions];
  const fullest: Figure = {
    type: 'bars',
    title: 'Fullest shared links',
    caption: `Forecast use. It must stay below ${showPercent(problem.site.limit)}.`,
    bars: shared.slice(0, LISTED_LINKS).map((channel) => ({
      label: showChannel(occupancy, channel),
      value: channel.use,
      text: showPercent(channel.use),
      tip: describe(channel),
    })),
  };
  return [regions, fullest];
}
