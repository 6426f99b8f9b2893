import { lstatSync, readdirSync, readFileSync, statSync, symlinkSync, chmodSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { version } from '../../package.json';
import { dielens } from '../support/command';
import { expectNear } from '../support/numbers';
import { folderWith, SIX_CORE_COST, sixCores } from '../support/specs';

test('check prints excerpts and a table', () => {
  const folder = folderWith({ 'a.chip': `${sixCores()}let x =\t3 mm2 + 1 GHz // \u001b[2J\n` });
  const { status, stdout } = dielens(folder, 'check', 'a.chip');
  expect(status).toBe(1);
  expect(stdout).toMatchInlineSnapshot(`
    "a.chip:3:9: info: Cheaper with 1 shared lane per 2 cores: $4.53 → $4.28 (−5.6 %). All numbers of the spares that may change were compared, at 0.25 /cm², α 4. It assumes that only defects lose units and lane repair needs no wiring. [spare-allocation]
       3 |   cores main { type: thesis_sm, count: 6 }
         |         ^^^^
         = fix: Use 1 shared lane per 2 cores: $4.53 → $4.28 (−5.6 %); area +0.4 %
         = option: Use 1 spare lane per core: $4.53 → $4.30 (−5.2 %); area +0.9 %

    a.chip:6:17: error: This side of '+' takes an area (mm2, um2 or cm2), but '1 GHz' is a frequency. [wrong-unit]
       6 | let x =  3 mm2 + 1 GHz // �[2J
         |                  ^^^^^

    Chip      Area   Yield              At   Cost       E[P]            E[P]/C  E[P] from
    gpu   89.2 mm²  91.7 %  0.25 /cm², α 4  $4.53  115 Gop/s  25.4 Gop/s per $  lane throughput

    1 error, 0 warnings, 1 suggestion
    "
  `);
});

test('check gives JSON for each file, an unreadable one too', () => {
  const { status, stdout } = dielens(
    folderWith({ 'a.chip': sixCores().replace('gpu', '__proto__') }),
    'check',
    'a.chip',
    'none.chip',
    '--format',
    'json',
  );
  const report = JSON.parse(stdout);
  const range = { start: { line: 2, character: 8 }, end: { line: 2, character: 12 } };
  expect([status, report]).toMatchObject([
    1,
    {
      version: 1,
      files: [
        { path: 'a.chip', diagnostics: [{ code: 'spare-allocation', severity: 'info', range }] },
        { path: 'none.chip', diagnostics: [{ code: 'unreadable-file', severity: 'error' }], results: {} },
      ],
    },
  ]);
  const [[name, { kind, cost }]] = Object.entries(report.files[0].results);
  expect([name, kind]).toEqual(['__proto__', 'chip']);
  expectNear(cost, SIX_CORE_COST);
});

test.each([[''], ['check'], ['frob a.chip'], ['check a.chip --format xml'], ['fix a.chip --code none'], ['lsp']])(
  '%j is a wrong call',
  (call) => {
    const { status, stdout, stderr } = dielens('.', ...call.split(' ').filter(Boolean));
    expect([status, stdout, stderr !== '']).toEqual([2, '', true]);
  },
);

test('--help and --version', () => {
  expect(dielens('.', '--version')).toMatchObject({ status: 0, stdout: `${version}\n` });
  expect(dielens('.', '--help')).toMatchObject({ status: 0, stdout: expect.stringMatching(/check[^]*fix[^]*lsp/) });
});

test('fix goes on until nothing is left, and --code narrows it', () => {
  const folder = folderWith({ 'a.chip': sixCores().replace('count', 'cuont') });
  const read = () => readFileSync(join(folder, 'a.chip'), 'utf8');
  expect([dielens(folder, 'fix', 'a.chip', '--code', 'spare-allocation').status, read().includes('cuont')]).toEqual([
    1,
    true,
  ]);
  expect([dielens(folder, 'fix', 'a.chip').status, read()]).toEqual([0, sixCores('shared_lanes: 1')]);
});

test('fix leaves out a fix that would bring a warning', () => {
  // A third link would take the die past the reticle.
  const text = `noc n { topology: custom, link_length: 1 mm, link_width: 1 mm, 0 <-> 1, 1 <-> 2 }
chip c { process: n7, noc: n, block b { area: 853 mm2 } }
`;
  const folder = folderWith({ 'a.chip': text });
  expect(dielens(folder, 'fix', 'a.chip').stdout).toContain('not applied, as it would cause a warning');
  expect(readFileSync(join(folder, 'a.chip'), 'utf8')).toBe(text);
});

test.each([
  ['a valid file', '', 0],
  ['a file with a slip that it mends', 'noc slip { topolgy: mesh(2, 2) }', 0],
  ['a file with an error that stays', 'let x = 1 mm2 + 1 GHz', 1],
])('fix leaves out only the fix that would break another block, in %s', (_, more, status) => {
  const spared = `noc n { topology: custom, 0 <-> 1, 1 <-> 2 }
require n.links <= 2
`;
  const folder = folderWith({ 'a.chip': spared + sixCores() + more });
  const output = dielens(folder, 'fix', 'a.chip');
  expect([
    output.status,
    output.stdout.match(/^a\.chip:1:\d+: not applied, as it would cause an error/gm)?.length,
  ]).toEqual([status, 1]);
  expect(readFileSync(join(folder, 'a.chip'), 'utf8')).toBe(
    spared + sixCores('shared_lanes: 1') + more.replace('topolgy', 'topology'),
  );
});

test.each([
  ['UTF-8 with a mark', (text) => Buffer.from(`\ufeff${text}`)],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['big-endian UTF-16 without a mark', (text) => Buffer.from(text, 'utf16le').swap16()],
  ['Windows-1252 with CRLF', (text) => Buffer.from(text.replaceAll('\n', '\r\n'), 'latin1')],
])('fix writes %s back as it was', (_, encode) => {
  const saved = (cores) => encode(`// Größe\n${sixCores(cores).replace('mm2', 'mm²')}`);
  const folder = folderWith({ 'a.chip': saved() });
  dielens(folder, 'fix', 'a.chip');
  expect(readFileSync(join(folder, 'a.chip')).equals(saved('shared_lanes: 1'))).toBe(true);
});

test('fix leaves a file whose bytes it would change', () => {
  const bytes = Buffer.concat([Buffer.from(`\ufeff${sixCores()}// `), Buffer.from([0xff])]);
  const folder = folderWith({ 'a.chip': bytes });
  expect(dielens(folder, 'fix', 'a.chip')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('would be lost'),
  });
  expect(readFileSync(join(folder, 'a.chip')).equals(bytes)).toBe(true);
});

