import fc from 'fast-check';
import { block, core, defects, design, coreSet } from './designs.mjs';
import { layOut, repair } from './die-model.mjs';

/** Every set of dead parts on which the die works, with its exact chance. No integration is involved. */
export function everyWorkingDie(chip) {
  const { density, distribution, clustering, scope } = chip.defects;
  const clean = (area) => {
    const x = density * area;
    if (distribution === 'poisson' || x === 0) return Math.exp(-x);
    return distribution === 'murphy' ? (Math.expm1(-x) / x) ** 2 : (1 + x / clustering) ** -clustering;
  };
  const layout = layOut(chip);
  const { areas } = layout;
  const deadIn = (set) => areas.map((_, part) => (set >> part) & 1);
  // First the chance that all parts outside a set are good; then, by inclusion and exclusion, that just those are.
  const chances = Float64Array.from({ length: 2 ** areas.length }, (_, set) => {
    const good = areas.filter((_, part) => !((set >> part) & 1));
    return scope === 'die' ? clean(good.reduce((a, b) => a + b, 0)) : good.reduce((all, area) => all * clean(area), 1);
  });
  for (let bit = 1; bit < chances.length; bit *= 2) {
    for (let set = 0; set < chances.length; set++) if (set & bit) chances[set] -= chances[set ^ bit];
  }
  return [...chances].map((chance, set) => ({ chance, ...repair(layout, deadIn(set)) })).filter(({ units }) => units);
}

const int = (min, max) => fc.integer({ min, max });

export const anyDefects = (...densities) =>
  fc
    .record({
      density: fc.constantFrom(...densities),
      distribution: fc.constantFrom('negative_binomial', 'negative_binomial', 'poisson', 'murphy'),
      clustering: fc.constantFrom(0.3, 1, 2.5, 10),
      scope: fc.constantFrom('die', 'block'),
    })
    .map(defects);

export const anyCoreSet = ({ lanes, count, spares }) =>
  fc
    .record({
      core: fc
        .record({ lanes: int(1, lanes), laneArea: fc.constantFrom(0.3, 1), skeletonArea: fc.constantFrom(0, 0.7) })
        .map(core),
      count: int(1, count),
      spareCores: int(0, spares),
      spareLanes: int(0, spares),
      sharedLanes: int(0, spares + 1),
      sharedBy: fc.constantFrom(1, 2, 3, Infinity),
      host: fc.constantFrom(undefined, core({ skeletonArea: 0.5 })),
      hostFailure: fc.constantFrom('tolerated', 'fatal'),
      mode: fc.constantFrom('cold', 'hot'),
      repairSlowdown: fc.constantFrom(0, 0.05),
    })
    .map(coreSet);

/** Dies of so few parts that every state of them can be listed. */
export const tinyDesigns = fc
  .record({
    defects: anyDefects(0.1, 0.6),
    coreSets: fc.array(anyCoreSet({ lanes: 3, count: 3, spares: 2 }), { minLength: 1, maxLength: 2 }),
    blocks: fc.array(
      fc
        .record({ area: fc.constant(1), count: int(1, 2), spares: int(0, 1), critical: fc.constantFrom(0.5, 1) })
        .map(block),
      { maxLength: 1 },
    ),
  })
  .map(design)
  .filter((chip) => layOut(chip).areas.length <= 15);
