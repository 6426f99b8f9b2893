import type loadHighs from 'highs';

export type Highs = Awaited<ReturnType<typeof loadHighs>>;

/** HiGHS loads asynchronously and tasks do not wait, so the first use is given up and tried again. */
export class SolverNotLoaded extends Error {}

let highs: Highs | undefined;
let loading: Promise<void> | undefined;

/** Throws `SolverNotLoaded` until `loadSolver` has ended. */
export function loadedSolver(): Highs {
  if (!highs) throw new SolverNotLoaded();
  return highs;
}

export function loadSolver(): Promise<void> {
  return (loading ??= import('highs').then(async ({ default: load }) => void (highs = await load())));
}

/** Calls `compute`, and once more if it turns out to need the solver. Until it needs it, it must change nothing. */
export async function withSolver<T>(compute: () => T | Promise<T>): Promise<T> {
  try {
    return await compute();
  } catch (error) {
    if (!(error instanceof SolverNotLoaded)) throw error;
    await loadSolver();
    return compute();
  }
}