test('fix replaces the file in one step, through a link, and keeps its mode', () => {
  const folder = folderWith({ 'a.chip': sixCores() });
  const [file, link] = ['a.chip', 'link.chip'].map((name) => join(folder, name));
  symlinkSync(file, link);
  chmodSync(file, 0o640);
  const before = statSync(file);
  dielens(folder, 'fix', 'link.chip');
  expect([lstatSync(link).isSymbolicLink(), statSync(file).mode, readdirSync(folder).length]).toEqual([
    true,
    before.mode,
    2,
  ]);
  expect(statSync(file).ino).not.toBe(before.ino);
});

test('plan creates the table and adds the likeliest classes, each once', () => {
  const cores = 'spare_cores: 1, shared_lanes: 2, mode: hot';
  const spec = `process thesis65 extends thesis65 { defect_density: 2 /cm2 }\nworkload w { measured: "runs.csv" }\n${sixCores(cores, 'workload: w')}`;
  const folder = folderWith({ 'a.chip': spec });
  const rows = () => readFileSync(join(folder, 'runs.csv'), 'utf8').trim().split('\n');
  expect(dielens(folder, 'plan', 'a.chip').status).toBe(0);
  expect(rows()).toEqual(['cores,repaired,helper_cores,helper_lanes,performance', '7,0,0,0,', '7,1,0,0,', '6,0,0,0,']);
  expect(dielens(folder, 'plan', 'a.chip', '--all').stdout).toMatch(/→ 9[5-9]\.\d % of dies/);
  expect(dielens(folder, 'plan', 'a.chip').stdout).toContain('no rows to add');
  expect(new Set(rows()).size).toBe(rows().length);
});
