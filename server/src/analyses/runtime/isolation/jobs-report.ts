import { upTo } from '../../../engine/math/numbers';
import type { JobStream, Utilisations } from '../../../engine/runtime/isolation/job-stream';
import { showChange, showCount, showNumber, showPercent } from '../../../language/display';
import type { Context, Effort, Note, Section } from '../../analysis';
import { INTERVALS, showAbout, showEstimate, withInterval } from '../../estimates';
import type { Figure } from '../../figure';
import { jobsTask } from './occupancy';
import type { JobsBlock } from './properties';

const PUBLISHED = 'Lu et al. (2015) report a gain of up to 12 %, on a 16 × 16 mesh where each job keeps to one shape.';

const asChange = (gain: number) => showChange(1, 1 + gain);

export const showGain = ({ gain }: Utilisations): string => showEstimate(gain, asChange);

export const jobsResult = ({ strict, relaxed, gain, jobs }: Utilisations): Record<string, unknown> => ({
  ...withInterval('strictUtilisation', strict),
  ...withInterval('relaxedUtilisation', relaxed),
  ...withInterval('utilisationGain', gain),
  jobs,
});

export function jobsNote(block: JobsBlock, stream: JobStream, measured: Utilisations | undefined): Note {
  if (!measured) return { block, lenses: [{ id: 'jobs', waiting: 'running jobs…' }] };
  const [relaxed, strict] = [measured.relaxed, measured.strict].map((one) => showAbout(one, showPercent));
  const text = `utilisation ${relaxed} relaxed, ${strict} strict · gain ${showAbout(measured.gain, asChange)} (published: up to 12 %)`;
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
    ['Strict: whole rectangles, no shared link', showEstimate(strict, showPercent)],
    ['Relaxed: any shape, links shared below the limit', showEstimate(relaxed, showPercent)],
  ];
  return [
    { title: `${showCount(jobs, 'job')}, sampled`, lines },
    { table: { columns: ['Isolation', 'Utilisation'], rows }, lines: [INTERVALS] },
  ];
}

/** A curve needs fewer jobs at each point than a single figure does. */
const JOBS_PER_POINT = 900;

export async function jobsFigure(stream: JobStream & { effort: Effort }, context: Context): Promise<Figure> {
  const loads = upTo(8).map((step) => (step + 1) / 5);
  const count = Math.min(stream.count, JOBS_PER_POINT);
  const runs = await Promise.all(loads.map((load) => context.wait(jobsTask, { ...stream, count, load })));
  const series = (['relaxed', 'strict'] as const).map((name) => ({
    name,
    points: runs.map((run, step) => ({
      x: 100 * loads[step],
      y: 100 * run[name].value,
      tip: `${name}: ${showEstimate(run[name], showPercent)} at a load of ${showPercent(loads[step])}`,
    })),
  }));
  return {
    type: 'lines',
    title: 'Utilisation against load',
    caption: `Sampled, with up to ${showCount(count, 'job')} a point. ${PUBLISHED}`,
    x: { label: 'Load (%)' },
    y: { label: 'Utilisation (%)' },
    series,
  };
}
