import { showCount, showNumber } from '../../../language/display';
import { jsonNameOf } from '../../../language/schema';
import { quote } from '../../../syntax/text';
import type { Context, Lens, Report } from '../../analysis';
import type { ExploringAnalysis } from '../explorer';
import { EXPLORE_CODES } from './codes';
import { exploreDetails } from './details';
import { countOf, explore, frontSize, type Exploration } from './exploration';
import { explorerWith } from './explorer';
import { exportExploration } from './export';
import { exploreFigures } from './figures';
import { dominatedFindings, dominatorsOf, omissionFindings, showGains } from './findings';
import { exploreSchema, variedIn, varySchema, type ExploreBlock } from './schema';
import { choiceAt } from './space';
import { EXPLORE_STARTERS } from './starters';
import { batchTask, columnsOf, mergeTask, OUT_OF_WORK, verdictsTask, type ScoredDesign } from './tasks';
import { plainValueOf } from './values';
import { DesignWriter } from './writing';

export const exploreAnalysis: ExploringAnalysis<typeof exploreSchema.properties> = {
  schema: exploreSchema,
  codes: EXPLORE_CODES,
  starters: EXPLORE_STARTERS,
  tasks: (schemas) => [batchTask(schemas), verdictsTask(schemas), mergeTask],
  exports: { csv: exportExploration },
  explorer: explorerWith(report),
  report,
};

function report(block: ExploreBlock, context: Context): Report {
  const exploration = explore(block, context);
  if (!('front' in exploration)) return whileExploring(block, exploration.judged, exploration.size);
  const writer = new DesignWriter(block, exploration.space);
  const dominated = dominatedFindings(exploration, writer, context.leastGain);
  const certainty = certaintyOf(exploration);
  const standing = standingOf(exploration, writer);
  const front = showNumber(frontSize(exploration));
  const skipped = countOf(exploration.skipped);
  const headline =
    exploration.admitted > 0
      ? `${certainty} front: ${front} of ${showCount(exploration.admitted, 'design')}`
      : 'no designs';
  const lenses: Lens[] = [
    { id: 'front', text: headline + (skipped > 0 ? `, ${showNumber(skipped)} skipped` : '') },
    { id: 'standing', text: standing, fixesAt: dominated.find(({ fixes }) => fixes?.length)?.span.start },
  ];
  return {
    result: resultOf(exploration),
    summary: {
      Designs: showNumber(exploration.admitted),
      Skipped: showNumber(skipped),
      Front: `${front}, ${certainty}`,
      'As written': standing.replace(/^as written: /, ''),
    },
    findings: [...omissionFindings(exploration), ...dominated],
    notes: [
      { block, lenses, details: () => exploreDetails(exploration, writer) },
      ...sizeNotes(block, exploration.size),
    ],
    figures: () => Promise.resolve(exploreFigures(exploration, writer)),
    hints: () => hints(block),
  };
}

function whileExploring(block: ExploreBlock, judged: number, size: number): Report {
  const progress = `exploring… ${showNumber(judged)} of ${showCount(size, 'design')}`;
  // When only the chip as written is left to judge, the last lenses stay.
  const lenses = [
    { id: 'front', waiting: progress, progress: judged < size ? progress : undefined },
    { id: 'standing' },
  ];
  return { findings: [], notes: [{ block, lenses }, ...sizeNotes(block, size)], hints: () => hints(block) };
}

const sizeNotes = (block: ExploreBlock, size: number) =>
  block
    .children(varySchema)
    .slice(0, 1)
    .map((vary) => ({ block: vary, hint: showCount(size, 'combination') }));

/** How many values an entry has, where that is not plain from a list. */
const hints = (block: ExploreBlock) =>
  variedIn(block).flatMap(({ node, candidates }) =>
    node?.value?.type === 'call' ? [{ offset: node.end, text: showCount(candidates.length, 'value') }] : [],
  );

function certaintyOf({ skipped, inexact }: Exploration): 'exact' | 'approximate' | 'partial' {
  if (skipped.some(({ reason }) => reason === OUT_OF_WORK)) return 'partial';
  return inexact > 0 ? 'approximate' : 'exact';
}

function standingOf(exploration: Exploration, writer: DesignWriter): string {
  const { current } = exploration;
  if (current.state === 'excluded') return `as written: fails ${quote(current.requirement)}`;
  if (current.state === 'invalid') return 'as written: cannot be judged';
  const [dominator] = dominatorsOf(exploration, writer);
  if (dominator) return `as written: beaten, ${showGains(exploration, current, dominator)}`;
  if (certaintyOf(exploration) === 'partial') return 'as written: unbeaten so far';
  return `as written: ${writer.inSpace ? 'on the front' : 'unbeaten, outside the space'}`;
}

function resultOf(exploration: Exploration): Record<string, unknown> {
  const { block, space, size, admitted, front, better, current, excluded, skipped } = exploration;
  const varied = variedIn(block);
  const columns = columnsOf(space).map(jsonNameOf);
  const valuesOf = (index: number) =>
    Object.fromEntries(
      choiceAt(space.axes, index).map((at, axis) => [
        varied[axis].binding.name,
        plainValueOf(varied[axis].candidates[at]),
      ]),
    );
  const figuresOf = ({ figures, caveats }: ScoredDesign) => ({
    ...Object.fromEntries(columns.map((name, at) => [name, figures[at]])),
    ...(caveats && { caveats }),
  });
  const listed = (groups: ScoredDesign[][]) =>
    groups.flat().map((design) => ({ values: valuesOf(design.index), ...figuresOf(design) }));
  return {
    combinations: size,
    designs: admitted,
    excluded: countOf(excluded),
    skipped: countOf(skipped),
    skippedFor: skipped.map(({ reason, count, index }) => ({ reason, count, example: valuesOf(index) })),
    certainty: certaintyOf(exploration),
    current: current.state === 'admitted' ? figuresOf(current) : undefined,
    onFront: current.state === 'admitted' && better.length === 0,
    // These may be long, and the editor never reads them.
    get beatenBy() {
      return listed(better);
    },
    get front() {
      return listed(front);
    },
  };
}
