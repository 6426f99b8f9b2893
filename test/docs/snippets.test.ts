import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import manifest from '../../package.json';
import { readSettings } from '../../server/src/workspace/settings';
import snippets from '../../syntaxes/snippets.json';
import { Lenses } from '../../server/src/editor/lenses';
import { dielens } from '../support/command';
import { EXAMPLES } from '../support/examples';
import { fenced, PAGES } from '../support/manual';
import { check, resultsOf } from '../support/specs';

test.each(fenced('chip'))(
  'a spec in %s has no error, and shows the lenses that its "// ⇒" comments quote',
  (_, text, files) => {
    const { errors, snapshot } = check(text, files);
    expect(errors).toEqual([]);
    const lenses = new Lenses().update(snapshot).map((lens) => lens.text);
    expect(lenses).toEqual(
      expect.arrayContaining([...text.matchAll(/\/\/ ⇒ (.*)/g)].map(([, quoted]) => expect.stringContaining(quoted))),
    );
  },
);

test.each(fenced('console'))('a command in %s prints what is shown', (_, text) => {
  const [call, ...output] = text.split('\n');
  expect(dielens('.', ...call.split(' ').slice(2)).stdout).toBe(output.join('\n'));
});

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const targets = [...readFileSync(page, 'utf8').matchAll(/\]\(([^)#]+)/g)].map(([, target]) =>
    join(dirname(page), target),
  );
  expect(targets.filter((target) => !existsSync(target))).toEqual([]);
});

test.each(Object.entries(snippets))('the snippet "%s" has no error as it comes', (_, { body }) => {
  const defaults = {};
  const text = body
    .join('\n')
    .replace(/\$\{(\d+)(?::([^}]*)|\|([^,]*)[^}]*)\}|\$(\d+)/g, (__, stop, value, first, mirror) => {
      return mirror ? defaults[mirror] : (defaults[stop] = value ?? first);
    });
  expect(check(text).errors).toEqual([]);
});

test.each(EXAMPLES)('%s has results, and no warning', (name, text) => {
  expect(Object.keys(resultsOf(text))).not.toEqual([]);
  expect(dielens('examples', 'check', name).stdout).toContain('0 errors, 0 warnings');
});

test('the settings in the manifest are those of the manual, with the defaults of the server', () => {
  const declared = Object.entries(manifest.contributes.configuration.properties);
  const section = {};
  for (const [key, { default: value }] of declared) {
    const path = key.split('.').slice(1);
    path.slice(0, -1).reduce((owner, name) => (owner[name] ??= {}), section)[path.at(-1)] = value;
  }
  expect(readSettings(section)).toEqual(readSettings());
  const documented = [...readFileSync('docs/editor.md', 'utf8').matchAll(/^\| `(dielens\.[\w.]+)`/gm)].map(
    ([, key]) => key,
  );
  expect(documented).toEqual(declared.map(([key]) => key));
});

test('the GPU examples add up to the public die size', () => {
  for (const [, text] of EXAMPLES.filter(([name]) => name.endsWith('-gpu.chip')))
    expect(resultsOf(text).gpu.area).toBeCloseTo(814, 9);
});
