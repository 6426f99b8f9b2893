// Dice that are made, and then wear out one part at a time. It shares no code with the engine.
import { layOut, repair } from './die-model.mjs';
import { randomSource } from './random.mjs';

const BOLTZMANN = 8.617e-5;

/** The mean lives in years under electromigration, dielectric breakdown and thermal cycling: 30 each at 345 K. */
export function meanLives(temperature) {
  const lives = (kelvin) => [
    Math.exp(0.9 / (BOLTZMANN * kelvin)),
    Math.exp((0.759 - 66.8 / kelvin - 8.37e-4 * kelvin) / (BOLTZMANN * kelvin)),
    (kelvin - 300) ** -2.35,
  ];
  return lives(temperature).map((life, mechanism) => (30 * life) / lives(345)[mechanism]);
}

/**
 * The class and the life in years of `count` working dice, each at the even temperature that `temperatureOf` gives its
 * class. Every `critical` must be 1. `shareOf` gives the share of the rated wear that falls on a part of some area.
 */
export function sampleLives(design, temperatureOf, shareOf, count) {
  const { density, clustering, scope } = design.defects;
  const random = randomSource(1);
  const layout = layOut(design);
  const localDensity = () => (density * random.gamma(clustering)) / clustering;
  const dice = [];
  while (dice.length < count) {
    const shared = localDensity();
    const dead = layout.areas.map((area) => random.exponential() < area * (scope === 'die' ? shared : localDensity()));
    const dieClass = repair(layout, dead)?.dieClass;
    if (!dieClass) continue;
    // A Weibull life of shape 2 has the mean Γ(1.5) times its scale.
    const scales = meanLives(temperatureOf(dieClass)).map((life) => life / 0.886227);
    const ends = layout.areas.map((area, part) => ({
      part,
      age: Math.min(...scales.map((scale) => scale * Math.sqrt(random.exponential() / shareOf(area)))),
    }));
    const last = ends
      .sort((a, b) => a.age - b.age)
      .find(({ part }) => {
        dead[part] = true;
        return !repair(layout, dead);
      });
    dice.push({ dieClass, life: last.age });
  }
  return dice;
}
