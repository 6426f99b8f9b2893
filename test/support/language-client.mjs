import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { resolve } from 'node:path';
import { createMessageConnection } from 'vscode-languageserver/node';

export const COMMAND = resolve('dist/dielens.js');

export const FULL_CAPABILITIES = {
  textDocument: {
    hover: { contentFormat: ['markdown'] },
    completion: { completionItem: { snippetSupport: true } },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix'] } } },
  },
  workspace: { codeLens: { refreshSupport: true }, inlayHint: { refreshSupport: true } },
};

/**
 * Starts the built server as a process of its own. `answers` handles the server's requests, by method. With `probed`,
 * `probe` asks the process what server-probe.cjs can tell.
 */
export async function startServer(options = {}) {
  const { capabilities = FULL_CAPABILITIES, answers = {}, rootUri = null, probed = false, initialize = true } = options;
  const flags = probed ? ['--expose-gc', '--require', resolve('test/support/server-probe.cjs')] : [];
  const child = spawn(process.execPath, [...flags, COMMAND, 'lsp', '--stdio'], {
    stdio: ['pipe', 'pipe', 'inherit', ...(probed ? ['ipc'] : [])],
  });
  const probe = async (question) => (child.send(question), (await once(child, 'message'))[0]);
  const connection = createMessageConnection(child.stdout, child.stdin);
  const news = new EventEmitter();
  const published = new Map();
  const received = [];
  const hear = (method, parameters) => {
    if (method === 'textDocument/publishDiagnostics') published.set(parameters.uri, parameters);
    received.push({ method, parameters });
    news.emit('news');
    return answers[method]?.(parameters) ?? null;
  };
  connection.onNotification(hear);
  connection.onRequest(hear);
  connection.onUnhandledProgress((progress) => hear('$/progress', progress));
  connection.listen();
  const greeting =
    initialize && (await connection.sendRequest('initialize', { processId: process.pid, rootUri, capabilities }));
  if (initialize) await connection.sendNotification('initialized', {});

  /** Asks again after each message from the server, until the answer is truthy. */
  async function until(look) {
    for (const signal = AbortSignal.timeout(60_000); ;) {
      const heard = received.length;
      const found = await look();
      if (found) return found;
      if (received.length === heard) await once(news, 'news', { signal });
    }
  }

  function open(uri, text) {
    let version = 1;
    const ask = (method, parameters, ...token) =>
      connection.sendRequest(`textDocument/${method}`, { textDocument: { uri }, ...parameters }, ...token);
    const tell = (method, parameters) =>
      connection.sendNotification(`textDocument/${method}`, { textDocument: { uri, version }, ...parameters });
    const lenses = async () => ((await ask('codeLens')) ?? []).map(({ command }) => command.title);
    /** Undefined until those of the latest text have come. */
    const diagnostics = () => (published.get(uri)?.version === version ? published.get(uri).diagnostics : undefined);
    void tell('didOpen', { textDocument: { uri, languageId: 'chip', version, text } });
    return {
      ...{ ask, tell, lenses, diagnostics },
      change: (changed) => (
        version++,
        tell('didChange', { contentChanges: [typeof changed === 'string' ? { text: changed } : changed] })
      ),
      lens: (pattern) => until(async () => (await lenses()).find((title) => pattern.test(title))),
      finding: (code) => until(() => diagnostics()?.find((one) => one.code === code)),
    };
  }

  return {
    child,
    connection,
    greeting,
    probe,
    published,
    received,
    until,
    open,
    stop: () => void (connection.dispose(), child.kill()),
  };
}

export function positionOf(text, needle, shift = 0) {
  const lines = text.slice(0, text.indexOf(needle) + shift).split('\n');
  return { line: lines.length - 1, character: lines.at(-1).length };
}
