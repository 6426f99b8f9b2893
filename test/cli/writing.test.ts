import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { dielens } from '../support/command';
import { contentsOf, inShell } from '../support/files';
import { COMMAND } from '../support/language-client.mjs';
import { folderWith, sixCores } from '../support/specs';

const TOO_LARGE = 'it would pass the limit on the size of a file';
const NOTES = '// a line of notes that must outlive a full disk\n'.repeat(400);
const UNTIDY = sixCores().replaceAll(': ', ':   ');
const FLOWS = 'source,target,bandwidth\na,b,5\n';
const MAPPING = `noc n { topology: mesh(2, 2) }
app a { flows: "data/m.csv", unit: 1 MB/s }
mapping m { app: a, noc: n }
`;

/** A limit on the size of files, in KiB, cuts a write short as a nearly full disk does. */
const cramped = (folder, limit, call) => inShell(folder, `ulimit -f ${limit}; dielens ${call}`);

/** The call must fail with this message, and leave the folder as it was. */
function expectRefusal(folder, run, message) {
  const before = contentsOf(folder);
  expect(run()).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
  expect(contentsOf(folder)).toEqual(before);
}

describe('without room', () => {
  test.each(['format a.chip', 'fix a.chip', 'report a.chip --out old.html', 'report a.chip --out new/page.html'])(
    '%s leaves all as it was',
    (call) => {
      const folder = folderWith({ 'a.chip': UNTIDY + NOTES, 'old.html': 'old' });
      expectRefusal(folder, () => cramped(folder, 8, call), TOO_LARGE);
    },
  );

  test('a file with hard links stays whole too', () => {
    const folder = folderWith({ 'a.chip': UNTIDY + NOTES });
    fs.linkSync(join(folder, 'a.chip'), join(folder, 'b.chip'));
    expectRefusal(folder, () => cramped(folder, 8, 'fix a.chip'), TOO_LARGE);
  });

  test('plan keeps its table', () => {
    const folder = folderWith({
      'a.chip': `workload w { measured: "runs.csv" }\n${sixCores('spare_cores: 1, mode: hot', 'workload: w')}`,
      'runs.csv': `cores,performance\n${'\n'.repeat(2000)}`,
    });
    expectRefusal(folder, () => cramped(folder, 1, 'plan a.chip'), TOO_LARGE);
  });

  test('an export replaces none of its files unless all fit', () => {
    const folder = folderWith({
      'a.chip': 'noc small { topology: mesh(2, 2) }\nnoc large { topology: mesh(20, 20) }',
      'out/small.dot': 'old',
    });
    expectRefusal(folder, () => cramped(folder, 8, 'export a.chip --to dot --out out'), `large.dot: ${TOO_LARGE}`);
  });

  const EXPLORATION = `let n = 2
chip gpu { process: n7, cores main { type: thesis_sm, count: n } }
explore e { chip: gpu, vary { n: 1..60 }, minimize: cost, maximize: expected_performance }`;
  const EXPLORE = 'explore a.chip --method random --budget 60 --results runs.csv --simulator';

  test.each([
    ['added', 'sh sim.sh {n}'],
    ['written with the whole table', 'sh sim.sh {n} é'],
  ])('a run that is %s leaves only whole rows, and the next call goes on', (_, simulator) => {
    const folder = folderWith({ 'a.chip': EXPLORATION, 'sim.sh': 'echo "performance: $1"' });
    const table = () => fs.readFileSync(join(folder, 'runs.csv'), 'utf8');
    expect(cramped(folder, 1, `${EXPLORE} '${simulator}'`)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`cannot write runs.csv: ${TOO_LARGE}`),
    });
    const saved = table();
    expect(saved).toMatch(/,ok\r?\n$/);
    expect(fs.readdirSync(folder).sort()).toEqual(['a.chip', 'runs.csv', 'sim.sh']);
    expect(inShell(folder, `dielens ${EXPLORE} '${simulator}'`).status).toBe(0);
    expect([table().startsWith(saved), table().match(/,ok/g).length]).toEqual([true, 60]);
  });

  test('an exploration that can save nothing starts no run, and leaves no lock', () => {
    const folder = folderWith({ 'a.chip': EXPLORATION });
    expectRefusal(folder, () => cramped(folder, 0, `${EXPLORE} 'mkdir {n}'`), TOO_LARGE);
  });

  test.each([
    'check a.chip',
    'check a.chip --format json',
    'diff a.chip a.chip',
    'fix a.chip --code syntax',
    'explore a.chip',
    'report a.chip --out /dev/stdout',
    '--help',
  ])('%s fails if its standard output is cut short', (call) => {
    const folder = folderWith({ 'a.chip': EXPLORATION, 'log.txt': 'x'.repeat(1020) });
    expect(cramped(folder, 1, `${call} >> log.txt`)).toMatchObject({
      status: 1,
      stderr: `dielens: cannot write the output: ${TOO_LARGE}\n`,
    });
  });
});

