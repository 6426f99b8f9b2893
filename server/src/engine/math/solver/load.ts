import type loadHighs from 'highs';

export type Highs = Awaited<ReturnType<typeof loadHighs>>;

/** HiGHS loads asynchronously and tasks do not wait, so the first use is given up and tried again. */
export class SolverNotLoaded extends Error {}

let highs: Highs | undefined;
let loading: Promise<void> | undefined;
let uses = 0;

/** Throws `SolverNotLoaded` until `loadSolver` has ended. */
export function loadedSolver(): Highs {
  if (!highs) throw new SolverNotLoaded();
  uses++;
  return highs;
}

/** How often this thread has called on the solver. */
export const solverUses = (): number => uses;

export function loadSolver(): Promise<void> {
  // Standard output belongs to the protocol, or to the command's JSON.
  const silent = { print: () => undefined, printErr: () => undefined };
  loading ??= import('highs')
    .then(async ({ default: load }) => {
      highs = await load(silent);
    })
    .catch((error: unknown) => {
      discardSolver();
      throw error;
    });
  return loading;
}

/** The next use loads a new instance. One that has aborted is left with its stack and heap in any state. */
export function discardSolver(): void {
  highs = undefined;
  loading = undefined;
}

/** Calls `compute`, and again whenever it turns out to need the solver. Until it needs it, it must change nothing. */
export async function withSolver<T>(compute: () => T | Promise<T>): Promise<T> {
  for (;;) {
    try {
      return await compute();
    } catch (error) {
      if (!(error instanceof SolverNotLoaded)) throw error;
      await loadSolver();
    }
  }
}
