import { execFileSync } from 'node:child_process';
import { cpSync, lstatSync, readdirSync, readFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import manifest from '../../package.json';
import { folderWith, sixCores } from '../support/specs';

const runIn = (cwd, program, ...words) => execFileSync(program, words, { cwd, encoding: 'utf8', stdio: 'pipe' });

/** A copy of what is packed. Packing the checkout itself would build again, under the feet of other tests. */
function packageWith(changes, files = {}) {
  const folder = folderWith({ 'package.json': JSON.stringify({ ...manifest, ...changes }), ...files });
  for (const name of ['.npmignore', '.gitignore', 'LICENSE']) cpSync(name, join(folder, name));
  return folder;
}

/** Offline and with an empty cache, so it fails if any other package is asked for. Returns the package's folder. */
function installAndCheck(source) {
  const prefix = folderWith({ 'a.chip': sixCores() });
  runIn(
    prefix,
    'npm',
    'install',
    '--global',
    '--offline',
    '--prefix',
    prefix,
    '--cache',
    join(prefix, 'cache'),
    source,
  );
  expect(runIn(prefix, join(prefix, 'bin', 'dielens'), 'check', 'a.chip')).toContain('$4.53');
  return join(prefix, 'lib', 'node_modules', 'dielens');
}

test('the packed command installs with no other package, and holds nothing made for one release of Node', () => {
  const folder = packageWith({ scripts: {} });
  cpSync('dist', join(folder, 'dist'), { recursive: true });
  const [{ filename }] = JSON.parse(runIn(folder, 'npm', 'pack', '--json'));
  const installed = installAndCheck(join(folder, filename));

  expect(readdirSync(installed).sort()).toEqual(['LICENSE', 'dist', 'package.json']);
  const files = readdirSync(join(installed, 'dist'));
  expect(files).toEqual(expect.arrayContaining(['server.js', 'worker.js', 'report.js', 'explore.js', 'library.chip']));
  expect(new Set(files.map((name) => extname(name)))).toEqual(new Set(['.js', '.wasm', '.chip', '.txt']));
  const usesEngineInternals = (name) => /cachedData/.test(readFileSync(join(installed, 'dist', name), 'latin1'));
  expect(files.filter(usesEngineInternals)).toEqual([]);
});

test('a global install from a git URL outlives the clone', () => {
  // The real `prepare` runs. Its build is a copy of the one at hand, since the tools would need the network.
  const folder = packageWith(
    { devDependencies: {} },
    {
      'scripts/build.mjs': `(await import('node:fs')).cpSync(${JSON.stringify(join(process.cwd(), 'dist'))}, 'dist', { recursive: true });`,
      'node_modules/esbuild/index.js': '',
    },
  );
  for (const name of ['scripts/prepare.mjs', 'scripts/support']) cpSync(name, join(folder, name), { recursive: true });
  const git = (...words) => runIn(folder, 'git', '-c', 'user.name=test', '-c', 'user.email=test@localhost', ...words);
  git('init');
  git('add', '--force', '.');
  git('commit', '--no-gpg-sign', '--message', 'Add the package');

  expect(lstatSync(installAndCheck(`git+${pathToFileURL(folder)}`)).isDirectory()).toBe(true);
});
