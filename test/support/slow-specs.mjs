/** A chip whose search for spares leaves the keystroke. At 20 /cm² it takes seconds, as does its hover. */
export const slowChip = (density = 2, count = 60, name = 'c') =>
  `process ${name}_fab extends n7 { defect_density: ${density} /cm2 }
chip ${name} { process: ${name}_fab, cores main { type: thesis_sm, count: ${count}, shared_by: all } }\n`;

/** Enough searches to keep every worker busy for a long while. */
export const manySearches = (count) =>
  Array.from({ length: count }, (_, index) => slowChip(20 + index / 1000, 60, `c${index}`)).join('');
