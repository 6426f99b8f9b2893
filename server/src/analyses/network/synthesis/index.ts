import { fits } from '../../../engine/math/margins';
import { isClean } from '../../../engine/network/synthesis/assessment';
import { writeDot } from '../../../formats/writers';
import { POWER } from '../../../language/dimension';
import { showArea, showChange, showCount, showFixed, showNumber, showQuantity } from '../../../language/display';
import type { Analysis, Context, Lens, Report, Section } from '../../analysis';
import { foundBy } from '../../verdicts';
import { appOf } from '../app';
import { SYNTHESIS_CODES } from './codes';
import { briefOf, MEASURE_OF, measuresOf, meshOf, modelOf, type BaselineMesh, type Measures } from './comparison';
import { comparisonFigure, dotOf, networkFigure } from './figures';
import { synthesisFindings } from './findings';
import { insertAction } from './insertion';
import { synthesisSchema, type SynthesisBlock } from './schema';
import { synthesisTask, type SynthesisOutput } from './tasks';

export const synthesisAnalysis: Analysis<typeof synthesisSchema.properties> = {
  schema: synthesisSchema,
  codes: SYNTHESIS_CODES,
  tasks: [synthesisTask],
  exports: {
    dot(block, context) {
      const { app, outcome } = searchFor(block, context);
      return outcome.done
        ? { files: { [`${block.name}.dot`]: writeDot(dotOf(block, app, outcome.value)) } }
        : undefined;
    },
  },
  report(block, context) {
    const { app, problem, outcome } = searchFor(block, context);
    const mesh = meshOf(block, app, problem, context);
    if (!outcome.done) {
      const progress = `searching…${outcome.progress ? ` ${outcome.progress} MB/s × hops so far` : ''}`;
      return {
        findings: [],
        notes: [{ block, lenses: [{ id: 'network' }, { id: 'mesh' }, { id: 'verdict', progress }] }],
      };
    }

    const synthesis = outcome.value;
    const own = measuresOf(block, app, synthesis.weightedHops, synthesis.routers, synthesis.links.length);
    const findings = synthesisFindings(block, app, synthesis);
    const tooWide = findings.some(({ code }) => code === 'too-many-ports');
    const objective = block.get('minimize');
    const value = own[MEASURE_OF[objective]];
    const lowerBound = modelOf(block, app)[objective].fixed + synthesis.lowerBound;
    const optimal = isClean(synthesis) && !tooWide && fits(value, lowerBound);
    const verdict = tooWide ? 'too many ports' : verdictOn(block, synthesis, optimal);
    // Text that would break a limit is not offered.
    const insertable = synthesis.unroutable.length === 0 && !tooWide;
    const area = showArea(own.area);
    const hops = `${showFixed(own.averageHops)} hops a byte`;
    const headlines = [
      { label: 'area', value: own.area, shown: area },
      { label: 'hops', value: own.averageHops, shown: hops },
    ];
    const lenses: Lens[] = [
      { id: 'network', text: `${area} · ${hops}`, headlines },
      { id: 'mesh', text: mesh && meshLens(block, own, mesh), waiting: 'mapping a mesh…' },
      { id: 'verdict', text: verdict },
      ...(insertable ? [{ id: 'insert', text: 'insert…', fixesAt: block.place.span.start }] : []),
    ];
    const actions = () => {
      const action = insertable ? insertAction(block, app, synthesis) : undefined;
      return action ? [action] : [];
    };
    const details = mesh && (() => detailsOf(block, synthesis, own, mesh, optimal || tooWide ? undefined : lowerBound));
    const report: Report = { findings, notes: [{ block, lenses, actions, details }] };
    if (!mesh) return report;

    report.result = {
      attach: Object.fromEntries(app.tasks.map((name, task) => [name, synthesis.attach[task]])),
      ...own,
      links: synthesis.links,
      routing: synthesis.routing,
      lowerBound,
      optimal,
      unroutableFlows: synthesis.unroutable,
      bridges: synthesis.bridges,
      cutRouters: synthesis.cutRouters,
      linkTolerance: linkToleranceOf(synthesis),
      weightedHopsAfterFailure: synthesis.worst?.cost,
      mesh,
    };
    const beside = (key: keyof Measures) => (mesh[key] > 0 ? ` (${changeOf(own, mesh, key)})` : '');
    report.summary = {
      Routers: showNumber(own.routers),
      'Area (to mesh)': area + beside('area'),
      'MB/s × hops': showNumber(own.weightedHops, 4) + beside('weightedHops'),
      Power:
        showQuantity(own.power, POWER, 3) +
        beside('power') +
        (hasPlaceholders(block) ? ' at placeholder energies' : ''),
      Certainty: verdict,
    };
    report.figures = async () => [await networkFigure(block, app, synthesis, context), comparisonFigure(own, mesh)];
    return report;
  },
};

