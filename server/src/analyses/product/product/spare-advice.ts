// Suggested spare dies and spare pins.
import { mapVariables, type Formula } from '../../../engine/math/formula/formula';
import type { DieSet } from '../../../engine/product/design';
import { ProductAppraisal } from '../../../engine/product/figures';
import type { Market } from '../../../engine/product/holders';
import { bestProductSpares } from '../../../engine/product/spares';
import type { Block } from '../../../language/block';
import type { Spec } from '../../../language/check';
import type { Finding } from '../../../language/diagnostics';
import { showChange, showCount, showList, showMoney } from '../../../language/display';
import { setProperties, type PropertyTexts } from '../../../language/edits';
import type { Requirement } from '../../../language/model';
import type { Fix } from '../../../syntax/text';
import type { Context, Task } from '../../analysis';
import { dependantsOf, PRODUCT_GOAL, type PartChange } from '../../die/chip/spares/fix';
import { worsening, type WatchedFigure } from '../../die/chip/spares/headlines';
import { showBondYield } from '../carrier/schema';
import {
  costLabel,
  headlinesIn,
  keyFor,
  marketOf,
  requirementsIn,
  stacksIn,
  weighedIn,
  type UnitMarket,
} from './market';
import { diesSchema, type DiesBlock, type ProductBlock } from './schema';

interface SpareQuestion {
  market: Market;
  conditions: Formula[];
  /** The keys of figures that are wanted before and after. */
  watched: string[];
}

interface ProductSpares {
  dieSets: DieSet[];
  /** The mean cost of what is sold, and then the watched figures. */
  before: number[];
  after: number[];
}

const SEARCH_WORK = 1e9;

/** Its output is undefined if the work runs out. */
export const productSparesTask: Task<SpareQuestion, ProductSpares | undefined> = {
  name: 'product spares',
  background: true,
  run: ({ market, conditions, watched }, meter) =>
    meter.attempt(SEARCH_WORK, () => {
      const figuresOf = (own: ProductAppraisal) => [
        own.meanCost(market.sold),
        ...watched.map((key) => own.figure(key)),
      ];
      const { dieSets, appraisal } = bestProductSpares(market, conditions, meter);
      return { dieSets, before: figuresOf(new ProductAppraisal(market.catalogue, meter)), after: figuresOf(appraisal) };
    }),
};

export function spareFindings(block: ProductBlock, spec: Spec, context: Context): Finding[] {
  const outcome = marketOf(block, spec, context);
  const own = outcome.done ? outcome.value : undefined;
  if (!own) return [];
  const outside = outsideRequirements(own, spec);
  const fits = stacksIn(own).map((stack): Formula => ({ variable: keyFor(own, stack, 'fits') }));
  const packageArea: WatchedFigure = { figure: keyFor(own, block, 'area'), label: 'area', better: 'lower' };
  const headlines = [packageArea, ...headlinesIn(own)];
  const searched = context.compute(productSparesTask, {
    market: own.market,
    conditions: [...requirementsIn(own), ...outside.conditions, ...fits],
    watched: headlines.map(({ figure }) => figure),
  });
  if (!searched.done || !searched.value) return [];
  const { dieSets, before, after } = searched.value;
  if (!(after[0] < before[0] * (1 - context.leastGain))) return [];

  const changes = block.children(diesSchema).flatMap((dies, at) => changeOf(dies, dieSets[at]));
  const costs =
    before[0] < Infinity
      ? `${showMoney(before[0])} → ${showMoney(after[0])} (${showChange(before[0], after[0])})`
      : showMoney(after[0]);
  const words = `${changes.map((change) => change.words).join('; ')}: ${costLabel(own)} ${costs}`;
  const losses = headlines.flatMap((headline, at) => worsening(headline, before[at + 1], after[at + 1]));
  const others = dependantsOf(block, changes, spec, { products: own.products, weighed: weighedIn(own, spec) });
  const addsDies = changes.some(({ settings }) => 'spares' in settings);
  const assumptions = [
    addsDies && 'any die can stand in for another of its set',
    changes.some(({ settings }) => 'spare_pins' in settings) && 'spare pins cost nothing',
  ].filter((phrase) => typeof phrase === 'string');
  const bondYield = showBondYield(block.get('carrier').get('bond_yield'));
  const fix: Fix = {
    title: [`Use ${words}`, losses.join(', '), others.length > 0 ? `also changes ${showList(others)}` : '']
      .filter(Boolean)
      .join('; '),
    edits: setProperties(
      block,
      changes.map(({ part, settings }) => [part, settings]),
    ),
    preferred: others.length === 0 && outside.areAllKnown && !changes.some(bringsRedundancy),
    weighsOthers: true,
    goal: PRODUCT_GOAL,
  };
  const message = `Cheaper with ${words}. It is the best found, at a bond yield of ${bondYield}. It assumes that ${showList(assumptions)}.`;
  return [{ code: 'spare-allocation', message, span: changes[0].part.place.span, fixes: [fix] }];
}

function changeOf(dies: DiesBlock, { spares, sparePins }: DieSet): (PartChange & { words: string })[] {
  const settings: PropertyTexts = {
    ...(spares !== dies.get('spares') && { spares: String(spares) }),
    ...(sparePins !== dies.get('spare_pins') && { spare_pins: String(sparePins) }),
  };
  const phrases = [
    'spares' in settings && (spares === 0 ? 'no spares' : showCount(spares, 'spare')),
    'spare_pins' in settings && `${showCount(sparePins, 'spare pin')}${dies.sets('pin_group') ? ' a group' : ''}`,
  ].filter((phrase) => typeof phrase === 'string');
  return phrases.length > 0 ? [{ part: dies, settings, words: `${showList(phrases)} in ${dies.name}` }] : [];
}

/** A first spare needs a way to switch it in, which only the architect can promise. */
const bringsRedundancy = ({ part, settings }: PartChange): boolean =>
  Object.keys(settings).some((key) => part.get(key) === 0);

/** The top level's `require`s that read these products alone, and whether none reads them beside another block. */
function outsideRequirements(own: UnitMarket, spec: Spec): { conditions: Formula[]; areAllKnown: boolean } {
  const isOwn = ({ block }: { block: Block }) => own.products.some((product) => product === block);
  const sourcesOf = ({ otherResults }: Requirement) => [...(otherResults?.values() ?? [])];
  const bearing = spec.requirements.filter((one) =>
    sourcesOf(one).some((source) => isOwn(source) || source.block.schema.kind === 'family'),
  );
  const known = bearing.filter((requirement) => sourcesOf(requirement).every(isOwn));
  const conditions = known.map(({ condition, otherResults }) =>
    mapVariables(condition, (variable) => {
      const source = otherResults?.get(variable);
      return source ? { variable: keyFor(own, source.block, source.result) } : NaN;
    }),
  );
  return { conditions, areAllKnown: known.length === bearing.length };
}
