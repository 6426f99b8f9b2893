#!/usr/bin/env node
import { createRequire } from 'node:module';
import { CommanderError } from 'commander';
import { createProgram } from './program';

/** The exit status of a call with wrong arguments. */
const WRONG_CALL = 2;

// The server is a bundle of its own, so that other commands do not pay for loading it.
createProgram(() => void createRequire(__filename)('./server.js'))
  .parseAsync()
  .catch((error: unknown) => {
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error.exitCode === 0 ? 0 : WRONG_CALL;
  });
