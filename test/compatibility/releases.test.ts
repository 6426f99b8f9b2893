// What each release wrote and printed must still be read and printed. `npm run fixtures` stores a release.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { dielens } from '../support/command';
import { folderWith } from '../support/specs';
import { CORRECTIONS, OLD_LIBRARY } from './corrections';

const RELEASES = readdirSync(import.meta.dirname).filter((name) => /^\d/.test(name));
const SPECS = RELEASES.flatMap((release) =>
  readdirSync(join(import.meta.dirname, release)).flatMap((name) => (name.endsWith('.chip') ? [[release, name]] : [])),
);

/** Later versions may add fields. */
function alike(stored) {
  if (typeof stored === 'number') return expect.closeTo(stored, -Math.log10(2e-9 * Math.abs(stored) + 1e-14));
  if (Array.isArray(stored)) return stored.map(alike);
  if (typeof stored !== 'object' || stored === null) return stored;
  return Object.fromEntries(Object.entries(stored).map(([key, value]) => [key, alike(value)]));
}

test.each(SPECS)('%s/%s gives the JSON that it gave', (release, name) => {
  const folder = join(import.meta.dirname, release);
  const text = readFileSync(join(folder, name), 'utf8');
  const usesPreset = /compute_bound|memory_bound|barrier_heavy|divergent/.test(text);
  if (usesPreset) expect(dielens(folder, 'check', name).status).toBe(0);
  const home = usesPreset ? folderWith({ [name]: text + OLD_LIBRARY[release] }) : folder;
  const { status, stdout } = dielens(home, 'check', name, '--format', 'json');
  const [now, stored] = [stdout, readFileSync(join(folder, name.replace(/chip$/, 'json')), 'utf8')].map((json) =>
    JSON.parse(json),
  );
  const [{ diagnostics, ...file }] = stored.files;
  for (const { path, figures } of CORRECTIONS[release]?.[name] ?? []) {
    const corrected = path.split('.').reduce((within, key) => within[key], file.results);
    expect(corrected, `${path} needs no correction`).not.toMatchObject(alike(figures));
    Object.assign(corrected, figures);
  }
  expect(status).toBe(0);
  expect(now).toMatchObject({ version: stored.version, files: [alike(file)] });
  for (const { code, severity } of diagnostics)
    expect(now.files[0].diagnostics).toContainEqual(expect.objectContaining({ code, severity }));
});

test.each(RELEASES)("%s: a simulator's table is used whole, and left as it is", (release) => {
  const stored = (name) => readFileSync(join(import.meta.dirname, release, 'simulator', name), 'utf8');
  const folder = folderWith({ 'space.chip': stored('space.chip'), 'runs.csv': stored('runs.csv') });
  const call = [
    'explore',
    'space.chip',
    '--simulator',
    './absent {n}',
    '--reuse',
    '--results',
    'runs.csv',
    '--budget',
    '4',
  ];
  const { status, stdout } = dielens(folder, ...call, '--format', 'json');
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject(alike(JSON.parse(stored('front.json'))));
  expect(readFileSync(join(folder, 'runs.csv'), 'utf8')).toBe(stored('runs.csv'));
});
