import { describe, expect, test } from 'vitest';
import { ANALYSES } from '../../server/src/analyses';
import { applyEdits } from '../../server/src/syntax/text';
import { APP, core, die, fab, hoverTablesOf, idleFindings, MAPPING, mesh, outcomeOf, POWER } from '../support/effects';
import { EXAMPLES } from '../support/examples';
import { check } from '../support/specs';

const SIZING = 'core_sizing z { process: f, useful_area: 200 mm2 }\n';
const READERS = `${MAPPING}throughput t { noc: n }\ntdm d { noc: n, demand: 1 Gbit/s, method: rounding }\n`;
const PRODUCT = 'product p { carrier: organic, volume: 1000, dies d { type: g, @ } }\n';
const MEMORY = 'memory_share: 30 %';
const ROW = 'noc n { topology: custom, 0 <-> 1 { cycles: 2 }, 1 <-> 2 { cycles: 2 }';
const VARIATION = 'variation v { gate_delay: 20 ps, gate_variation: 0 %';
const WIRING = `${mesh()}wiring w { noc: n, demand: 1 Gbit/s, budget: 3000 um`;
const TENANT = 'tenant u { rows: [2, 2], traffic: 10 % }';
const SWITCHED = `${ROW}, link_bandwidth: 1 GB/s, places { 1: 0 } }\n`;
const VIRTUAL = `${mesh()}reconfiguration r { noc: n, virtual:`;

