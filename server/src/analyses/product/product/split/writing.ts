// A split as ordinary blocks. The chip stays as it is, and the new one repeats its figures without its `let`s.
import type { BlockPart, Part } from '../../../../engine/die/design';
import { INTERFACE_SHARE, INTERFACES } from '../../../../engine/product/chiplet';
import type { Block } from '../../../../language/block';
import { fileScopeOf, lookUp } from '../../../../language/scope';
import { roundedAmount, valueText } from '../../../../language/value-text';
import type { Edit } from '../../../../syntax/text';
import { blockSchema } from '../../../die/block';
import type { Chip } from '../../../die/chip/chip';
import { packageSchema } from '../../../die/chip/power/schema';
import { blockLines, freeName, insertAfter, namesAfter } from '../../../fixes';
import { priceText } from '../words';
import type { Split } from './task';

/** What a chiplet keeps of its chip's own properties. The rest is about the whole die. */
const KEPT_KEYS = ['process', 'aspect_ratio', 'test_coverage'] as const;

/** What shrinks with a block that is divided. */
const DIVIDED_KEYS = ['static_power', 'dynamic_power', 'bandwidth', 'nre'] as const;

/** Whether all that the new blocks must name can be named from the chip's file. */
export function canWriteSplits({ block, cores }: Chip): boolean {
  const named = [
    block.get('process'),
    ...[...cores.values()].flatMap((own) => [own.get('type'), own.get('host') ?? []].flat()),
  ];
  const scope = fileScopeOf(block.session, block.file);
  return named.every((other) => lookUp(scope, other.name)[0] === other);
}

export function splitEdit(chip: Chip, { chiplets, design, test }: Split, carrier: string): Edit {
  const { block } = chip;
  const { text } = block.file.tree;
  const [dieName, productName] = namesAfter(block, [chiplets === 1 ? 'die' : 'chiplet', 'product']);
  const own = [
    ...KEPT_KEYS.flatMap((key) => writtenProperty(block, key)),
    ...(test.cost > 0 ? [`test_cost: ${priceText(test.cost)}`] : []),
    ...design.parts.flatMap((part) => linesOf(chip, part, chiplets)),
    ...block.children(packageSchema).map((cooling) => `package { ${propertiesOf(cooling, {}).join(', ')} }`),
  ];
  const dies = `dies compute { type: ${dieName}, count: ${chiplets} }`;
  return insertAfter(block, [
    ...blockLines(text, `chip ${dieName}`, own),
    '',
    ...blockLines(text, `product ${productName}`, [`carrier: ${carrier}`, dies]),
  ]);
}

/** `divisor` is the number of chiplets that share the part, if it is one that is divided. */
function linesOf(chip: Chip, part: Part, divisor: number): string[] {
  const text = chip.parts.get(part.id);
  if (!text) return part.kind === 'block' ? [addedBlock(chip, part)] : [];
  const counts =
    part.kind === 'cores'
      ? { spare_cores: part.spareCores, spare_lanes: part.spareLanes, shared_lanes: part.sharedLanes }
      : { spares: part.spares };
  const changed: Record<string, string | undefined> = {
    count: text.sets('count') ? String(part.count) : undefined,
    ...Object.fromEntries(Object.entries(counts).map(([key, count]) => [key, count > 0 ? String(count) : undefined])),
  };
  if (part.kind === 'block' && text.is(blockSchema) && part.area !== text.get('area')) {
    changed.area = `${part.area} mm2`;
    for (const key of DIVIDED_KEYS) changed[key] = writtenValue(text, key, divisor);
  }
  const header = `${text.schema.kind} ${text.name}`;
  const properties = propertiesOf(text, changed).join(', ');
  if (part.kind !== 'group') return [`${header} { ${properties} }`];
  return blockLines(chip.block.file.tree.text, header, [
    properties,
    ...part.parts.flatMap((own) => linesOf(chip, own, 1)),
  ]);
}

/** The interfaces, or a share of the network. */
function addedBlock({ parts }: Chip, { id, area, critical }: BlockPart): string {
  const name = freeName(id, [...parts.values()]);
  const share = critical < 1 ? `, critical: ${roundedAmount(100 * critical)} %` : '';
  const remark = id === INTERFACES ? `a guess: ${100 * INTERFACE_SHARE} % of the rest` : "its share of the noc's area";
  return `block ${name} { area: ${area} mm2${share} } // ${remark}`;
}

/** Those that are set, in the order of the schema. One that is `changed` to undefined is left out. */
function propertiesOf(block: Block, changed: Record<string, string | undefined>): string[] {
  return Object.keys(block.schema.properties).flatMap((key) => {
    if (!(key in changed)) return writtenProperty(block, key);
    return changed[key] === undefined ? [] : [`${key}: ${changed[key]}`];
  });
}

function writtenProperty(block: Block, key: string): string[] {
  const value = writtenValue(block, key);
  return value === undefined ? [] : [`${key}: ${value}`];
}

function writtenValue(block: Block, key: string, divisor = 1): string | undefined {
  const value = block.sets(key) ? block.member(key, block.place) : undefined;
  const divided = value?.type === 'number' ? { ...value, formula: Number(value.formula) / divisor } : value;
  return divided && valueText(divided, block.schema.properties[key].type.units ?? []);
}
