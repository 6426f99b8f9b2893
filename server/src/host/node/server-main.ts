// The language server's entry point. The connection takes its transport, such as --stdio, from the arguments.
import { join } from 'node:path';
import { createConnection } from 'vscode-languageserver/node';
import { lifecycle } from '../../lsp/lifecycle';
import { serve } from '../../lsp/server';
import { uriOfPath } from '../../workspace/uris';
import { DiskConfinement } from './confinement';
import { DISK } from './disk';
import { specsUnder } from './spec-finder';
import { PollingWatcher } from './watcher';
import { WorkerPool } from './worker-pool';

serve(createConnection({ messageStrategy: lifecycle() }), {
  fileSystem: DISK,
  workers: new WorkerPool(join(__dirname, 'worker.js'), { lowPriority: true }),
  libraryUri: uriOfPath(join(__dirname, 'library.chip')),
  confinementTo: (folderUris) => new DiskConfinement(folderUris),
  specsUnder,
  createWatcher: (onChange) => new PollingWatcher(onChange),
  nextTurn: (callback) => void setImmediate(callback),
});
