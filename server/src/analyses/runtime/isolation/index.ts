import type { TenantRegion } from '../../../engine/runtime/isolation/placement';
import { showCount, showNumber, showPercent } from '../../../language/display';
import type { Analysis, Context, Lens, Note, Report, Section } from '../../analysis';
import { foundBy, withGap } from '../../verdicts';
import { reportOnPlatform, searching, type Platform } from '../platform/platform';
import { ISOLATION_CODES } from './codes';
import { isolationConditions } from './conditions';
import { showUserNames, tenantFigures } from './figures';
import { isolationFindings, pinActions } from './findings';
import { jobsDetails, jobsFigure, jobsNote, jobsResult, showGain } from './jobs-report';
import { ISOLATION_NAMES } from './names';
import { jobsTask, occupancyOn, showChannel, showHops, streamOf, tenantsTask, type TenantOccupancy } from './occupancy';
import { jobsSchema } from './properties';
import { isolationSchema, type IsolationBlock } from './schema';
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
  const occupancy = occupancyOn(block, platform, context);
  const jobs = block.children(jobsSchema).at(0);
  if (!occupancy) {
    const { findings, notes } = searching(block);
    return { findings, notes: jobs?.local ? [...notes, { block: jobs }] : notes };
  }
  const stream = jobs && streamOf(jobs, occupancy.problem.site, context);
  const outcome = stream && context.compute(jobsTask, stream);
  const measured = outcome?.done ? outcome.value : undefined;
  const { tenants, shared } = occupancy;

  const own: Note = {
    block,
    lenses: lensesOf(occupancy),
    details: () => [...details(occupancy), ...(stream && measured ? jobsDetails(stream, measured) : [])],
    actions: () => pinActions(occupancy),
  };
  const report: Report = {
    findings: isolationFindings(occupancy, context),
    notes: [own, ...tenantNotes(occupancy), ...(jobs && stream ? [jobsNote(jobs, stream, measured)] : [])],
    figures: async () => [
      ...(tenants.length > 0 || !stream ? await tenantFigures(occupancy, context) : []),
      ...(stream ? [await jobsFigure(stream, context)] : []),
    ],
  };
  if (stream && !measured) return report;
  report.result = { ...resultOf(occupancy), ...(measured && jobsResult(measured)) };
  report.summary = {
    Placed: showPlaced(occupancy),
    'Shared links': showNumber(shared.length),
    'Peak shared': showPercent(shared.at(0)?.use ?? 0),
    'Peak private': showPercent(occupancy.private.at(0)?.use ?? 0),
    ...(measured && { 'Relaxed gain': showGain(measured) }),
    Certainty: verdictOn(occupancy),
  };
  return report;
}

const unplacedIn = ({ tenants }: TenantOccupancy) => tenants.filter(({ region }) => !region).length;

const showPlaced = (occupancy: TenantOccupancy) =>
  `${occupancy.tenants.length - unplacedIn(occupancy)} of ${occupancy.tenants.length}`;

const isIsolated = (occupancy: TenantOccupancy) =>
  occupancy.tenants.every(({ region }) => region && !region.cut) &&
  occupancy.unsafe.every(({ users }) => users.length === 1);

const allPinned = ({ tenancy }: TenantOccupancy) => tenancy.tenants.every(({ at }) => at);

/** Optimal only among the places that pins leave, so pins that break a limit void it. */
const isOptimal = (occupancy: TenantOccupancy) =>
  (occupancy.optimal || occupancy.tenants.length === 0) &&
  occupancy.unsafe.every(({ users }) => users.length === 1) &&
  occupancy.tenants.every(({ region, refusal }) => !region?.cut && refusal?.cause !== 'blocked');

function verdictOn(occupancy: TenantOccupancy): string {
  const { problem, distance } = occupancy;
  if (occupancy.tenants.length === 0) return '–';
  if (allPinned(occupancy)) return 'as pinned';
  if (isOptimal(occupancy)) return 'proven optimal';
  // The bound is on distance, which comes second to placing more tenants.
  const label = foundBy(problem.method);
  return distance && unplacedIn(occupancy) === 0 ? withGap(label, distance.mean, distance.lowerBound) : label;
}

