// Exact yield against the 100,000 sampled dice of Mozafari (2018, section 3.1.5).
import { WorkMeter } from '../../server/src/engine/math/work';
import { dieYield } from '../../server/src/engine/die/yield/die-yield';
import { block, defects, design, coreSet, largeCoreSet } from '../support/designs.mjs';
import { sampleDice } from '../support/sampler.mjs';
import { report, timed } from './report.mjs';

const DICE = 100_000;

const CHIPS = {
  'six cores, all three kinds of spare': design({
    coreSets: [coreSet({ spareCores: 1, spareLanes: 1, sharedLanes: 1 })],
  }),
  '132 of 144 cores, shared lanes': design({
    defects: defects({ density: 0.01, clustering: 10 }),
    coreSets: [largeCoreSet()],
    blocks: [block({ area: 9, count: 10, spares: 2 })],
  }),
};

export function run() {
  for (const [name, chip] of Object.entries(CHIPS)) {
    const exact = timed(() => dieYield(chip, new WorkMeter()), 200);
    report(`${name}: exact yield`, exact, 'ms');
    report(`${name}: speed over ${DICE} dice`, timed(() => sampleDice(chip, DICE)) / exact, '×', { atLeast: 100 });
  }
}
