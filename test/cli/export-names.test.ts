import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withDistinctNames } from '../../server/src/cli/export-names';
import { dielens } from '../support/command';
import { contentsOf } from '../support/files';
import { folderWith } from '../support/specs';

const namesFor = (blocks, platform = 'win32') =>
  withDistinctNames(
    blocks.map((name) => ({ name, files: { [`${name}.csv`]: '' } })),
    platform,
  ).flatMap(({ files }) => Object.keys(files));

test.each([
  [
    ['Mesh', 'mesh', 'mesh_2'],
    ['Mesh.csv', 'mesh_3.csv', 'mesh_2.csv'],
  ],
  [
    ['maße', 'MASSE', 'MAẞE'],
    ['maße.csv', 'MASSE_2.csv', 'MAẞE_3.csv'],
  ],
  [
    ['\u00e9', 'E\u0301', 'e'],
    ['\u00e9.csv', 'E\u0301_2.csv', 'e.csv'],
  ],
  [
    ['\u00b5', '\u03bc'],
    ['\u00b5.csv', '\u03bc_2.csv'],
  ],
  [
    ['aux', 'COM1', 'com10', 'console'],
    ['aux_2.csv', 'COM1_2.csv', 'com10.csv', 'console.csv'],
  ],
  [
    ['n'.repeat(251), 'n'.repeat(252)],
    [`${'n'.repeat(251)}.csv`, `${'n'.repeat(50)}_2.csv`],
  ],
])('the blocks %j', (blocks, names) => expect(namesFor(blocks)).toEqual(names));

test('the names of devices are changed only on Windows', () => expect(namesFor(['aux'], 'linux')).toEqual(['aux.csv']));

test('no two names are alike, and one that is alone stays', () => {
  const name = fc.string({ unit: fc.constantFrom('a', 'A', 'ä', 'Ä', '_2'), minLength: 1, maxLength: 3 });
  const { compare } = new Intl.Collator('en', { sensitivity: 'accent' });
  const countIn = (all, one) => all.filter((other) => compare(one, other) === 0).length;
  fc.assert(
    fc.property(fc.uniqueArray(name, { maxLength: 30, size: 'max' }), (blocks) => {
      const names = namesFor(blocks);
      for (const [index, block] of blocks.entries()) {
        expect(countIn(names, names[index])).toBe(1);
        if (countIn(blocks, block) === 1) expect(names[index]).toBe(`${block}.csv`);
      }
    }),
  );
});

test("each of BookSim's configurations names its own network", () => {
  const spec = ['é', '_e9', 'Ring', 'ring'].map((name, index) => `noc ${name} { topology: ring(${3 + index}) }`);
  const folder = folderWith({ 'a.chip': spec.join('\n') });
  const { stdout } = dielens(folder, 'export', 'a.chip', '--to', 'booksim', '--out', 'out');
  const files = contentsOf(join(folder, 'out'));
  const routersOf = (stem) => files[/network_file = (.*);/.exec(files[`${stem}.cfg`])[1]].match(/^router/gm).length;
  expect(['_e9_2', '_e9', 'Ring', 'ring_2'].map(routersOf)).toEqual([3, 4, 5, 6]);
  expect(stdout).toContain('ring: It is written as ring_2.cfg');
  expect(stdout).toContain('ring: Run BookSim in the folder of ring_2.anynet.');
});