/** The kind, the spec with @ for the property, and for each such property two values. */
const CASES: [string, string, Record<string, string[]>][] = [
  [
    'process',
    die({ process: 'yield_model: poisson, @' }) + SIZING,
    { clustering: ['1', '9'], clustering_scope: ['block'] },
  ],
  ['process', die({ process: 'yield_model: murphy, @' }) + SIZING, { clustering: ['1', '9'] }],
  ['process', die({ process: '@' }), { rated_life: ['1 years'], rated_temperature: ['400 K'], rated_for: ['part'] }],
  ['process', die({ process: '@' }), { module_nre: ['9 USD/mm2'], layout_nre: ['9 USD/mm2'], mask_nre: ['9 USD'] }],
  ['core', die({ type: '@' }), { nre: ['9 USD'] }],
  ['block', die({ type: 'block b { area: 1 mm2, @ }' }) + PRODUCT.replace('@', 'count: 1'), { nre: ['9 USD'] }],
  ['chip', die({ chip: '@' }), { test_cost: ['9 USD'], test_coverage: ['50 %'], nre: ['9 USD'] }],
  ['dies', die() + PRODUCT, { pins: ['900'], pin_group: ['8'], spare_pins: ['2'] }],
  [
    'carrier',
    `carrier organic { @ }\n${die()}${PRODUCT.replace('@', 'count: 1')}`,
    { critical: ['9 %'], test_coverage: ['9 %'] },
  ],
  ['process', die({ process: '@' }), { density_weights: ['3'] }],
  ['core', die({ type: '@' }), { warps: ['1', '64'], cache: ['1 KiB'], critical: ['10 %'], warp_size: ['2'] }],
  ['block', die({ chip: 'block b { area: 5 mm2, @ }' }), { bandwidth: ['1 MB/s'] }],
  [
    'block',
    die({ workload: MEMORY, chip: 'memory_bandwidth: 1 GB/s, block b { area: 5 mm2, @ }' }),
    { bandwidth: ['1 MB/s'] },
  ],
  [
    'core',
    die({ type: `${POWER}, @`, workload: 'serial_share: 1 %, divergence: 5 %, barrier_share: 9 %' }),
    { warps: ['1'] },
  ],
  ['core', die({ type: '@', workload: MEMORY }), { cache: ['0 B', '1 MiB'] }],
  [
    'core',
    core('h', 'skeleton_static_power: 1 W, @') +
      die({ type: POWER, cores: 'host: h, shared_lanes: 1, mode: hot', workload: `${MEMORY}, serial_share: 5 %` }),
    { clock: ['100 MHz', '9 GHz'], lane_static_power: ['5 W'], lane_dynamic_power: ['5 W'] },
  ],
  ['block', die({ type: POWER, chip: 'block b { area: 5 mm2, static_power: 1 W, @ }' }), { activity: ['5 %', '90 %'] }],
  ['cores', die({ cores: 'sparing: [cores, lanes], spare_lanes: 1, @' }), { shared_by: ['1', 'all'] }],
  ['cores', die({ cores: 'shared_lanes: 1, @' }), { host_failure: ['fatal'] }],
  [
    'cores',
    die({ type: POWER, cores: 'sparing: [], @' }),
    { mode: ['hot'], repair_slowdown: ['50 %'], repair_area: ['1 mm2'] },
  ],
  ['cores', die({ cores: '@' }), { repair_slowdown: ['50 %'] }],
  [
    'chip',
    `${fab()}workload w { ${MEMORY} }\nchip g { process: f, block b { area: 5 mm2 }, @ }`,
    { workload: ['w'], optimize: ['performance_per_cost'] },
  ],
  ['chip', die({ chip: '@' }), { noc_failure: ['fatal'], memory_latency: ['9 us'], memory_bandwidth: ['1 MB/s'] }],
  ['chip', die({ chip: '@', workload: 'performance: cores' }), { memory_latency: ['9 us'] }],
  [
    'chip',
    `${VIRTUAL} mesh(2, 2), chip: g, dies: 30 }\n${die({ cores: 'spare_cores: 1', chip: '@', workload: MEMORY })}`,
    { reconfiguration: ['r'] },
  ],
  [
    'noc',
    mesh('@') + READERS,
    { hotspots: ['[0]', '[1, 2]'], hotspot_share: ['90 %'], critical: ['1 %'], router_static_power: ['1 W'] },
  ],
  ['noc', mesh('traffic: hotspot, @') + READERS, { self_traffic: ['true'] }],
  ['noc', mesh('@') + die({ chip: 'noc: n' }), { router_energy: ['9 pJ/bit'], link_energy: ['9 pJ/bit'] }],
  ['noc', `${ROW}, places { 0: 2, 1: 1, 2: 1 }, @ }\n${READERS}`, { link_cycles: ['9'], concentration: ['3', '9'] }],
  ['reconfiguration', `${VIRTUAL} mesh(2, 3), faults: [0], @ }`, { deviation_weight: ['5 %'] }],
  ['reconfiguration', `${VIRTUAL} mesh(3, 3), @ }`, { spares: ['middle', 'spread'] }],
  ['reconfiguration', `${VIRTUAL} mesh(2, 2), chip: g, @ }\n${die()}`, { dies: ['30', '500'] }],
  [
    'spare_routers',
    `${mesh()}${MAPPING}spare_routers s { mapping: m, method: ferna, @ }`,
    { minimize: ['summed_extra'] },
  ],
  ['core_sizing', fab() + SIZING.replace(' }', ', oversizing: 1, @ }'), { oversized_share: ['90 %'] }],
  ['variation', `${VARIATION}, paths l { depth: 16, count: 100 }, @ }`, { correlation: ['90 %'] }],
  ['paths', `${VARIATION}, paths l { depth: 16, count: 100, @ } }`, { oversizing: ['3'] }],
  [
    'throughput',
    `${mesh()}throughput t { noc: n, target_rate: 0.5, left_speed: 0.5, @ }`,
    { senders: ['equal'], variation_scope: ['router'], required_share: ['60 %'], dies: ['30'] },
  ],
  ['tdm', `${mesh()}app a { 0 -> 4: 1 Gbit/s { max_hops: 3 } }\ntdm d { noc: n, app: a, @ }`, { max_hops: ['0', '9'] }],
  ['wiring', `${WIRING}, @ }`, { tolerance: ['50 %'], row_degree: ['2'] }],
  ['style', `${WIRING}, style rc_1x { pitch: 2 um, @ } }`, { length: ['9 mm'] }],
  ['schedule', `${APP}${mesh()}schedule s { app: a, noc: n, method: heft, @ }`, { step_size: ['0'], seed: ['7'] }],
  ['schedule', `${APP}${SWITCHED}schedule s { app: a, noc: n, @ }`, { faults: ['[1]'], busy: ['[1]'] }],
  ['isolation', `${mesh()}isolation i { noc: n, ${TENANT}, @ }`, { burst_threshold: ['0 %', '90 %'] }],
  ['isolation', `${mesh()}isolation i { noc: n, jobs { count: 300 }, @ }`, { method: ['riso'] }],
  ['tenant', `${mesh()}isolation i { noc: n, ${TENANT}, tenant v { rows: [1], @ } }`, { traffic: ['50 %'] }],
  [
    'allocation',
    `${mesh()}allocation l { noc: n, pillars: [0], threads: 3, method: greedy, @ }`,
    { cache_weight: ['0 %', '100 %'] },
  ],
];

const ROWS = CASES.flatMap(([kind, spec, values]) =>
  Object.entries(values).flatMap(([key, own]) => own.map((value) => ({ kind, spec, key, value }))),
);

