import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { seededRandom } from '../../../server/src/engine/math/random';
import { LinearProgram } from '../../../server/src/engine/math/solver/linear-program';
import { discardSolver, loadedSolver, loadSolver, withSolver } from '../../../server/src/engine/math/solver/load';
import { WorkMeter } from '../../../server/src/engine/math/work';

function knapsack(items, capacity) {
  const program = new LinearProgram('maximize');
  const row = program.addRow({ upper: capacity });
  for (const [weight, cost] of items) program.addColumn({ cost, upper: 1, whole: true }, [[row, weight]]);
  return program;
}

/** The market split problem of Cornuéjols and Dawande (1999), which no branch and bound ends soon. */
function marketSplit() {
  const program = new LinearProgram();
  const random = seededRandom(1);
  const columns = Array.from({ length: 40 }, () => program.addColumn({ upper: 1, whole: true }));
  for (let row = 0; row < 5; row++) {
    const terms = columns.map((column) => [column, Math.floor(100 * random())]);
    const half = Math.floor(terms.reduce((total, [, weight]) => total + weight, 0) / 2);
    const slacks = [1, -1].map((sign) => [program.addColumn({ cost: 1 }), sign]);
    program.addRow({ lower: half, upper: half }, [...terms, ...slacks]);
  }
  return program;
}

test('a linear program gives its optimum, and the price of each row', () => {
  const program = new LinearProgram('maximize');
  const rows = [4, 12, 18].map((upper) => program.addRow({ upper }));
  program.addColumn({ cost: 3 }, [
    [rows[0], 1],
    [rows[2], 3],
  ]);
  program.addColumn({ cost: 5 }, [
    [rows[1], 2],
    [rows[2], 2],
  ]);
  const { status, objective, bound, values, duals } = program.solve(new WorkMeter());
  expect({ status, objective, bound }).toEqual({ status: 'optimal', objective: 36, bound: 36 });
  expect([...values, ...duals]).toEqual([2, 6, 0, 1.5, 1].map((value) => expect.closeTo(value, 9)));
});

test('a knapsack is filled as well as by trying every subset', () => {
  const item = fc.tuple(fc.integer({ min: 1, max: 50 }), fc.integer({ min: 1, max: 1e6 }));
  fc.assert(
    fc.property(fc.array(item, { minLength: 1, maxLength: 9 }), fc.nat(150), (items, capacity) => {
      const subsets = items.reduce((all, [w, v]) => [...all, ...all.map(([a, b]) => [a + w, b + v])], [[0, 0]]);
      const best = Math.max(...subsets.filter(([weight]) => weight <= capacity).map(([, value]) => value));
      expect(knapsack(items, capacity).solve(new WorkMeter()).objective).toBeCloseTo(best, 3);
    }),
  );
});

test('infeasible, unbounded and empty programs are told apart', () => {
  const unbounded = new LinearProgram('maximize');
  unbounded.addColumn({ cost: 1 });
  const programs = [knapsack([[1, 1]], -1), unbounded, new LinearProgram(), knapsack([], -1)];
  expect(programs.map((program) => program.solve(new WorkMeter()).status)).toEqual([
    'infeasible',
    'unbounded',
    'optimal',
    'infeasible',
  ]);
});

test('with integers too, where HiGHS says only that it is one or the other', () => {
  const statuses = [7, 8].map((total) => {
    const program = new LinearProgram('maximize');
    program.addColumn({ cost: 1, whole: true });
    const terms = [3, 5].map((weight) => [program.addColumn({ whole: true }), weight]);
    program.addRow({ lower: total, upper: total }, terms);
    return program.solve(new WorkMeter()).status;
  });
  expect(statuses).toEqual(['infeasible', 'unbounded']);
});

/** A packing program with random coefficients. */
function packing(size) {
  const program = new LinearProgram('maximize');
  const random = seededRandom(1);
  const columns = Array.from({ length: size }, () => program.addColumn({ cost: 1 + random() }));
  for (let row = 0; row < size; row++)
    program.addRow(
      { upper: 1 },
      columns.map((column) => [column, random()]),
    );
  return program;
}

test('a program that runs out of iterations claims neither an optimum nor a bound', () => {
  const { status, bound } = packing(30).solve(new WorkMeter(), { iterations: 2 });
  expect([status, bound]).toEqual([expect.stringMatching(/^(limit|unknown)$/), Infinity]);
});

test.each([0, 0.5, 1e12, Infinity])('a limit of %d gives a true bound', (limit) => {
  const items = Array.from({ length: 12 }, (_, item) => [20 + ((item * 37) % 41), 30 + ((item * 53) % 47)]);
  const best = knapsack(items, 200).solve(new WorkMeter()).objective;
  const { status, bound } = knapsack(items, 200).solve(new WorkMeter(), { nodes: limit, iterations: limit });
  expect(bound).toBeGreaterThan(best - 1e-6);
  if (limit > 1) expect(status).toBe('optimal');
});

test('the meter stops the simplex method too', () => {
  const whole = new WorkMeter();
  const meter = new WorkMeter();
  packing(60).solve(whole);
  expect(meter.attempt(whole.spent - 1e4, () => packing(60).solve(meter))).toBeUndefined();
  expect(meter.spent).toBeLessThan(whole.spent);
});

test('a solver that runs out of memory says so, leaves the exit code alone, and is replaced', async () => {
  discardSolver();
  await loadSolver();
  onTestFinished(loadSolver);
  const broken = loadedSolver();
  const { exitCode } = process;
  const grow = vi.spyOn(WebAssembly.Memory.prototype, 'grow').mockImplementation(() => {
    throw new RangeError('no more memory');
  });
  onTestFinished(() => grow.mockRestore());
  expect(() => packing(600).solve(new WorkMeter())).toThrow('ran out of memory');
  grow.mockRestore();
  expect((await withSolver(() => knapsack([[1, 7]], 1).solve(new WorkMeter()))).objective).toBe(7);
  expect([loadedSolver() === broken, process.exitCode]).toEqual([false, exitCode]);
});

test('a search that meets its limit says so, with a bound, and the same again', () => {
  const first = marketSplit().solve(new WorkMeter(), { nodes: 20 });
  const second = marketSplit().solve(new WorkMeter(), { nodes: 20 });
  expect(first.status).toBe('limit');
  expect(first.bound).toBeLessThan(first.objective);
  expect(second).toEqual(first);
});

test('the meter stops a search, and the solver works afterwards', () => {
  const meter = new WorkMeter();
  expect(meter.attempt(3e6, () => marketSplit().solve(meter))).toBeUndefined();
  expect(knapsack([[1, 7]], 1).solve(meter).objective).toBe(7);
});
