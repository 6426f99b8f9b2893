import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Terminal } from '../../server/src/cli/terminal';
import { readSettings } from '../../server/src/workspace/settings';
import { Workspace } from '../../server/src/workspace/workspace';
import { dielens } from '../support/command';
import { inShell } from '../support/files';
import { COMMAND } from '../support/language-client.mjs';
import { manySearches, slowChip } from '../support/slow-specs.mjs';
import { folderWith, sixCores } from '../support/specs';

const HUGE = 'noc huge { topology: mesh(1000, 1000) }\n';
/** It would take far longer than a test may. */
const SLOW = manySearches(2000);
const FILES = {
  'quick.chip': 'noc n { topology: mesh(2, 2) }\n',
  'slow.chip': SLOW,
  'huge.chip': HUGE,
  'both.chip': SLOW + HUGE,
};

function start(call) {
  const child = spawn(process.execPath, [COMMAND, ...call.split(' ')], { cwd: folderWith(FILES) });
  onTestFinished(() => void child.kill());
  return child;
}

test.each([
  ['check quick.chip slow.chip', 'stdout', /^quick\.chip: n /m],
  ['check quick.chip slow.chip --format json', 'stdout', /"path": "quick.chip"[^]*"routers": 4[^]*\},\n$/],
  ['fix quick.chip slow.chip', 'stdout', /^quick\.chip: nothing to fix/],
  ['check both.chip', 'stdout', /^both\.chip:\d+:\d+: error: .*\[limit-exceeded\]/],
  ['check slow.chip huge.chip', 'stdout', /^huge\.chip:.*\[limit-exceeded\]/],
  ['check slow.chip huge.chip --format json', 'stderr', /^huge\.chip:.*\[limit-exceeded\]/],
  ['fix slow.chip none.chip', 'stdout', /^none\.chip:.*no such file/],
  ['diff slow.chip huge.chip', 'stderr', /\[limit-exceeded\]/],
  ['report both.chip --out page.html', 'stdout', /\[limit-exceeded\]/],
  ['export both.chip --to csv --out out', 'stdout', /\[limit-exceeded\]/],
])('%s says its first words before the slow search', async (call, stream, pattern) => {
  const [said] = await once(start(call)[stream], 'data');
  expect(String(said)).toMatch(pattern);
});

test.each([
  ['report slow.chip --out slow.chip', 1],
  ['report slow.chip --out quick.chip/page.html', 1],
  ['export slow.chip --to csv --out quick.chip', 1],
  ['export slow.chip --to pdf --out out', 2],
  ['explore both.chip', 1],
])('%s ends without the slow search', async (call, status) => {
  expect(await once(start(call), 'exit')).toEqual([status, null]);
});

test('a refusal is told and counted once, and the other blocks keep their results', () => {
  const { status, stdout, stderr } = dielens(folderWith({ 'a.chip': sixCores() + HUGE }), 'check', 'a.chip');
  expect([status, stderr, stdout.match(/limit-exceeded/g).length]).toEqual([1, '', 1]);
  expect(stdout).toMatch(/^gpu .*\$4\.53[^]*^1 error, 0 warnings, 1 suggestion$/m);
});

test.each(['quick.chip', 'quick.chip huge.chip none.chip quick.chip'])(
  'the JSON of %s is one document in the usual layout, also with standard error in it',
  (paths) => {
    const { stdout } = inShell(folderWith(FILES), `dielens check ${paths} --format json 2>&1`);
    const document = JSON.parse(stdout);
    expect(stdout).toBe(`${JSON.stringify(document, undefined, 2)}\n`);
    expect(document.files.map(({ path }) => path)).toEqual(paths.split(' '));
  },
);

test('a later file sees the fix of an earlier one that it imports through a link', () => {
  const folder = folderWith({ 'a.chip': 'noc n { topolgy: mesh(2, 2) }\n', 'b.chip': 'import "link.chip"\n' });
  expect(inShell(folder, 'ln -s a.chip link.chip; dielens fix a.chip b.chip').status).toBe(0);
});

/** All that a check writes, by a clock that gains `step` milliseconds whenever it is read. */
function writtenOn({ isTerminal, step }) {
  let text = '';
  const write = (more) => (text += more);
  let now = 0;
  vi.spyOn(Date, 'now').mockImplementation(() => (now += step));
  const terminal = new Terminal({ print: write, draw: write, canEraseLines: () => isTerminal });
  const workspace = new Workspace({ settings: readSettings(), observer: terminal });
  terminal.begin('a\u001b[2J.chip', 1, 3);
  workspace.setText('untitled:a', `${FILES['quick.chip']}${slowChip(1, 6, 'c0')}`);
  workspace.snapshot('untitled:a');
  terminal.print('done\n');
  terminal.end();
  vi.restoreAllMocks();
  return text;
}

test('a terminal shows the file and block while a search runs, and the line goes before the results come', () => {
  const text = writtenOn({ isTerminal: true, step: 1000 });
  const drawings = text.match(/\d+ s {2}\[2\/3\] a\ufffd\[2J\.chip: chip c0, block 3 of 3/g);
  expect(new Set(drawings).size).toBeGreaterThan(1);
  expect(text.endsWith('\r\u001b[Kdone\n')).toBe(true);
});

test.each([
  ['a pipe', { isTerminal: false, step: 1000 }],
  ['a quick command', { isTerminal: true, step: 0 }],
])('there is no progress for %s', (_, conditions) => expect(writtenOn(conditions)).toBe('done\n'));
