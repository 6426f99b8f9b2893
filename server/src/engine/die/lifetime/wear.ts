// How fast silicon wears at a temperature. The forms and constants are those of RAMP (Srinivasan et al. 2004).

export const MECHANISMS = ['electromigration', 'dielectric breakdown', 'thermal cycling'] as const;

/** Each mechanism alone gives a mean life of `life` seconds at `temperature` K. */
export interface Rating {
  life: number;
  temperature: number;
  /** What has that life: the die without its spares, each part, or this many mm². */
  scope: 'die' | 'part' | number;
}

/** In eV/K. */
const BOLTZMANN = 8.617333262e-5;

/** What a die cools to when it is switched off. */
const ROOM_TEMPERATURE = 300;

/** For each of `MECHANISMS`, the logarithm of its mean life, but for a constant. */
function logLives(temperature: number): number[] {
  const thermal = BOLTZMANN * temperature;
  return [
    // Black (1969), at a fixed current density.
    0.9 / thermal,
    // Wu et al. (2002), at 1 V.
    (0.759 - 66.8 / temperature - 8.37e-4 * temperature) / thermal,
    // Coffin and Manson.
    -2.35 * Math.log(Math.abs(temperature - ROOM_TEMPERATURE)),
  ];
}

/**
 * For each of `MECHANISMS`, the rate r at which it is survived for t seconds with chance exp(−r·t²). That is a Weibull
 * life of shape 2, whose mean is √(π / 4r). The rates of mechanisms and of parts in series add up.
 */
export function wearRates(rating: Rating, temperature: number): number[] {
  const rated = logLives(rating.temperature);
  return logLives(temperature).map(
    (own, mechanism) => (Math.PI / 4 / rating.life ** 2) * Math.exp(2 * (rated[mechanism] - own)),
  );
}
