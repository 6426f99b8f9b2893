// Stores this version's examples with their JSON, for every later version to be tested against.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { main, root, runNode } from './support/shell.mjs';

await main(() => {
  const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const folder = join(root, 'test', 'compatibility', version);
  cpSync(join(root, 'examples'), folder, { recursive: true });
  for (const name of readdirSync(join(root, 'examples')).filter((file) => file.endsWith('.chip'))) {
    const words = ['check', name, '--format', 'json'];
    const { stdout } = runNode(join(root, 'dist', 'dielens.js'), words, {
      cwd: folder,
      stdio: 'pipe',
      maxBuffer: Infinity,
    });
    writeFileSync(join(folder, name.replace(/chip$/, 'json')), `${JSON.stringify(JSON.parse(stdout))}\n`);
  }
});
