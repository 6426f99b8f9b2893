// Chips whose power and temperature have a closed form, as text and as the samplers' data.
import { block, core, defects, design, coreSet } from './designs.mjs';
import { sampleLives } from './wear-sampler.mjs';

/** It conducts so well that the whole die is at 320 K, and 1 K more for each W. */
const EVEN_PACKAGE = `package {
    ambient: 320 K, max_temperature: 1000 K, sink_resistance: 1 K/W
    die_conductivity: 1e5 W/mK, interface_conductivity: 1e5 W/mK, spreader_conductivity: 1e5 W/mK, sink_conductivity: 1e5 W/mK
    die_thickness: 2 mm, spreader_thickness: 10 mm, spreader_side: 20 mm, sink_side: 20 mm
  }`;

export const SPARED = {
  'a cold spare core': { count: 3, spareCores: 1 },
  'a hot spare core': { count: 2, spareCores: 1, mode: 'hot' },
  'cold spare lanes that slow a core': { count: 3, spareLanes: 1, repairSlowdown: 0.2 },
  'hot spare lanes': { count: 2, spareLanes: 1, hosted: true, mode: 'hot' },
  'hot spares of every kind': { count: 3, spareCores: 2, spareLanes: 1, sharedLanes: 2, hosted: true, mode: 'hot' },
  'a pool, with defects that cluster': { count: 4, spareCores: 1, sharedLanes: 3, sharedBy: 5, scope: 'die' },
  'hot cores, with defects that cluster': { count: 3, spareCores: 3, mode: 'hot', scope: 'die' },
};

/** Lanes draw 0.5 W, skeletons 2 W, hosts 0.5 W and the two running units of the block 1 W each. */
export function sparedChip({ hosted, scope = 'block', ratedFor = 'die', ...more }) {
  const sm = core({ lanes: 4, laneArea: 1, skeletonArea: 1 });
  const own = coreSet({ core: sm, host: hosted ? core({ skeletonArea: 0.5 }) : undefined, ...more });
  const text = `process p { wafer_cost: 3000 USD, defect_density: 0.03 /mm2, clustering_scope: ${scope}, rated_for: ${ratedFor} }
core sm { lanes: 4, lane_area: 1 mm2, skeleton_area: 1 mm2, lane_static_power: 0.5 W, skeleton_static_power: 2 W }
core helper extends sm { skeleton_area: 0.5 mm2, skeleton_static_power: 0.5 W }
chip gpu {
  process: p
  cores main {
    type: sm, count: ${own.count}, spare_cores: ${own.spareCores}, spare_lanes: ${own.spareLanes}, sparing: []
    shared_lanes: ${own.sharedLanes}, shared_by: ${own.sharedBy}, host: ${hosted ? 'helper' : 'none'}
    mode: ${own.mode}, repair_slowdown: ${own.repairSlowdown}
  }
  block cache { area: 1 mm2, count: 2, spares: 1, static_power: 1 W }
  ${EVEN_PACKAGE}
}`;
  const data = design({
    defects: defects({ density: 0.03, scope }),
    coreSets: [own],
    blocks: [block({ area: 1, count: 2, spares: 1 })],
  });
  const powerOf = ([cores, , helpers, lanes]) => 2 + 4 * cores + 0.5 * helpers + 0.5 * lanes;
  const performanceOf = ([cores, repaired, , lanes]) => (4 * (cores - repaired * own.repairSlowdown) + lanes) * 1e9;
  const shareOf = (area) => (ratedFor === 'part' ? 1 : area / (5 * own.count + 2));
  const sample = (count) =>
    sampleLives(data, (dieClass) => 320 + powerOf(dieClass), shareOf, count).map(({ dieClass, life }) => ({
      life,
      power: powerOf(dieClass),
      performance: performanceOf(dieClass),
    }));
  return { text, sample };
}
