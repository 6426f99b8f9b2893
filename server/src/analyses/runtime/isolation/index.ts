import type { Region } from '../../../engine/runtime/isolation/placement';
import { showCount, showNumber, showPercent } from '../../../language/display';
import type { Analysis, Context, Lens, Note, Report, Section } from '../../analysis';
import { reportOnPlatform, searching, type Platform } from '../platform/platform';
import { foundBy, withGap } from '../../verdicts';
import { ISOLATION_CODES } from './codes';
import { isolationConditions } from './conditions';
import { showUserNames, tenantFigures } from './figures';
import { isolationFindings, pinActions } from './findings';
import { housedOn, jobsTask, showChannel, showHops, streamOf, tenantsTask, type Housed } from './housed';
import { jobsDetails, jobsFigure, jobsNote, jobsResult, showGain } from './jobs-report';
import { ISOLATION_NAMES } from './names';
import { isolationSchema, jobsSchema, type IsolationBlock } from './schema';
import { ISOLATION_STARTERS } from './starters';

export const isolationAnalysis: Analysis<typeof isolationSchema.properties> = {
  schema: isolationSchema,
  codes: ISOLATION_CODES,
  starters: ISOLATION_STARTERS,
  names: ISOLATION_NAMES,
  conditions: isolationConditions,
  tasks: [tenantsTask, jobsTask],
  report: (block, context) => reportOnPlatform(block, context, (platform) => reportOn(block, platform, context)),
};

function reportOn(block: IsolationBlock, platform: Platform, context: Context): Report {
  const housed = housedOn(block, platform, context);
  const jobs = block.children(jobsSchema).at(0);
  if (!housed) {
    const { findings, notes } = searching(block);
    return { findings, notes: jobs?.local ? [...notes, { block: jobs }] : notes };
  }
  const stream = jobs && streamOf(jobs, housed.problem.site, context);
  const outcome = stream && context.compute(jobsTask, stream);
  const measured = outcome?.done ? outcome.value : undefined;
  const { tenants, shared } = housed;

  const own: Note = {
    block,
    lenses: lensesOf(housed),
    details: () => [...details(housed), ...(stream && measured ? jobsDetails(stream, measured) : [])],
    actions: () => pinActions(housed),
  };
  const report: Report = {
    findings: isolationFindings(housed, context),
    notes: [own, ...tenantNotes(housed), ...(jobs && stream ? [jobsNote(jobs, stream, measured)] : [])],
    figures: async () => [
      ...(tenants.length > 0 || !stream ? await tenantFigures(housed, context) : []),
      ...(stream ? [await jobsFigure(stream, context)] : []),
    ],
  };
  if (stream && !measured) return report;
  report.result = { ...resultOf(housed), ...(measured && jobsResult(measured)) };
  report.summary = {
    Placed: showPlaced(housed),
    'Shared links': showNumber(shared.length),
    'Peak shared': showPercent(shared.at(0)?.use ?? 0),
    'Peak private': showPercent(housed.private.at(0)?.use ?? 0),
    ...(measured && { 'Relaxed gain': showGain(measured) }),
    Certainty: verdictOn(housed),
  };
  return report;
}

const unplacedIn = ({ tenants }: Housed) => tenants.filter(({ region }) => !region).length;

const showPlaced = (housed: Housed) => `${housed.tenants.length - unplacedIn(housed)} of ${housed.tenants.length}`;

const isIsolated = (housed: Housed) =>
  housed.tenants.every(({ region }) => region && !region.cut) && housed.unsafe.every(({ users }) => users.length === 1);

const allPinned = ({ tenancy }: Housed) => tenancy.tenants.every(({ at }) => at);

/** Optimal only among the places that pins leave, so pins that break a limit void it. */
const isOptimal = (housed: Housed) =>
  (housed.optimal || housed.tenants.length === 0) &&
  housed.unsafe.every(({ users }) => users.length === 1) &&
  housed.tenants.every(({ region, refusal }) => !region?.cut && refusal?.cause !== 'blocked');

function verdictOn(housed: Housed): string {
  const { problem, distance } = housed;
  if (housed.tenants.length === 0) return '–';
  if (allPinned(housed)) return 'as pinned';
  if (isOptimal(housed)) return 'proven optimal';
  // The bound is on distance, which comes second to placing more tenants.
  const label = foundBy(problem.method);
  return distance && unplacedIn(housed) === 0 ? withGap(label, distance.mean, distance.lowerBound) : label;
}

