import { execFileSync } from 'node:child_process';
import { cpSync, lstatSync, readdirSync, readFileSync } from 'node:fs';
import { extname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import manifest from '../../package.json';
import { fenced } from '../support/manual';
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

/** The path of a tarball of the build at hand. A source map lies in `dist`, as after a watch build. */
function pack() {
  const folder = packageWith({ scripts: {} }, { 'dist/api.js.map': '{}' });
  cpSync('dist', join(folder, 'dist'), { recursive: true });
  const [{ filename }] = JSON.parse(runIn(folder, 'npm', 'pack', '--json'));
  return join(folder, filename);
}

test('the packed command installs with no other package, and holds nothing made for one release of Node', () => {
  const installed = installAndCheck(pack());

  expect(readdirSync(installed).sort()).toEqual(['LICENSE', 'dist', 'package.json']);
  const files = readdirSync(join(installed, 'dist'), { recursive: true }).filter((name) => extname(name) !== '');
  expect(files).toEqual(expect.arrayContaining(['server.js', 'worker.js', 'report.js', 'explore.js', 'library.chip']));
  expect(new Set(files.map((name) => extname(name)))).toEqual(new Set(['.js', '.ts', '.wasm', '.chip', '.txt']));
  const usesEngineInternals = (name) => /cachedData/.test(readFileSync(join(installed, 'dist', name), 'latin1'));
  expect(files.filter(usesEngineInternals)).toEqual([]);
});

const TYPED_SCRIPT = `import { check, type CheckOptions, type Diagnostic, type ResultOf } from 'dielens';

export async function costs(options: CheckOptions): Promise<[number[], Diagnostic[]]> {
  const { diagnostics, results } = await check('', options);
  const chips: ResultOf<'chip'>[] = [];
  for (const result of Object.values(results)) {
    // @ts-expect-error Not every kind has a cost.
    void result.cost;
    if (result.kind === 'chip') chips.push(result);
  }
  // @ts-expect-error There is no such effort.
  await check('', { effort: 'high' });
  return [chips.map(({ cost }) => cost), diagnostics];
}
`;

test('a project that installs the package can import it, require it and compile against it', () => {
  const [[, script]] = fenced('js').filter(([page]) => page === 'docs/api.md');
  const [[, printed]] = fenced('text').filter(([page]) => page === 'docs/api.md');
  const project = folderWith({
    'package.json': '{ "private": true }',
    'manual.mjs': script,
    'solver.cjs': `require('dielens').check(process.argv[2]).then((checked) => console.log(JSON.stringify(checked)));`,
    'typed.mts': TYPED_SCRIPT,
    'typed.cts': TYPED_SCRIPT,
  });
  runIn(project, 'npm', 'install', '--offline', '--cache', join(project, 'cache'), pack());
  expect(readdirSync(join(project, 'node_modules')).filter((name) => !name.startsWith('.'))).toEqual(['dielens']);

  expect(runIn(project, process.execPath, 'manual.mjs')).toBe(printed);
  const { results } = JSON.parse(
    runIn(project, process.execPath, 'solver.cjs', readFileSync('examples/wiring-budget.chip', 'utf8')),
  );
  expect(Object.values(results).find(({ kind }) => kind === 'wiring').power).toBeGreaterThan(0);

  const compiler = resolve('node_modules/typescript/bin/tsc');
  const strict = ['--strict', '--noEmit', '--exactOptionalPropertyTypes', '--target', 'es2020', '--lib', 'es2020'];
  for (const module of ['node16', 'preserve'])
    expect(runIn(project, process.execPath, compiler, ...strict, '--module', module, 'typed.mts', 'typed.cts')).toBe(
      '',
    );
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
