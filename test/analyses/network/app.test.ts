import { describe, expect, test } from 'vitest';
import { hoverAt } from '../../../server/src/editor/hover';
import { Lenses } from '../../../server/src/editor/lenses';
import { workbook } from '../../support/workbooks';
import { applyEdits } from '../../../server/src/syntax/text';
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

describe('how a file was read', () => {
  const reading = (content, more = 'unit: 1 MB/s') => check(`app a { flows: "f", ${more} }`, { f: content });
  const warningsOf = ({ findings }) => findings.map(({ code, message }) => `${code}: ${message}`);

  test('is in the result', () => {
    expect(reading('id,from,to,bw (GB/s)\n1,x,y,2\n2,y,z,0.5', 'x -> z: 1 MB/s').results.a).toEqual({
      tasks: 3,
      flows: 3,
      bandwidth: 2501,
      readAs: { format: 'table', column: 'bw (GB/s)', unit: 'GB/s' },
    });
    expect(reading('x y 2', 'unit: 64 B').results.a.readAs).toEqual({ format: 'table', column: null, unit: '64 B' });
    expect(resultsOf('app a { x <-> y: 1 GB/s }').a).toEqual({ tasks: 2, flows: 2, bandwidth: 2000 });
  });

  test('is in the hover, with the rows that were passed over', async () => {
    const { snapshot } = reading('Decoder\nsrc,dst,bw,latency\nx,y,8,1\n# x,z,9,1\ny,z,16,1\nTotal,,24,');
    expect((await hoverAt(snapshot, 0)).sections.slice(1)).toEqual([
      {
        title: "'f' is read as a table with a flow in each row",
        lines: [
          "Each row is a flow from 'src' to 'dst', and carries what 'bw' says.",
          "Columns that are not read: 'latency'.",
          "A bare number is in the app's unit, MB/s.",
        ],
      },
      { title: 'Passed over', lines: ['Line 1: a title.', 'Line 4: a comment.', 'Line 6: a total.'] },
    ]);
  });

  test.each([
    ['src,dst,"r ""1""","w\n2"\nx,y,8,4', [8, 4]],
    ['src,dst,bw_rd,bw_rd\nx,y,8,4', [8, 4]],
    ['0 70 0\n0 0 362\n27 0 0', [459, 362]],
    ['2\n0 1\n1 0\n0 2\n2 0', [2, 4]],
  ])('%j is ambiguous, and each fix gives one reading', (content, bandwidths) => {
    const files = { f: content };
    const mended = expectError('app a { flows: «"f"», unit: 1 MB/s }', 'ambiguous-file', 'Name', files);
    expect(mended.map((text) => resultsOf(text, files).a.bandwidth)).toEqual(bandwidths);
    expect(reading(content).errors[0].fixes.filter(({ preferred }) => preferred)).toEqual([]);
  });

  test('a column that the file lacks is refused where it is named', () => {
    const spec = 'app a { flows: "f", unit: 1 MB/s, column: «"speed"» }';
    expectError(spec, 'unknown-name', "the numbers are in 'bw'", { f: 'src,dst,bw\nx,y,8' });
  });

  test('two apps may read one file differently', () => {
    const spec = 'app r { flows: "f", unit: 1 MB/s, column: "rd" }\napp w extends r { column: 4 }';
    expect(resultsOf(spec, { f: 'src,dst,rd,wr\nx,y,8,4' })).toMatchObject({
      r: { bandwidth: 8 },
      w: { bandwidth: 4 },
    });
  });

  test.each([
    ['', 1000, [expect.stringContaining("'gbps' is read as Gbit/s, but could mean GB/s")]],
    ['unit: 1 Gbit/s', 1000, []],
    ['unit: 1 GB/s', 8000, []],
  ])('gbps with %j', (more, bandwidth, warnings) => {
    const checked = reading('src,dst,bandwidth_gbps\nx,y,8', more);
    expect([checked.results.a.bandwidth, warningsOf(checked)]).toEqual([bandwidth, warnings]);
  });

  const TGFF =
    '@COMMUN_QUANT 0 {\n0 8\n}\n@G 0 {\nPERIOD 2\nTASK x TYPE 0\nTASK y TYPE 0\nARC e FROM x TO y TYPE 0\n}\n';
  const TIMES = '@CORE 0 {\n# type exec_time\n0 5\n}\n';

  test.each([
    ['All in GB/s\nsrc,dst,bw\nx,y,8', 'unit: 1 MB/s', /^doubtful-file.*line 1: the text speaks of 'GB\/s'/],
    [TGFF, 'unit: 1 B', /^doubtful-file.*the periods are not read.*time_unit/],
    [TGFF + TIMES, 'unit: 1 B/s', /^doubtful-file.*the task times are not read/],
    [TGFF, 'unit: 1 B, period: 1 us, time_unit: 1 ns', /^no-effect: 'time_unit'/],
    [',x,y\nx,0,1\ny,2,0', 'unit: 1 MB/s, column: "x"', /^no-effect: 'column'.*a table or a DOT graph/],
    ['x,y,8', 'unit: 1 MB/s, matrix: first', /^no-effect: 'matrix'/],
    ['src,dst,bw\nx,y,8\n# all in GB/s', 'unit: 1 MB/s', /^doubtful-file.*line 3: the text speaks of 'GB\/s'/],
    ['src,dst,bw_GB\nx,y,8', '', /^doubtful-file.*'GB' is read as GB\/s, but could mean GB/],
    ['src,dst,bandwidth (GB)\nx,y,8', '', /^doubtful-file.*'GB' is read as GB, but could mean GB\/s/],
    ['src,dst,bw (GB/s)\nx,y,8', 'unit: 1 MB/s', /^no-effect: 'unit'.*A unit in the file comes first/],
    [TGFF + TIMES, 'unit: 1 B, time_unit: 1 ns, default_time: 1 ns', /^no-effect: 'default_time'/],
  ])('%j with %s has a warning', (content, more, warning) => {
    expect(warningsOf(reading(content, more))).toEqual([expect.stringMatching(warning)]);
  });

  test.each([
    [TGFF + TIMES, 'unit: 1 B, time_unit: 1 ns'],
    [TGFF, 'unit: 1 B/s'],
    ['src,dst,bw\nx,y,8\n# x,z,2 GB/s', 'unit: 1 MB/s'],
    [TGFF, 'unit: 1 B, period: 2 us'],
    ['All in MB/s\nsrc,dst,bw\nx,y,8', 'unit: 1 MB/s'],
    ['src,dst,bw (MB/s)\nx,y,8', 'unit: 1 MB/s'],
  ])('%j with %s has none', (content, more) => expect(warningsOf(reading(content, more))).toEqual([]));

  test('without a file, the properties for one have no effect', () => {
    const { findings } = check('app a { x -> y: 1 MB/s, format: dot, unit: 1 B }');
    expect(findings.map(({ message }) => message.split(' has no effect')[0]).sort()).toEqual(["'format'", "'unit'"]);
  });
});

