// Runs the built command on this script's arguments, and saves the bytecode of all that it needed.
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const script = createRequire(import.meta.url)('../../dist/dielens.js').launch();
process.on('exit', () =>
  writeFileSync(new URL('../../dist/command.bytecode', import.meta.url), script.createCachedData()),
);
