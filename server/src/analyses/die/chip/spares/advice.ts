import { dieArea, fitsArea } from '../../../../engine/die/area';
import { withAllocation } from '../../../../engine/die/spares/allocation';
import { figureFor, type ObjectiveName } from '../../../../engine/die/spares/objective';
import type { Finding } from '../../../../language/diagnostics';
import { showNumber } from '../../../../language/display';
import type { SpareSearch } from '../../../../results/die';
import type { Context, FileView, Lens, Section } from '../../../analysis';
import { capitalised } from '../../../words';
import type { Chip } from '../chip';
import { changesTo, fixFor } from './fix';
import { sparingOf } from './range';
import { spareSearchTask, type SpareAdvice } from './search';
import { settingOf } from './setting';
import { sideEffectsOf } from './side-effects';
import { changeIn, limitWords, statementOf, wordingOf, type Wording } from './statement';

export interface ChipAdvice {
  findings: Finding[];
  /** For the lenses of each part that holds cores. */
  lens?: Lens;
  /** For the chip's hover. */
  details?: Section[];
  /** The result's `spareSearch`. */
  result?: SpareSearch;
}

/** What suggested spares are best for. */
export function objectiveFor({ block, bins, cores }: Chip): ObjectiveName {
  if (!block.sets('optimize')) return bins.length > 0 ? 'margin' : 'cost';
  const objective = block.get('optimize');
  return objective === 'performance_per_cost' && cores.size === 0 ? 'cost' : objective;
}

const NOT_SEARCHED = {
  performance_per_cost: 'spares not searched: that needs the E[P] of other designs',
  margin: 'spares not searched: that needs the shares of the bins',
};

/** `isKnown` tells whether the chip as written has a value for an objective, or may yet get one. */
export function adviseSpares(
  chip: Chip,
  context: Context,
  fileView: FileView,
  isKnown: (objective: ObjectiveName) => boolean,
): ChipAdvice {
  const sparing = sparingOf(chip);
  if (Object.values(sparing).flat().length === 0) return { findings: [] };
  const objective = objectiveFor(chip);
  const needsOtherDesigns =
    objective === 'performance_per_cost' && chip.workloads.some(({ table, stretch }) => table ?? stretch);
  if (objective !== 'cost' && (needsOtherDesigns || !isKnown(objective)))
    return { findings: [], lens: { id: 'advice', text: NOT_SEARCHED[objective] } };

  const setting = settingOf(chip, objective === 'performance_per_cost' ? ['workloads'] : [], context, fileView);
  if (!setting) return searching();
  const { study, demands, holding, runner } = setting;
  const { effort, leastGain } = context;
  const outcome = runner.compute(spareSearchTask, { study, demands, sparing, objective, effort, leastGain });
  if (!outcome.done) return searching(outcome.progress);

  const advice = outcome.value;
  const wording = wordingOf(advice.aim, chip, setting);
  const statement = statementOf(advice, chip, wording);
  const common = { result: resultOf(advice), details: [{ title: 'Spares', lines: [statement.join(' ')] }] };
  const limits = limitWords(advice);
  const limited = limits ? ` · limited by ${limits}` : '';
  const best = advice.options.at(0);
  if (!best)
    return {
      ...common,
      findings: [],
      lens: { id: 'advice', text: noGainText(advice, chip, demands.reticle, leastGain) + limited },
    };

  const designs = advice.options.map(({ allocation }) => withAllocation(chip.design, allocation));
  const effects = sideEffectsOf(chip, setting, designs, figureFor(advice.aim), context);
  if (!effects) return searching();
  const proposals = advice.options.map(({ allocation, value }, rank) => {
    const changes = changesTo(chip, advice.written.allocation, allocation);
    const words = `${changes.map((change) => change.words).join('; ')}: ${describeGain(advice.written.value, value, wording)}`;
    return { changes, words, title: `Use ${words}`, effects: effects[rank], isBest: rank === 0 };
  });
  const [superlative, comparative] = objective === 'cost' ? ['cheapest', 'cheaper'] : ['best', 'better'];
  const finding: Finding = {
    code: 'spare-allocation',
    message: [`${capitalised(comparative)} with ${proposals[0].words}.`, ...statement].join(' '),
    span: proposals[0].changes[0].part.place.span,
    fixes: proposals.map((proposal) => fixFor(proposal, chip, fileView.spec, holding)),
  };
  const figure = objective === 'performance_per_cost' ? '' : advice.aim.held ? 'product' : wording.label;
  const gain = [figure, wording.show(best.value), changeIn(advice.written.value, best.value)].filter(Boolean).join(' ');
  const text = advice.complete ? `${superlative} spares: ${gain}` : `${comparative} spares: ${gain} · search cut short`;
  return { ...common, findings: [finding], lens: { id: 'advice', text: text + limited, fixesAt: finding.span.start } };
}

const searching = (progress?: string): ChipAdvice => ({
  findings: [],
  lens: { id: 'advice', progress: progress && `searching spares… ${progress} so far`, waiting: 'searching spares…' },
});

function resultOf(advice: SpareAdvice): SpareSearch | undefined {
  const { aim, written, options, bound, complete, assumed, limitedBy, breakEvenDensity } = advice;
  const best = (options.at(0) ?? written).value;
  if (!Number.isFinite(best) || !Number.isFinite(bound)) return undefined;
  return {
    objective: aim.name,
    best,
    bound,
    optimal: complete && !assumed,
    limitedBy: complete ? limitedBy : [...limitedBy, 'work'],
    breakEvenDensity,
  };
}

function noGainText({ complete, limitedBy }: SpareAdvice, chip: Chip, reticle: number, leastGain: number): string {
  if (!complete) return 'no better spares found (search cut short)';
  const allowed = [...chip.cores.values()].some((own) => own.sets('sparing')) ? 'allowed ' : '';
  const isTooLarge = !fitsArea(dieArea(chip.design), reticle) && !limitedBy.includes('reticle');
  return `no other ${allowed}spares gain ${showNumber(100 * leastGain)} %${isTooLarge ? ' within the reticle' : ''}`;
}

function describeGain(from: number, to: number, { label, show }: Wording): string {
  const values = Number.isFinite(from) && from !== 0 ? `${show(from)} → ${show(to)}` : show(to);
  return [label, values, changeIn(from, to)].filter(Boolean).join(' ');
}
