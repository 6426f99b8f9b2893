import { describe, expect, test } from 'vitest';
import { Lenses } from '../../../server/src/editor/lenses';
import { check, expectError, resultsOf } from '../../support/specs';

const lensOf = (body, files) => new Lenses().update(check(`app a { ${body} }`, files).snapshot)[0].text;

const MAPPED = '\nnoc n { topology: mesh(2, 1) }\nmapping m { app: a, noc: n }';

test('a flow with a size has that size over the period as its bandwidth, and the lens names the period', () => {
  expect(resultsOf(`app a { x -> y: 512 B, period: 2 us }${MAPPED}`).m.cost).toBeCloseTo(256, 9);
  expect(resultsOf(`app a { x <-> y: 4, unit: 2 B }${MAPPED}`).m.cost).toBeCloseTo(16, 9);
  expect(lensOf('x -> y: 512 B')).toBe('2 tasks · 1 flow · 512 MB/s in all at the default period of 1 µs');
  expect(lensOf('task x { time: 80 ns }, default_time: 1 ns, x -> y: 5 MB/s')).toBe(
    '2 tasks · 1 flow · 5 MB/s in all · 81 ns of work',
  );
});

test('a table may give sizes', () =>
  expect(lensOf('flows: "f.csv", period: 1 ms', { 'f.csv': 'from,to,size (bytes)\nx,y,500\ny,z,1.5 kB' })).toContain(
    '2 MB/s in all at a period of 1 ms',
  ));

test.each([
  ['x -> y: «3 ns»', 'wrong-unit', 'a bandwidth (MB/s or GB/s) or a size'],
  ['x -> y: 1 B, period: «0 ns»', 'out-of-range', 'above 0'],
  ['task x { time: «80» }', 'missing-unit', 'a time'],
  ['x -> y: 1 B, time_unit: «1 ns»', 'unknown-property', 'needs a TGFF file'],
])('%s is refused', (body, code, message) => void expectError(`app a { ${body} }`, code, message));

describe('TGFF', () => {
  const TGFF = `@HYPERPERIOD 50
@COMMUN_QUANT 0 {
# type quantity
  0 100
}
@TASK_GRAPH 0 {
  PERIOD 50
  TASK x TYPE 1
  TASK y TYPE 0
  ARC a FROM x TO y TYPE 0
}
@COMMUN 0 {
# type exec_time
  0 999
  1 999
}
@CORE 0 {
# price
  1
#------
# type version valid task_time cost
  0 0 0 1 5
  1 0 1 2 6
}
@CORE 1 {
# price area
  0 1
#------
# type version valid task_time
# Type of filter
  0 0 0 99
  0 1 1 10
  1 0 1 2e1
}
`;
  const spec = (more) => `flows: "g.tgff", unit: 1 B, ${more}`;
  const files = { 'g.tgff': TGFF };

  test.each([
    ['time_unit: 1 ns', '2 GB/s in all at a period of 50 ns · 30 ns of work on CORE 1'],
    ['time_unit: 1 ns, period: 1 us, task y { time: 1 ns }', '100 MB/s in all at a period of 1 µs · 21 ns of work'],
    ['time_unit: 1 us, time_table: "@core 0", default_time: 7 us', '9 µs of work on CORE 0'],
    ['time_unit: 1 us, time_column: "Cost"', '6 µs of work on CORE 0'],
    ['period: 1 s', '100 B/s in all at a period of 1 s'],
  ])('with %s', (more, lens) => expect(lensOf(spec(more), files)).toContain(lens));

  test('as Windows saves it, it reads the same', () => {
    const saved = Buffer.from(`\ufeff${TGFF.replaceAll('\n', '\r\n').replaceAll(' {', '{')}`, 'utf16le');
    expect(lensOf(spec('time_unit: 1 ns'), { 'g.tgff': saved })).toBe(lensOf(spec('time_unit: 1 ns'), files));
  });

  test.each([
    ['time_table: «"CORE 0"»', 'missing-unit', "need a 'time_unit'"],
    ['time_unit: 1 ns, time_table: «"COMMUN 0"»', 'unknown-name', "It has 'CORE 0' and 'CORE 1'"],
    ['time_unit: 1 ns, time_column: «"speed"»', 'unknown-name', "no column 'speed'"],
  ])('%s is refused', (more, code, message) => void expectError(`app a { ${spec(more)} }`, code, message, files));

  test.each([
    ['2e1', '0,5', "line 33: the time must be a number from 0 to 1e30, not '0,5'"],
    ['0 1 1 10', 'O 1 1 10', 'line 32: the type must be a number'],
    ['0 1 1 10', '0 1 10', 'line 32: the row needs 4 cells'],
  ])('%s written as %s is refused with its line', (right, wrong, message) => {
    const broken = { 'g.tgff': TGFF.replace(right, wrong) };
    expectError('app a { flows: «"g.tgff"», unit: 1 B, time_unit: 1 ns }', 'unreadable-file', message, broken);
  });

  test('without a period, an arc has a size but no bandwidth', () => {
    const aperiodic = { 'g.tgff': TGFF.replace('  PERIOD 50', '') };
    expect(lensOf(spec('time_unit: 1 ns'), aperiodic)).toContain('at the default period');
    expectError('app a { flows: «"g.tgff"», unit: 1 MB/s }', 'missing-property', 'no PERIOD', aperiodic);
  });
});
