// A chip's performance at the clocks that its dies reach.
import { appraise, type ClockedPerformance } from '../../../engine/die/appraisal';
import type { WeightedSource } from '../../../engine/die/performance/expectation';
import { ownMeanClock, type Clocking } from '../../../engine/die/variation/clocked-performance';
import { nominalDelay } from '../../../engine/die/variation/delay';
import { exceeds } from '../../../engine/math/margins';
import type { Block } from '../../../language/block';
import type { Finding } from '../../../language/diagnostics';
import { FREQUENCY } from '../../../language/dimension';
import { showQuantity } from '../../../language/display';
import { quote } from '../../../syntax/text';
import type { Context, Lens, Section, Task } from '../../analysis';
import { settingFix } from '../../fixes';
import { roundedDown } from '../../required-share';
import { withInputs } from '../chip/inputs';
import { showPerformance, sourcesOf, unitOf } from '../chip/workloads';
import type { Timed } from './tasks';
import { showClock, type Timing } from './timing';

type ByClocking = Record<Clocking, ClockedPerformance>;

/** There are no `workloads` where they give no figure at another clock. Undefined if it takes too much work. */
export const clockedPerformanceTask: Task<{ timed: Timed; workloads?: WeightedSource[] }, ByClocking | undefined> = {
  name: 'performance at the clocks reached',
  run({ timed, workloads }, meter) {
    if (Array.isArray(timed)) {
      const alone = { meanClock: ownMeanClock(timed) };
      return { global: alone, per_core: alone };
    }
    const { design, paths } = timed;
    const under = (clocking: Clocking) =>
      appraise({ design, workloads, clocks: [{ paths, clocking, requiredShare: 0.5 }] }, meter).atMeanClocks(0);
    const global = under('global');
    const perCore = under('per_core');
    return global && perCore && { global, per_core: perCore };
  },
};

export interface ClockedReport {
  result: { meanClock?: number; expectedPerformance?: number };
  lenses: Lens[];
  details: Section[];
}

const NOTHING: ClockedReport = { result: {}, lenses: [], details: [] };

/** Undefined while it is worked out. */
export function reportClocked({ block, chip, timed }: Timing, context: Context): ClockedReport | undefined {
  if (chip?.cores.size === 0) return NOTHING;
  const inputs = chip && withInputs(chip, context);
  if (inputs && !inputs.done) return undefined;
  const fed = inputs?.value.findings ? undefined : inputs?.value.chip;
  const workloads = fed?.workloads.some(({ table }) => table) ? undefined : fed && sourcesOf(fed.workloads);
  const outcome = context.compute(clockedPerformanceTask, { timed, workloads });
  if (!outcome.done) return undefined;
  if (!outcome.value) return NOTHING;
  const both = outcome.value;
  const isPerCore = block.get('clocking') === 'per_core';
  const { meanClock, performance } = both[block.get('clocking')];
  const unit = chip ? unitOf(chip.workloads) : '';
  const show = (value: number | undefined) => (value === undefined ? '–' : showPerformance(value, unit));
  const rowOf = (label: string, own: ClockedPerformance) => [label, showClock(own.meanClock), show(own.performance)];
  const table = {
    columns: ['Clocking', 'Mean clock', 'E[P]'],
    rows: [rowOf('One for the die', both.global), rowOf('One for each core', both.per_core)],
  };
  const text = `${performance === undefined ? 'cores' : `E[P] ${show(performance)}`} at a mean of ${showClock(meanClock)}`;
  const headlines =
    performance === undefined ? [] : [{ label: 'E[P]', value: performance, shown: show(performance), unit }];
  const lines = ['What crossing between clocks costs is left out, and so are bins.'];
  return {
    result: { meanClock: isPerCore ? meanClock : undefined, expectedPerformance: performance },
    lenses:
      performance === undefined && !isPerCore
        ? []
        : [{ id: 'performance', text, headlines, above: ['clocking', 'chip'] }],
    details: chip ? [{ title: `${chip.block.name} at the clocks that it reaches`, table, lines }] : [],
  };
}

/** For each type of core whose written clock its paths cannot reach. The chip's own E[P] rests on that clock. */
export function clockFindings({ block, chip, timed, medianClock, safeClock }: Timing): Finding[] {
  if (!chip || Array.isArray(timed)) return [];
  const all = [...Object.values(timed.paths.inUnit).flat(), ...timed.paths.unspared];
  const findings = new Map<Block, Finding>();
  for (const [id, cores] of chip.cores) {
    const type = cores.get('type');
    const paths = block.get('clocking') === 'global' ? all : timed.paths.inUnit[id];
    const nominal = paths.length > 0 ? 1 / nominalDelay(paths) : Infinity;
    if (!type.sets('clock') || !exceeds(type.get('clock'), nominal)) continue;
    const written = showQuantity(type.get('clock'), FREQUENCY);
    const message = `${quote(type.name)} has a clock of ${written}, but its paths allow only ${showClock(nominal)} even without variation, and half of the dies reach ${showClock(medianClock)}. The E[P] of ${quote(chip.block.name)} assumes the ${written}.`;
    const isHere = type.file === block.file;
    const lower = `${roundedDown(safeClock / 1e6)} MHz`;
    const fixes =
      isHere && safeClock > 0
        ? [settingFix(type, `Lower the clock of ${quote(type.name)} to ${lower}`, { clock: lower })]
        : [];
    findings.set(type, {
      code: 'clock-too-high',
      message,
      span: isHere ? type.spanOf('clock') : block.spanOf('chip'),
      fixes,
    });
  }
  return [...findings.values()];
}
