import { expect, test } from 'vitest';
import { Graph } from '../../../server/src/engine/network/topology/graph';
import { Routes } from '../../../server/src/engine/network/routing/routes';
import { WorkMeter } from '../../../server/src/engine/math/work';

function routesOf(shape, routing, deadRouters = []) {
  const network = { shape, routing, virtualChannels: 1, deadRouters, deadLinks: [] };
  return new Routes(new Graph(network), network, new WorkMeter());
}

test('a table of hops has a row for each source, and no route to or from a dead router', () => {
  // A ring that goes one way, and router 3 beside it.
  const links = [0, 1, 2, 3].map((from) => ({ from, to: (from + 1) % 3, twoWay: false }));
  const routes = routesOf({ type: 'custom', routers: 4, links }, 'shortest', [3]);
  const rows = [
    [0, 0, 1, -1],
    [0, 0, 1, -1],
    [2, 2, 0, -1],
    [-1, -1, -1, -1],
  ];
  expect([...routes.hopsAmong([2, 2, 0, 3])]).toEqual(rows.flat());
});

test('a copy of the routes to one destination outlasts the search for another', () => {
  const routes = routesOf({ type: 'grid', sizes: [3], wrapped: false }, 'xy');
  const { order, firstChoice, choiceChannel, choiceState } = routes.toward(0).copy();
  routes.toward(2);
  expect([order, firstChoice, choiceState].map((list) => [...list])).toEqual([
    [0, 1, 2],
    [0, 0, 1, 2],
    [0, 1],
  ]);
  expect([...choiceChannel].map((channel) => routes.graph.from[channel])).toEqual([1, 2]);
});
