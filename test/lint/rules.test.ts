import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ESLint } from 'eslint';
import typescript from 'typescript-eslint';
import { describe, expect, onTestFinished, test } from 'vitest';

const root = join(import.meta.dirname, '..', '..');

// The files are not on disk, so no project can give their types.
const eslint = new ESLint({ cwd: root, overrideConfig: typescript.configs.disableTypeChecked });

/** How often the project's own configuration finds a rule broken in a file with this text. */
async function breaches(rule, path, text) {
  const [{ messages, fatalErrorCount }] = await eslint.lintText(text, { filePath: join(root, path) });
  expect(fatalErrorCount).toBe(0);
  return messages.filter(({ ruleId }) => ruleId === rule).length;
}

describe('the order of subjects', () => {
  const count = (path, text) => breaches('dielens/subject-order', `server/src/${path}`, text);
  const order = ['math', 'network', 'die', 'product', 'faults', 'runtime', 'exploration'];

  test.each([
    ['engine', '../..'],
    ['analyses', '../..'],
    ['analyses', '../../../engine'],
  ])('in %s, a subject may import from %s only itself and those before it', async (layer, folder) => {
    for (const [own, subject] of order.entries()) {
      for (const [other, imported] of order.entries()) {
        const found = await count(`${layer}/${subject}/kind/a.ts`, `import '${folder}/${imported}/kind/b';`);
        expect(found, `${subject} imports ${imported}`).toBe(Number(other > own));
      }
    }
  });

  test.each([
    "import type { B } from '../die/b';",
    "export { b } from '../die/b';",
    "export * from '../die';",
    "export const b = import('../die/b');",
    "export type B = import('../die/b').B;",
    "import './kind/../../die/b';",
  ])('it holds for %s', async (text) => {
    expect(await count('engine/network/a.ts', text)).toBe(1);
  });

  test('a file that is only named like a later subject may be imported', async () => {
    expect(await count('engine/die/spares/a.ts', "import '../faults';\nimport 'runtime';")).toBe(0);
  });

  test('neither what the analyses share nor their list leads round it', async () => {
    expect(await count('analyses/words.ts', "import '../engine/math/numbers';")).toBe(0);
    expect(await count('analyses/words.ts', "import './die/chip/schema';")).toBe(1);
    expect(await count('analyses/index.ts', "import './exploration/explore';")).toBe(0);
    expect(await count('analyses/die/chip/a.ts', "import '../..';\nimport '../../index';")).toBe(2);
  });
});

describe('one declaration a line', () => {
  test.each(['server/src/engine/math/a.ts', 'client/src/a.ts', 'test/a.test.ts', 'scripts/a.mjs'])(
    'in %s',
    async (path) => {
      expect(await breaches('no-restricted-syntax', path, 'const [a, b] = [1, 2];')).toBe(1);
    },
  );

  test.each([
    ['let [a, b]: number[] = [1, 2];', 1],
    ['const [a, b] = [1, 2] as const;', 1],
    ['const [a, b] = [[...x], 2];', 1],
    ['for (let [a, b] = [0, 1]; a < b; a++);', 1],
    ['const [a, b] = pair;', 0],
    ['const [first] = [...x, ...y];', 0],
    ['const [a, b] = [x, y].map(f);', 0],
    ['[a, b] = [b, a];', 0],
  ])('%s', async (text, expected) => {
    expect(await breaches('no-restricted-syntax', 'test/a.test.ts', text)).toBe(expected);
  });
});

describe('import circles', () => {
  /** Checks three files, of which a imports b, b imports c, and c has this text. */
  function cruise(text) {
    const cwd = mkdtempSync(join(tmpdir(), 'dielens-circles-'));
    onTestFinished(() => rmSync(cwd, { recursive: true }));
    writeFileSync(join(cwd, 'a.ts'), "import './b';\nexport class A {}");
    writeFileSync(join(cwd, 'b.ts'), "import './c';");
    writeFileSync(join(cwd, 'c.ts'), text);
    const command = join(root, 'node_modules', 'dependency-cruiser', 'bin', 'dependency-cruise.mjs');
    const options = ['--config', join(root, '.dependency-cruiser.mjs'), '.'];
    const { status, stdout } = spawnSync(process.execPath, [command, ...options], { cwd, encoding: 'utf8' });
    return { status, stdout };
  }

  test('a chain is none', () => {
    expect(cruise('export const c = 1;')).toEqual({ status: 0, stdout: expect.stringContaining('3 modules') });
  });

  test.each([
    "import { A } from './a';\nnew A();",
    "import type { A } from './a';\nexport type C = A;",
    "export const c = import('./a');",
  ])('%j closes one', (text) => {
    expect(cruise(text)).toEqual({ status: 1, stdout: expect.stringContaining('no-import-circle') });
  });
});
