// The assessment of a design that is a product.
import { appraise, type Appraisal } from '../../../engine/die/appraisal';
import { figureOf } from '../../../engine/die/figures';
import { evaluate, variablesOf } from '../../../engine/math/formula/formula';
import type { WorkMeter } from '../../../engine/math/work';
import { ProductAppraisal } from '../../../engine/product/figures';
import type { Block } from '../../../language/block';
import type { Requirement } from '../../../language/model';
import { chipOf, type Chip } from '../../die/chip/chip';
import { studyOf } from '../../die/chip/study';
import { listingOf, plainDie } from '../../product/product/catalogue';
import { keyFor } from '../../product/product/market';
import type { ProductBlock } from '../../product/product/schema';
import type { DesignAssessment } from './assessment';
import { caveatsOf } from './chip-designs';
import { labelOf } from './words';

/** It must meet these requirements, and those of every chip and product in it. */
export function judgeProduct(product: ProductBlock, requirements: Requirement[], meter: WorkMeter): DesignAssessment {
  const dies = new Map<Block, { chip: Chip; appraisal: Appraisal }>();
  const listing = listingOf([product], (block) => {
    const chip = block.once(chipOf);
    const appraisal = appraise(
      studyOf(chip, block.requirements.length + requirements.length > 0 ? ['workloads', 'power'] : []),
      meter,
    );
    dies.set(block, { chip, appraisal });
    return plainDie(appraisal.dieCost);
  });
  const products = new ProductAppraisal(listing.catalogue, meter);
  const resultOf = (block: Block, name: string) => {
    const die = dies.get(block);
    return die ? figureOf(die.appraisal, name) : products.figure(keyFor(listing, block, name));
  };
  const result = (name: string) => resultOf(product, name);
  const whyMissing = (name: string) => `It has no ${labelOf(name)}.`;

  const owned = [
    ...requirements.map((requirement) => ({ requirement, owner: product })),
    ...listing.blocks.flatMap((owner) => owner.requirements.map((requirement) => ({ requirement, owner }))),
  ];
  if (result('cost') === Infinity)
    return { state: 'invalid', reason: 'No product works, or a die or carrier is too large for its wafer.' };
  for (const { requirement, owner } of owned) {
    const { condition, text, otherResults } = requirement;
    const valueOf = (variable: string) => {
      const source = otherResults?.get(variable) ?? { block: owner, result: variable };
      return resultOf(source.block, source.result);
    };
    const unknown = variablesOf(condition).find((variable) => Number.isNaN(valueOf(variable)));
    if (unknown) return { state: 'invalid', reason: `It has no ${unknown}.` };
    if (evaluate(condition, valueOf) !== 1) return { state: 'excluded', requirement: text };
  }
  if (listing.blocks.some((_, index) => !products.fits(index)))
    return { state: 'invalid', reason: 'Its dies do not fit their base.' };
  const caveats = () => [
    ...new Set([...dies.values()].flatMap(({ chip, appraisal }) => caveatsOf(chip, appraisal, []))),
  ];
  return { state: 'admitted', result, deferred: [], whyMissing, caveats };
}
