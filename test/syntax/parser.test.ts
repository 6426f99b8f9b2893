import { describe, expect, test } from 'vitest';
import { createLexer } from '../../server/src/syntax/lexer';
import { parse, validateGrammar } from '../../server/src/syntax/parser';
import { check, expectError, SIX_CORE_COST, sixCores } from '../support/specs';
import { expectNear } from '../support/numbers';

test("the tokens and the grammar pass Chevrotain's own checks", () => {
  expect(() => createLexer({ validate: true })).not.toThrow();
  expect(validateGrammar).not.toThrow();
});

test('every form of item is read', () => {
  const { items, errors } = parse(`import "a.chip"; let x = f(1, name: [2, 3,],) /* one
    two */ require not a.b or x == "s\\""
    app core extends base
    {
      task let_ { }
      "a b" -> 0: 70 MB/s { priority: true, }
      core <-> b, 3: (1,
        2), range: 2..8
    }`);
  expect(errors).toEqual([]);
  expect(items.map(({ type }) => type)).toEqual(['import', 'let', 'require', 'block']);
  expect(items[3].body.items).toMatchObject([
    { type: 'block', kind: { text: 'task' }, name: { text: 'let_' } },
    { type: 'edge', from: { text: 'a b' }, to: { text: '0' }, twoWay: false, value: { numeral: { unit: 'MB/s' } } },
    { type: 'edge', twoWay: true },
    { type: 'property', key: { text: '3' }, value: { type: 'tuple' } },
    { type: 'property', value: { operator: '..' } },
  ]);
});

test.each([
  ['chip c { process«:» }', "A value is missing after 'process:'"],
  ['let a = 1 + «*» 2', "A value should follow 'let a = 1 +', not '*'"],
  ['let «and» = 1', "'and' is a reserved word"],
  ['let a «3»', "needs '=' and a value"],
  ['chip «7nm» { }', 'does not start with a digit'],
  ['chip my«-»gpu { }', "Write '_' in place of '-'"],
  ['import «other»', 'Give the file in quotes'],
  ['let a = «"open»', 'no closing'],
  ['«/* open\nchip c { }»', "no closing '*/'"],
  ['let a = «16 988»', "Group thousands with '_'"],
  ['let a = (1 + 2) «mm2»', "write '* 1 mm2'"],
  ['let a = «€»3', 'US dollars'],
  ['let a = 1 «\u0007»', 'U+0007'],
  ['core c { «lanes» }', "'lanes' is unfinished"],
])('%s', (source, message) => void expectError(source, 'syntax', message));

test.each([
  ['core c { lanes «=» 4 }', 'core c { lanes: 4 }'],
  ['core c { «lanes» 4 }', 'core c { lanes: 4 }'],
  ['core c { lanes: 4 «clock»: 1 GHz }', 'core c { lanes: 4, clock: 1 GHz }'],
  ['let a = [1, «2»\nlet b = 1', 'let a = [1, 2]\nlet b = 1'],
  ['«#» note', '// note'],
  ['import «“a.chip”»', 'import "a.chip"'],
  ['process p { wafer_cost: «16,988 USD» }', 'process p { wafer_cost: 16_988 USD }'],
  ['let a = «0,25»', 'let a = 0.25'],
  ['require 1 «=» 1', 'require 1 == 1'],
  ['core c «{»\r\n  lanes: 4 // four\r\nlet a = 1', 'core c {\r\n  lanes: 4 // four\r\n}\r\nlet a = 1'],
])('%j is mended', (source, mended) => expect(expectError(source, 'syntax', '')[0]).toBe(mended));

describe('one broken line spoils one block', () => {
  const lines = sixCores().replace('gpu', 'broken').split('\n');
  const breakages = [
    ...[
      'process: ',
      'process: (n7',
      'process n7',
      '"open',
      'cores x { type: thesis_sm',
      'cores x type: thesis_sm }',
      '} }',
      ') ] @',
      'chip',
    ].map((line) => lines.with(1, `  ${line}`)),
    lines.with(4, ''),
    lines.with(0, 'chip broken extends {'),
  ];
  test.each(breakages.map((broken) => broken.join('\n')))('%j', (broken) => {
    const { results, errors } = check(`${sixCores().replace('gpu', 'before')}${broken}${sixCores()}`);
    expect(Object.keys(results)).toEqual(['before', 'gpu']);
    expectNear(results.gpu.cost, SIX_CORE_COST);
    expect(errors.map(({ code }) => code)).toEqual(['syntax']);
  });

  test.each(['let n = 6,5', 'let n = 6\n  + 2'])('half of %j is not taken for the whole', (declaration) => {
    expect(check(`${declaration}\n${sixCores().replace('count: 6', 'count: n')}`).results).toEqual({});
  });
});

test.each([
  ['brackets', `let a = ${'('.repeat(50_000)}1${')'.repeat(50_000)}`],
  ['blocks', `${'a { '.repeat(20_000)}${'}'.repeat(20_000)}`],
  ['signs', `let a = ${'-'.repeat(50_000)}1`],
  ['terms', `let a = 1${' + 1'.repeat(50_000)}`],
  ['terms in brackets', `let a = ${'('.repeat(60)}1${`${' + 1'.repeat(400)})`.repeat(60)}`],
  ['lets', `${Array.from({ length: 5000 }, (_, i) => `let a${i} = a${i + 1}`).join('\n')}\nlet a5000 = 1`],
  [
    'bases',
    `${Array.from({ length: 3000 }, (_, i) => `process p${i} extends p${i + 1} { }`).join('\n')}\nprocess p3000 extends n7 { }`,
  ],
  [
    'doubling formulas',
    `workload w { let a0 = cores\n${Array.from({ length: 60 }, (_, i) => `let a${i + 1} = a${i} + a${i}`).join('\n')} }`,
  ],
])('absurdly many %s are refused', (_, text) => expect(check(text).codes).toContain('limit-exceeded'));
