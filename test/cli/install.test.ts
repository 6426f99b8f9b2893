import { execFileSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import manifest from '../../package.json';
import { folderWith, sixCores } from '../support/specs';

test('the packed command runs outside the checkout, with no other package beside it', () => {
  // Packing the checkout itself would build again, under the feet of other tests.
  const folder = folderWith({ 'a.chip': sixCores(), 'package.json': JSON.stringify({ ...manifest, scripts: {} }) });
  for (const name of ['dist', '.npmignore', '.gitignore', 'LICENSE'])
    cpSync(name, join(folder, name), { recursive: true });
  const run = (program, ...words) => execFileSync(program, words, { cwd: folder, encoding: 'utf8' });
  const [{ filename, files }] = JSON.parse(run('npm', 'pack', '--json'));
  const wanted = ['server.js', 'worker.js', 'report.js', 'explore.js', 'library.chip'].map((name) => `dist/${name}`);
  expect(files.map(({ path }) => path)).toEqual(expect.arrayContaining([...wanted, 'LICENSE']));
  run('tar', '-xzf', filename);
  expect(run(join(folder, 'package', 'dist', 'dielens.js'), 'check', 'a.chip')).toContain('$4.53');
});
