// Preloaded into a server under test and into its workers, to tell what the protocol does not show.
/* eslint-disable @typescript-eslint/no-require-imports */
const { basename } = require('node:path');
const { BroadcastChannel, isMainThread } = require('node:worker_threads');

const channel = new BroadcastChannel('solver');
channel.unref();
const { instantiate } = WebAssembly;

/** Keeps from a worker every task that has no limit on its work. To the server, that is a search that never ends. */
function stall(worker) {
  const post = worker.postMessage.bind(worker);
  worker.postMessage = (message, ...rest) => {
    const [, , , mostWork] = message.params ?? [];
    if (message.method !== 'run' || mostWork !== undefined) post(message, ...rest);
  };
}

if (isMainThread) {
  const workers = new Set();
  const counts = { started: 0, solvers: 0 };
  let doomed = false;
  let isStalling = false;
  WebAssembly.instantiate = (...call) => (counts.solvers++, instantiate(...call));
  channel.onmessage = () => counts.solvers++;
  process.on('worker', (worker) => {
    counts.started++;
    workers.add(worker.once('exit', () => workers.delete(worker)));
    if (doomed) void worker.terminate();
    if (isStalling) stall(worker);
  });
  const kill = () => Promise.all([...workers].map((worker) => worker.terminate()));
  const answers = {
    state: () => ({
      ...counts,
      processorTime: (process.cpuUsage().user + process.cpuUsage().system) / 1000,
      workers: workers.size,
      files: Object.keys(require.cache).map((path) => basename(path)),
    }),
    heap: () => (globalThis.gc(), process.memoryUsage().heapUsed),
    kill: async () => (await kill()).length,
    'kill all to come': () => (doomed = true),
    'let live': () => (doomed = false),
    'stall all to come': () => (isStalling = true),
    'stall no more': () => (isStalling = false),
  };
  process.on('message', async (question) => process.send(await answers[question]()));
} else WebAssembly.instantiate = (...call) => (channel.postMessage('loaded'), instantiate(...call));
