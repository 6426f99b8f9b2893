import fc from 'fast-check';
import { expect, test } from 'vitest';
import { attachmentOrder } from '../../../server/src/engine/math/graphs/attachment';
import { criticalParts } from '../../../server/src/engine/math/graphs/connectivity';
import { findCycle, topologicalOrder } from '../../../server/src/engine/math/graphs/cycles';
import { digraphOf } from '../../../server/src/engine/math/graphs/digraph';
import { distinctLinks, neighboursOf } from '../../../server/src/engine/math/graphs/neighbours';
import {
  breadthFirst,
  breadthFirstTree,
  hopsFrom,
  pathIn,
  Reachability,
} from '../../../server/src/engine/math/graphs/breadth-first';
import { ShortestPaths } from '../../../server/src/engine/math/graphs/shortest-paths';
import { IndexedHeap } from '../../../server/src/engine/math/indexed-heap';
import { WorkMeter } from '../../../server/src/engine/math/work';
import { allPairs, distances, graphs, range } from '../../support/plain-graphs.mjs';

const NODES = 7;
const node = fc.nat(NODES - 1);
const oneWayLinks = fc.array(fc.record({ from: node, to: node }), { maxLength: 12 });

const successorsOf = (links) => range(NODES).map((at) => links.filter(({ from }) => from === at).map(({ to }) => to));

/** Every path that passes no node twice, as its links. */
function simplePaths(links, source, target, passed = [source]) {
  if (source === target) return [[]];
  return links
    .filter(({ from, to }) => from === source && !passed.includes(to))
    .flatMap((link) => simplePaths(links, link.to, target, [...passed, link.to]).map((rest) => [link, ...rest]));
}

test('a topological order leaves out a cycle and what waits for it', () => {
  expect(topologicalOrder([[], [0, 0], [1, 0]])).toEqual([2, 1, 0]);
  expect(topologicalOrder([[1, 4], [2], [1, 3], [], []])).toEqual([0, 4]);
});

test('a cycle is found exactly when some walk never ends, and it passes no node twice', () =>
  fc.assert(
    fc.property(oneWayLinks, (links) => {
      const cycle = findCycle(NODES, links);
      const walks = (at, steps) => steps === 0 || links.some(({ from, to }) => from === at && walks(to, steps - 1));
      expect(cycle.length > 0).toBe(range(NODES).some((start) => walks(start, NODES)));
      expect(new Set(cycle).size).toBe(cycle.length);
      cycle.forEach((to, step) => expect(links).toContainEqual({ from: cycle.at(step - 1), to }));
    }),
  ));

test("breadth-first searches agree with Floyd and Warshall's distances", () =>
  fc.assert(
    fc.property(graphs(9, false), ({ routers, links }) => {
      const neighbours = neighboursOf(routers, links);
      const [hops] = distances(routers, links);
      const onward = (router) => neighbours[router];
      expect(hopsFrom(neighbours, 0)).toEqual(hops);

      const order = breadthFirst([0], onward);
      expect(new Set(order)).toEqual(new Set(range(routers).filter((router) => hops[router] < Infinity)));
      expect(order.map((router) => hops[router])).toEqual(hops.filter(Number.isFinite).sort((a, b) => a - b));
    }),
  ));

test('the tree gives a shortest path to each node that it reaches', () =>
  fc.assert(
    fc.property(oneWayLinks, (links) => {
      const successors = successorsOf(links);
      const tree = breadthFirstTree([0], (from) => successors[from]);
      for (const target of range(NODES)) {
        const paths = simplePaths(links, 0, target);
        expect(tree.has(target)).toBe(paths.length > 0);
        if (paths.length === 0) continue;
        const fewest = Math.min(...paths.map(({ length }) => length));
        const shortest = paths
          .filter(({ length }) => length === fewest)
          .map((path) => [0, ...path.map(({ to }) => to)]);
        expect(shortest).toContainEqual(pathIn(tree, target));
      }
    }),
  ));

test('short searches in one graph do not disturb one another', () =>
  fc.assert(
    fc.property(oneWayLinks, fc.array(fc.tuple(node, fc.array(node, { maxLength: 3 }), node)), (links, searches) => {
      const reachability = new Reachability(successorsOf(links));
      for (const [start, goals, closed] of searches) {
        const open = links.filter(({ to }) => to !== closed);
        const expected = goals.every((goal) => simplePaths(open, start, goal).length > 0);
        expect(reachability.reachesAll(start, goals, (_, to) => to !== closed)).toBe(expected);
      }
    }),
  ));

