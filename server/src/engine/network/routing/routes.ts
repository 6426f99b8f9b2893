import type { WorkMeter } from '../../math/work';
import type { Graph } from '../topology/graph';
import { ruleFor, type Network, type Rule } from './routing';

/** Its `order` has only the states that have a route. */
export type KeptRoutes = Pick<Routes, 'order' | 'firstChoice' | 'choiceChannel' | 'choiceState' | 'phases'>;

/**
 * All routes to one destination at a time. A state is router × phases + phase. Hops that lead into a dead end are left
 * out, as a routing table would.
 */
export class Routes {
  readonly rule: Rule;
  readonly phases: number;
  /** By state; −1 where no route leads on. */
  readonly hops: Int32Array;
  /** The first `reached` entries are the states that have a route, the nearest first. */
  readonly order: Int32Array;
  reached = 0;
  /** The choices of the state at `order[i]` are those from `firstChoice[i]` up to `firstChoice[i + 1]`. */
  readonly firstChoice: Int32Array;
  readonly choiceChannel: Int32Array;
  readonly choiceState: Int32Array;
  private readonly next: Int8Array;
  private readonly passing: Float64Array;
  private destination = -1;

  constructor(
    readonly graph: Graph,
    { routing, virtualChannels }: Pick<Network, 'routing' | 'virtualChannels'>,
    private readonly meter: WorkMeter,
  ) {
    this.rule = ruleFor(graph, routing, virtualChannels, meter);
    this.phases = this.rule.phases;
    const states = graph.size * this.phases;
    const hops = graph.channels * this.phases;
    this.hops = new Int32Array(states);
    this.order = new Int32Array(states);
    this.firstChoice = new Int32Array(states + 1);
    this.choiceChannel = new Int32Array(hops);
    this.choiceState = new Int32Array(hops);
    this.next = new Int8Array(hops);
    this.passing = new Float64Array(states);
    meter.spend(200 * (graph.size + graph.channels));
  }

  toward(destination: number): this {
    if (destination === this.destination) return this;
    const { graph, phases, hops, order, next } = this;
    const { from, firstIn, inward } = graph;
    this.meter.spend(500 + 6 * phases * (graph.size + graph.channels));
    this.rule.aim(destination, next);
    hops.fill(-1);
    let reached = 0;
    for (let state = destination * phases; state < (destination + 1) * phases; state++) {
      hops[state] = 0;
      order[reached++] = state;
    }
    for (let index = 0; index < reached; index++) {
      const state = order[index];
      const router = (state / phases) | 0;
      const arrival = state - router * phases;
      for (let entry = firstIn[router]; entry < firstIn[router + 1]; entry++) {
        const channel = inward[entry];
        if (next[channel * phases] < 0) continue;
        for (let phase = 0; phase < phases; phase++) {
          const earlier = from[channel] * phases + phase;
          if (next[channel * phases + phase] !== arrival || hops[earlier] >= 0) continue;
          hops[earlier] = hops[state] + 1;
          order[reached++] = earlier;
        }
      }
    }
    this.reached = reached;
    this.destination = destination;
    this.listChoices();
    return this;
  }

  /** −1 if there is no route. */
  hopsFrom(source: number): number {
    return this.hops[source * this.phases];
  }

  /** The hops between all of these routers, at from × their number + to by their indexes; −1 where there is no route. */
  hopsAmong(routers: ArrayLike<number>): Int16Array {
    const count = routers.length;
    const live = new Set(this.graph.live);
    const table = new Int16Array(count * count).fill(-1);
    for (let to = 0; to < count; to++) {
      if (!live.has(routers[to])) continue;
      this.toward(routers[to]);
      for (let from = 0; from < count; from++) table[from * count + to] = this.hopsFrom(routers[from]);
    }
    return table;
  }

  /** The routes to the present destination, in lists that the next `toward` leaves alone. */
  copy(): KeptRoutes {
    const { order, reached, firstChoice, choiceChannel, choiceState, phases } = this;
    return {
      order: order.slice(0, reached),
      firstChoice: firstChoice.slice(0, reached + 1),
      choiceChannel: choiceChannel.slice(0, firstChoice[reached]),
      choiceState: choiceState.slice(0, firstChoice[reached]),
      phases,
    };
  }

  /** Adds to `loads`, by channel, what each router sends to the destination. It splits evenly at every choice. */
  spread(sent: ArrayLike<number>, loads: Float64Array): void {
    const { order, firstChoice, choiceChannel, choiceState, passing, phases } = this;
    this.meter.spend(8 * passing.length);
    passing.fill(0);
    for (let router = 0; router < sent.length; router++) passing[router * phases] = sent[router];
    for (let index = this.reached - 1; index >= phases; index--) {
      const share = passing[order[index]] / (firstChoice[index + 1] - firstChoice[index]);
      if (share === 0) continue;
      for (let choice = firstChoice[index]; choice < firstChoice[index + 1]; choice++) {
        loads[choiceChannel[choice]] += share;
        passing[choiceState[choice]] += share;
      }
    }
  }

  private listChoices(): void {
    const { graph, phases, hops, order, next, firstChoice, choiceChannel, choiceState } = this;
    const { to, firstOut, direction } = graph;
    const { single } = this.rule;
    let choices = 0;
    for (let index = 0; index < this.reached; index++) {
      const state = order[index];
      const router = (state / phases) | 0;
      firstChoice[index] = choices;
      for (let channel = firstOut[router]; channel < firstOut[router + 1] && index >= phases; channel++) {
        const arrival = next[channel * phases + state - router * phases];
        if (arrival < 0 || hops[to[channel] * phases + arrival] !== hops[state] - 1) continue;
        const another = single && choices > firstChoice[index];
        if (another && direction[channel] >> 1 !== direction[choiceChannel[choices - 1]] >> 1) break;
        choiceChannel[choices] = channel;
        choiceState[choices++] = to[channel] * phases + arrival;
        if (single && direction[channel] < 0) break;
      }
    }
    firstChoice[this.reached] = choices;
  }
}
