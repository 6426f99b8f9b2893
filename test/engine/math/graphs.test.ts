import fc from 'fast-check';
import { expect, test } from 'vitest';
import { attachmentOrder } from '../../../server/src/engine/math/graphs/attachment';
import { findCycle, topologicalOrder } from '../../../server/src/engine/math/graphs/cycles';
import { breadthFirst, distinctLinks, hopsFrom, neighboursOf } from '../../../server/src/engine/math/graphs/neighbours';
import { allPairs, distances, graphs, range } from '../../support/plain-graphs.mjs';

const NODES = 7;
const node = fc.nat(NODES - 1);
const oneWayLinks = fc.array(fc.record({ from: node, to: node }), { maxLength: 12 });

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

test('a search from several roots ends one island before it starts the next', () => {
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
  const ties = range(6).map((): number[][] => []);
  weights.forEach((weight, left) => {
    ties[left].push([left + 1, weight]);
    ties[left + 1].push([left, weight]);
  });
  expect(attachmentOrder(ties)).toEqual([3, 2, 4, 1, 0, 5]);
  expect(attachmentOrder(ties, [0])).toEqual([1, 2, 3, 4, 5]);
});