test("a bandwidth in GB is in GB/s if the app's unit says so", () => {
  for (const heading of ['bw_GB', 'bandwidth (GB)']) {
    const { results, findings } = check('app a { flows: "f", unit: 1 GB/s }', { f: `src,dst,${heading}\nx,y,8` });
    expect([results.a.bandwidth, findings]).toEqual([8000, []]);
  }
});

describe('a property of an app', () => {
  const files = { f: 'x,y,8', gaps: 'src,dst,bw\nx,y,' };

  test.each([
    ['x -> y: 1 MB/s, default_flow: 1 B', 'x -> y: 1 MB/s'],
    ['x -> y: 1 MB/s, period: 2 us', 'x -> y: 1 MB/s'],
  ])('in %s has no effect, and its fix removes it', (body, rest) => {
    const text = `app a { ${body} }${MAPPED}`;
    const { findings, results } = check(text, files);
    const mended = findings
      .filter(({ code }) => code === 'no-effect')
      .map(({ fixes }) => applyEdits(text, fixes[0].edits));
    expect(mended).toEqual([`app a { ${rest} }${MAPPED}`]);
    expect(resultsOf(mended[0], files)).toEqual(results);
  });

  test.each([
    'app a { flows: "f", unit: 1 MB/s, default_flow: 1 B }',
    'app a { x -> y: 1 MB/s, default_flow: 1 B }\napp b extends a { flows: "gaps" }',
    'app a { unit: 1 MB/s, format: table }',
    `app a { x -> y: 1 MB/s, period: 2 us }\napp b extends a { y -> z: 8 B }${MAPPED}`,
    `app a { x -> y: 1 MB/s, period: 2 us, default_time: 1 us }${MAPPED}\nschedule s { app: a, noc: n }`,
  ])('has an effect in %j', (text) => expect(check(text, files).codes).not.toContain('no-effect'));
});

describe('flows in a workbook', () => {
  const FLOWS = [
    ['Decoder'],
    ['source', 'target', 'bandwidth (MB/s)'],
    ['x', 'y', 800],
    ['y', 'z', 400],
    ['Total', undefined, 1200],
  ];
  const MATRIX = [
    ['MB/s', 'x', 'y'],
    ['x', undefined, 1.234],
    ['y', 2],
  ];

  test('each sheet is offered, and is read as a table or a matrix', () => {
    const files = { 'f.xlsx': workbook({ Flows: FLOWS, Matrix: MATRIX }) };
    const texts = expectError('app a { flows: «"f.xlsx"» }', 'ambiguous-file', 'each hold data', files);
    expect(texts.map((text) => resultsOf(text, files).a)).toMatchObject([
      { bandwidth: 1200, readAs: { format: 'table' } },
      { bandwidth: 3.234, readAs: { format: 'matrix' } },
    ]);
  });

  test('hidden rows count, with a warning, and the hover speaks of the sheet and its rows', async () => {
    const files = { 'f.xlsx': workbook({ Flows: { rows: FLOWS, hiddenRows: [4] } }) };
    const { results, findings, snapshot } = check('app a { flows: "f.xlsx" }', files);
    expect(results.a.bandwidth).toBe(1200);
    expect(findings).toMatchObject([{ code: 'doubtful-file', message: expect.stringContaining('hides row 4') }]);
    expect((await hoverAt(snapshot, 0)).sections.flatMap(({ lines }) => lines)).toEqual(
      expect.arrayContaining(["The flows are on the sheet 'Flows'.", 'Row 5: a total.']),
    );
  });
});
