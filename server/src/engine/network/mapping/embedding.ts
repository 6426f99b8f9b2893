// A start for large, regular graphs, where moving one task at a time leaves folds that it cannot undo.
import { hopsFrom } from '../../math/graphs/breadth-first';
import { largest, leastBy, sumOf, upTo } from '../../math/numbers';
import { coordinatesOf, sizesOf } from '../topology/topology';
import type { Incumbent } from './incumbent';
import { PartialPlacement } from './partial-placement';
import type { MappingProblem, TaskPlacement } from './problem';

/** The tasks whose distances to all others give the drawing, and the steps that find each of its two axes. */
const PIVOTS = 24;
const POWER_ITERATIONS = 100;

/** The turns of the drawing that are tried, over half a circle. */
const ANGLES = 24;
const SMOOTHING_ROUNDS = 20;

/** A shift of the centre, so that places on opposite sides of it are not equally near. */
const CENTRE_OFFSET = 0.01;

type Coordinates = number[];

/** Draws the tasks in the plane by their distances in the graph, and lays that drawing on the places at many angles. */
export function embed(problem: MappingProblem, incumbent: Incumbent): void {
  const { tasks, places, hops, router, graph, pinned, partner, meter } = problem;
  const partial = new PartialPlacement(problem);
  const movable = upTo(tasks).filter((task) => pinned[task] < 0);
  if (movable.length < 4) return;
  const partners = upTo(tasks).map((task) => problem.edgesOf(task).map((edge) => partner[edge]));
  const drawing = planeOf(tasks, (task) => {
    meter.spend(5 * (tasks + partner.length) + 600 * tasks);
    return stepsFrom(partners, task);
  });
  const sizes = sizesOf(graph.shape);
  const spots =
    sizes.length === 2
      ? Array.from(router, (own) => coordinatesOf(own, sizes))
      : planeOf(places, (place) =>
          [...hops.subarray(place * places, (place + 1) * places)].map((count) => Math.min(count, places)),
        );

  // With room to spare, the most central places are used.
  const centre = [0, 1].map((axis) => sumOf(spots, (spot) => spot[axis]) / places + CENTRE_OFFSET);
  const offCentre = (place: number) => Math.max(...centre.map((middle, axis) => Math.abs(spots[place][axis] - middle)));
  const used = partial
    .freePlaces()
    .sort((a, b) => offCentre(a) - offCentre(b))
    .slice(0, movable.length);

  /** Cuts the places in two again and again, and the tasks by the same axis of their points. */
  const lay = (points: Coordinates[]): TaskPlacement => {
    const placement = pinned.slice();
    const divide = (someTasks: number[], somePlaces: number[]): void => {
      if (someTasks.length === 1) {
        placement[someTasks[0]] = somePlaces[0];
        return;
      }
      const lines = [0, 1].map((axis) =>
        [...new Set(somePlaces.map((place) => spots[place][axis]))].sort((a, b) => a - b),
      );
      const axis = Number(lines[1][lines[1].length - 1] - lines[1][0] > lines[0][lines[0].length - 1] - lines[0][0]);
      somePlaces.sort((a, b) => spots[a][axis] - spots[b][axis]);
      someTasks.sort((a, b) => points[a][axis] - points[b][axis]);
      const cut = Math.max(
        1,
        somePlaces.findIndex((place) => spots[place][axis] === lines[axis][lines[axis].length >> 1]),
      );
      meter.spend(400 + 150 * someTasks.length);
      divide(someTasks.slice(0, cut), somePlaces.slice(0, cut));
      divide(someTasks.slice(cut), somePlaces.slice(cut));
    };
    divide([...movable], [...used]);
    return placement;
  };

  const turned = upTo(ANGLES).map((step) => {
    const cos = Math.cos((Math.PI * step) / ANGLES);
    const sin = Math.sin((Math.PI * step) / ANGLES);
    return lay(drawing.map(([x, y]) => [x * cos - y * sin, x * sin + y * cos]));
  });
  // The drawing bends straight rows a little. Moving each task towards its partners, and laying again, undoes that.
  let placement = leastBy(turned, (one) => problem.cost(one));
  for (let round = 0; round < SMOOTHING_ROUNDS; round++) {
    incumbent.offer(placement);
    let points = Array.from(placement, (place) => spots[place]);
    for (let pass = round; pass < SMOOTHING_ROUNDS; pass++) points = towardsPartners(problem, points);
    placement = lay(points);
  }
  incumbent.offer(placement);
}

function towardsPartners(
  { firstEdge: firstTie, partner, meter }: MappingProblem,
  points: Coordinates[],
): Coordinates[] {
  meter.spend(20 * points.length + 3 * partner.length);
  return points.map(([x, y], task) => {
    for (let edge = firstTie[task]; edge < firstTie[task + 1]; edge++) {
      x = x + points[partner[edge]][0];
      y = y + points[partner[edge]][1];
    }
    const count = 1 + firstTie[task + 1] - firstTie[task];
    return [x / count, y / count];
  });
}

/** Tasks that cannot be reached count as one step beyond the furthest. */
function stepsFrom(partners: number[][], start: number): number[] {
  const steps = hopsFrom(partners, start);
  const beyond = largest(steps.filter(Number.isFinite)) + 1;
  return steps.map((count) => Math.min(count, beyond));
}

/** Pivot multidimensional scaling (Brandes and Pich 2006). */
function planeOf(count: number, distancesFrom: (item: number) => number[]): Coordinates[] {
  const nearestPivot = new Array<number>(count).fill(Infinity);
  const squares = upTo(Math.min(PIVOTS, count)).map(() => {
    const distances = distancesFrom(leastBy(upTo(count), (item) => -nearestPivot[item]));
    distances.forEach((distance, item) => (nearestPivot[item] = Math.min(nearestPivot[item], distance)));
    const mean = sumOf(distances, (distance) => distance ** 2) / count;
    return distances.map((distance) => distance ** 2 - mean);
  });
  const itemMeans = upTo(count).map((item) => sumOf(squares, (row) => row[item]) / squares.length);
  const centred = squares.map((row) => row.map((value, item) => value - itemMeans[item]));
  const dot = (a: number[], b: number[]) => sumOf(a, (value, index) => value * b[index]);
  const products = centred.map((a) => centred.map((b) => dot(a, b)));

  const axes: number[][] = [];
  for (const phase of [1, 2]) {
    let axis = centred.map((_, pivot) => Math.sin(phase * (pivot + 1)));
    for (let step = 0; step < POWER_ITERATIONS; step++) {
      axis = products.map((row) => dot(row, axis));
      for (const earlier of axes)
        axis = axis.map((value, pivot, whole) => value - dot(whole, earlier) * earlier[pivot]);
      const length = Math.hypot(...axis) || 1;
      axis = axis.map((value) => value / length);
    }
    axes.push(axis);
  }
  return upTo(count).map((item) => axes.map((axis) => sumOf(centred, (row, pivot) => row[item] * axis[pivot])));
}
