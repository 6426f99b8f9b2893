import type { WireStyle } from '../../../engine/network/wiring/problem';

const onTile = (energy: number, delay: number, pitch: number, setupEnergy = 0, setupDelay = 0): WireStyle => ({
  energy: energy / 2,
  delay: delay / 2,
  pitch,
  setupEnergy,
  setupDelay,
  rate: 1,
});

/**
 * Zhu's (2008) Table III.5, for 2 mm at 180 nm. It gives no least pitch: 1.46 µm makes 3000 µm about the least budget
 * for its 8 × 8 network, as it says.
 */
export const BUILT_IN_STYLES: Record<string, WireStyle> = {
  rc_1x: onTile(2.68, 0.127, 1.46),
  rc_2x: onTile(2.15, 0.112, 2.92),
  rc_4x: onTile(1.99, 0.1, 5.84),
  t_line: onTile(0.15, 0.02, 16, 4.4, 0.05),
};