describe('an output never replaces', () => {
  const project = () =>
    folderWith({
      'a.chip': `import "lib.txt"\n${MAPPING}`,
      'lib.txt': 'let size = 1\n',
      'data/m.csv': FLOWS,
      'other.chip': '',
      'other.txt': `// Notes\n${sixCores()}`,
      'page.html': 'old',
    });

  test.each([
    ['the spec, read through a link', 'ln -s a.chip b.chip', 'report b.chip --out a.chip', 'is an input'],
    ['the spec, through a link', 'ln -s a.chip b.html', 'report a.chip --out b.html', 'is an input'],
    ['the spec, through a hard link', 'ln a.chip b.html', 'report a.chip --out b.html', 'is an input'],
    ['the spec, through a folder to come', 'true', 'report a.chip --out new/../a.chip', 'is an input'],
    ['the spec, as standard output', 'true', 'report a.chip --out /dev/stdout >> a.chip', 'is an input'],
    ['an import', 'true', 'report a.chip --out lib.txt', 'is an input'],
    ['a table, through a linked folder', 'ln -s data out', 'export a.chip --to csv --out out', 'is an input'],
    [
      'a table that a broken block names',
      `echo 'app { { flows: "data/m.csv"' > b.chip`,
      'report b.chip --out data/m.csv',
      'is an input',
    ],
    ['another spec', 'true', 'report a.chip --out other.chip', 'it is a spec'],
    ['another spec, through a link', 'ln -s other.chip n.csv', 'export a.chip --to csv --out .', 'it is a spec'],
    ['a spec by another name', 'true', 'report a.chip --out other.txt', 'it is a spec'],
    ['a read-only file', 'chmod a-w page.html', 'report a.chip --out page.html', 'it is read-only'],
    ['a read-only spec', 'echo "let  x=1" > b.chip; chmod a-w b.chip', 'format b.chip', 'it is read-only'],
    ['a pipe without a reader', 'mkfifo pipe', 'report a.chip --out pipe', 'a pipe that nothing reads'],
    ['a pipe among the exports', 'mkfifo m.csv', 'export a.chip --to csv --out .', 'not a regular file'],
    ['a folder', 'true', 'report a.chip --out data', 'it is a folder'],
    ['a file with a folder', 'true', 'export a.chip --to csv --out page.html', 'is not a folder'],
    ['another output', 'ln -s n.csv m.csv', 'export a.chip --to csv --out .', 'the same file as n.csv'],
    ['a circle of links', 'ln -s loop loop', 'report a.chip --out loop', 'in a circle'],
  ])('%s', (_, preparation, call, message) => {
    const folder = project();
    inShell(folder, preparation);
    expectRefusal(folder, () => inShell(folder, `dielens ${call}`), message);
  });

  test.each([
    ['an empty import', 'lib.txt', 'is an input'],
    ['another spec', 'other.chip', 'is a spec'],
    ['a read-only table', 'locked.csv', 'it is read-only'],
    ['a workbook', 'runs.xlsx', 'must be CSV'],
  ])('%s with a table of runs', (_, results, message) => {
    const folder = folderWith({
      'a.chip': `import "lib.txt"\nlet n = 1\nchip c { process: n7, cores m { type: thesis_sm, count: n } }
        explore e { chip: c, vary { n: 1..2 }, maximize: expected_performance }`,
      ...{ 'lib.txt': '', 'other.chip': '', 'locked.csv': '', 'runs.xlsx': 'PK\x03\x04\x14\0\0\0\x08\0and so on' },
    });
    fs.chmodSync(join(folder, 'locked.csv'), 0o444);
    const words = ['--simulator', 'mkdir {n}', '--budget', '1', '--results', results];
    expectRefusal(folder, () => dielens(folder, 'explore', 'a.chip', ...words), message);
  });

  test('but it does replace its own earlier output', () => {
    const folder = project();
    const calls = ['csv', 'dot', 'noxim', 'booksim'].map((format) => `dielens export a.chip --to ${format} --out out`);
    const round = [...calls, 'dielens report a.chip --out page.html'].join(' && ');
    expect(inShell(folder, `${round} && ${round}`)).toMatchObject({ status: 0, stderr: '' });
  });
});