function searchFor(block: SynthesisBlock, context: Context) {
  const app = appOf(block.get('app'));
  const problem = briefOf(block, app);
  return {
    app,
    problem,
    outcome: context.compute(synthesisTask, { problem, method: block.get('method'), effort: context.effort }),
  };
}

const linkToleranceOf = ({ links, bridges }: SynthesisOutput) =>
  links.length > 0 ? 1 - bridges.length / links.length : 1;

const changeOf = (own: Measures, mesh: BaselineMesh, key: keyof Measures) =>
  mesh[key] === 0 ? '–' : own[key] === 0 ? '−100 %' : showChange(mesh[key], own[key]);

const hasPlaceholders = (block: SynthesisBlock) => !block.sets('router_energy') || !block.sets('link_energy');

function meshLens(block: SynthesisBlock, own: Measures, mesh: BaselineMesh): string {
  const compared = [
    ['area', 'area'],
    ['hops', 'weightedHops'],
    [hasPlaceholders(block) ? 'power ≈' : 'power', 'power'],
  ] as const;
  const changes = compared
    .filter(([, key]) => mesh[key] > 0)
    .map(([label, key]) => `${label} ${changeOf(own, mesh, key)}`);
  return `vs mesh: ${changes.join(', ')}`;
}

function verdictOn(block: SynthesisBlock, { unroutable, conflicts }: SynthesisOutput, optimal: boolean): string {
  if (unroutable.length > 0) return `${showCount(unroutable.length, 'flow')} not carried`;
  if (conflicts.length > 0) return 'priority flows meet';
  return optimal ? 'proven optimal' : foundBy(block.get('method'));
}

function detailsOf(
  block: SynthesisBlock,
  synthesis: SynthesisOutput,
  own: Measures,
  mesh: BaselineMesh,
  lowerBound: number | undefined,
): Section[] {
  const shown = {
    routers: ['Routers', showNumber],
    links: ['Links', showNumber],
    area: ['Router area', showArea],
    weightedHops: ['MB/s × hops', (value: number) => showNumber(value, 4)],
    power: ['Power', (value: number) => showQuantity(value, POWER, 3)],
  } as const;
  const rows = (Object.keys(shown) as (keyof typeof shown)[]).map((key) => {
    const [label, show] = shown[key];
    return [label, show(own[key]), show(mesh[key]), changeOf(own, mesh, key)];
  });
  const { worst, links, bridges, cutRouters } = synthesis;
  const key = MEASURE_OF[block.get('minimize')];
  const lines = [
    lowerBound === undefined
      ? ''
      : `No network within the limits gets below ${shown[key][1](lowerBound)}${key === 'weightedHops' ? ' MB/s × hops' : ''}.`,
    `The mesh's placement is ${mesh.optimal ? 'proven optimal' : 'the best found'}.`,
    bridges.length > 0
      ? `Losing ${bridges.length < links.length ? `one of ${showNumber(bridges.length)} of its ${showNumber(links.length)} links` : 'any link'} would cut it. With 'fault_tolerant: true', none would.`
      : '',
    bridges.length === 0 && cutRouters.length > 0
      ? `It survives the loss of any link, but ${showCount(cutRouters.length, 'router')} could cut it.`
      : '',
    worst?.link === undefined
      ? ''
      : `The worst link to lose is ${links[worst.link].join(' ↔ ')}: shortest paths then cost ${showNumber(worst.cost, 4)} MB/s × hops.`,
    hasPlaceholders(block) ? 'Power is from placeholders; set router_energy and link_energy.' : '',
  ].filter(Boolean);
  const columns = ['', block.name, `${mesh.sizes.join(' × ')} mesh`, 'Change'];
  return [
    { title: `A network with ${synthesis.routing} routing, which cannot deadlock`, table: { columns, rows } },
    { lines },
  ];
}
