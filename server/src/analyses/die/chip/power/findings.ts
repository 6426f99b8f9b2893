import { dieArea } from '../../../../engine/die/area';
import { groupBy } from '../../../../engine/math/group-by';
import type { PoweredDie } from '../../../../engine/die/power/power-model';
import type { Block } from '../../../../language/block';
import type { Finding } from '../../../../language/diagnostics';
import { LENGTH, THERMAL_RESISTANCE } from '../../../../language/dimension';
import { showCelsius, showFixed, showList, showPower, showQuantity } from '../../../../language/display';
import { addItems, setProperties, type PropertyTexts } from '../../../../language/edits';
import { quote, type Edit } from '../../../../syntax/text';
import type { Context } from '../../../analysis';
import { partSpan, type Chip } from '../chip';
import { consumersOf, measuresPower, packageIn, type Consumer } from './plan';
import { limitOf } from './schema';
import { coolingTask, type HottestDie } from './tasks';
import { componentName, describeHottest } from './words';

/** One finding for each place in the chip's text that brings in something without a power. */
export function missingPower(chip: Chip): Finding[] {
  const consumers = consumersOf(chip);
  // Measurements alone are enough, and are then shared out by area.
  if (chip.workloads.every(measuresPower) && !consumers.some(({ given }) => given)) return [];
  const places = groupBy(
    consumers.filter(({ given }) => !given),
    ({ user, via }) => `${user.schema.kind} ${user.name} ${via}`,
  );
  return [...places.values()].map((missing): Finding => {
    const [{ user, via }] = missing;
    const names = missing.map(({ piece, owner }) => `${piece ? `the ${piece} of ` : ''}${quote(owner.name)}`);
    const keys = [...new Set(missing.map(({ property }) => quote(property)))];
    const edits = zeroEdits(chip, missing);
    const message = `No power is given for ${showList(names)}, which the model counts as 0 W. Set ${showList(keys)}${edits ? '' : ' in a block that extends it'}.`;
    const fixes = edits ? [{ title: 'Write 0 W, to be filled in', edits }] : [];
    return { code: 'missing-power', message, span: via ? user.spanOf(via) : user.place.span, fixes };
  });
}

/** Undefined if the text to change is in the library or in another file. */
function zeroEdits(chip: Chip, missing: Consumer[]): Edit[] | undefined {
  const top = missing[0].owner.parent ?? missing[0].owner;
  if (top.file !== chip.block.file) return undefined;
  const changes = new Map<Block, PropertyTexts>();
  for (const { owner, property } of missing) changes.set(owner, { ...changes.get(owner), [property]: '0 W' });
  return setProperties(top, [...changes]);
}

/** For a chip that gives no power at all. */
export function idlePackage(chip: Chip): Finding[] {
  const block = packageIn(chip);
  const message =
    "The package has nothing to cool: no part gives its power. Set 'static_power' and 'dynamic_power' of blocks, and those of the lanes and skeletons of cores.";
  return block ? [{ code: 'missing-power', message, span: block.place.span }] : [];
}

export function tooLarge(chip: Chip, { die, stack }: PoweredDie): Finding {
  const side = Math.sqrt(dieArea(die));
  const spreader = Math.ceil(side);
  const settings = {
    spreader_side: `${spreader} mm`,
    ...(stack.sink.side < spreader && { sink_side: `${spreader} mm` }),
  };
  const title = `Widen the spreader${settings.sink_side ? ' and the sink' : ''} to ${spreader} mm`;
  return {
    code: 'out-of-range',
    message: `The die is ${showFixed(side, 4)} mm wide and its heat spreader only ${showQuantity(stack.spreader.side, LENGTH)}, so there is no temperature or lifetime.`,
    span: packageIn(chip)?.spanOf('spreader_side') ?? chip.block.place.span,
    fixes: [{ title, edits: packageEdits(chip, settings) }],
  };
}

export function tooHot(chip: Chip, powered: PoweredDie, hottest: HottestDie, context: Context): Finding[] {
  const block = packageIn(chip);
  const limit = limitOf(block);
  if (hottest.peak <= limit) return [];
  const outcome = context.compute(coolingTask, { ...powered, limit });
  const { ideal, enough } = outcome.done ? outcome.value : { ideal: limit, enough: undefined };
  const component = hottest.components[hottest.at];
  const die = describeHottest(chip, hottest);
  const hopeless = ideal > limit && ideal < Infinity ? ` Even a perfect sink leaves ${showCelsius(ideal)}.` : '';
  const message = `The die reaches ${showCelsius(hottest.peak)} at ${componentName(chip, component)}, above the limit of ${showCelsius(limit)}. It draws ${showPower(hottest.power)}${die && ` with ${die}`}${block ? '' : ', in the default package'}.${hopeless}`;
  const resistance = enough && showQuantity(enough.resistance, THERMAL_RESISTANCE);
  const fixes = enough && [
    {
      title: `Use a sink of ${resistance}: ${showCelsius(hottest.peak)} → ${showCelsius(enough.peak)}`,
      edits: packageEdits(chip, { sink_resistance: `${enough.resistance} K/W` }),
    },
  ];
  const span = partSpan(chip, component.part);
  return [{ code: 'too-hot', message, span, fixes }];
}

function packageEdits(chip: Chip, settings: PropertyTexts): Edit[] {
  const { block } = chip;
  const own = packageIn(chip);
  if (own) return setProperties(block, [[own, settings]]);
  const items = Object.entries(settings).map((entry) => entry.join(': '));
  return addItems(block.file.tree.text, block.node.body, [`package { ${items.join(', ')} }`]);
}