function lensesOf(occupancy: TenantOccupancy): Lens[] {
  const { tenants, shared, platform } = occupancy;
  if (tenants.length === 0)
    return [{ id: 'result', text: `no tenants · ${showCount(platform.free.length, 'free core')}` }];
  const peak = shared.at(0)?.use ?? 0;
  const shown = showPercent(shared.at(0)?.use ?? 0);
  const links =
    shared.length > 0 ? `${showCount(shared.length, 'shared link')}, up to ${shown} full` : 'no shared link';
  const headlines = shared.length > 0 ? [{ label: 'peak shared utilisation', value: peak, shown }] : [];
  return [
    { id: 'result', text: `${showPlaced(occupancy)} tenants placed · ${links}`, headlines },
    { id: 'verdict', text: verdictOn(occupancy) },
  ];
}

function resultOf(occupancy: TenantOccupancy): Record<string, unknown> {
  const { platform, tenancy, tenants, shared, unsafe, cores, distance } = occupancy;
  const names = tenancy.blocks.map(({ name }) => name);
  const flagged = new Set(unsafe);
  const fieldsOf = ({ at, rotation, mirrored, routers, distance: hops }: TenantRegion) => ({
    at,
    rotation,
    mirrored,
    routers,
    regionDistance: hops,
  });
  return {
    isolated: isIsolated(occupancy),
    unplaced: unplacedIn(occupancy),
    utilisation: cores / platform.free.length,
    peakSharedUtilisation: shared.at(0)?.use ?? 0,
    peakPrivateUtilisation: occupancy.private.at(0)?.use ?? 0,
    regionDistance: distance?.mean ?? 0,
    lowerBound: distance?.lowerBound ?? 0,
    optimal: isOptimal(occupancy),
    tenants: Object.fromEntries(tenants.map(({ region }, tenant) => [names[tenant], region ? fieldsOf(region) : null])),
    sharedLinks: shared.map((channel) => ({
      from: channel.from,
      to: channel.to,
      utilisation: channel.use,
      safe: !flagged.has(channel),
      tenants: channel.users.map(({ tenant }) => names[tenant]),
    })),
  };
}

function showRegion({ at, rotation, mirrored }: TenantRegion): string {
  return [`(${at.join(', ')})`, ...(mirrored ? ['mirrored'] : []), ...(rotation ? [`turned ${rotation}°`] : [])].join(
    ', ',
  );
}

/** Where the search has put each tenant that is not pinned. */
function tenantNotes({ tenancy, tenants }: TenantOccupancy): Note[] {
  return tenants.flatMap(({ region }, tenant) =>
    tenancy.tenants[tenant].at || !tenancy.blocks[tenant].local
      ? []
      : [{ block: tenancy.blocks[tenant], lenses: [], hint: region ? `at ${showRegion(region)}` : 'not placed' }],
  );
}

const LISTED_LINKS = 5;

function details(occupancy: TenantOccupancy): Section[] {
  const { platform, tenancy, tenants, channels, shared, cores, distance, problem } = occupancy;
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
          `Tenants are ${showHops(distance.mean)} from their main controllers${isOptimal(occupancy) ? '' : `; ${showNumber(distance.lowerBound)} is a lower bound`}.`,
        ]
      : []),
  ];
  const links = shared
    .slice(0, LISTED_LINKS)
    .map((channel) => [showChannel(occupancy, channel), showUserNames(occupancy, channel), showPercent(channel.use)]);
  return [
    {
      title: `${showNumber(cores)} of ${showCount(platform.free.length, 'free core')} on the ${platform.title}`,
      lines,
    },
    { table: { columns: ['Tenant', 'Cores', 'Place', 'To its controller', 'Fullest link'], rows } },
    ...(links.length > 0 ? [{ table: { columns: ['Fullest shared links', 'Tenants', 'Full'], rows: links } }] : []),
  ];
}
