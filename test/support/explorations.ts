/** A chip with the `let`s n, s and m, and an exploration of it. */
export const exploration = (vary = 'n: 2..8, s: 0..2, m: [cold, hot]', rest = '', chip = '') => `let n = 4
let s = 0
let m = cold
chip c {
  process: thesis65
  cores main { type: thesis_sm, count: n, spare_cores: s, mode: m, sparing: [] }${chip && `\n  ${chip}`}
}
explore e {
  chip: c
  vary { ${vary} }
  minimize: cost
  maximize: expected_performance${rest && `\n  ${rest}`}
}
`;
