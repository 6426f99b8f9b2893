import { expect, test } from 'vitest';
import { placeNames } from '../../server/src/view/plots/labels';

test('long names round one router cover neither one another nor a node', () => {
  const hub = { x: 0, y: 0 };
  const radius = 10;
  const tasks = ['run_length', 'inverse_scan', 'frame_memory', 'upsample', 'motion_vectors'].map((text, step) => ({
    ...{ x: 45 * Math.cos(0.8 * step), y: 45 * Math.sin(0.8 * step) },
    text,
  }));
  const links = tasks.map((task) => [hub, task]);
  const names = placeNames(tasks, [hub, ...tasks], links, radius);
  const boxes = [...names, ...[hub, ...tasks].map(({ x, y }) => ({ x, y, across: radius, down: radius }))];
  const meet = (a, b) =>
    Math.abs(a.x - b.x) < a.across + b.across - 1e-9 && Math.abs(a.y - b.y) < a.down + b.down - 1e-9;
  expect(names.map(({ text }) => text)).toEqual(tasks.map(({ text }) => text));
  expect(names.filter((name) => boxes.some((other) => other !== name && meet(name, other)))).toEqual([]);
});
