// What a tenant's properties take.
import { sum, upTo } from '../../../engine/math/numbers';
import type { GridCell } from '../../../engine/runtime/isolation/shapes';
import { BANDWIDTH, PLAIN, sameDimension } from '../../../language/dimension';
import { showNumber } from '../../../language/display';
import { fraction, listOf, quantity, wholeNumber } from '../../../language/property-types';
import type { Reading } from '../../../language/reading';
import type { PropertyType } from '../../../language/schema';
import { quote } from '../../../syntax/text';
import { CORE_LIMIT } from '../platform/schema';

/** A share of the usual link, or bytes a second. */
export interface TenantRate {
  amount: number;
  isShare: boolean;
}

const RATE = 'a share of a link, or a bandwidth';

const rate: PropertyType<TenantRate> = {
  label: RATE,
  example: '10 %',
  units: ['%', 'GB/s', 'MB/s'],
  read(reading) {
    const isShare = reading.value.type !== 'number' || sameDimension(reading.value.dimension, PLAIN);
    if (reading.value.type !== 'number') reading.wrongType(RATE);
    return { amount: (isShare ? fraction() : quantity(BANDWIDTH)).read(reading), isShare };
  },
};

export const samples = listOf(rate);

export const rotation: PropertyType<number> = {
  label: '0, 90, 180 or 270',
  example: '90',
  read(reading) {
    const angle = reading.constant(reading.number(PLAIN));
    if ([0, 90, 180, 270].includes(angle)) return angle + 0;
    return reading.fail('out-of-range', `${reading.subject} takes ${this.label}, not ${quote(reading.written)}.`);
  },
};

const lengths = listOf(wholeNumber(1, CORE_LIMIT));

function checkCount(reading: Reading, cores: number): void {
  if (cores === 0) reading.fail('out-of-range', 'A tenant needs at least one core.');
  if (cores > CORE_LIMIT) reading.fail('limit-exceeded', `A tenant may have at most ${showNumber(CORE_LIMIT)} cores.`);
}

/** Rows from the left edge, or columns from the top. Cells come in row order. */
export function lines(of: 'rows' | 'columns'): PropertyType<GridCell[]> {
  return {
    ...lengths,
    example: '[4, 4, 2, 2]',
    read(reading) {
      const given = lengths.read(reading);
      checkCount(reading, sum(given));
      const cells = given.flatMap((length, line) =>
        upTo(length).map((along): GridCell => (of === 'rows' ? [along, line] : [line, along])),
      );
      return cells.sort((a, b) => a[1] - b[1] || a[0] - b[0]);
    },
  };
}

const PICTURE = 'rows of text, with # for a core and . for none';

const pictureRow: PropertyType<string> = {
  label: PICTURE,
  read(reading) {
    const text = reading.value.type === 'string' ? reading.value.text : reading.wrongType(PICTURE);
    const [other] = /[^#xX. ]/u.exec(text) ?? [];
    return other ? reading.fail('out-of-range', `A shape has # for a core and . for none, not ${quote(other)}.`) : text;
  },
};

export const picture: PropertyType<GridCell[]> = {
  label: PICTURE,
  example: '["###", "#.#"]',
  read(reading) {
    const rows = listOf(pictureRow).read(reading);
    const cells = rows.flatMap((row, y) => [...row.matchAll(/[#x]/gi)].map(({ index }): GridCell => [index, y]));
    checkCount(reading, cells.length);
    const [left, top] = [0, 1].map((axis) => Math.min(...cells.map((cell) => cell[axis])));
    return cells.map(([x, y]) => [x - left, y - top]);
  },
};