function lensesOf(housed: Housed): Lens[] {
  const { tenants, shared, platform } = housed;
  if (tenants.length === 0)
    return [{ id: 'result', text: `no tenants · ${showCount(platform.free.length, 'free core')}` }];
  const peak = shared.at(0)?.use ?? 0;
  const shown = showPercent(shared.at(0)?.use ?? 0);
  const links =
    shared.length > 0 ? `${showCount(shared.length, 'shared link')}, up to ${shown} full` : 'no shared link';
  const headlines = shared.length > 0 ? [{ label: 'peak shared utilisation', value: peak, shown }] : [];
  return [
    { id: 'result', text: `${showPlaced(housed)} tenants placed · ${links}`, headlines },
    { id: 'verdict', text: verdictOn(housed) },
  ];
}

function resultOf(housed: Housed): Record<string, unknown> {
  const { platform, tenancy, tenants, shared, unsafe, cores, distance } = housed;
  const names = tenancy.blocks.map(({ name }) => name);
  const flagged = new Set(unsafe);
  const fieldsOf = ({ at, rotation, mirrored, routers, distance: hops }: Region) => ({
    ...{ at, rotation, mirrored, routers },
    regionDistance: hops,
  });
  return {
    isolated: isIsolated(housed),
    unplaced: unplacedIn(housed),
    utilisation: cores / platform.free.length,
    peakSharedUtilisation: shared.at(0)?.use ?? 0,
    peakPrivateUtilisation: housed.private.at(0)?.use ?? 0,
    regionDistance: distance?.mean ?? 0,
    lowerBound: distance?.lowerBound ?? 0,
    optimal: isOptimal(housed),
    tenants: Object.fromEntries(tenants.map(({ region }, tenant) => [names[tenant], region ? fieldsOf(region) : null])),
    sharedLinks: shared.map((channel) => ({
      ...{ from: channel.from, to: channel.to, utilisation: channel.use, safe: !flagged.has(channel) },
      tenants: channel.users.map(({ tenant }) => names[tenant]),
    })),
  };
}

function showRegion({ at, rotation, mirrored }: Region): string {
  return [`(${at.join(', ')})`, ...(mirrored ? ['mirrored'] : []), ...(rotation ? [`turned ${rotation}°`] : [])].join(
    ', ',
  );
}

/** Where the search has put each tenant that is not pinned. */
function tenantNotes({ tenancy, tenants }: Housed): Note[] {
  return tenants.flatMap(({ region }, tenant) =>
    tenancy.tenants[tenant].at || !tenancy.blocks[tenant].local
      ? []
      : [{ block: tenancy.blocks[tenant], lenses: [], hint: region ? `at ${showRegion(region)}` : 'not placed' }],
  );
}

const LISTED_LINKS = 5;

function details(housed: Housed): Section[] {
  const { platform, tenancy, tenants, channels, shared, cores, distance, problem } = housed;
  if (tenants.length === 0) return [];
  const rows = tenants.map(({ region }, tenant) => {
    const { cells, traffic } = tenancy.tenants[tenant];
    const fullest = channels.find(({ users }) => users.some((user) => user.tenant === tenant));
    const bursty = [traffic.toEach, ...traffic.flows, ...traffic.memory].some((flow) => flow.bursty);
    return [
      tenancy.blocks[tenant].name,
      showNumber(cells.length),
      region ? showRegion(region) : 'not placed',
      region && traffic.memory.some(({ rate }) => rate > 0) ? showHops(region.distance) : '–',
      `${fullest ? showPercent(fullest.use) : '–'}${bursty ? ', bursty' : ''}`,
    ];
  });
  const lines = [
    `A link's load is forecast from the last samples, and must stay below ${showPercent(problem.site.limit)}.`,
    ...(distance
      ? [
          `Tenants are ${showHops(distance.mean)} from their main controllers${isOptimal(housed) ? '' : `; ${showNumber(distance.lowerBound)} is a lower bound`}.`,
        ]
      : []),
  ];
  const links = shared
    .slice(0, LISTED_LINKS)
    .map((channel) => [showChannel(housed, channel), showUserNames(housed, channel), showPercent(channel.use)]);
  return [
    {
      title: `${showNumber(cores)} of ${showCount(platform.free.length, 'free core')} on the ${platform.title}`,
      lines,
    },
    { table: { columns: ['Tenant', 'Cores', 'Place', 'To its controller', 'Fullest link'], rows } },
    ...(links.length > 0 ? [{ table: { columns: ['Fullest shared links', 'Tenants', 'Full'], rows: links } }] : []),
  ];
}