/** Expects one warning, on `name`, whose fix changes nothing that is shown or written. */
async function expectIdle(text, name) {
  const before = check(text);
  expect(before.errors).toEqual([]);
  const found = idleFindings(before);
  expect(found.map(({ span }) => text.slice(span.start, span.end))).toEqual([name]);
  const tables = await hoverTablesOf(before);
  const after = check(applyEdits(text, found[0].fixes[0].edits));
  expect(idleFindings(after)).toEqual([]);
  expect(outcomeOf(after)).toEqual(outcomeOf(before));
  if (found[0].message.includes('comparison in the hover')) expect(await hoverTablesOf(after)).not.toEqual(tables);
  else expect(await hoverTablesOf(after)).toEqual(tables);
}

test.each(ROWS)('$kind: $key: $value changes nothing where it is warned of', ({ spec, key, value }) =>
  expectIdle(spec.replace('@', `${key}: ${value}`), key),
);

test('a style that the wiring does not list changes nothing', () =>
  expectIdle(`${WIRING}, styles: [rc_2x], style rc_1x { pitch: 2 um } }`, 'rc_1x'));

test('every declared condition has a case above', () => {
  const declared = ANALYSES.flatMap(({ conditions = [] }) => conditions)
    .filter(({ schema }) => !['app', 'workload'].includes(schema.kind))
    .flatMap(({ schema, conditions }) =>
      conditions.flatMap(({ keys = [] }) => keys.map((key) => `${schema.kind} ${key}`)),
    );
  expect(new Set(ROWS.map(({ kind, key }) => `${kind} ${key}`))).toEqual(new Set(declared));
});

test.each(EXAMPLES)('%s is quiet', (_, text) => expect(idleFindings(check(text))).toEqual([]));

const messagesOf = (text, files?) => {
  const checked = check(text, files);
  expect(checked.errors).toEqual([]);
  return idleFindings(checked).map(({ message }) => message);
};

test('the warning says what is missing', () =>
  expect(messagesOf(mesh('hotspots: [5]'))).toEqual(["'hotspots' has no effect without 'traffic: hotspot'."]));

describe('no warning is given for a property', () => {
  test.each([
    ['whose condition holds', mesh('traffic: hotspot, hotspots: [5]')],
    ['that an heir uses', `${mesh('hotspots: [5]')}noc hot extends n { traffic: hotspot }`],
    ['that is inherited', `${mesh('traffic: hotspot, hotspots: [5]')}noc even extends n { traffic: uniform }`],
    ['that is read as a value', `${mesh('hotspot_share: 5 %')}require n.hotspot_share < 10 %`],
    ['of a block that only other files may use', core('c', 'warps: 4') + mesh('critical: 5 %')],
    [
      'that one of two users reads',
      `${die({ type: 'warps: 4' })}workload w { ${MEMORY} }\nchip h extends g { workload: w }`,
    ],
    [
      'that is allowed',
      'noc n {\n  topology: ring(3), routing: up_down\n  // dielens: allow no-effect\n  hotspots: [1]\n}',
    ],
    [
      'whose condition an exploration varies',
      `let lanes = 0\n${die({ cores: 'spare_lanes: lanes, repair_slowdown: 5 %' })}explore e { chip: g, minimize: cost, vary { lanes: [0, 1] } }`,
    ],
  ])('%s', (_, text) => expect(messagesOf(text)).toEqual([]));

  test('of an imported file', () =>
    expect(messagesOf('import "base.chip"\nthroughput t { noc: n }', { 'base.chip': mesh('hotspots: [5]') })).toEqual(
      [],
    ));
});

test.each([
  ['noc n { hotspots: [1], topology: mesh(2, 2) }', 'noc n { topology: mesh(2, 2) }'],
  ['noc n { topology: mesh(2, 2), hotspots: [1] }', 'noc n { topology: mesh(2, 2) }'],
  ['noc n {\r\n  topology: mesh(2, 2)\r\n  hotspots: [1]\r\n}', 'noc n {\r\n  topology: mesh(2, 2)\r\n}'],
  [
    'noc n {\n  topology: mesh(2, 2)\n  hotspots: [1] // the cache\n}',
    'noc n {\n  topology: mesh(2, 2)\n  // the cache\n}',
  ],
])('the fix of %j takes out only the property, and is not applied unasked', (text, mended) => {
  const [{ edits, preferred }] = idleFindings(check(text))[0].fixes;
  expect(applyEdits(text, edits)).toBe(mended);
  expect(preferred).toBeUndefined();
});
