// The figures that a fix must not make worse without saying so.
import { clockFigure } from '../../../../engine/die/figures';
import { showChange, showFixed } from '../../../../language/display';
import type { VariationBlock } from '../../variation/schema';
import { showClock } from '../../variation/timing';

export interface WatchedFigure {
  figure: string;
  label: string;
  better: 'higher' | 'lower';
}

export const CHIP_HEADLINES: WatchedFigure[] = [
  { figure: 'area', label: 'area', better: 'lower' },
  { figure: 'yield', label: 'yield', better: 'higher' },
  { figure: 'network_yield', label: 'network yield', better: 'higher' },
  { figure: 'cost', label: 'cost', better: 'lower' },
  { figure: 'cost_per_sold_die', label: 'cost a sold die', better: 'lower' },
  { figure: 'revenue_per_wafer', label: 'revenue', better: 'higher' },
  { figure: 'expected_performance', label: 'E[P]', better: 'higher' },
  { figure: 'performance_per_cost', label: 'E[P]/C', better: 'higher' },
  { figure: 'power', label: 'power', better: 'lower' },
  { figure: 'performance_per_watt', label: 'E[PPW]', better: 'higher' },
  { figure: 'peak_temperature', label: 'peak', better: 'lower' },
  { figure: 'lifetime', label: 'life', better: 'higher' },
];

export function clockHeadlines(variation: VariationBlock, clock: number): WatchedFigure[] {
  const at = `at ${showClock(variation.get('target_clock') ?? 0)}`;
  return [
    { figure: clockFigure('median_clock', clock), label: 'median clock', better: 'higher' },
    { figure: clockFigure('expected_performance', clock), label: 'E[P] at the clocks reached', better: 'higher' },
    { figure: clockFigure('yield', clock), label: `yield ${at}`, better: 'higher' },
    { figure: clockFigure('cost', clock), label: `cost ${at}`, better: 'lower' },
  ];
}

/** A smaller change shows as none. */
export const LEAST_SHOWN = { share: 5e-4, kelvin: 0.05 };

/** Words for a change for the worse; else nothing. */
export function worsening({ figure, label, better }: WatchedFigure, before: number, after: number): string[] {
  const loss = better === 'lower' ? after - before : before - after;
  if (figure === 'peak_temperature') return loss > LEAST_SHOWN.kelvin ? [`${label} +${showFixed(loss, 2)} K`] : [];
  return before > 0 && loss > LEAST_SHOWN.share * before ? [`${label} ${showChange(before, after)}`] : [];
}
