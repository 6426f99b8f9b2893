// An exploration as `dielens explore` searches and prints it.
import { jsonNameOf } from '../../../language/schema';
import type { Context, Report, Table } from '../../analysis';
import type { Explorer } from '../explorer';
import { explore } from './exploration';
import { variedIn, type ExploreBlock, type exploreSchema } from './schema';
import { SimulatedSpace } from './simulated-space';
import { choiceAt, spaceOf, valuesAt, type DesignSpace } from './space';
import type { ScoredDesign } from './tasks';
import { plainValueOf } from './values';
import { labelOf, showResult } from './words';

/** `reportOn` is the analysis's own report, whose result and lenses the command prints. */
export const explorerWith = (
  reportOn: (block: ExploreBlock, context: Context) => Report,
): Explorer<typeof exploreSchema.properties> => ({
  axesOf: (block) => spaceOf(block).axes,

  frontOf(block, context) {
    const exploration = explore(block, context);
    if (!('front' in exploration)) return undefined;
    const report = reportOn(block, context);
    return {
      result: report.result,
      headlines: report.notes[0].lenses?.map(({ text = '' }) => text) ?? [],
      table: tableOf(exploration.space, exploration.front.flat()),
      skipped: exploration.skipped,
    };
  },

  forSimulator(block, { axes, measures, effort }, meter) {
    const space = spaceOf(block);
    const simulation = new SimulatedSpace(space, block.session.schemas, axes, measures, effort, meter);
    const modelled = space.objectives.filter(({ name }) => !simulation.simulated.includes(name));
    return {
      problem: simulation.problem,
      measures: simulation.measures,
      modelledObjectives: modelled.map(({ name }) => labelOf(name)),
      count: simulation.designs,
      skipped: [...simulation.skipped.values()],
      obstacle: simulation.obstacle,
      levelsOf: (setting) => simulation.levelsOf(setting),
      settingOf: (levels) => simulation.settingOf(levels),
      frontOf(study, frontMeter) {
        const front = simulation.frontOf(study, frontMeter).flat();
        // What a simulator's performance is counted in is not known.
        return { entries: entriesOf(block, simulation, front), table: tableOf({ ...space, unit: '' }, front) };
      },
    };
  },
});

function entriesOf(block: ExploreBlock, { space: { axes }, columns }: SimulatedSpace, designs: ScoredDesign[]) {
  const varied = variedIn(block);
  return designs.map(({ index, figures, caveats }) => ({
    values: Object.fromEntries(
      choiceAt(axes, index).map((level, axis) => [axes[axis].name, plainValueOf(varied[axis].candidates[level])]),
    ),
    ...Object.fromEntries(columns.map((name, column) => [jsonNameOf(name), figures[column]])),
    caveats,
  }));
}

function tableOf({ axes, objectives, unit }: DesignSpace, designs: ScoredDesign[]): Table {
  const hasCaveats = designs.some(({ caveats }) => caveats);
  const columns = [...axes.map(({ name }) => name), ...objectives.map(({ name }) => labelOf(name))];
  const rows = designs.map(({ index, figures, caveats = [] }) => [
    ...valuesAt(axes, choiceAt(axes, index)).map(({ text }) => text),
    ...objectives.map(({ name }, column) => showResult(name, figures[column], unit)),
    ...(hasCaveats ? [caveats.join(', ')] : []),
  ]);
  return { columns: hasCaveats ? [...columns, ''] : columns, rows };
}
