import { describe, expect, test } from 'vitest';
import { check, expectError, fixed, resultsOf, SIX_CORE_COST, sixCores } from '../support/specs';
import { expectNear } from '../support/numbers';

const die = (block, process = 'n7') => `chip c { process: ${process}, block logic { ${block} } }`;

test.each([
  [die('area: «-3 mm2»'), 'out-of-range', 'an area above 0'],
  [die('area: «0 mm2»'), 'out-of-range', 'an area above 0'],
  [die('area: «3 GHz»'), 'wrong-unit', 'is a frequency'],
  [die('area: 1 mm2, count: «2.5»'), 'out-of-range', 'a whole number'],
  [die('area: 1 mm2, count: «1e9»'), 'limit-exceeded', 'at most 10,000,000'],
  [die('area: 1 mm2, «area»: 2 mm2'), 'duplicate-name', 'twice'],
  [die('area: 1 mm2, «lanes»: 2'), 'unknown-property', "That belongs in 'core'"],
  [die('area: 1 mm2, «toString»: 2'), 'unknown-property', 'It has: area'],
  [die('area: 1 mm2, «a -> b»'), 'unknown-property', 'no edges'],
  [die('area: 1 mm2', '«thesis_sm»'), 'wrong-type', "not the core 'thesis_sm'"],
  [die('area: 1 mm2', '«"n7"»'), 'wrong-type', 'not a string'],
  ['chip «c» { process: n7 }', 'missing-property', 'has no area'],
  ['«chips» c { }\nlet a = c', 'unknown-name', "Did you mean 'chip'"],
  ['let a = 1\ncore «a» extends thesis_sm { }', 'duplicate-name', 'twice'],
  ['core c extends «n7» { }', 'wrong-type', "only another 'core'"],
  ['core a extends b { }\ncore b extends «a» { }', 'circular-reference', 'a → b → a'],
  ['core a extends «a» { }', 'circular-reference', 'a → a'],
  ['process p extends n7 { edge_exclusion: «15 cm» }', 'out-of-range', 'leaves nothing'],
  ['«lanes»: 4', 'unknown-property', "inside 'core'"],
  [sixCores('sparing: [cores, «lane»]'), 'unknown-name', "Did you mean 'lanes'"],
  [sixCores('', 'require «cost»'), 'wrong-type', 'a condition'],
  [sixCores('spare_cores: «x»', 'let x = cost / 1 USD'), 'wrong-type', 'cannot depend on a result'],
])('%s', (source, code, message) => void expectError(source, code, message));

describe('fixes', () => {
  test('each likely unit is offered, and none is chosen for the writer', () => {
    const source = 'process p extends n7 { defect_density: «0.25» }';
    expect(expectError(source, 'missing-unit', '/cm2 or /mm2')).toEqual(
      ['/cm2', '/mm2'].map((unit) => `process p extends n7 { defect_density: 0.25 ${unit} }`),
    );
    expect(check(source.replace(/[«»]/g, '')).errors[0].fixes.some(({ preferred }) => preferred)).toBe(false);
  });
  test('a unit goes on the number, or multiplies a sum', () => {
    expect(expectError(`let a = 3\n${die('area: «a»')}`, 'missing-unit', '')[0]).toBe(
      `let a = 3 mm2\n${die('area: a')}`,
    );
    expect(expectError(die('area: «1 + 2»'), 'missing-unit', '')[0]).toBe(die('area: (1 + 2) * 1 mm2'));
    expect(fixed(sixCores('', 'require cost <= 5'), 'missing-unit')).toBe(sixCores('', 'require cost <= 5 USD'));
    expect(fixed(die('area: 1 mm2, critical: 20'), 'out-of-range')).toBe(die('area: 1 mm2, critical: 20 %'));
  });
  test('a slip is mended, but another number is not taken for one', () => {
    expect(fixed(die('aera: 1 mm2'), 'unknown-property')).toBe(die('area: 1 mm2'));
    expect(check(die('area: 1 mm2', 'n400')).errors[0].fixes).toMatchObject([
      { title: "Change to 'n55'" },
      { title: "Declare 'process n400 extends n55'" },
    ]);
  });
  test.each([
    ['core «c» { lanes: 4 }', 'core c { lanes: 4, lane_area: 0.1 mm2, skeleton_area: 1 mm2 }'],
    [
      'core «c» {\r\n\tlanes: 4, // four\r\n}',
      'core c {\r\n\tlanes: 4, // four\r\n\tlane_area: 0.1 mm2,\r\n\tskeleton_area: 1 mm2,\r\n}',
    ],
    ['process «p» {\n}', 'process p {\n  wafer_cost: 3000 USD\n  defect_density: 0.1 /cm2\n}'],
    ['process «p» {}', 'process p { wafer_cost: 3000 USD, defect_density: 0.1 /cm2 }'],
  ])('missing properties are added in the style of %j', (source, mended) =>
    expect(expectError(source, 'missing-property', 'needs')).toEqual([mended]),
  );
});

