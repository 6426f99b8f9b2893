// The words for the language's own things, shared by hovers, completion and the reference page.
import type { Section } from '../analyses/analysis';
import type { Block } from '../language/block';
import { showList, showNumber } from '../language/display';
import { ifValid } from '../language/invalid';
import type { Property } from '../language/schema';
import type { Let } from '../language/scope';
import { showValue } from '../language/values';

export function describeProperty({ description, type, required, default: value }: Property<unknown>): string[] {
  const units = type.units && !type.label.includes('%') ? `, in ${showList(type.units.slice(0, 4), 'or')}` : '';
  const presence = required ? 'Required.' : value === undefined ? 'Optional.' : `Default: ${value}.`;
  return [description, `Takes ${type.label}${units}. ${presence}`];
}

/** Undefined if it has an error, or depends on results. */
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
    const percent =
      block.schema.properties[key].type.units?.[0] === '%' &&
      value?.type === 'number' &&
      typeof value.formula === 'number';
    return [[key, percent ? `${showNumber(100 * (value.formula as number), 6)} %` : shown]];
  });
  return rows.length > 0 ? { table: { columns: ['Property', 'Value'], rows } } : {};
}
