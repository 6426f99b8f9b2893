// The language server's entry point. The connection takes its transport, such as --stdio, from the arguments.
import { join } from 'node:path';
import { createConnection } from 'vscode-languageserver/node';
import { serve } from './server';

serve(createConnection(), join(__dirname, 'worker.js'));
