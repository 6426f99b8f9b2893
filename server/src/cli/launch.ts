#!/usr/bin/env node
// Starts the command from the bytecode that the build saved, since compiling would take longer than checking a chip.
// Bytecode from another version of Node is turned down by V8, which then compiles as usual.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

const [SOURCE, BYTECODE] = ['command.js', 'command.bytecode'].map((name) => join(__dirname, name));

export function launch(): Script {
  const script = new Script(readFileSync(SOURCE, 'latin1'), {
    filename: SOURCE,
    cachedData: existsSync(BYTECODE) ? readFileSync(BYTECODE) : undefined,
  });
  (script.runInThisContext() as (...globals: unknown[]) => void)(require, SOURCE, __dirname);
  return script;
}

if (require.main === module) launch();
