import fc from 'fast-check';
import { loadSolver } from '../../server/src/engine/math/solver/load';

await loadSolver();

// The same cases on every run. Set SEED, and RUNS, to look further afield.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 60) });
