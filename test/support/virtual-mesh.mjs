// The figures of a virtual grid, straight from their definitions. It shares no code with the engine.

const range = (count) => [...Array(count).keys()];
const mean = (values) => values.reduce((total, value) => total + value, 0) / values.length;

/** The shortest ways from one coordinate to another, as lists of the coordinates passed. */
function ways(from, to, size, wrapped) {
  if (from === to) return [[]];
  const walk = (step) => {
    const passed = [];
    for (let at = from; at !== to;) passed.push((at = (at + step + size) % size));
    return passed;
  };
  if (!wrapped || size < 3) return [walk(Math.sign(to - from))];
  const both = [walk(1), walk(-1)];
  return both.filter((way) => way.length === Math.min(both[0].length, both[1].length));
}

/** Along the row first. Half way round a torus there are two routes, or four. */
function routes({ columns, rows, wrapped }, from, to) {
  const y = Math.floor(from / columns);
  const x = to % columns;
  return ways(from % columns, x, columns, wrapped).flatMap((across) =>
    ways(y, Math.floor(to / columns), rows, wrapped).map((down) => [
      from,
      ...across.map((column) => y * columns + column),
      ...down.map((row) => row * columns + x),
    ]),
  );
}

export const hops = (grid, from, to) => routes(grid, from, to)[0].length - 1;

const neighbours = (grid) =>
  range(grid.columns * grid.rows).map((a, _, all) => all.filter((b) => hops(grid, a, b) === 1));

/** Gives a function from a map to its DF, CF and UM. */
export function scorer(grid, virtual, weight = 0.1, congestion = 'all_links') {
  const near = neighbours(virtual);
  const links = neighbours(grid).flat().length / 2;
  return (map) => {
    const byWire = new Map();
    const stretches = near.map((others, position) =>
      others.map((other) => {
        const all = routes(grid, map[position], map[other]);
        for (const route of all) {
          route.slice(1).forEach((to, step) => {
            const ends = [route[step], to];
            const wire = String(congestion === 'all_links' ? ends.sort() : ends);
            byWire.set(wire, (byWire.get(wire) ?? 0) + 1 / all.length);
          });
        }
        return all[0].length - 1;
      }),
    );
    const loads = [...byWire.values(), ...Array(congestion === 'all_links' ? links - byWire.size : 0).fill(0)];
    const usual = mean(loads);
    const spread = (mean(loads.map((load) => (load - usual) ** 2)) * loads.length) / (loads.length - 1);
    const df = map.length > 1 ? mean(stretches.map(mean)) : 1;
    const cf = Math.sqrt(spread) || 0;
    return { df, cf, um: (1 - weight) * df + weight * cf };
  };
}

export function chi(grid, { traffic, deviationWeight }, home, map) {
  const loads = (routers) => traffic.map(({ from, to, rate }) => rate * hops(grid, routers[from], routers[to]));
  const before = loads(home);
  const changes = loads(map).map((load, flow) => Math.abs(load - before[flow]) / mean(before));
  const deviation = Math.sqrt(mean(changes.map((change) => (change - mean(changes)) ** 2)));
  return (1 - deviationWeight) * mean(changes) + deviationWeight * deviation || 0;
}

/** Every ordered choice of `count` items. */
export function* orderedChoices(items, count) {
  if (count === 0) return yield [];
  for (const item of items) {
    const others = items.filter((other) => other !== item);
    for (const rest of orderedChoices(others, count - 1)) yield [item, ...rest];
  }
}
