// Sets each property of small specs to other values. It must then change something, or be warned of, and never both.
import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { setProperties } from '../../server/src/language/edits';
import { applyEdits } from '../../server/src/syntax/text';
import { APP, core, die, fab, idleFindings, MAPPING, mesh, outcomeOf, POWER } from '../support/effects';
import { check } from '../support/specs';

const MAPPED = mesh() + MAPPING;
const WIRING = `${mesh()}wiring x { noc: n, demand: 1 Gbit/s`;

/**
 * A spec, the blocks to change, and the properties that are read there but that the tried values leave without
 * consequence: limits that are not reached, and choices of a search that ends alike.
 */
const SPECS: [string, string[], string[]][] = [
  [die(), ['f', 'c', 'g', 'k'], ['reticle_width', 'stitch_yield', 'repair_area']],
  [
    die({ process: 'yield_model: poisson', cores: 'spare_lanes: 1', workload: 'memory_share: 20 %' }),
    ['f', 'c', 'g', 'k'],
    ['reticle_width', 'stitch_yield'],
  ],
  [die({ cores: 'spare_cores: 1', chip: 'optimize: performance_per_cost' }), ['k'], ['repair_slowdown', 'repair_area']],
  [
    mesh() + die({ type: POWER, chip: 'noc: n, block b { area: 5 mm2 }', workload: 'traffic_per_operation: 1 B' }),
    ['f', 'n', 'b'],
    ['reticle_width'],
  ],
  [core('h') + die({ cores: 'host: h, shared_lanes: 1, mode: hot' }), ['h', 'k'], []],
  [die({ chip: 'block x { area: 5 mm2, filler: true }' }), ['x'], []],
  [
    `${fab()}core_sizing x { process: f, useful_area: 200 mm2 }`,
    ['f', 'x'],
    ['reticle', 'reticle_width', 'stitch_yield'],
  ],
  [
    `${die()}carrier k2 { process: n55, pin_yield: 99.9 %, area_cost: 1 USD/mm2 }
component m { price: 9 USD, area: 9 mm2, quality: 90 % }
product p { carrier: k2, volume: 1000, dies d { type: g, count: 2, pins: 64, spare_pins: 1 }, dies e { type: m } }`,
    ['k2', 'm', 'p', 'd'],
    ['min_area'],
  ],
  [MAPPED, ['n', 'm'], []],
  [`${mesh()}reconfiguration x { noc: n, virtual: mesh(2, 3), faults: [0], method: rrcs }`, ['x'], []],
  [`${MAPPED}reliability x { mapping: m }`, ['x'], []],
  [`${MAPPED}spare_routers x { mapping: m, method: ferna }`, ['x'], []],
  [
    'variation x { gate_delay: 20 ps, gate_variation: 10 %, paths l { depth: 16, count: 100 }, router_stages { ports: 5 } }',
    ['x', 'l', 'router_stages'],
    [],
  ],
  [`${mesh()}throughput x { noc: n }`, ['x'], []],
  [`${APP}synthesis x { app: a, method: clustered }`, ['x'], ['router_ports', 'fault_tolerant', 'link_bandwidth']],
  [`${APP}channels x { app: a, capacity: 1 GB/s, method: first_fit }`, ['x'], []],
  [`${mesh()}tdm x { noc: n, demand: 1 Gbit/s, method: rounding }`, ['x'], []],
  [
    `${WIRING}, budget: 3000 um, styles: rc_1x, style rc_1x { pitch: 2 um } }`,
    ['x', 'rc_1x'],
    ['max_latency', 'max_flow_latency'],
  ],
  [`${WIRING}, budget: 300 mm, board { layers: 2 } }`, ['x', 'board'], ['max_latency', 'max_flow_latency', 'minimize']],
  [`${APP}${mesh()}schedule x { app: a, noc: n, method: heft }`, ['x'], []],
  [`${mesh()}isolation x { noc: n, tenant t { rows: [2, 1], traffic: 10 % } }`, ['x', 't'], ['max_link_utilisation']],
  [
    `${mesh()}isolation x { noc: n, jobs { count: 300, mean_cores: 2 } }`,
    ['x', 'jobs'],
    ['max_link_utilisation', 'traffic', 'min_fill'],
  ],
  [`${mesh()}allocation x { noc: n, pillars: [0], threads: 3, method: greedy }`, ['x'], []],
];

/** Values for a property, from its words, default, example or units. Those that it refuses are passed over later. */
function valuesFor({ type, default: usual = type.example }) {
  if (usual === 'true' || usual === 'false') return ['true', 'false'];
  const words = (type.words ?? []).filter((word) => word !== usual);
  const [, number, unit] = /^(\d+(?:\.\d+)?)(.*)$/.exec(usual ?? '') ?? [];
  if (number) return [Math.ceil(number * 1.3) || 3, number / 2, number * 8].map((value) => value + unit).concat(words);
  if (type.kind) return words;
  return [...words, ...(type.units ?? []).slice(0, 1).map((one) => `3 ${one}`), '2', '30 %', '[1]'];
}

test.each(SPECS)('%s', (text, names, slack) => {
  const original = check(text);
  expect(original.errors).toEqual([]);
  const before = outcomeOf(original);
  const silent = new Set();
  const blocks = original.snapshot.spec.blocks.flatMap((top) =>
    [top, ...top.children()].map((block) => ({ top, block })),
  );
  for (const { top, block } of blocks.filter((one) => names.includes(one.block.name))) {
    for (const [key, property] of Object.entries(block.schema.properties)) {
      if (block.sets(key)) continue;
      let isSilent = false;
      for (const value of valuesFor(property)) {
        const changed = check(applyEdits(text, setProperties(top, [[block, { [key]: value }]])));
        if (changed.errors.length > 0) continue;
        const warned = idleFindings(changed).some(({ message }) => message.startsWith(`'${key}'`));
        if (warned) expect(outcomeOf(changed), `${key}: ${value}`).toEqual(before);
        isSilent = !warned && isDeepStrictEqual(outcomeOf(changed), before);
        if (!isSilent) break;
      }
      if (isSilent) silent.add(key);
    }
  }
  expect([...silent]).toEqual(slack);
});
