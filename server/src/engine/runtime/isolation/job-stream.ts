// A stream of jobs served in the order of arrival, under strict and under relaxed isolation (Lu et al. 2015, section IV).
import { randomExponential } from 'd3-random';
import TinyQueue from 'tinyqueue';
import { sum, upTo } from '../../math/numbers';
import { estimateMean, type Estimate } from '../../math/probability/estimate';
import { drawBelow, seededRandom } from '../../math/random';
import type { WorkMeter } from '../../math/work';
import { Floor, type CoreGrid } from './floor';
import { JobPlacer, type JobRules, type Lease } from './job-placer';
import { Tracer } from './traffic';

export interface JobStream extends JobRules {
  site: CoreGrid;
  count: number;
  /** Sizes are uniform from 1 to twice this, less 1. */
  meanCores: number;
  /** R · S / (N · I): the work that arrives, over what the free cores can do. */
  load: number;
  seed: number;
}

/** The share of the free cores' time that jobs fill. */
export interface Utilisations {
  strict: Estimate;
  relaxed: Estimate;
  /** Relaxed over strict, less 1. */
  gain: Estimate;
  /** Those that were measured. Fewer than asked for if the work ran out. */
  jobs: number;
  /** Sizes above this fit no rectangle even of the empty chip, and are not drawn. */
  largestJob: number;
}

const BATCHES = 30;
export const LEAST_JOBS = 10 * BATCHES;
/** In mean running times. */
const WARM_UP = 4;

export function runJobs(stream: JobStream, work: number, meter: WorkMeter): Utilisations {
  const { site, count, meanCores, load, seed } = stream;
  const tracer = new Tracer(site, meter);
  const servers = [true, false].map(
    (strict) => new Server(new JobPlacer(new Floor(site, meter, tracer), strict, stream)),
  );
  const cores = servers[0].placer.floor.free;
  let largestJob = 1;
  while (largestJob < 2 * meanCores - 1 && servers[0].placer.find(largestJob + 1)) largestJob++;

  const deadline = meter.spent + work;
  const random = seededRandom(seed);
  const exponential = randomExponential.source(random)(1);
  const meanGap = (largestJob + 1) / 2 / (cores * load);
  // At each measured job's start, by server.
  const marks = servers.map((): BusyTime[] => []);
  const isOver = ({ length }: BusyTime[]) => length > count || (length > LEAST_JOBS && meter.spent > deadline);
  for (let arrival = 0; !isOver(marks[0]);) {
    arrival += meanGap * exponential();
    const size = 1 + drawBelow(largestJob, random);
    const time = exponential();
    const started = servers.map((server) => server.start(arrival, size, time));
    if (started[1].now >= WARM_UP || marks[0].length > 0) started.forEach((mark, index) => marks[index].push(mark));
  }

  const [strict, relaxed] = marks.map((own) => batchesOf(own, cores));
  const ratio = relaxed.value / strict.value;
  const relative = upTo(BATCHES).map(
    (batch) => relaxed.errors[batch] / relaxed.value - strict.errors[batch] / strict.value,
  );
  const share = ({ value, errors }: Batches): Estimate => {
    const { low, high } = estimateMean(errors.map((error) => value + error));
    return { value, low: Math.max(0, low), high: Math.min(1, high) };
  };
  return {
    strict: share(strict),
    relaxed: share(relaxed),
    gain: estimateMean(relative.map((error) => ratio * (1 + error) - 1)),
    jobs: marks[0].length - 1,
    largestJob,
  };
}

interface BusyTime {
  now: number;
  /** Core time so far. */
  busy: number;
}

interface Batches {
  value: number;
  /** By batch, its part in the error of that ratio. They add up to 0. */
  errors: number[];
}

function batchesOf(marks: BusyTime[], cores: number): Batches {
  const edge = (batch: number) => marks[Math.round((batch * (marks.length - 1)) / BATCHES)];
  const [busy, lasted] = (['busy', 'now'] as const).map((field) =>
    upTo(BATCHES).map((batch) => edge(batch + 1)[field] - edge(batch)[field]),
  );
  const value = sum(busy) / cores / sum(lasted);
  const meanLength = sum(lasted) / BATCHES;
  return { value, errors: busy.map((time, batch) => (time / cores - value * lasted[batch]) / meanLength) };
}

/** A job that does not fit holds up those behind it. */
class Server {
  private now = 0;
  private busy = 0;
  private working = 0;
  private readonly running = new TinyQueue<Lease & { end: number }>([], (a, b) => a.end - b.end);

  constructor(readonly placer: JobPlacer) {}

  start(arrival: number, size: number, time: number): BusyTime {
    while ((this.running.peek()?.end ?? Infinity) <= arrival) this.finishOne();
    this.advance(arrival);
    let lease = this.placer.find(size);
    // Every size that is drawn fits the empty chip.
    while (!lease) {
      this.finishOne();
      lease = this.placer.find(size);
    }
    this.placer.floor.occupy(0, lease.held, lease.footprint, 1);
    this.running.push({ ...lease, end: this.now + time });
    this.working += size;
    return { now: this.now, busy: this.busy };
  }

  private finishOne(): void {
    const { held, footprint, size, end } = this.running.pop() as Lease & { end: number };
    this.advance(end);
    this.placer.floor.occupy(0, held, footprint, -1);
    this.working -= size;
  }

  private advance(time: number): void {
    if (time <= this.now) return;
    this.busy += this.working * (time - this.now);
    this.now = time;
  }
}
