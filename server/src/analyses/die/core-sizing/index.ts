import { diesPerWafer } from '../../../engine/die/wafer/dies-per-wafer';
import { WorkMeter } from '../../../engine/math/work';
import type { Finding } from '../../../language/diagnostics';
import { showArea, showChange, showMoney, showNumber, showPercent } from '../../../language/display';
import { setProperties } from '../../../language/edits';
import type { Analysis, Context, Lens, Report } from '../../analysis';
import { showDefects } from '../process';
import { waitingReport, withGap } from '../../verdicts';
import { CORE_SIZING_CODES } from './codes';
import { coreSizingConditions } from './conditions';
import { sizingDetails, sizingFigures } from './details';
import { insertAction } from './insertion';
import { isOptimal, isPlain, optionsOf, showLayout, type Option, type Options } from './options';
import { coreSizingSchema } from './schema';
import { layoutCostTask, layoutSearchTask, publishedTask, sizeCurveTask } from './tasks';

export const coreSizingAnalysis: Analysis<typeof coreSizingSchema.properties> = {
  schema: coreSizingSchema,
  codes: CORE_SIZING_CODES,
  conditions: [coreSizingConditions],
  tasks: [layoutSearchTask, layoutCostTask, publishedTask, sizeCurveTask],
  report(block, context) {
    const options = optionsOf(block, context);
    if (!options) {
      return waitingReport(block, 'design', 'searching…', 'comparison');
    }
    const { chosen, plain, spared, rounded, units, oversized, own, published } = options;
    if (!chosen) return refusal(options);

    const better = betterSize(options, context);
    const design = isPlain(chosen) ? 'plain die' : showLayout(chosen);
    const cost = showMoney(chosen.cost);
    const size = isPlain(chosen) ? '' : ` of ${showArea(chosen.coreArea)}`;
    const lenses: Lens[] = [
      {
        id: 'design',
        text: `${design}${size} · yield ${showPercent(chosen.yield)} · ${cost} a good die · ${certaintyOf(options, chosen)}`,
        headlines: [{ label: 'cost', value: chosen.cost, shown: cost }],
      },
      { id: 'comparison', text: comparisonOf(options, chosen), fixesAt: better.at(0)?.span.start },
    ];
    const offered = [chosen, ...(chosen.spareCores === 0 ? [spared] : []), units, oversized];
    return {
      result: {
        ...resultOf(chosen),
        plain: resultOf(plain),
        spared: resultOf(spared),
        closedForm: resultOf(rounded),
        spareUnits: resultOf(units),
        oversized: resultOf(oversized),
        written: resultOf(own),
        published,
      },
      summary: {
        Design: design,
        Area: showArea(chosen.area),
        Yield: showPercent(chosen.yield),
        At: showDefects(options.sizing.defects),
        Cost: cost,
        'Plain die': plain ? showMoney(plain.cost) : '–',
        Certainty: certaintyOf(options, chosen),
      },
      findings: [...better, ...reticleFindings(options, chosen)],
      notes: [
        {
          block,
          lenses: lenses.filter(({ text }) => text),
          details: () => sizingDetails(options, chosen),
          actions: () => offered.flatMap((option) => (option ? [insertAction(options, option)] : [])),
        },
      ],
      figures: () => sizingFigures(options, context),
    };
  },
};

function resultOf(option: Option | undefined) {
  if (!option) return undefined;
  const { cores, spareCores, spareUnits, coreArea, area, cost, lowerBound } = option;
  return {
    ...{ cores, spareCores, coreArea, area, yield: option.yield, cost },
    ...(spareUnits > 0 && { spareUnits }),
    ...(lowerBound !== undefined && { lowerBound, optimal: isOptimal(option) }),
  };
}

function certaintyOf({ block, rounded, own }: Options, chosen: Option): string {
  const isUndercut = [rounded, own].some((other) => other && other.cost < chosen.cost * (1 - 1e-9));
  if (isOptimal(chosen)) return `proven optimal${isUndercut ? ' within the reticle' : ''}`;
  if (block.get('method') === 'closed_form') return 'closed form';
  return withGap('best found', chosen.cost, chosen.lowerBound);
}

/** The rival that an architect would ask about first. */
function comparisonOf({ block, plain, spared, units, own }: Options, chosen: Option): string | undefined {
  const against = (name: string, { cost }: Option) => `${name}: ${showMoney(cost)} (${showChange(chosen.cost, cost)})`;
  if (block.sets('cores')) return own ? against('as written', own) : 'as written: no good die';
  if (units && units.cost < chosen.cost) return against('with spare units', units);
  if (isPlain(chosen)) return spared && against(`with spares, ${showLayout(spared)}`, spared);
  return plain && against('plain die', plain);
}

function betterSize({ block, best, own }: Options, { leastGain }: Context): Finding[] {
  if (!block.sets('cores') || !best || (own && best.cost >= own.cost * (1 - Math.max(leastGain, 1e-9)))) return [];
  const effect = own
    ? `${showMoney(own.cost)} → ${showMoney(best.cost)} (${showChange(own.cost, best.cost)})`
    : `no good die → ${showMoney(best.cost)}`;
  const design = isPlain(best) ? 'the plain die' : `${showLayout(best)} of ${showArea(best.coreArea)}`;
  const settings = {
    ...(best.cores !== block.get('cores') && { cores: String(best.cores) }),
    ...(best.spareCores !== (block.get('spare_cores') ?? 0) && { spare_cores: String(best.spareCores) }),
  };
  return [
    {
      code: 'better-core-size',
      message: `A good die costs less with ${design}: ${effect}. ${isOptimal(best) ? 'Proven optimal.' : 'It is the best found.'}`,
      span: block.spanOf('cores' in settings ? 'cores' : 'spare_cores'),
      fixes: [{ title: `Use ${design}: ${effect}`, edits: setProperties(block, [[block, settings]]), preferred: true }],
    },
  ];
}

function reticleFindings({ block, own }: Options, chosen: Option): Finding[] {
  const reticle = block.get('process').get('reticle');
  const over = [chosen, own].find((option) => option && option.area > reticle * (1 + 1e-12));
  if (!over) return [];
  const message = `With ${showLayout(over)} the die has ${showArea(over.area)}, and the reticle only ${showArea(reticle)}.`;
  return [{ code: 'exceeds-reticle', message, span: block.spanOf(over === chosen ? 'useful_area' : 'cores') }];
}

function refusal({ block, sizing, best }: Options): Report {
  const { wafer, usefulArea, defects } = sizing;
  const fits = diesPerWafer({ ...wafer, dieCount: 'formula' }, usefulArea, new WorkMeter()) >= 1;
  const finding: Finding = fits
    ? {
        code: 'no-working-dies',
        message: best
          ? 'The closed form gives no die that a wafer holds and that works. The method best finds one.'
          : `No size of core was found that gives a working die within the wafer and the reticle, at ${showDefects(defects)}. Check the density's unit.`,
        span: block.spanOf(best ? 'method' : 'process'),
      }
    : {
        code: 'die-too-large',
        message: `A ${showNumber(wafer.diameter)} mm wafer holds less than one die of ${showArea(usefulArea)}.`,
        span: block.spanOf('useful_area'),
      };
  const text = fits ? 'no die works' : 'too large for the wafer';
  return { findings: [finding], notes: [{ block, lenses: [{ id: 'design', text }] }] };
}
