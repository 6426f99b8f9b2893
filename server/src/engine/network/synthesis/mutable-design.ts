import { neighboursOf, type Pair } from '../../math/graphs/neighbours';
import { indexesByValue } from '../../math/group-by';
import { upTo } from '../../math/numbers';
import { drawBelow, drawFrom } from '../../math/random';
import { renumberRouters, type NetworkDesign } from './design';

/**
 * A design that is changed at random, and can be changed back. What a port holds is an item: a task by its number, or
 * the link to router r as ~r. A move returns false if it came to nothing, and must then be undone too.
 */
export class MutableDesign {
  readonly attach: number[];
  readonly neighbours: number[][];
  /** The routers in use. Routing ranks them in this order. */
  order: number[];
  links: number;
  private readonly residents: number[][];
  private saved: number[];
  /** Router, item and +1 or −1 for each change since `keep`. */
  private readonly changes: number[] = [];

  constructor(
    { routers, attach, links }: NetworkDesign,
    readonly capacity: number,
    private readonly ports: number,
    private readonly random: () => number,
  ) {
    this.attach = [...attach];
    this.neighbours = neighboursOf(capacity, links);
    this.links = links.length;
    this.order = upTo(routers);
    this.saved = this.order;
    this.residents = indexesByValue(capacity, attach);
  }

  snapshot(): NetworkDesign {
    const links = this.order.flatMap((a) => this.neighbours[a].filter((b) => a < b).map((b): Pair => [a, b]));
    return renumberRouters({ attach: this.attach, links }, this.order);
  }

  keep(): void {
    this.changes.length = 0;
    this.saved = this.order;
  }

  undo(): void {
    const { changes } = this;
    for (let at = changes.length - 3; at >= 0; at -= 3) this.apply(changes[at], changes[at + 1], -changes[at + 2]);
    changes.length = 0;
    this.order = this.saved;
  }

  pick<T>(items: readonly T[]): T {
    return drawFrom(items, this.random);
  }

  /** What one of a router's ports holds; undefined if that is free. */
  anyPort(router: number, among = this.ports): number | undefined {
    const residents = this.residents[router];
    const neighbours = this.neighbours[router];
    const port = drawBelow(Math.min(among, this.used(router) + 1), this.random);
    if (port < residents.length) return residents[port];
    return port < this.used(router) ? ~neighbours[port - residents.length] : undefined;
  }

  anyItem(router: number): number | undefined {
    return this.anyPort(router, this.used(router));
  }

  /** Exchanges what two ports of different routers hold. */
  swap(a: number, one: number | undefined, b: number, other: number | undefined): boolean {
    if (a === b || one === other || one === ~b || other === ~a) return false;
    if (one !== undefined) this.change(a, one, -1);
    if (other !== undefined) this.change(b, other, -1);
    return (one === undefined || this.plug(b, one)) && (other === undefined || this.plug(a, other));
  }

  unlink(a: number, b: number): boolean {
    this.change(a, ~b, -1);
    return true;
  }

  /** Links two routers. A full one is split to make room, or gives up a link. */
  link(a: number, b: number): boolean {
    if (a === b || this.neighbours[a].includes(b)) return false;
    for (const router of [a, b]) {
      if (this.used(router) < this.ports) continue;
      const own = this.neighbours[router];
      if (!(own.length > 0 && this.random() < 0.5 ? this.unlink(router, this.pick(own)) : this.split(router, 2)))
        return false;
    }
    return this.plug(a, ~b);
  }

  /** Moves some items to a new router beside this one. */
  split(router: number, items: number): boolean {
    const fresh = this.open(router);
    if (fresh < 0) return false;
    for (let left = Math.min(items, this.used(router)); left > 0; left--)
      this.swap(router, this.anyItem(router), fresh, undefined);
    return this.plug(router, ~fresh);
  }

  /** Makes one router of two neighbours. */
  merge(a: number, b: number): boolean {
    this.unlink(a, b);
    for (const item of [...this.residents[b], ...this.neighbours[b].map((other) => ~other)]) {
      this.change(b, item, -1);
      if (!(item < 0 && this.neighbours[a].includes(~item)) && !this.plug(a, item)) return false;
    }
    this.order = this.order.filter((router) => router !== b);
    return true;
  }

  /** Moves an item of `source` to a new router, which is put between `target` and one of its items. */
  graft(source: number, target: number): boolean {
    const item = this.anyItem(source);
    if (item === undefined || source === target || item === ~target) return false;
    this.change(source, item, -1);
    if (!this.split(target, 1) || !this.plug(this.neighbours[target].at(-1) as number, item)) return false;
    const other = this.neighbours[source].find((one) => this.used(source) + this.used(one) - 2 <= this.ports);
    return other === undefined || this.merge(other, source);
  }

  /** Gives a router another rank. */
  reorder(router: number): boolean {
    const others = this.order.filter((one) => one !== router);
    this.order = others.toSpliced(drawBelow(this.order.length, this.random), 0, router);
    return true;
  }

  private used(router: number): number {
    return this.residents[router].length + this.neighbours[router].length;
  }

  /** A router that was not in use, ranked next to `beside`; or −1. */
  private open(beside: number): number {
    for (let router = 0; router < this.capacity; router++) {
      if (this.used(router) > 0 || this.order.includes(router)) continue;
      this.order = this.order.toSpliced(this.order.indexOf(beside) + Number(this.random() < 0.5), 0, router);
      return router;
    }
    return -1;
  }

  private plug(router: number, item: number): boolean {
    if (this.used(router) >= this.ports) return false;
    if (item < 0 && (~item === router || this.used(~item) >= this.ports || this.neighbours[router].includes(~item)))
      return false;
    this.change(router, item, 1);
    return true;
  }

  private change(router: number, item: number, sign: number): void {
    this.changes.push(router, item, sign);
    this.apply(router, item, sign);
  }

  private apply(router: number, item: number, sign: number): void {
    const edit = sign > 0 ? add : remove;
    if (item >= 0) {
      edit(this.residents[router], item);
      if (sign > 0) this.attach[item] = router;
      return;
    }
    edit(this.neighbours[router], ~item);
    edit(this.neighbours[~item], router);
    this.links += sign;
  }
}

const add = (list: number[], value: number) => void list.push(value);

function remove(list: number[], value: number): void {
  list[list.indexOf(value)] = list[list.length - 1];
  list.pop();
}
