// The language server's entry point. The connection takes its transport, such as --stdio, from the arguments.
import { createConnection } from 'vscode-languageserver/node';
import { serve } from './server';

serve(createConnection(), __dirname);