describe('scopes', () => {
  test('own names shadow the library, and may extend what they shadow', () => {
    const [plain, dearer] = ['', 'process n7 extends n7 { wafer_cost: 2 * n5.wafer_cost }'].map(
      (more) => resultsOf(`${die('area: 9 mm2')}\n${more}`).c.cost,
    );
    expectNear(dearer / plain, (2 * 16_988) / 9346);
  });
  test('extends merges parts by name, and inherited text sees the new lets', () => {
    const { big } =
      resultsOf(`chip base { process: n7, let n = 1, block a { area: n * 1 mm2 }, block b { area: 10 mm2 } }
      chip big extends base { let n = 5, block b { count: 2 }, block c extends b { area: 100 mm2 } }`);
    expect(big.area).toBe(5 + 20 + 200);
  });
  test('a part, a let or a word may share a name with something else', () => {
    const text = `let lanes = 32\ncore sm extends thesis_sm { lanes: lanes }\n${sixCores('sparing: [lanes]').replace('main { type: thesis_sm', 'sm { type: sm')}`;
    expectNear(resultsOf(text).gpu.cost, SIX_CORE_COST);
  });
  test('a part outside every chip is pointed out, unless it is a template', () => {
    expect(check(`${die('area: 1 mm2')}\nblock l2 { area: 9 mm2 }`).codes).toEqual(['unused-block']);
    const { codes, results } = check(
      'block cache { critical: 0 % }\nchip c { process: n7, block l2 extends cache { area: 9 mm2 } }',
    );
    expect([codes, results.c.area]).toEqual([[], 9]);
  });
  test('an error spoils those who use the block, with no second message', () => {
    const { results, codes } = check(
      `process p extends n7 { scribe: 1 }\n${die('area: 1 mm2', 'p')}\n${die('area: 1 mm2').replace('c {', 'd {')}`,
    );
    expect([Object.keys(results), codes]).toEqual([['d'], ['missing-unit']]);
  });
});

describe('imports', () => {
  test('are relative to each file, reach through, and may form a cycle', () => {
    const files = {
      'lib/a.chip': 'import "../other/b.chip"\nlet a = 2 * b',
      'other/b.chip': 'import "..\\lib\\a.chip"\nimport "../spec.chip"\nlet b = 3 mm2',
    };
    expect(resultsOf(`import "lib/a.chip"\n${die('area: a + b')}`, files).c.area).toBe(9);
  });
  test.each([
    ['import «"none.chip"»\nlet a = b', 'unreadable-file', 'no such file'],
    ['import «"lib"»', 'unreadable-file', 'it is a folder'],
    ['import «"binary.chip"»', 'unreadable-file', 'not a text file'],
    ['import «"cut.zip"»', 'unreadable-file', 'damaged or cut short'],
    ['import «"lib/broken.chip"»\nlet a = x', 'wrong-unit', "In 'broken.chip', line 2"],
    ['import "one.chip"\nimport "two.chip"\nlet a = «x»', 'unknown-name', "'one.chip' and 'two.chip' declare it"],
  ])('%j', (source, code, message) => {
    const files = {
      'one.chip': 'let x = 1',
      'two.chip': 'let x = 2',
      'lib/broken.chip': '\nlet x = 1 foo',
      'binary.chip': Buffer.from([127, 69, 76, 70, 0, 0, 0, 0, 9, 9, 9, 9]),
      'cut.zip': Buffer.from([80, 75, 3, 4, 0, 0, 0, 0, 9, 9, 9, 9]),
    };
    expectError(source, code, message, files);
  });
  test('an untitled document is told to be saved', () =>
    void expectError('import «"a.chip"»', 'unreadable-file', 'save it first'));
});

