// How dies fill the reticle's field, and what that does to a wafer's cost and yield. The costs follow CATCH (UCLA NanoCAD).
import { leastBy } from '../../math/numbers';
import { AREA_MARGIN, dieArea } from '../area';
import type { ChipDesign, ReticleField, Wafer } from '../design';
import type { DieSides } from './placement';

export interface Exposure {
  /** The share of the exposed area that dies take. */
  utilisation: number;
  /** The fields that one die spans. */
  fields: number;
  seams: number;
}

export function sidesOf({ aspectRatio = 1 }: Wafer, area: number): DieSides {
  const width = Math.sqrt(area * aspectRatio);
  return { width, height: aspectRatio === 1 ? width : area / width };
}

export function exposureOf(wafer: Wafer, field: ReticleField, area: number): Exposure {
  const { width, height } = sidesOf(wafer, area);
  const pitches = [width + wafer.scribe, height + wafer.scribe];
  // For the die as it is and turned, how many times it goes into the field along each side.
  const turns = [pitches, pitches.toReversed()].map(([across, down]) => [
    (AREA_MARGIN * field.width) / across,
    (AREA_MARGIN * field.area) / field.width / down,
  ]);
  const dies =
    wafer.aspectRatio === undefined
      ? Math.floor((AREA_MARGIN * field.area) / area)
      : Math.max(...turns.map(([across, down]) => Math.floor(across) * Math.floor(down)));
  if (dies > 0) return { utilisation: Math.min(1, (dies * area) / field.area), fields: 1, seams: 0 };
  const spans = turns.map((turn) => {
    const [columns, rows] = turn.map((times) => Math.ceil(1 / times));
    return { fields: columns * rows, seams: 2 * columns * rows - columns - rows };
  });
  const fields = Math.min(...spans.map((span) => span.fields));
  const fewest = spans.filter((span) => span.fields === fields);
  return { ...leastBy(fewest, ({ seams }) => seams), utilisation: area / (fields * field.area) };
}

/** The largest die that one exposure prints. */
export function largestDieIn({ aspectRatio, scribe, field }: Wafer): number {
  if (!field || aspectRatio === undefined) return field?.area ?? Infinity;
  const [short, long] = [field.width, field.area / field.width].sort((a, b) => a - b);
  const slenderness = Math.max(aspectRatio, 1 / aspectRatio);
  return slenderness * Math.max(0, Math.min(short - scribe, (long - scribe) / slenderness)) ** 2;
}

/** Whether the way that dies fill the field can make them cost more. It never makes them cost less. */
export const dependsOnField = ({ field }: Wafer): boolean =>
  field !== undefined && (field.lithoShare > 0 || field.stitchYield < 1);

/** The wafer with the cost and yield that it has for dies of this area. */
export function exposedWafer(wafer: Wafer, area: number): Wafer {
  const { field } = wafer;
  if (!field || !dependsOnField(wafer)) return wafer;
  const { utilisation, seams } = exposureOf(wafer, field, area);
  return {
    ...wafer,
    cost: wafer.cost * (1 - field.lithoShare + field.lithoShare / utilisation),
    yield: wafer.yield * field.stitchYield ** seams,
    field: undefined,
  };
}

export const exposedWaferOf = (design: ChipDesign): Wafer =>
  dependsOnField(design.wafer) ? exposedWafer(design.wafer, dieArea(design)) : design.wafer;
