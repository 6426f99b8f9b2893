import { breadthFirst } from '../../math/graphs/neighbours';
import { upTo } from '../../math/numbers';
import { linksOf, routerCount, type Shape, type Topology } from './topology';

/** The live part of a topology. A channel is one direction of a link; a router's channels out are consecutive. */
export class Graph {
  readonly shape: Shape;
  /** Dead routers included. */
  readonly size: number;
  readonly live: number[];
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** Indexes into `linksOf(shape)`. */
  readonly link: Int32Array;
  /** On a grid 2 × axis, plus 1 towards higher coordinates; else −1. */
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
      const [back, forth] = axis === undefined ? [-1, -1] : [2 * axis, 2 * axis + 1];
      return [{ from, to, link, direction: forth }, ...(twoWay ? [{ from: to, to: from, link, direction: back }] : [])];
    });
    channels.sort((a, b) => a.from - b.from || a.direction - b.direction || a.to - b.to);
    [this.from, this.to, this.link, this.direction] = (['from', 'to', 'link', 'direction'] as const).map((field) =>
      Int32Array.from(channels, (channel) => channel[field]),
    );
    this.inward = Int32Array.from(upTo(channels.length).sort((a, b) => this.to[a] - this.to[b]));
    [this.firstOut, this.firstIn] = [this.from, this.to].map((ends) => {
      const first = new Int32Array(this.size + 1);
      for (const router of ends) first[router + 1]++;
      for (let router = 0; router < this.size; router++) first[router + 1] += first[router];
      return first;
    });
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

  /** The live routers by breadth-first search over links, from each root not yet reached. */
  breadthFirst(roots: readonly number[], way: 'outward' | 'either' = 'either'): number[] {
    return breadthFirst(roots, (router) => [
      ...this.neighboursOut(router),
      ...(way === 'either' ? this.neighboursIn(router) : []),
    ]);
  }
}