describe('require', () => {
  test('a failure names the value, and the block keeps its result', () => {
    const source = sixCores('', 'require «cost <= 4.53 USD and yield > 90 %»');
    expectError(source, 'requirement-failed', 'cost is $4.53416');
    expectNear(check(source.replace(/[«»]/g, '')).results.gpu.cost, SIX_CORE_COST);
  });
  test('an inherited one fails on the heir', () => {
    expectError(
      `${sixCores('', 'require area < 90 mm2')}chip «big» extends gpu { cores main { count: 8 } }`,
      'requirement-failed',
      'area is 103.593 mm²',
    );
  });
  test('at the top level it compares chips', () => {
    expectError(
      `${sixCores()}${die('area: 50 mm2')}\nrequire gpu.cost < c.cost\nrequire «gpu.area < c.area»`,
      'requirement-failed',
      'c.area is 50 mm²',
    );
  });
  test('performance may be compared with a rate or a plain number', () => {
    expectError(
      sixCores('', 'require expected_performance > 115 Gop/s, require «expected_performance > 116e9»'),
      'requirement-failed',
      '115.200 Gop/s',
    );
  });
});

test('a comment allows a finding for one item', () => {
  const big = (name) => die('area: 900 mm2').replace('c {', `${name} {`);
  const { findings } = check(
    `// dielens: allow spare-allocation, exceeds-reticle because it is stitched\n${big('a')}\n${big('b')}`,
  );
  expect(findings).toHaveLength(1);
  expect(findings[0].span.start).toBeGreaterThan(100);
  expectError('// dielens: allow «exceeds-reticule»\nlet a = 1', 'unknown-name', "Did you mean 'exceeds-reticle'");
  expectError('// dielens: allow «syntax»\nlet a = 1', 'unknown-name', 'cannot be allowed');
});

test('a call that several properties take has the form of the one that it is given to', () => {
  const text = 'let cube = mesh(2, 2, 2)\nnoc a { topology: mesh(2, 2, 2) }\nnoc b { topology: cube }';
  const { a, b } = resultsOf(text);
  expect([a.routers, b.routers]).toEqual([8, 8]);
});

test('a suggestion is made once for a shadowed name, whichever scope is the largest', () => {
  const lets = (count) => Array.from({ length: count }, (_, index) => `let other${index} = 1\n`).join('');
  for (const [outer, inner] of [
    [40, 0],
    [0, 40],
    [0, 0],
  ]) {
    const text = `${lets(outer)}let width = 8\ncore c extends thesis_sm { ${lets(inner)}let width = 4, lanes: «widht» }`;
    expectError(text, 'unknown-name', "Did you mean 'width'?");
  }
});

test('a let and a part cannot share a name in one text, but a later text may restate either', () => {
  expectError(die('area: 1 mm2').replace('block logic', 'let logic = 1, block «logic»'), 'duplicate-name', 'twice');
  const base = 'core a extends thesis_sm { let n = 4, lanes: n, block l1 { area: 1 mm2 } }';
  expect(check(`${base}\ncore b extends a { let n = 8, lanes: n, block l1 { area: 2 mm2 } }`).codes).toEqual([]);
});
