import { breadthFirst } from '../../math/graphs/breadth-first';
import { firstIndexes, type Digraph } from '../../math/graphs/digraph';
import { ShortestPaths } from '../../math/graphs/shortest-paths';
import { upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { linksOf, routerCount, type Shape, type Topology } from './topology';

/** The live part of a topology. A channel is one direction of a link; a router's channels out are consecutive. */
export class Graph implements Digraph {
  readonly shape: Shape;
  /** The number of routers, dead ones included. */
  readonly size: number;
  readonly live: number[];
  /** By channel, the routers at its ends. */
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** By channel, its index in `linksOf(shape)`. */
  readonly link: Int32Array;
  /** By channel, its heading. On a grid it is 2 × axis, plus 1 towards higher coordinates; else −1. */
  readonly direction: Int32Array;
  /** Where each router's channels out start, and one more entry for the end. */
  readonly firstOut: Int32Array;
  /** The same for `inward`, which lists channels by the router that they enter. */
  readonly firstIn: Int32Array;
  readonly inward: Int32Array;

  constructor({ shape, deadRouters, deadLinks }: Topology) {
    const routersGone = new Set(deadRouters);
    const linksGone = new Set(deadLinks);
    this.shape = shape;
    this.size = routerCount(shape);
    this.live = upTo(this.size).filter((router) => !routersGone.has(router));
    const channels = linksOf(shape).flatMap(({ from, to, twoWay, axis }, link) => {
      if (linksGone.has(link) || routersGone.has(from) || routersGone.has(to)) return [];
      const back = axis === undefined ? -1 : 2 * axis;
      const forth = axis === undefined ? -1 : 2 * axis + 1;
      return [{ from, to, link, direction: forth }, ...(twoWay ? [{ from: to, to: from, link, direction: back }] : [])];
    });
    channels.sort((a, b) => a.from - b.from || a.direction - b.direction || a.to - b.to);
    this.from = Int32Array.from(channels, ({ from }) => from);
    this.to = Int32Array.from(channels, ({ to }) => to);
    this.link = Int32Array.from(channels, ({ link }) => link);
    this.direction = Int32Array.from(channels, ({ direction }) => direction);
    this.inward = Int32Array.from(upTo(channels.length).sort((a, b) => this.to[a] - this.to[b]));
    this.firstOut = firstIndexes(this.size, this.from);
    this.firstIn = firstIndexes(this.size, this.to);
  }

  get channels(): number {
    return this.from.length;
  }

  neighboursOut(router: number): Int32Array {
    return this.to.subarray(this.firstOut[router], this.firstOut[router + 1]);
  }

  neighboursIn(router: number): Int32Array {
    return this.inward.subarray(this.firstIn[router], this.firstIn[router + 1]).map((channel) => this.from[channel]);
  }

  /** A search for shortest paths over the channels. On a grid, of equal paths it keeps the one that takes the axes in order. */
  shortestPaths(meter: WorkMeter): ShortestPaths {
    return new ShortestPaths(this, meter, this.direction);
  }

  /** The live routers by breadth-first search over links, from each root not yet reached. */
  breadthFirst(roots: readonly number[], way: 'outward' | 'either' = 'either'): number[] {
    return breadthFirst(roots, (router) => [
      ...this.neighboursOut(router),
      ...(way === 'either' ? this.neighboursIn(router) : []),
    ]);
  }
}
