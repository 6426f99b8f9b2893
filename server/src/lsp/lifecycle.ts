import {
  ErrorCodes,
  LSPErrorCodes,
  Message,
  ResponseError,
  type CancellationToken,
  type Connection,
  type MessageStrategy,
} from 'vscode-languageserver';
import { SupersededError } from '../workspace/computations';

/** The name under which a request that may not be served is passed on, since only a handler can answer it. */
const REFUSED = 'dielens/refused';

const REFUSALS = {
  new: { code: ErrorCodes.ServerNotInitialized, message: 'The server has not been initialized.' },
  running: { code: ErrorCodes.InvalidRequest, message: 'The server has been initialized already.' },
  ended: { code: ErrorCodes.InvalidRequest, message: 'The server has been shut down.' },
};

/** Serves only between `initialize` and `shutdown`, as the protocol asks. The library does not see to that. */
export function lifecycle(): MessageStrategy {
  let state: keyof typeof REFUSALS = 'new';
  return {
    handleMessage(message, next) {
      if (Message.isNotification(message) && state !== 'running' && message.method !== 'exit') return;
      if (!Message.isRequest(message)) return next(message);
      if (state !== (message.method === 'initialize' ? 'new' : 'running'))
        return next({ ...message, method: REFUSED, params: REFUSALS[state] } as Message);
      state = message.method === 'shutdown' ? 'ended' : 'running';
      return next(message);
    },
  };
}

export function answerRefusals(connection: Connection): void {
  connection.onRequest(REFUSED, ({ code, message }: typeof REFUSALS.new) => new ResponseError(code, message));
}

/** Answers at once if the client cancels. The work goes on, since its output is cached for the next request. */
export function unlessCancelled<T>(token: CancellationToken, answer: () => Promise<T>): Promise<T> {
  const cancelled = () => new ResponseError(LSPErrorCodes.RequestCancelled, 'The request was cancelled.');
  if (token.isCancellationRequested) return Promise.reject(cancelled());
  return new Promise((resolve, reject) => {
    token.onCancellationRequested(() => reject(cancelled()));
    answer().then(resolve, reject);
  });
}

export const contentModified = () => new ResponseError(LSPErrorCodes.ContentModified, 'The text has changed.');

/** As `unlessCancelled`, for an answer that awaits tasks which an edit may overtake. */
export function unlessEdited<T>(token: CancellationToken, answer: () => Promise<T>): Promise<T> {
  return unlessCancelled(token, answer).catch((error: unknown) => {
    throw error instanceof SupersededError ? contentModified() : error;
  });
}
