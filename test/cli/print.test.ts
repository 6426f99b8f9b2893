import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { COMMAND } from '../support/language-client.mjs';
import { folderWith } from '../support/specs';

const CHIPS = 2000;

/** Its JSON is several times what a pipe holds. */
function longCheck() {
  const chips = Array.from({ length: CHIPS }, (_, index) => `chip µ${index} { process: n7, block b { area: 9 mm2 } }`);
  const cwd = folderWith({ 'a.chip': chips.join('\n') });
  return spawn(process.execPath, [COMMAND, 'check', 'a.chip', '--format', 'json'], { cwd });
}

test('long output comes whole through a pipe', async () => {
  const output = await text(longCheck().stdout);
  expect(output.length).toBeGreaterThan(500_000);
  expect(Object.keys(JSON.parse(output).files[0].results)).toHaveLength(CHIPS);
});

test('a reader that closes the pipe early is no error', async () => {
  const child = longCheck();
  child.stdout.destroy();
  expect(await Promise.all([text(child.stderr), once(child, 'exit')])).toEqual(['', [0, null]]);
});

test.each([['--help'], ['--version'], ['check', '--help']])('nor is it for %s', async (...words) => {
  const child = spawn(process.execPath, [COMMAND, ...words]);
  child.stdout.destroy();
  expect(await Promise.all([text(child.stderr), once(child, 'exit')])).toEqual(['', [0, null]]);
});