test('the critical arcs and nodes are those whose removal parts two nodes, with one-way links or without', () => {
  const twoWayLinks = fc.array(fc.tuple(node, node), { maxLength: 9 }).map((pairs) =>
    distinctLinks(NODES, pairs).flatMap(([a, b]) => [
      { from: a, to: b },
      { from: b, to: a },
    ]),
  );
  const check = (links) => {
    const joinedPairs = (some, nodes) =>
      nodes.flatMap((from) => nodes.filter((to) => simplePaths(some, from, to).length > 0)).length;
    const all = range(NODES);
    const arcs = links.filter((_, index) => joinedPairs(links.toSpliced(index, 1), all) < joinedPairs(links, all));
    const nodes = all.filter((gone) => {
      const others = all.toSpliced(gone, 1);
      const left = links.filter(({ from, to }) => from !== gone && to !== gone);
      return joinedPairs(left, others) < joinedPairs(links, others);
    });
    const found = criticalParts(successorsOf(links), new WorkMeter());
    expect(found.arcs.sort()).toEqual(arcs.map(({ from, to }) => [from, to]).sort());
    expect(found.nodes).toEqual(nodes);
  };
  fc.assert(fc.property(oneWayLinks, check));
  fc.assert(fc.property(twoWayLinks, check));
});

test('the work of finding that a ring has no critical part grows only with its length', () => {
  const size = 10_000;
  const meter = new WorkMeter();
  const ring = range(size).map((at) => [(at + 1) % size, (at + size - 1) % size]);
  expect(criticalParts(ring, meter)).toEqual({ arcs: [], nodes: [] });
  expect(meter.spent).toBeLessThan(100 * size);
});

test('a shortest path is the shortest of all paths, within any limit on hops', () => {
  const edges = fc.array(fc.tuple(node, node, fc.oneof(fc.nat(9), fc.constant(Infinity))), { maxLength: 10 });
  const searches = fc.array(fc.tuple(node, node, fc.constantFrom(1, 2, 3, Infinity)), { minLength: 3 });
  fc.assert(
    fc.property(edges, searches, (given, asked) => {
      const graph = digraphOf(
        NODES,
        given.map(([a, b]) => [a, b]),
      );
      const lengths = Float64Array.from(graph.edge, (edge) => given[edge][2]);
      const links = given.flatMap(([a, b, length]) => [
        { from: a, to: b, length },
        { from: b, to: a, length },
      ]);
      const lengthOf = (path) => path.reduce((total, { length }) => total + length, 0);
      const search = new ShortestPaths(graph);
      for (const [source, target, maxHops] of asked) {
        const allowed = simplePaths(links, source, target).filter(({ length }) => length <= maxHops);
        const least = Math.min(...allowed.map(lengthOf));
        const path = search
          .between(source, target, lengths, maxHops)
          ?.map((arc) => ({ from: graph.from[arc], to: graph.to[arc], length: lengths[arc] }));
        expect(path ? lengthOf(path) : Infinity).toBe(least);
        if (path) expect(allowed).toContainEqual(path);
      }
    }),
  );
});

test('of equally short paths, the one that ends with the preferred arc is kept', () => {
  const square = digraphOf(4, [
    [0, 1],
    [0, 2],
    [1, 3],
    [2, 3],
  ]);
  for (const corner of [1, 2]) {
    const search = new ShortestPaths(
      square,
      undefined,
      square.from.map((from) => Number(from === corner)),
    );
    search.search(0, new Float64Array(8).fill(1));
    expect(search.pathTo(3).map((arc) => square.to[arc])).toEqual([corner, 3]);
  }
});

test('a heap gives its items by their keys, also those that fell while they waited', () =>
  fc.assert(
    fc.property(
      fc.array(fc.option(fc.tuple(fc.nat(19), fc.nat(50)), { freq: 3 }), { maxLength: 80, size: 'max' }),
      (steps) => {
        const keys = new Float64Array(20).fill(Infinity);
        const heap = new IndexedHeap(keys);
        const waiting = new Set<number>();
        for (const step of steps) {
          if (step) {
            const [item, key] = step;
            keys[item] = Math.min(keys[item], key);
            heap.push(item);
            waiting.add(item);
          } else if (waiting.size > 0) {
            const least = Math.min(...[...waiting].map((item) => keys[item]));
            const item = heap.pop();
            expect([keys[item], waiting.delete(item)]).toEqual([least, true]);
          }
          expect(range(20).filter((item) => heap.has(item))).toEqual([...waiting].sort((a, b) => a - b));
        }
      },
    ),
  ));

test('a search from several roots ends one component before it starts the next', () => {
  const successors = [[2], [3], [4], [0], []];
  expect(breadthFirst([0, 2, 1, 3], (from) => successors[from])).toEqual([0, 2, 4, 1, 3]);
});

test('links that are given twice, both ways or in a loop come to the distinct pairs', () =>
  fc.assert(
    fc.property(fc.array(fc.tuple(node, node)), (given) => {
      const isJoined = (pair) => given.some((ends) => pair.every((end) => ends.includes(end)));
      expect(distinctLinks(NODES, given).sort()).toEqual(allPairs(NODES).filter(isJoined).sort());
    }),
  ));

test('the order of attachment starts at the busiest node, or beside those that are placed', () => {
  // A chain, and node 5 on its own.
  const weights = [5, 1, 4, 3];
  const edges = range(6).map((): number[][] => []);
  weights.forEach((weight, left) => {
    edges[left].push([left + 1, weight]);
    edges[left + 1].push([left, weight]);
  });
  expect(attachmentOrder(edges)).toEqual([3, 2, 4, 1, 0, 5]);
  expect(attachmentOrder(edges, [0])).toEqual([1, 2, 3, 4, 5]);
});
