// Sets of routers, as one flag for each. What must leave such a set bounds the congestion and the tracks.
import { sumOf, upTo } from '../../math/numbers';
import { wholeSlots, type Net, type SlotDemand } from './problem';

/** The routers nearer to a channel's start than to its end. On a grid, those are all on one side of a straight cut. */
export function sideOf({ graph, paths }: Net, channel: number): boolean[] {
  const hops = new Float64Array(graph.channels).fill(1);
  paths.search(graph.from[channel], hops);
  const fromStart = paths.distance.slice();
  paths.search(graph.to[channel], hops);
  return Array.from(fromStart, (distance, router) => distance < paths.distance[router]);
}

export function leaving({ graph, meter }: Net, side: boolean[]): number[] {
  meter.spend(20 * graph.channels);
  return upTo(graph.channels).filter((channel) => side[graph.from[channel]] && !side[graph.to[channel]]);
}

/** No table has less tracks × cost. Each cut needs whole tracks, and claims what is left of its channels' cost (Wong 1984). */
export function leastWire(net: Net, demands: SlotDemand[], work: number): number {
  const { graph, meter, problem } = net;
  const ascend = (singlesFirst: boolean) => {
    const left = net.cost.slice();
    const end = meter.spent + work / 2;
    let bound = 0;
    const claim = (side: boolean[]) => {
      const channels = leaving(net, side);
      const share = channels.reduce((least, channel) => Math.min(least, left[channel]), Infinity);
      if (share === 0 || share === Infinity) return;
      meter.spend(5 * demands.length);
      const slots = sumOf(demands, ({ from, to, slots: own }) => (side[from] && !side[to] ? wholeSlots(own) : 0));
      if (slots === 0) return;
      bound += share * Math.ceil(slots / problem.period);
      for (const channel of channels) left[channel] -= share;
    };
    const singles = () => {
      for (const inside of [true, false])
        for (const router of graph.live)
          if (meter.spent < end) claim(upTo(graph.size).map((other) => (other === router) === inside));
    };
    if (singlesFirst) singles();
    for (let channel = 0; channel < graph.channels && meter.spent < end; channel++)
      if (left[channel] > 0) claim(sideOf(net, channel));
    singles();
    return bound;
  };
  return Math.max(ascend(false), ascend(true));
}
