import type { WorkMeter } from '../../math/work';
import { MIX_MARGIN } from './bottleneck';
import { Mixer } from './column-generation';
import { FlowRouter } from './flow-router';
import type { WiringAim } from './master';
import type { WiringProblem } from './problem';
import { pointOf, type PowerAndLatency } from './solve';

/** The accuracy of a point, which is finer than a plot can show. */
const CURVE_GAP = 1e-4;

/** What power counts beside latency at the fast end: just enough to choose among equally fast wirings. */
const POWER_WEIGHT = 1e-3;

/**
 * Points of least power against latency, fastest first, with the bound on the mean latency lifted. Each next one is
 * the furthest below the longest chord (Aneja and Nair 1979). Empty if there is no wiring.
 */
export function tradeOff(problem: WiringProblem, count: number, work: number, meter: WorkMeter): PowerAndLatency[] {
  const router = new FlowRouter({ ...problem, maxLatency: undefined }, meter);
  if (router.hopeless().length > 0) return [];
  const mixer = new Mixer(router);
  const at = (aim: WiringAim) => {
    const mix = mixer.optimize(aim, router.wireGraph.bounds, { end: meter.spent + work / count, gap: CURVE_GAP });
    return mix && pointOf(mix);
  };
  const frugal = at({ power: 1, latency: 0 });
  const fast = frugal && at({ power: POWER_WEIGHT * (frugal.latency / (frugal.power || 1)), latency: 1 });
  if (!frugal || !fast || fast.latency >= frugal.latency * (1 - CURVE_GAP)) return frugal ? [frugal] : [];
  const points = [fast, frugal];
  const chords = [[fast, frugal]];
  for (let solved = 2; solved < count && chords.length > 0; solved++) {
    chords.sort(
      ([a, b], [c, d]) => (a.power - b.power) * (b.latency - a.latency) - (c.power - d.power) * (d.latency - c.latency),
    );
    const [left, right] = chords.pop() as PowerAndLatency[];
    const slope = Math.max(0, (left.power - right.power) / (right.latency - left.latency));
    const point = at({ power: 1, latency: slope });
    const isNew = point && point.latency > left.latency && point.latency < right.latency;
    if (!isNew || point.power + slope * point.latency >= (left.power + slope * left.latency) * (1 - MIX_MARGIN))
      continue;
    points.push(point);
    chords.push([left, point], [point, right]);
  }
  return points.sort((a, b) => a.latency - b.latency);
}
