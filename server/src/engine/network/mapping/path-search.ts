import TinyQueue from 'tinyqueue';
import type { WorkMeter } from '../../math/work';
import type { Routes } from '../routing/routes';
import type { TaskFlow } from './problem';

/** What length may take off a hop's weight of 1: too little to outweigh a hop. */
export const LENGTH_SHARE = 1e-3;

interface Label {
  state: number;
  hops: number;
  cost: number;
  /** The cost, and the least that is still to come. */
  estimate: number;
  channel: number;
  before?: Label;
}

/** A* over routers and phases. Under a hop limit, a more expensive path to a state still counts if it has fewer hops. */
export function pathSearch(routes: Routes, meter: WorkMeter) {
  const { graph, phases, rule } = routes;
  const next = new Int8Array(graph.channels * phases);
  rule.aim(0, next);
  const tables = new Map<number, Int16Array>();
  return ({ from, to }: TaskFlow, limit: number, price: (channel: number) => number): number[] => {
    const left = tables.get(to) ?? Int16Array.from(routes.toward(to).hops);
    tables.set(to, left);
    const settled = new Map<number, number>();
    const queue = new TinyQueue<Label>(
      [{ state: from * phases, hops: 0, cost: 0, estimate: 0, channel: -1 }],
      (a, b) => a.estimate - b.estimate || b.hops - a.hops,
    );
    for (;;) {
      const label = queue.pop() as Label;
      const router = Math.floor(label.state / phases);
      const phase = label.state % phases;
      if (router === to) {
        const path: number[] = [];
        for (let step = label; step.before; step = step.before) path.push(step.channel);
        return path.reverse();
      }
      if ((settled.get(label.state) ?? Infinity) <= label.hops) continue;
      settled.set(label.state, limit < Infinity ? label.hops : 0);
      meter.spend(60 * (1 + graph.firstOut[router + 1] - graph.firstOut[router]));
      for (let channel = graph.firstOut[router]; channel < graph.firstOut[router + 1]; channel++) {
        const arrival = next[channel * phases + phase];
        const state = graph.to[channel] * phases + arrival;
        const hops = label.hops + 1;
        if (arrival < 0 || left[state] < 0 || hops + left[state] > limit) continue;
        const cost = label.cost + price(channel);
        queue.push({ state, hops, cost, estimate: cost + left[state] * (1 - LENGTH_SHARE), channel, before: label });
      }
    }
  };
}
