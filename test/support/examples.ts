import { readdirSync, readFileSync } from 'node:fs';

export const EXAMPLES = readdirSync('examples')
  .filter((name) => name.endsWith('.chip'))
  .map((name) => [name, readFileSync(`examples/${name}`, 'utf8')]);
