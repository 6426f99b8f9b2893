// The words for the language's own things, shared by hovers, completion and the reference page.
import type { Section } from '../analyses/analysis';
import type { Block } from '../language/block';
import { showList, showNumber } from '../language/display';
import { ifValid } from '../language/invalid';
import type { Property } from '../language/schema';
import type { Let } from '../language/scope';
import { showValue } from '../language/values';

const LISTED_UNITS = 4;

export function describeProperty({ description, type, required, default: value }: Property<unknown>): string[] {
  const units =
    type.units && !type.label.includes('%') ? `, in ${showList(type.units.slice(0, LISTED_UNITS), 'or')}` : '';
  const presence = required ? 'Required.' : value === undefined ? 'Optional.' : `Default: ${value}.`;
  return [description, `Takes ${type.label}${units}. ${presence}`];
}

/** The value of a `let` in words. Undefined if it has an error, or depends on results. */
export function valueOfLet(binding: Let): string | undefined {
  const value = ifValid(() => binding.value({ file: binding.file, span: binding.node.name }));
  return value && showValue(value);
}

/** Every property with the value that it has here, written, inherited or by default. */
export function propertiesOf(block: Block): Section {
  const rows = Object.keys(block.schema.properties).flatMap((key) => {
    const value = ifValid(() => block.member(key, block.place));
    const shown = value && showValue(value);
    if (shown === undefined) return [];
    const isShare = block.schema.properties[key].type.units?.[0] === '%';
    const amount = value?.type === 'number' ? value.formula : undefined;
    return [[key, isShare && typeof amount === 'number' ? `${showNumber(100 * amount, 6)} %` : shown]];
  });
  return rows.length > 0 ? { table: { columns: ['Property', 'Value'], rows } } : {};
}