describe('a report', () => {
  const isPage = expect.stringMatching(/^<!doctype html>[^]*<\/html>\s*$/i);

  test.each([
    ['standard output', 'dielens report a.chip --out /dev/stdout'],
    ['a pipe on standard output', 'dielens report a.chip --out /dev/stdout | cat'],
    ['a file on standard output', 'dielens report a.chip --out /dev/stdout > page; cat page'],
    ['a pipe with a reader', 'exec 3>&1; dielens report a.chip --out >(cat >&3) > /dev/null'],
  ])('goes to %s, with no message in it', (_, script) => {
    const folder = folderWith({ 'a.chip': `${sixCores()}let x = y` });
    expect(inShell(folder, script).stdout).toEqual(isPage);
  });

  test.each(['old.html', 'new.html'])('goes through a link to %s, which stays a link', (target) => {
    const folder = folderWith({ 'a.chip': sixCores(), 'old.html': 'old' });
    fs.symlinkSync(target, join(folder, 'link.html'));
    expect(dielens(folder, 'report', 'a.chip', '--out', 'link.html').status).toBe(0);
    expect(contentsOf(folder)).toMatchObject({ 'link.html': `link to ${target}`, [target]: isPage });
  });
});

test.each([
  ['fix', sixCores(), sixCores('shared_lanes: 1')],
  ['format', UNTIDY, sixCores()],
])('%s keeps hard links and the mode', (command, before, after) => {
  const folder = folderWith({ 'a.chip': before });
  const path = join(folder, 'a.chip');
  fs.linkSync(path, join(folder, 'b.chip'));
  fs.chmodSync(path, 0o660);
  expect(dielens(folder, command, 'a.chip').status).toBe(0);
  expect(contentsOf(folder)).toEqual({ 'a.chip': after, 'b.chip': after });
  expect(fs.statSync(path)).toMatchObject({ nlink: 2, mode: 0o100660 });
});

test('a rewrite keeps the owner and the group', () => {
  const folder = folderWith({ 'a.chip': UNTIDY });
  const path = join(folder, 'a.chip');
  // Only an administrator can give a file away. Anyone can give it to another of their groups.
  const owner =
    process.getuid() === 0 ? { uid: 1234, gid: 2345 } : { uid: process.getuid(), gid: process.getgroups().at(-1) };
  fs.chownSync(path, owner.uid, owner.gid);
  expect(dielens(folder, 'format', 'a.chip').status).toBe(0);
  expect(fs.statSync(path)).toMatchObject(owner);
});

const manySpecs = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`${index}.chip`, UNTIDY + NOTES]));

test('Ctrl+C ends a run of rewrites, and leaves only whole files', async () => {
  const specs = manySpecs(500);
  const cwd = folderWith(specs);
  const child = spawn(process.execPath, [COMMAND, 'format', ...Object.keys(specs)], { cwd });
  child.stdout.once('data', () => child.kill('SIGINT'));
  expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
  const texts = Object.values(contentsOf(cwd));
  expect([texts.length, new Set(texts)]).toEqual([500, new Set([UNTIDY + NOTES, sixCores() + NOTES])]);
});

test('a reader that goes away does not keep later files from their turn', () => {
  const folder = folderWith(manySpecs(20));
  inShell(folder, 'dielens format *.chip | true');
  expect(new Set(Object.values(contentsOf(folder)))).toEqual(new Set([sixCores() + NOTES]));
});
