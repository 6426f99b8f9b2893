// What a design's power, heat and life cost an exploration, and how near they come to sampling and to finite volumes.
import { upTo } from '../../server/src/engine/math/numbers';
import { PowerModel } from '../../server/src/engine/die/power/power-model';
import { estimateMean } from '../../server/src/engine/math/probability/estimate';
import { ThermalGrid } from '../../server/src/engine/die/heat/grid';
import { heatOf } from '../../server/src/engine/die/heat/heat';
import { WorkMeter } from '../../server/src/engine/math/work';
import { block, core, defects, design, coreSet, largeCoreSet } from '../support/designs.mjs';
import { cellsOf, finiteVolumes, stack } from '../support/finite-volumes.mjs';
import { SPARED, sparedChip } from '../support/powered-chips.mjs';
import { checkSpec, report } from './report.mjs';

const DESIGNS = 500;
const DICE = 100_000;

const powered = (die, lane = 0.06) => ({
  die,
  sources: [{ source: { type: 'throughput' }, weight: 1 }],
  usages: [{}],
  draws: {
    coreSets: {
      'cores.0': {
        lane: { static: 0, dynamic: lane },
        skeleton: { static: 0.2, dynamic: 0.5 },
        hostSkeleton: { static: 0, dynamic: 0 },
      },
    },
    blocks: { 'block.0': { static: 2, dynamic: 0 } },
  },
  stack: stack(),
  rating: { life: 1e9, temperature: 345, scope: 'die' },
});

/** Like those of Mozafari (2018), table 6.1. No two have the same area. */
const thesisDesign = (index) =>
  design({
    defects: defects({ density: 0.0025, scope: 'block' }),
    coreSets: [
      coreSet({
        core: core({ lanes: 2 ** (index % 6) }),
        count: 2 + (index % 13),
        spareCores: index % 3,
        sharedLanes: (index % 7) % 3,
        mode: index % 5 < 2 ? 'cold' : 'hot',
        host: core({ skeletonArea: 0.9 }),
      }),
    ],
    blocks: [block({ area: 46 + index / 1000, critical: 0 })],
  });

const LARGE = design({
  defects: defects({ density: 0.0011, clustering: 10 }),
  coreSets: [largeCoreSet({ mode: 'hot' })],
  blocks: [block({ area: 25, count: 10, spares: 2 })],
});

function processorTime(call) {
  const start = process.cpuUsage();
  call();
  return process.cpuUsage(start).user / 1000;
}

export function run() {
  const designs = upTo(DESIGNS).map((index) => powered(thesisDesign(index)));
  const assessAll = (figure) => {
    const key = { power: 'figures', heat: 'hottest', life: 'life' }[figure];
    for (const one of designs)
      if (!new PowerModel(one, new WorkMeter())[key]) throw new Error(`A design has no ${figure}.`);
  };
  assessAll('life');
  for (const [figure, atMost] of Object.entries({ power: 2, heat: 5, life: 8 }))
    report(`a thesis-sized design: up to its ${figure}`, processorTime(() => assessAll(figure)) / DESIGNS, 'ms', {
      atMost,
    });
  const large = powered(LARGE, 0.02);
  report(
    '132 of 144 hot cores: up to its life',
    processorTime(() => new PowerModel(large, new WorkMeter()).life),
    'ms',
    { atMost: 1000 },
  );

  const coarseness = [large, ...designs.slice(0, 30)].map((one) => {
    const { operation, heat } = new PowerModel(one, new WorkMeter()).hottest;
    const rise = ({ hottest }) => hottest.temperatures.peak - one.stack.ambient;
    return Math.abs(rise(heat) / rise(heatOf(operation, one.stack, new WorkMeter(), 192)) - 1);
  });
  report('peak rise against a grid of 192 × 192, worst of 31 designs', 100 * Math.max(...coarseness), '%', {
    atMost: 5,
  });

  const cells = cellsOf(24);
  const errors = [1, 9, 28].flatMap((side) =>
    [() => 1, ({ x0, y0 }) => Number(x0 < 0.24 && y0 < 0.49)].map((powerOf) => {
      const slabs = stack();
      const powers = cells.map(powerOf);
      const { peak } = new ThermalGrid(slabs, side, 24, new WorkMeter()).solve(cells, powers);
      return Math.abs((peak - slabs.ambient) / Math.max(...finiteVolumes(slabs, side, 24, powers, 1.25).rises) - 1);
    }),
  );
  report('peak rise against finite volumes, worst of 6 dies', 100 * Math.max(...errors), '%', { atMost: 1 });

  for (const [name, spares] of Object.entries(SPARED)) {
    const { text, sample } = sparedChip(spares);
    const { gpu } = checkSpec(text).results;
    const dice = sample(DICE);
    const error = (value, of) => 100 * Math.abs(value / estimateMean(dice.map(of)).value - 1);
    const worse = Math.max(
      error(gpu.lifetime, ({ life }) => life),
      error(gpu.lifetimePerformance, ({ life, performance }) => life * performance),
    );
    report(`${name}: life and E[LCP] against dice`, worse, '%', { atMost: 1 });
  }
}
