// The language server's entry point. The connection takes its transport, such as --stdio, from the arguments.
import { setFlagsFromString } from 'node:v8';
import { createConnection } from 'vscode-languageserver/node';
import { lifecycle } from './lifecycle';
import { serve } from './server';

// Node 20 has only a costly optimiser, whose threads take more time than the edits that they are to speed up. This keeps
// it to the code that is really hot. Later versions have a cheaper tier, and no such flag.
if (process.versions.v8.startsWith('11.3.')) setFlagsFromString('--interrupt-budget=600000');

serve(createConnection({ messageStrategy: lifecycle() }), __dirname);
