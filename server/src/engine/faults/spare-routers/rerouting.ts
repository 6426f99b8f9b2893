// What the failure of one switch of a mesh does to its flows (Janidarmian et al., FERNA). Switches are numbered as routers are.
import { addTo } from '../../math/group-by';
import { NOISE_MARGIN } from '../../math/margins';
import { sumOf, upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import type { TaskFlow } from '../../network/mapping/problem';

export interface SwitchMesh {
  columns: number;
  rows: number;
  /** The switches that have a core, in rising order. */
  occupied: number[];
  /** Between switches. */
  flows: TaskFlow[];
}

/** By switch, its core's spare. Absent where it has no core. */
export type SpareBySwitch = (number | undefined)[];

/** By channel, which is from × switches + to: bandwidth. */
export type ChannelLoads = Map<number, number>;

/** The switches that a flow passes, and the share of it that goes that way. */
interface Way {
  switches: number[];
  share: number;
}

export class Rerouting {
  readonly size: number;
  /** By switch, the flows that start, end or pass there. */
  private readonly through: TaskFlow[][];

  constructor(
    readonly mesh: SwitchMesh,
    readonly meter: WorkMeter,
  ) {
    this.size = mesh.columns * mesh.rows;
    this.through = upTo(this.size).map(() => []);
    for (const flow of mesh.flows)
      for (const at of this.straight(flow.from, flow.to, true)) this.through[at].push(flow);
  }

  /** The bandwidth that each channel needs beyond its usual load, when `failed` does and its core moves to `spare`. */
  extraLoads(failed: number, spare: number | undefined): ChannelLoads {
    const change: ChannelLoads = new Map();
    const add = (switches: number[], rate: number) => {
      for (let hop = 1; hop < switches.length; hop++) {
        const channel = switches[hop - 1] * this.size + switches[hop];
        addTo(change, channel, rate);
      }
    };
    for (const flow of this.through[failed]) {
      add(this.straight(flow.from, flow.to, true), -flow.rate);
      for (const { switches, share } of this.waysRound(flow, failed, spare)) add(switches, share * flow.rate);
    }
    const rounding = NOISE_MARGIN * sumOf(this.through[failed], ({ rate }) => rate);
    return new Map([...change].filter(([, load]) => load > rounding));
  }

  /** The paper's figure. It counts a switch once for each flow, so it is a score and not a probability. */
  score(failure: number, spares?: SpareBySwitch): number {
    const holds = (switches: number[]) => (1 - failure) ** switches.length;
    return this.mesh.flows.reduce((product, flow) => {
      const usual = this.straight(flow.from, flow.to, true);
      const saved = (failed: number) =>
        spares
          ? sumOf(this.waysRound(flow, failed, spares[failed]), ({ switches, share }) => share * holds(switches))
          : 0;
      return product * (holds(usual) + failure * sumOf(usual, saved));
    }, 1);
  }

  /** That no flow is lost. With spares it is a floor, since it counts only the dies with one failure among the switches in use. */
  reliability(failure: number, spares?: SpareBySwitch): number {
    const used = upTo(this.size).filter((at) => this.through[at].length > 0);
    const saved = (failed: number) => {
      const detours = this.through[failed].flatMap((flow) => this.waysRound(flow, failed, spares?.[failed]));
      return (1 - failure) ** (new Set([...used, ...detours.flatMap(({ switches }) => switches)]).size - 1);
    };
    return (1 - failure) ** used.length + (spares ? failure * sumOf(used, saved) : 0);
  }

  /** XY if that avoids the switch, else YX. A straight flow takes the lines on either side, half each. */
  private waysRound(flow: TaskFlow, failed: number, spare = failed): Way[] {
    const { columns, rows } = this.mesh;
    const [from, to] = [flow.from, flow.to].map((end) => (end === failed ? spare : end));
    for (const rowFirst of [true, false]) {
      const switches = this.straight(from, to, rowFirst);
      if (!switches.includes(failed)) return [{ switches, share: 1 }];
    }
    const inColumn = from % columns === to % columns;
    const [at, count, step] = inColumn ? [from % columns, columns, 1] : [Math.floor(from / columns), rows, columns];
    const sides = [-1, 1].filter((side) => at + side >= 0 && at + side < count);
    return sides.map((side) => ({
      switches: [from, ...this.straight(from + side * step, to + side * step, true), to],
      share: 1 / sides.length,
    }));
  }

  private straight(from: number, to: number, rowFirst: boolean): number[] {
    const { columns } = this.mesh;
    const corner = rowFirst ? from - (from % columns) + (to % columns) : to - (to % columns) + (from % columns);
    const switches = [from];
    for (const [end, step] of [
      [corner, rowFirst ? 1 : columns],
      [to, rowFirst ? columns : 1],
    ]) {
      let at = switches[switches.length - 1];
      while (at !== end) {
        at += Math.sign(end - at) * step;
        switches.push(at);
      }
    }
    this.meter.spend(100 + 40 * switches.length);
    return switches;
  }
}
