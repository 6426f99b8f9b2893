// All that a file says of a chip, in the chip's block or outside it, which advice for that chip must respect.
import type { Clock, Study } from '../../../../engine/die/appraisal';
import { dieArea, fitsArea } from '../../../../engine/die/area';
import { clockFigure, figureOf, needsInput, type StudyInput } from '../../../../engine/die/figures';
import { withoutSpares } from '../../../../engine/die/parts';
import type { Demands } from '../../../../engine/die/spares/limits';
import { nominalDelay } from '../../../../engine/die/variation/delay';
import { apply, evaluate, mapVariables, variablesOf, type Formula } from '../../../../engine/math/formula/formula';
import { isValid, type Block } from '../../../../language/block';
import type { Spec } from '../../../../language/check';
import { jsonNameOf } from '../../../../language/schema';
import type { Context, FileView, Report } from '../../../analysis';
import { circuitsOf, timedChipOf } from '../../variation/circuits';
import { variationSchema, type VariationBlock } from '../../variation/schema';
import { fromAppraisal } from '../cached-appraisal';
import { chipOf, type Chip } from '../chip';
import { withInputs } from '../inputs';
import { packagingIn, type Holding, type Runner } from '../packaging';
import { packageIn } from '../power/plan';
import { limitOf } from '../power/schema';
import { chipSchema, type ChipBlock } from '../schema';
import { studyOf } from '../study';

export interface Setting {
  study: Study;
  demands: Demands;
  /** Those that name the chip, in the order of the study's clocks. */
  variations: VariationBlock[];
  holding?: Holding;
  /** For a `DieTask`, which then serves any products that hold the chip. */
  runner: Runner;
}

/** The study holds the `wanted` inputs and those that its limits need. Undefined while another chip's figure is awaited. */
export function settingOf(chip: Chip, wanted: StudyInput[], context: Context, fileView: FileView): Setting | undefined {
  const variations = variationsOf(chip.block, fileView.spec);
  const held = packagingIn(fileView.spec)?.holdingOf(chip, fileView.spec, context);
  if (held && !held.done) return undefined;
  const holding = held?.value;
  const outside = outsideRequirements(chip.block, holding, context, fileView);
  if (!outside) return undefined;
  const requirements = [
    ...chip.block.requirements.map(({ condition }) => condition),
    ...variations.flatMap(clockRequirements),
    ...outside,
    ...(holding?.requirements ?? []),
  ];
  const needsWorkloads = needsInput(requirements.flatMap(variablesOf), 'workloads');
  // The temperature limit binds every chip that has power figures.
  const inputs: StudyInput[] = [...wanted, 'power', ...(needsWorkloads ? (['workloads'] as const) : [])];
  return {
    study: { ...studyOf(chip, inputs), clocks: clocksOf(chip, variations) },
    demands: {
      requirements,
      reticle: isStitched(chip) ? Infinity : chip.reticle,
      places: chip.places,
      maxTemperature: limitOf(packageIn(chip)),
      ...holding?.demands,
    },
    variations,
    holding,
    runner: holding?.runner ?? context,
  };
}

/** Whether the die is meant to span several fields: it cannot fit one, and its process says what a seam yields. */
const isStitched = ({ block, design, reticle }: Chip): boolean =>
  block.get('process').sets('stitch_yield') && !fitsArea(dieArea(withoutSpares(design)), reticle);

function variationsOf(chip: Block, spec: Spec): VariationBlock[] {
  return spec.blocks
    .filter((block) => block.is(variationSchema))
    .filter((block) => isValid(block) && block.get('chip') === chip);
}

function clocksOf(chip: Chip, variations: VariationBlock[]): Clock[] {
  return variations.map((variation) => {
    const target = variation.get('target_clock');
    return {
      paths: timedChipOf(chip, circuitsOf(variation)).paths,
      period: target && 1 / target,
      requiredShare: variation.get('required_share'),
      clocking: variation.get('clocking'),
    };
  });
}

/** A variation's own `require`s, and the share of dies that should reach its target. */
function clockRequirements(variation: VariationBlock, clock: number): Formula[] {
  const resultOf = (name: string) => clockResult(variation, name, clock);
  const own = variation.requirements.map(({ condition }) => mapVariables(condition, resultOf));
  if (!variation.get('target_clock')) return own;
  return [...own, apply('>=', resultOf('speed_yield'), variation.get('required_share'))];
}

function clockResult(variation: VariationBlock, name: string, clock: number): Formula {
  if (name !== 'nominal_clock') return { variable: clockFigure(name, clock) };
  return 1 / nominalDelay(circuitsOf(variation).map(({ paths }) => paths));
}

/** The top level's `require`s that read the chip, with the results of all other blocks written in. */
function outsideRequirements(
  chip: Block,
  holding: Holding | undefined,
  context: Context,
  fileView: FileView,
): Formula[] | undefined {
  const { spec } = fileView;
  let isWaiting = false;

  function resultOf({ block, result }: { block: Block; result: string }): Formula {
    if (holding?.products.includes(block)) return { variable: holding.figureFor(block, result) };
    const owner = chipJudgedBy(block);
    if (!owner) return reportedValue(block, result, fileView.reportOf(block)) ?? NaN;
    const variations = variationsOf(owner, spec);
    const figure = block.is(variationSchema)
      ? clockResult(block, result, variations.indexOf(block))
      : { variable: result };
    if (owner === chip) return figure;
    const other = withInputs(chipOf(owner), context);
    const study = other.done && {
      ...studyOf(other.value.chip, ['workloads', 'power']),
      clocks: clocksOf(other.value.chip, variations),
    };
    const outcome = study && fromAppraisal(study, context, (own) => evaluate(figure, (name) => figureOf(own, name)));
    if (outcome && outcome.done) return outcome.value;
    isWaiting = true;
    return NaN;
  }

  const restsOnChip = (block: Block) => chipJudgedBy(block) === chip || holding?.products.includes(block);
  const conditions = spec.requirements.flatMap(({ condition, otherResults }) => {
    if (![...(otherResults?.values() ?? [])].some(({ block }) => restsOnChip(block))) return [];
    return mapVariables(condition, (variable) => {
      const source = otherResults?.get(variable);
      return source ? resultOf(source) : NaN;
    });
  });
  return isWaiting ? undefined : conditions;
}

/** The chip whose appraisal gives a block's results, if there is one. */
function chipJudgedBy(block: Block): ChipBlock | undefined {
  if (!isValid(block)) return undefined;
  if (block.is(variationSchema)) return block.get('chip');
  return block.is(chipSchema) ? block : undefined;
}

function reportedValue({ schema }: Block, result: string, report: Report | undefined): number | undefined {
  const given = report?.result?.[jsonNameOf(result)];
  const value = Array.isArray(given) ? given.length : given;
  return value === undefined ? undefined : Number(value) * (schema.results?.[result].scale ?? 1);
}
