// The language server's entry point. The connection takes its transport, such as --stdio, from the arguments.
import { createConnection } from 'vscode-languageserver/node';
import { lifecycle } from '../../lsp/lifecycle';
import { serve } from '../../lsp/server';

serve(createConnection({ messageStrategy: lifecycle() }), __dirname);
