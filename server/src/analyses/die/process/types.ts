// The quantities of a process whose size is easily mistaken.
import { LENGTH, MONEY, PER_AREA } from '../../../language/dimension';
import { showNumber, showQuantity } from '../../../language/display';
import { quantity } from '../../../language/property-types';
import type { Reading } from '../../../language/reading';
import type { PropertyType } from '../../../language/schema';
import { usualSpelling, waferDiametersOf } from '../../../language/spellings';
import { quote, replace } from '../../../syntax/text';

/** Adds a check of how a valid value is written. */
function checked(type: PropertyType<number>, check: (reading: Reading, value: number) => void): PropertyType<number> {
  return {
    ...type,
    read(reading) {
      const value = type.read(reading);
      check(reading, value);
      return value;
    },
  };
}

export const waferCost = checked(quantity(MONEY, { positive: true, example: '3000 USD' }), (reading, value) => {
  if (!/^\$?[1-9]\d?\.\d{3}(?:\s*USD)?$/.test(reading.written)) return;
  const message = `This is ${showNumber(value, 12)} dollars a wafer, since '.' is the decimal point. Group thousands with '_'.`;
  reading.warn('unusual-value', message);
});

/**
 * In defects per mm². Processes in production have some 0.05 to 0.5 per cm², and studies of young ones go up to 3.
 * From here on, a number per mm² is therefore far likelier to be one per cm².
 */
const UNUSUAL_DENSITY = 0.05;

/** Its warning has no fix, which would have to change the value's size. */
export const defectDensity = checked(quantity(PER_AREA, { to: 100, example: '0.1 /cm2' }), (reading, value) => {
  const unit = value >= UNUSUAL_DENSITY ? reading.literal()?.numeral.unit : undefined;
  if (!unit || !/^\/mm(?:2|²|\^2)$/.test(usualSpelling(unit))) return;
  const meant = `${showNumber(value, 12)} /cm²`;
  const message = `This is ${showQuantity(value, PER_AREA)}, far above any process in production. Densities are usually quoted per cm²: did you mean ${meant}?`;
  reading.warn('unusual-value', message);
});

export const waferDiameter = checked(quantity(LENGTH, { positive: true, to: 1000 }), (reading) => {
  const literal = reading.literal();
  if (!literal?.numeral.unit || usualSpelling(literal.numeral.unit) !== 'in') return;
  const inches = literal.numeral.value;
  const texts = waferDiametersOf(inches);
  if (!texts) return;
  const fixes = texts.map((text) => ({ title: `Change to ${quote(text)}`, edits: [replace(literal, text)] }));
  const message = `A “${inches} inch” wafer is ${texts[0]} across, but ${inches} inches are ${texts[1]}. Say which is meant.`;
  reading.fail('wrong-unit', message, fixes);
});
