import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, sixCores } from '../support/specs';

test('the packed command runs outside the checkout, with no other package beside it', () => {
  const folder = folderWith({ 'a.chip': sixCores() });
  const run = (program, words, cwd) => execFileSync(program, words, { cwd, encoding: 'utf8' });
  const [{ filename, files }] = JSON.parse(
    run('npm', ['pack', '--ignore-scripts', '--json', '--pack-destination', folder]),
  );
  expect(files.map(({ path }) => path)).toEqual(
    expect.arrayContaining(['dist/server.js', 'dist/worker.js', 'LICENSE']),
  );
  run('tar', ['-xzf', filename], folder);
  expect(run(join(folder, 'package', 'dist', 'dielens.js'), ['check', 'a.chip'], folder)).toContain('$4.53');
});
