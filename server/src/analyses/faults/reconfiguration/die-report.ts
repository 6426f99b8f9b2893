// One die, whose faults are given.
import { coresOf } from '../../../engine/faults/reconfiguration/floorplan';
import { fitsIn, without } from '../../../engine/faults/reconfiguration/grid';
import type { ReconfigurationProblem } from '../../../engine/faults/reconfiguration/repair';
import { MAP_METHODS, RIPPLING_METHODS } from '../../../engine/faults/reconfiguration/search';
import { largest } from '../../../engine/math/numbers';
import { showCount, showFixed, showList } from '../../../language/display';
import type { Context, Lens, Report, Section } from '../../analysis';
import { showRate } from '../../network/mapping/findings';
import { showRouter } from '../../network/noc/model';
import { foundBy, withGap } from '../../verdicts';
import { loadFigure, mapFigure } from './figures';
import type { ReconfigurationSetup } from './setup';
import { dieInput, type Application, type ReconfigurationSolution } from './solve';
import { dieTask, type RepairedDie } from './tasks';
import {
  aimOf,
  FACTORS,
  factorsOf,
  measureOf,
  showBound,
  showFactor,
  showGrid,
  showWeights,
  type Factor,
} from './words';

export function reportDie(
  setup: ReconfigurationSetup,
  solved: ReconfigurationSolution<RepairedDie>,
  context: Context,
): Report {
  const { block, floorplan, faults } = setup;
  const { answer: die, application } = solved;
  const { map, df, cf, um, chi, amd, lowerBound, optimal } = die;
  const idle = without(coresOf(floorplan), [...map, ...faults]);
  const method = block.get('method');
  const found = withGap(foundBy(method), measureOf(aimOf(block))(die), lowerBound);
  const verdict = optimal ? 'proven optimal' : found;

  const inLens: Factor[] = application ? ['chi', 'df'] : ['df', 'cf', 'um'];
  const headlines = inLens.map((factor) => {
    const label = FACTORS[factor].short;
    const value = measureOf(factor)(die);
    return { label, value, shown: `${label} ${showFactor(value)}` };
  });
  const changed = die.flowHops.filter(([before, after]) => before !== after).length;
  const text = [
    `${showCount(faults.length, 'dead core')}, ${idle.length} idle`,
    ...headlines.map(({ label, shown }) => (label === 'DF' ? `${shown} hops to a neighbour` : shown)),
    ...(application ? [`${changed} of ${showCount(die.flowHops.length, 'flow')} changed`] : []),
  ].join(' · ');
  const lenses: Lens[] = [
    { id: 'factors', text, headlines },
    { id: 'verdict', text: verdict },
  ];
  const details = async () => [
    overview(setup, die),
    ...(application ? timingDetails(setup, die, application) : []),
    await methodTable(setup, solved.design, context),
  ];
  return {
    result: { map, df, cf, um, chi, amd, lowerBound, optimal, faults, idle },
    summary: {
      ...Object.fromEntries(factorsOf(block).map((one) => [FACTORS[one].short, showFactor(measureOf(one)(die))])),
      Certainty: verdict,
    },
    findings: [],
    notes: [{ block, lenses, details }],
    figures: async () => [
      mapFigure(setup, die, 'Virtual grid', application),
      ...(await loadFigure(setup, die, context)),
    ],
  };
}

function overview({ block, noc, virtual }: ReconfigurationSetup, die: RepairedDie): Section {
  const { asDesigned, hops, amd, lowerBound, optimal } = die;
  const rows = factorsOf(block).map((factor) => [
    FACTORS[factor].long,
    showFactor(measureOf(factor)(die)),
    asDesigned ? showFactor(measureOf(factor)(asDesigned)) : '–',
  ]);
  const stretched = hops.filter((count) => count > 1).length;
  const aim = FACTORS[aimOf(block)].short;
  const lines = [
    showWeights(block),
    stretched > 0
      ? `Stretched: ${stretched} of ${showCount(hops.length, 'virtual link')}, the longest to ${largest(hops)} hops.`
      : 'No virtual link is stretched.',
    `AMD: the cores in use are ${showFixed(amd)} hops apart on average.`,
    optimal
      ? `No ${block.get('mapping') ? 'choice of spares' : 'map'} has a lower ${aim}.`
      : `No ${block.get('mapping') ? 'choice of spares' : 'map'} has a ${aim} below ${showBound(lowerBound)}. That bound is weak, and may overstate what could be gained.`,
  ];
  return {
    title: `A virtual ${showGrid(virtual)} on the ${noc.title}`,
    table: { columns: ['', 'This die', 'As designed'], rows },
    lines,
  };
}

const LISTED = 6;

function timingDetails(
  { noc, floorplan: { home } }: ReconfigurationSetup,
  die: RepairedDie,
  application: Application,
): Section[] {
  const { tasks, traffic } = application;
  const moves = home.flatMap((router, position) =>
    router === die.map[position] ? [] : [`${showRouter(noc, router)} → ${showRouter(noc, die.map[position])}`],
  );
  const rows = traffic
    .map((flow, index) => ({ ...flow, before: die.flowHops[index][0], after: die.flowHops[index][1] }))
    .filter(({ before, after }) => before !== after)
    .sort((a, b) => b.rate * Math.abs(b.after - b.before) - a.rate * Math.abs(a.after - a.before))
    .slice(0, LISTED)
    .map(({ from, to, rate, before, after }) => [
      `${tasks[from].join(', ')} → ${tasks[to].join(', ')}`,
      showRate(rate),
      `${before} → ${after}`,
    ]);
  const listed = [...moves.slice(0, LISTED), ...(moves.length > LISTED ? [`${moves.length - LISTED} more`] : [])];
  return [
    ...(moves.length > 0 ? [{ lines: [`Replaced: ${showList(listed)}.`] }] : []),
    ...(rows.length > 0 ? [{ table: { columns: ['Most changed flows', 'Bandwidth', 'Hops'], rows } }] : []),
  ];
}

/** The same die by every method that suits it. */
async function methodTable(
  setup: ReconfigurationSetup,
  design: ReconfigurationProblem,
  context: Context,
): Promise<Section> {
  const { policy } = design;
  const policies: ReconfigurationProblem['policy'][] = policy.timing
    ? (['best', 'greedy'] as const).map((method) => ({ ...policy, method }))
    : MAP_METHODS.filter((method) => fitsIn(setup.virtual, setup.grid) || !RIPPLING_METHODS.includes(method)).map(
        (method) => ({ method }),
      );
  const factors = factorsOf(setup.block);
  const rows = policies.map(async (other) => {
    const die = (await context.wait(dieTask, dieInput(setup, { ...design, policy: other }, context))) as RepairedDie;
    return [other.method, ...factors.map((factor) => showFactor(measureOf(factor)(die)))];
  });
  return { table: { columns: ['Method', ...factors.map((one) => FACTORS[one].short)], rows: await Promise.all(rows) } };
}
