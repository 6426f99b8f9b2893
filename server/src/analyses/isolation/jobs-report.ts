import type { JobStream, Utilisations } from '../../engine/isolation/job-stream';
import { upTo } from '../../engine/numbers';
import type { Estimate } from '../../engine/probability/estimate';
import { showChange, showCount, showNumber, showPercent } from '../../language/display';
import type { Context, Effort, Note, Section } from '../analysis';
import type { Figure } from '../figure';
import { jobsTask } from './housed';
import type { JobsBlock } from './schema';

const PUBLISHED = 'Lu et al. (2015) report a gain of up to 12 %, on a 16 × 16 mesh where each job keeps to one shape.';

const margin = ({ value, low, high }: Estimate) => `± ${(100 * Math.max(high - value, value - low)).toFixed(1)}`;

export const showGain = ({ gain }: Utilisations): string =>
  `${showChange(1, 1 + gain.value).replace(' %', '')} ${margin(gain)} %`;

export function jobsResult({ strict, relaxed, gain, jobs }: Utilisations): Record<string, unknown> {
  const figures = { strictUtilisation: strict, relaxedUtilisation: relaxed, utilisationGain: gain };
  const fields = Object.entries(figures).flatMap(([name, { value, low, high }]): [string, unknown][] => [
    [name, value],
    [`${name}Interval`, [low, high]],
  ]);
  return { ...Object.fromEntries(fields), jobs };
}

export function jobsNote(block: JobsBlock, stream: JobStream, measured: Utilisations | undefined): Note {
  if (!measured) return { block, lenses: [{ id: 'jobs', waiting: 'running jobs…' }] };
  const [relaxed, strict] = [measured.relaxed, measured.strict].map(({ value }) => showPercent(value));
  const text = `${relaxed} utilised relaxed, ${strict} strict · gain ${showGain(measured)} (published: up to 12 %)`;
  return { block, lenses: [{ id: 'jobs', text }], details: () => jobsDetails(stream, measured) };
}

export function jobsDetails({ count, meanCores, load }: JobStream, measured: Utilisations): Section[] {
  const { strict, relaxed, jobs, largestJob } = measured;
  const lines = [
    `Jobs of 1 to ${showCount(largestJob, 'core')} start in the order of arrival, at a load of ${showPercent(load)}.`,
    ...(largestJob < 2 * meanCores - 1 ? ['Larger ones would fit no rectangle of this chip, and are not drawn.'] : []),
    ...(jobs < count ? [`The work ran out before all ${showNumber(count)} jobs; --effort thorough allows more.`] : []),
    `Relaxed isolation gains ${showGain(measured)}. ${PUBLISHED}`,
  ];
  const rows = [
    ['Strict: whole rectangles, no shared link', showPercent(strict.value), margin(strict)],
    ['Relaxed: any shape, links shared below the limit', showPercent(relaxed.value), margin(relaxed)],
  ];
  return [
    { title: `${showCount(jobs, 'job')}, sampled`, lines },
    { table: { columns: ['Isolation', 'Utilisation', '95 % interval'], rows } },
  ];
}

/** A curve needs fewer jobs at each point than a single figure does. */
const JOBS_PER_POINT = 900;

export async function jobsFigure(stream: JobStream & { effort: Effort }, context: Context): Promise<Figure> {
  const [loads, count] = [upTo(8).map((step) => (step + 1) / 5), Math.min(stream.count, JOBS_PER_POINT)];
  const runs = await Promise.all(loads.map((load) => context.wait(jobsTask, { ...stream, count, load })));
  const series = (['relaxed', 'strict'] as const).map((name) => ({
    name,
    points: runs.map((run, step) => ({
      x: 100 * loads[step],
      y: 100 * run[name].value,
      tip: `${name}: ${showPercent(run[name].value)} ${margin(run[name])} at a load of ${showPercent(loads[step])}`,
    })),
  }));
  return {
    type: 'lines',
    title: 'Utilisation against load',
    caption: `Sampled, with up to ${showCount(count, 'job')} a point. ${PUBLISHED}`,
    x: { label: 'Load, %' },
    y: { label: 'Core time in use, %' },
    series,
  };
}
