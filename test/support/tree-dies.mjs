// Random dies with groups, as text and as defects scattered on them. It shares no code with the engine.
import fc from 'fast-check';

const percent = (share) => `${100 * share} %`;
const whole = (min, max) => fc.integer({ min, max });

const anyBlock = fc.record({
  kind: fc.constant('block'),
  area: whole(1, 6),
  count: whole(1, 2),
  spares: whole(0, 1),
  critical: fc.constantFrom(1, 0.25),
  unitYield: fc.constantFrom(1, 0.97),
});

const coreCounts = {
  kind: fc.constant('cores'),
  count: whole(1, 3),
  spares: whole(0, 2),
  unitYield: fc.constantFrom(1, 0.95),
  hot: fc.boolean(),
};

const anyCores = fc.oneof(
  fc.record({ ...coreCounts, area: whole(1, 4), critical: fc.constantFrom(1, 0.5), lanes: whole(1, 4) }),
  fc.record({
    ...coreCounts,
    lanes: whole(2, 4),
    spareLanes: whole(0, 1),
    sharedLanes: whole(0, 2),
    sharedBy: whole(1, 3),
    repairArea: fc.constantFrom(0, 0.5),
  }),
);

const groupOf = (inner) =>
  fc.record({
    kind: fc.constant('group'),
    count: whole(1, 3),
    spares: whole(0, 2),
    parts: fc.tuple(inner, fc.array(anyBlock, { maxLength: 1 })).map(([first, rest]) => [first, ...rest]),
  });

/** A group `outer` whose first part is `inner`, with cores `sm` at its heart, and perhaps a block beside it. */
export const anyTree = fc
  .record({
    outer: groupOf(fc.oneof(anyCores, groupOf(anyCores))),
    blocks: fc.array(anyBlock, { maxLength: 1 }),
    densities: fc.uniqueArray(fc.constantFrom(0.004, 0.01, 0.03), { minLength: 1, maxLength: 2 }),
    clustering: fc.constantFrom(Infinity, 2),
    waferYield: fc.constantFrom(1, 0.9),
  })
  .map(({ outer, blocks, ...process }) => {
    let blockCount = 0;
    const named = (part, depth) => ({
      ...part,
      name: { cores: 'sm', group: ['outer', 'inner'][depth] }[part.kind] ?? `b${blockCount++}`,
      parts: part.parts?.map((own) => named(own, depth + 1)),
    });
    return { ...process, parts: [outer, ...blocks].map((part) => named(part, 0)) };
  });

export const partsOf = ({ parts = [] }) => parts.flatMap((part) => [part, ...partsOf(part)]);

export const coresOf = (die) => partsOf(die).find(({ kind }) => kind === 'cores');

/** The cores of a die, where each part has `units(part)` units. */
export const coresWith = (die, units) =>
  partsOf(die).reduce((product, part) => product * (part.kind === 'block' ? 1 : units(part)), 1);

const LANE_AREA = 0.5;
const SKELETON_AREA = 1;

/** The chip is `gpu`, with `more` added to it. Later densities weigh more. */
export function textOf(die, more = '') {
  const { area, critical, lanes } = coresOf(die);
  const size = area
    ? `area: ${area} mm2, critical: ${percent(critical)}`
    : `lane_area: ${LANE_AREA} mm2, skeleton_area: ${SKELETON_AREA} mm2`;
  const model = die.clustering === Infinity ? 'yield_model: poisson' : `clustering: ${die.clustering}`;
  const weights = die.densities.length > 1 ? `density_weights: [${die.densities.map((_, at) => at + 1)}]` : '';
  return `process fab {
  wafer_cost: 5000 USD, wafer_yield: ${percent(die.waferYield)}, ${model}
  defect_density: [${die.densities.map((density) => `${density} /mm2`)}]
  ${weights}
}
core unit { lanes: ${lanes}, ${size} }
chip gpu {
  process: fab
  ${die.parts.map(partText).join('\n  ')}
  ${more}
}
`;
}

function partText(part) {
  const { kind, name, count, spares, unitYield, sparing = '[]' } = part;
  const head = `${kind} ${name} { count: ${count}`;
  if (kind === 'group') return `${head}, spares: ${spares}, ${part.parts.map(partText).join(', ')} }`;
  const common = `${head}, unit_yield: ${percent(unitYield)}`;
  if (kind === 'block')
    return `${common}, spares: ${spares}, area: ${part.area} mm2, critical: ${percent(part.critical)} }`;
  const lanes = part.area
    ? ''
    : `, spare_lanes: ${part.spareLanes}, shared_lanes: ${part.sharedLanes}, shared_by: ${part.sharedBy}, repair_area: ${part.repairArea} mm2`;
  return `${common}, spare_cores: ${spares}, type: unit, sparing: ${sparing}, mode: ${part.hot ? 'hot' : 'cold'}${lanes} }`;
}

/** One die. Undefined if it does not work; else by name the working units, and as `outer.NAME` those in each `outer`. */
export function sampleTree(die, random) {
  const weights = die.densities.flatMap((density, at) => Array(at + 1).fill(density));
  const factor = die.clustering === Infinity ? 1 : random.gamma(die.clustering) / die.clustering;
  const density = weights[Math.floor(random.uniform() * weights.length)] * factor;
  const survives = (area, unitYield = 1) => random.uniform() < unitYield * Math.exp(-density * area);
  const good = (count, area, unitYield) => Array.from({ length: count }).filter(() => survives(area, unitYield)).length;

  function workingCores(cores, built) {
    const { lanes, spareLanes, sharedLanes, sharedBy, repairArea, unitYield } = cores;
    const skeleton = SKELETON_AREA + (spareLanes + sharedLanes > 0 ? repairArea : 0);
    let working = 0;
    for (let left = built; left > 0; left -= sharedBy) {
      const alive = good(Math.min(left, sharedBy), skeleton, unitYield);
      const needs = Array.from({ length: alive }, () => Math.max(0, lanes - good(lanes + spareLanes, LANE_AREA)));
      let shared = good(sharedLanes, LANE_AREA);
      for (const need of needs.sort((a, b) => a - b)) {
        shared -= need;
        if (shared >= 0) working++;
      }
    }
    return working;
  }

  function unitOf(parts) {
    const counts = {};
    for (const part of parts) {
      const built = part.count + part.spares;
      if (part.kind === 'group') {
        const units = Array.from({ length: built }, () => unitOf(part.parts)).filter(Boolean);
        counts[part.name] = units.length;
        for (const { name } of partsOf(part)) {
          counts[`${part.name}.${name}`] = units.map((unit) => unit[name]);
          counts[name] = units.reduce((all, unit) => all + unit[name], 0);
        }
      } else {
        counts[part.name] = part.area
          ? good(built, part.area * part.critical, part.unitYield)
          : workingCores(part, built);
      }
      if (counts[part.name] < part.count) return undefined;
    }
    return counts;
  }
  return random.uniform() < die.waferYield ? unitOf(die.parts) : undefined;
}
