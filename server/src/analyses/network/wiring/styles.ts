import type { WireStyle } from '../../../engine/network/wiring/problem';
import { showList } from '../../../language/display';
import { entryOf } from '../../../language/schema';
import { quote } from '../../../syntax/text';
import { NANOSECOND } from '../../results';
import { BUILT_IN_STYLES } from './built-in-styles';
import { boardOf, styleSchema, type WiringBlock } from './properties';

/** The engine's units, in those of the language. */
export const GIGABIT = 1.25e8;
export const PICOJOULE_A_BIT = 8e-12;
export const MICROMETRE = 1e-3;
export const MILLIWATT = 1e-3;

/** Those that may be used, by name. */
export function stylesOf(block: WiringBlock): Map<string, WireStyle> {
  const board = boardOf(block);
  if (board) {
    const pitch = board.get('pitch') / MICROMETRE;
    const rate = board.get('bandwidth') / GIGABIT;
    return new Map([
      [
        'trace',
        {
          energy: 0,
          delay: board.get('delay') / board.get('length') / NANOSECOND,
          setupEnergy: 0,
          setupDelay: 0,
          pitch,
          rate,
        },
      ],
    ]);
  }
  const styles = new Map(Object.entries(BUILT_IN_STYLES));
  for (const style of block.children(styleSchema)) {
    const base = entryOf(BUILT_IN_STYLES, style.name);
    const missing = base ? [] : (['energy', 'delay', 'pitch'] as const).filter((key) => !style.sets(key));
    if (missing.length > 0) {
      const others = showList(Object.keys(BUILT_IN_STYLES), 'or');
      block.refuse(
        style.place.span,
        'missing-property',
        `${quote(style.name)} is not ${others}, so it needs ${showList(missing.map(quote))}.`,
      );
    }
    const read = (value: number | undefined, unit: number, usual = 0) => (value === undefined ? usual : value / unit);
    const length = style.get('length');
    styles.set(style.name, {
      energy: read(style.get('energy'), PICOJOULE_A_BIT * length, base?.energy),
      delay: read(style.get('delay'), NANOSECOND * length, base?.delay),
      pitch: read(style.get('pitch'), MICROMETRE, base?.pitch),
      setupEnergy: read(style.get('setup_energy'), PICOJOULE_A_BIT, base?.setupEnergy),
      setupDelay: read(style.get('setup_delay'), NANOSECOND, base?.setupDelay),
      rate: style.get('bandwidth') / GIGABIT,
    });
  }
  const unknown = (name: string) =>
    block.refuse(
      'styles',
      'unknown-name',
      `There is no style ${quote(name)}. There are ${showList([...styles.keys()])}.`,
    );
  const chosen = block.get('styles');
  return chosen ? new Map(chosen.map((name) => [name, styles.get(name) ?? unknown(name)])) : styles;
}
