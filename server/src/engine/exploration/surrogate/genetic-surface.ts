// A genetically programmed response surface (Cook and Skadron, 2008). Evolution finds the terms of a formula, and least
// squares their coefficients.
import { leastBy, sumOf, upTo } from '../../math/numbers';
import { drawBelow, drawFrom } from '../../math/random';
import type { WorkMeter } from '../../math/work';
import { dot, GrowingCholesky } from './cholesky';
import type { Sample, Surface } from './features';

type TermTree = { input: number } | { constant: number } | { operator: number; left: TermTree; right: TermTree };

/** The operators of a tree. None has a pole, so a formula stays finite between its samples. */
const OPERATORS: ((a: number, b: number) => number)[] = [
  (a, b) => a + b,
  (a, b) => a - b,
  (a, b) => a * b,
  (a, b) => a / Math.sqrt(1 + b * b),
  (a, b) => Math.min(a, b),
];

const POPULATION = 100;
const GENERATIONS = 50;
const TOURNAMENT = 4;
const MOST_TERMS = 10;
const MOST_NODES = 15;
/** The share by which each node makes a formula's error count more, against formulas that merely fit noise. */
const PARSIMONY = 0.01;
/** Added to the diagonal, so that terms which repeat each other still have a fit. */
const RIDGE = 1e-6;
const SAMPLES_PER_TERM = 3;

/** The depth of a new tree, and the chances that a node of it is an operator, and that a leaf is an input. */
const NEW_TREE_DEPTH = 2;
const OPERATOR_CHANCE = 0.7;
const INPUT_CHANCE = 0.8;
/** The chance that a graft replaces the branch it has reached, and goes no deeper. */
const GRAFT_CHANCE = 0.3;

/** How a child differs from its parent: by the first of these that a draw from 0 to 1 is below, or else by a new branch. */
const CHANGE_BELOW = { droppedTerm: 0.1, matesTerm: 0.3, newTerm: 0.5, matesBranch: 0.75 };

/** Work units for one node at one sample. */
const NODE_WORK = 5;

interface SurfaceTerm {
  tree: TermTree;
  size: number;
  /** Its value at each sample. */
  column: Float64Array;
}

interface SurfaceFormula {
  terms: SurfaceTerm[];
  /** The constant, and then a coefficient for each term. */
  coefficients: Float64Array;
  penalty: number;
}

export function evolveSurface(samples: readonly Sample[], random: () => number, meter: WorkMeter): Surface {
  const width = samples[0].inputs.length;
  const mostTerms = Math.max(1, Math.min(MOST_TERMS, Math.floor(samples.length / SAMPLES_PER_TERM)));
  const below = (size: number) => drawBelow(size, random);
  const oneOf = <T>(items: readonly T[]) => drawFrom(items, random);
  const grow = (depth: number): TermTree => {
    if (depth > 0 && random() < OPERATOR_CHANCE)
      return { operator: below(OPERATORS.length), left: grow(depth - 1), right: grow(depth - 1) };
    return width > 0 && random() < INPUT_CHANCE ? { input: below(width) } : { constant: 2 * random() - 0.5 };
  };
  const graft = (tree: TermTree, branch: TermTree): TermTree => {
    if (!('operator' in tree) || random() < GRAFT_CHANCE) return branch;
    const side = random() < 0.5 ? 'left' : 'right';
    return { ...tree, [side]: graft(tree[side], branch) };
  };
  const termOf = (tree: TermTree): SurfaceTerm => {
    const size = branchesOf(tree).length;
    meter.spend(NODE_WORK * size * samples.length);
    return { tree, size, column: Float64Array.from(samples.map(({ inputs }) => valueOf(tree, inputs))) };
  };
  const offspring = ({ terms }: SurfaceFormula, mate: SurfaceFormula): SurfaceTerm[] => {
    const at = below(terms.length);
    const chance = random();
    if (chance < CHANGE_BELOW.droppedTerm && terms.length > 1) return terms.toSpliced(at, 1);
    if (chance < CHANGE_BELOW.newTerm) {
      const added = chance < CHANGE_BELOW.matesTerm ? oneOf(mate.terms) : termOf(grow(NEW_TREE_DEPTH));
      return terms.length < mostTerms ? [...terms, added] : terms.with(at, added);
    }
    const branch = chance < CHANGE_BELOW.matesBranch ? oneOf(branchesOf(oneOf(mate.terms).tree)) : grow(NEW_TREE_DEPTH);
    const changed = termOf(graft(terms[at].tree, branch));
    return changed.size <= MOST_NODES ? terms.with(at, changed) : terms;
  };

  const fit = leastSquares(samples, meter);
  const fittest = (formulas: SurfaceFormula[]) => leastBy(formulas, ({ penalty }) => penalty);
  let population = upTo(POPULATION).map(() => fit(upTo(1 + below(mostTerms)).map(() => termOf(grow(NEW_TREE_DEPTH)))));
  const parent = () => fittest(upTo(TOURNAMENT).map(() => oneOf(population)));
  for (let generation = 0; generation < GENERATIONS; generation++)
    population = [fittest(population), ...upTo(POPULATION - 1).map(() => fit(offspring(parent(), parent())))];
  const { terms, coefficients } = fittest(population);
  return (inputs) => coefficients[0] + sumOf(terms, ({ tree }, term) => coefficients[term + 1] * valueOf(tree, inputs));
}

function leastSquares(samples: readonly Sample[], meter: WorkMeter): (terms: SurfaceTerm[]) => SurfaceFormula {
  const targets = Float64Array.from(samples, ({ target }) => target);
  const ones = targets.map(() => 1);
  return (terms) => {
    const columns = [ones, ...terms.map(({ column }) => column)];
    meter.spend(samples.length * columns.length ** 2);
    const factor = new GrowingCholesky();
    for (const [row, column] of columns.entries())
      factor.extend(columns.slice(0, row + 1).map((other, at) => dot(column, other) + (at === row ? RIDGE : 0)));
    const moments = columns.map((column) => dot(column, targets));
    const coefficients = factor.solve(moments);
    const error = Math.max(0, dot(targets, targets) - sumOf(moments, (moment, at) => moment * coefficients[at]));
    const penalty = (error + RIDGE) * (1 + PARSIMONY) ** sumOf(terms, ({ size }) => size);
    return { terms, coefficients, penalty: Number.isNaN(penalty) ? Infinity : penalty };
  };
}

function valueOf(tree: TermTree, inputs: readonly number[]): number {
  if ('operator' in tree) return OPERATORS[tree.operator](valueOf(tree.left, inputs), valueOf(tree.right, inputs));
  return 'input' in tree ? inputs[tree.input] : tree.constant;
}

const branchesOf = (tree: TermTree): TermTree[] =>
  'operator' in tree ? [tree, ...branchesOf(tree.left), ...branchesOf(tree.right)] : [tree];
