import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { check } from '../../server/src/api';
import { dielens } from '../support/command';
import { expectNear } from '../support/numbers';
import { folderWith, SIX_CORE_COST, sixCores } from '../support/specs';

/** The command's entry for a spec that lies on the disk beside these files. */
function fromCommand(source, files = {}, ...flags) {
  const folder = folderWith({ 'spec.chip': source, ...files });
  const [{ diagnostics, results }] = JSON.parse(
    dielens(folder, 'check', 'spec.chip', '--format', 'json', ...flags).stdout,
  ).files;
  return { diagnostics, results };
}

const sized = (path) => `import "${path}"\nchip c { process: n7, block b { area: size } }`;

test('a spec gives its figures and its advice', async () => {
  const { diagnostics, results } = await check(sixCores());
  expect(results.gpu.kind).toBe('chip');
  expectNear(results.gpu.cost, SIX_CORE_COST);
  const range = { start: { line: 2, character: 8 }, end: { line: 2, character: 12 } };
  expect(diagnostics).toMatchObject([{ code: 'spare-allocation', severity: 'info', range }]);
});

test.each([
  ['nothing', '', {}],
  ['an error beside a valid block', `${sixCores()}noc n { topolgy: mesh(2, 2) }`, {}],
  ['a byte order mark', '\ufefflet a = b', {}],
  ['no text', 'let a = 1\0', {}],
  ['a block named like a property of objects', 'noc __proto__ { topology: mesh(2, 2) }', {}],
  ['a missing import', sized('none.chip'), {}],
  ['an error in an import', sized('a.chip'), { 'a.chip': 'let size = =' }],
  [
    'nested imports',
    sized('lib/a.chip'),
    { 'lib/a.chip': 'import "../b c.chip"\nlet size = 2 * unit', 'b c.chip': 'let unit = 3 mm2' },
  ],
  [
    'a table in UTF-16',
    'app a { flows: "f.csv" }',
    { 'f.csv': Buffer.from('\ufeffsource,target,bandwidth (MB/s)\nä,b,70\n', 'utf16le') },
  ],
  ['a block that needs the solver', readFileSync('examples/wiring-budget.chip', 'utf8'), {}],
  ['an exploration', readFileSync('examples/design-space.chip', 'utf8'), {}],
])('a spec with %s gives just what the command does', async (_, source, files) => {
  expect(await check(source, { files })).toStrictEqual(fromCommand(source, files));
});

test('the effort is that of the command', async () => {
  const source = `noc n { topology: mesh(8, 7) }
reconfiguration r { noc: n, virtual: mesh(7, 7), faults: [0, 2, 4, 14, 15, 16] }`;
  const thorough = await check(source, { effort: 'thorough' });
  expect(thorough).toEqual(fromCommand(source, {}, '--effort', 'thorough'));
  expect(thorough.results.r.um).toBeLessThan((await check(source)).results.r.um);
});

test('paths lead where they would on a disk', async () => {
  const files = {
    './a.chip': 'let size = 1 mm2',
    '../a.chip': 'let size = 2 mm2',
    'lib\\a.chip': 'let size = 3 mm2',
    'spec.chip': 'let size = 4 mm2',
  };
  const paths = ['a.chip', '../a.chip', 'lib/a.chip', 'spec.chip', '../../a.chip'];
  const checks = await Promise.all(paths.map((path) => check(sized(path), { files })));
  expect(checks.map(({ results }) => results.c?.area)).toEqual([1, 2, 3, 4, undefined]);
});

test('nothing is read from the disk', async () => {
  const path = join(folderWith({ 'a.chip': 'let size = 1 mm2' }), 'a.chip').replaceAll('\\', '/');
  for (const source of [sized(path), 'import "examples/six-core.chip"'])
    expect((await check(source)).diagnostics[0].message).toContain('there is no such file');
});

test.each([
  [[], 'The source must be'],
  [[Buffer.from('let a = 1')], 'The source must be'],
  [['', 'thorough'], 'The options must be an object'],
  [['', null], 'The options must be an object'],
  [['', { efort: 'thorough' }], "There is no option 'efort'"],
  [['', { effort: 'high' }], "'effort' must be 'live' or 'thorough'"],
  [['', { files: ['a.chip'] }], "'files' must be an object"],
  [['', { files: new Map([['a.chip', '']]) }], "'files' must be an object"],
  [['', { files: { 'a.chip': 5 } }], "'a.chip' must be a string or a Uint8Array"],
  [['', { files: { '': '' } }], 'not the path of a file'],
  [['', { files: { 'a.xlsx#Flows': '' } }], 'not the path of a file'],
  [['', { files: { 'a.chip': '', './a.chip': '' } }], "'./a.chip' is the same file as 'a.chip'"],
])('the wrong call %j is rejected', async (call, message) => {
  await expect(check(...call)).rejects.toMatchObject({ name: 'TypeError', message: expect.stringContaining(message) });
});
