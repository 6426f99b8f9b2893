// Two quantities of a process whose unit is easily mistaken.
import { LENGTH, PER_AREA } from '../../language/dimension';
import { showNumber, showQuantity } from '../../language/display';
import { quantity } from '../../language/property-types';
import type { PropertyType } from '../../language/schema';
import { usualSpelling } from '../../language/spellings';
import { quote, replace } from '../../syntax/text';

/**
 * In defects per mm². Processes in production have some 0.05 to 0.5 per cm², and studies of young ones go up to 3.
 * From here on, a number per mm² is therefore far likelier to be one per cm².
 */
const UNUSUAL_DENSITY = 0.05;

const density = quantity(PER_AREA, { to: 100, example: '0.1 /cm2' });

export const defectDensity: PropertyType<number> = {
  ...density,
  read(reading) {
    const value = density.read(reading);
    const literal = value >= UNUSUAL_DENSITY ? reading.literal() : undefined;
    const { unit = '', value: amount = 0 } = literal?.numeral ?? {};
    if (!literal || !/^\/mm(?:2|²|\^2)$/.test(usualSpelling(unit))) return value;
    const meant = `${showNumber(amount, 12)} /cm²`;
    const message = `This is ${showQuantity(value, PER_AREA)}, far above any process in production. Densities are usually quoted per cm²: did you mean ${meant}?`;
    const edit = replace({ start: literal.end - unit.length, end: literal.end }, '/cm2');
    const fix = { title: `Change to ${meant}, a hundredth of it`, edits: [edit] };
    reading.session.warn(reading.place, 'unusual-value', message, [fix]);
    return value;
  },
};

/** The diameters in mm of the wafers that are called by so many inches. */
const NOMINAL_DIAMETERS: Record<number, number | undefined> = { 4: 100, 5: 125, 6: 150, 8: 200, 12: 300, 18: 450 };

const diameter = quantity(LENGTH, { positive: true, to: 1000 });

export const waferDiameter: PropertyType<number> = {
  ...diameter,
  read(reading) {
    const value = diameter.read(reading);
    const literal = reading.literal();
    const nominal =
      literal?.numeral.unit && usualSpelling(literal.numeral.unit) === 'in' && NOMINAL_DIAMETERS[literal.numeral.value];
    if (!nominal) return value;
    const inches = literal.numeral.value;
    const texts = [nominal, value].map((length) => `${showNumber(length, 6)} mm`);
    const fixes = texts.map((text) => ({ title: `Change to ${quote(text)}`, edits: [replace(literal, text)] }));
    return reading.fail(
      'wrong-unit',
      `A “${inches} inch” wafer is ${texts[0]} across, but ${inches} inches are ${texts[1]}. Say which is meant.`,
      fixes,
    );
  },
};
