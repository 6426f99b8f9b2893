import { writeCsv } from '../../../formats/writers';
import { showCount, showNumber, showPercent } from '../../../language/display';
import type { Analysis, Context, ExportedFiles, Lens, Section } from '../../analysis';
import { showFlow } from '../../network/app';
import { flowHints, isProven, whileWorking, withoutDesign } from '../../network/guarantees/words';
import { showRate } from '../../network/mapping/findings';
import { MEGABYTE } from '../../results';
import { foundBy, withGap } from '../../verdicts';
import { channelName, designOf, packingTask, routersTask, type ChannelDesign } from './design';
import { channelFigures } from './figures';
import { endpointFindings, obstacles, unroutedFinding } from './findings';
import { channelsSchema, type ChannelsBlock } from './schema';

export const channelsAnalysis: Analysis<typeof channelsSchema.properties> = {
  schema: channelsSchema,
  tasks: [packingTask, routersTask],
  exports: { csv: exportChannels },
  report(block, context) {
    const refusals = obstacles(block);
    if (refusals.length > 0) return withoutDesign(block, 'infeasible', refusals);
    const design = designOf(block, context);
    const findings = endpointFindings(block);
    if (!design) return { ...whileWorking(block, 'sharing links…'), findings };
    if (!('channels' in design)) return withoutDesign(block, 'infeasible', [unroutedFinding(block, design)]);

    const { app, channels, shared, peak, capacity, luts, registers } = design;
    const result = {
      channels: channels.map(({ flows }) => flows),
      loads: channels.map(({ load }) => load),
      ends: channels.at(0)?.ends && channels.map(({ ends }) => ends?.map((task) => app.tasks[task])),
      links: channels.length,
      sharedLinks: shared,
      directWires: channels.length - shared,
      lowerBound: design.aim.lowerBound,
      optimal: design.optimal,
      peakLinkLoad: peak,
      peakLowerBound: design.peakBound,
      peakUtilisation: peak / capacity,
      luts,
      registers,
      fpgaArea: luts + registers,
    };
    const summary = {
      'Shared links': showNumber(shared),
      'Direct wires': showNumber(result.directWires),
      'Peak link': showRate(peak),
      'LUTs + registers': showNumber(result.fpgaArea),
      Certainty: verdict(design),
    };
    const lenses = [headline(design), { id: 'verdict', text: verdict(design) }];
    return {
      result,
      summary,
      findings,
      notes: [{ block, lenses, details: () => details(design) }],
      figures: () => channelFigures(design, context),
      hints: () => hints(design),
    };
  },
};

function headline({ channels, shared, peak, capacity, luts, registers }: ChannelDesign): Lens {
  const wires = channels.length - shared;
  const links = `${showCount(shared, 'shared link')}${wires > 0 ? ` + ${showCount(wires, 'wire')}` : ''}`;
  const headlines = [
    { label: 'links', value: channels.length, shown: links },
    { label: 'peak link load', value: peak, shown: `peak link ${showPercent(peak / capacity)}` },
    { label: 'FPGA area', value: luts + registers, shown: `${showNumber(luts + registers)} LUTs and registers` },
  ];
  return { id: 'design', text: headlines.map(({ shown }) => shown).join(' · '), headlines };
}

function verdict({ block, aim, optimal, peak, peakBound }: ChannelDesign): string {
  const forArea = block.get('minimize') === 'area';
  if (optimal && (forArea || isProven(peak, peakBound))) return 'proven optimal';
  if (aim.unit === 'links' && isProven(aim.value, aim.lowerBound)) return 'proven fewest';
  const label = foundBy(block.get('method'));
  return aim.unit === 'links'
    ? `${label}, at least ${aim.lowerBound} links`
    : withGap(label, aim.value, aim.lowerBound);
}

const LISTED_LINKS = 12;

function details(design: ChannelDesign): Section[] {
  const { block, app, channels, aim, peak, peakBound, capacity, luts, registers } = design;
  const local = app.flows.filter(({ from, to }) => from === to).length;
  const fitted = !(['link_luts', 'flow_luts', 'link_registers', 'flow_registers'] as const).some((key) =>
    block.sets(key),
  );
  const lines = [
    aim.unit === 'links'
      ? `No design has fewer than ${showCount(aim.lowerBound, 'link')}.`
      : `With an arbiter on every link, it takes ${showNumber(aim.value)} LUTs and registers, and no design fewer than ${showNumber(aim.lowerBound)}.`,
    `Peak load: ${showRate(peak)} of ${showRate(capacity)}; ${isProven(peak, peakBound) ? 'the least' : `at least ${showRate(peakBound)}`} for this ${aim.unit === 'links' ? 'many links' : 'area'}.`,
    `Area, modelled${fitted ? ' for links of 8 bits' : ''}: ${showNumber(luts)} LUTs and ${showNumber(registers)} registers. Direct wires take none.`,
    ...(local > 0 ? [`Needing no link, from a task to itself: ${showCount(local, 'flow')}.`] : []),
    ...(channels.length > LISTED_LINKS ? [`The first ${LISTED_LINKS} links follow.`] : []),
  ];
  const rows = channels.slice(0, LISTED_LINKS).map(({ flows, load }, index) => {
    const urgent = flows.map((flow) => app.flows[flow]).find(({ priority }) => priority);
    const use = [String(flows.length), showRate(load), showPercent(load / capacity)];
    return [channelName(design, index), ...use, urgent ? showFlow(app, urgent) : '–'];
  });
  return [
    { title: `${showCount(channels.length, 'link')} for ${showCount(app.flows.length - local, 'flow')}`, lines },
    ...(rows.length > 0 ? [{ table: { columns: ['Link', 'Flows', 'Load', 'Full', 'Priority flow'], rows } }] : []),
  ];
}

/** On each flow's edge: its link, or with a router per node, its hops. */
function hints(design: ChannelDesign): { offset: number; text: string }[] {
  const { block, app, channels } = design;
  const taken = app.flows.map((): number[] => []);
  channels.forEach(({ flows }, index) => flows.forEach((flow) => taken[flow].push(index)));
  return flowHints(block, app, (flow) => {
    if (taken[flow].length === 0) return undefined;
    return channels[0].ends ? showCount(taken[flow].length, 'hop') : channelName(design, taken[flow][0]);
  });
}

function exportChannels(block: ChannelsBlock, context: Context): ExportedFiles {
  const design = obstacles(block).length === 0 ? designOf(block, context) : undefined;
  if (!design || !('channels' in design)) return { files: {}, remarks: ['It is infeasible.'] };
  const { tasks, flows } = design.app;
  const rows = design.channels.flatMap((channel, index) =>
    channel.flows.map((flow) => {
      const { from, to, rate, priority } = flows[flow];
      return [channelName(design, index), flow, tasks[from], tasks[to], rate / MEGABYTE, String(priority)];
    }),
  );
  return {
    files: {
      [`${block.name}.csv`]: writeCsv(['link', 'flow', 'source', 'target', 'bandwidth (MB/s)', 'priority'], rows),
    },
  };
}
