import { layOut, repair } from './die-model.mjs';
import { randomSource } from './random.mjs';

/** Scatters defects on `count` dice, and returns what `repair` makes of each. */
export function sampleDice(design, count, seed = 1) {
  const { density, distribution, clustering, scope } = design.defects;
  const random = randomSource(seed);
  const localDensity = () => {
    if (distribution === 'poisson') return density;
    return (
      density *
      (distribution === 'murphy' ? random.uniform() + random.uniform() : random.gamma(clustering) / clustering)
    );
  };
  const layout = layOut(design);
  const { areas } = layout;
  const dead = new Uint8Array(areas.length);
  return Array.from({ length: count }, () => {
    // Defects fall as a Poisson process along the parts laid end to end.
    const shared = localDensity();
    let untilNext = random.exponential();
    for (let part = 0; part < areas.length; part++) {
      untilNext -= areas[part] * (scope === 'die' ? shared : localDensity());
      dead[part] = untilNext < 0 ? 1 : 0;
      if (untilNext < 0) untilNext = random.exponential();
    }
    return repair(layout, dead);
  });
}
