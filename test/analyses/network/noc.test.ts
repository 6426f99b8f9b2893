import { describe, expect, test } from 'vitest';
import { applyEdits } from '../../../server/src/syntax/text';
import { expectNear } from '../../support/numbers';
import { check, expectError, fixed, resultsOf, sixCores } from '../../support/specs';

const noc = (body) => `noc n {\n  ${body}\n}\n`;
const underlined = (text, code) =>
  check(text)
    .findings.filter((one) => one.code === code)
    .map(({ span }) => text.slice(span.start, span.end));

describe("against BookSim 2's simulations", () => {
  const latency = (body, rate = 0) =>
    resultsOf(noc(`${body}, self_traffic: true, injection_rate: ${rate}`)).n.loadedCycles;
  test.each([
    ['topology: mesh(8, 8)', 33.22],
    ['topology: mesh(4, 4)', 19.47],
    ['topology: mesh(8, 8), packet_flits: 5', 36.73],
    ['topology: mesh(8, 8), router_cycles: 3', 26.65],
    ['topology: torus(8, 8), link_cycles: 2', 30.88],
    ['topology: torus(8, 8)', 26.89],
  ])('%s at zero load', (body, cycles) => expectNear(latency(body), cycles, 0.02));

  test.each([
    [0.1, 33.78],
    [0.2, 35.12],
    [0.3, 37.85],
    [0.35, 41.5],
  ])('the mesh at a load of %f', (rate, cycles) => {
    expectNear(latency('topology: mesh(8, 8)', rate), cycles, 0.04);
  });

  test('the same mesh with routes to the lowest neighbour, which saturates sooner', () => {
    const links = Array.from({ length: 64 }, (_, at) => [
      at % 8 < 7 && `${at} <-> ${at + 1}`,
      at < 56 && `${at} <-> ${at + 8}`,
    ]).flat();
    const body = `topology: custom, ${links.filter(Boolean).join(', ')}`;
    expectNear(resultsOf(noc(`${body}, self_traffic: true`)).n.saturationBound, 0.267, 0, 5e-4);
    expectNear(latency(body, 0.2), 36.78, 0.1);
    expectNear(latency(body, 0.22), 38.67, 0.1);
    expect(latency(body, 0.3)).toBeUndefined();
  });
});

test.each([
  ['topology: ring(4)', 'deadlock', ['Use 2 virtual channels: no deadlock', 'Use up_down routing: no deadlock']],
  [
    'topology: mesh(3, 3), routing: minimal_adaptive',
    'deadlock',
    ['Use 2 virtual channels: no deadlock', 'Use west_first routing: no deadlock'],
  ],
  [
    'topology: torus(5, 5), routing: minimal_adaptive',
    'deadlock',
    ['Use 3 virtual channels: no deadlock', expect.stringMatching(/up_down.*2\.50 → /)],
  ],
  [
    'topology: mesh(4, 4), dead_links: [((1, 1), 6)]',
    'unreachable',
    [expect.stringMatching(/^Use up_down/), expect.stringMatching(/^Use shortest routing on 2/)],
  ],
])('%s: every fix of %s leaves a valid network', (body, code, titles) => {
  const { fixes } = check(noc(body)).findings.find((one) => one.code === code);
  expect(fixes.map(({ title }) => title)).toEqual(titles);
  for (const { edits } of fixes) expect(check(applyEdits(noc(body), edits)).codes).toEqual([]);
});

test('findings name their cause, and sit on it', () => {
  expect(check(noc('topology: ring(4)')).findings[0].message).toMatch(/0 → 1 → 2 → 3 → 0|0 → 3 → 2 → 1 → 0/);
  expect(check(noc('topology: mesh(4, 4), dead_routers: (1, 1)')).findings[0].message).toMatch(
    /41 ordered pairs of routers: \(2, 1\) → \(0, 0\), /,
  );
  const kite = noc('topology: custom, router_ports: 3, a <-> b, b <-> c, c <-> a, c <-> tail: 1 GB/s');
  expect(underlined(kite, 'single-point-of-failure')).toEqual(['c', 'c <-> tail']);
  expect(underlined(kite, 'too-many-ports')).toEqual(['c']);
  expect(resultsOf(kite).n).toMatchObject({ bridges: [['c', 'tail']], cutRouters: ['c'] });
});

test.each([
  ['topology: mesh(3, 3), dead_routers: [«(3, 0)»]', 'out-of-range', 'outside the 3 × 3 mesh, which ends at (2, 2)'],
  ['topology: mesh(3, 3), dead_routers: [«9»]', 'out-of-range', 'whose last is 8'],
  ['topology: mesh(3, 3), dead_links: [(«0, 4»)]', 'out-of-range', 'no link from (0, 0) to (1, 1)'],
  ['topology: ring(4), require diameter == 2, require «deadlock_free»', 'requirement-failed', 'does not hold'],
  ['topology: mesh(3, «0»)', 'out-of-range', "'rows' takes a whole number from 1"],
  ['topology: «mesh»(3)', 'wrong-type', 'mesh(columns, rows, layers?)'],
  ['topology: «mesh(200, 200)»', 'limit-exceeded', '16,384 routers'],
  ['topology: ring(5), routing: «odd_even»', 'out-of-range', 'no axes'],
  ['topology: mesh(3, 2), traffic: «transpose»', 'out-of-range', 'square'],
  ['topology: «custom»', 'missing-property', 'needs links'],
  ['topology: custom, a <-> b, «b -> a»', 'duplicate-name', 'linked twice'],
  ['topology: custom, cpu <-> ram, dead_routers: [«cpuu»]', 'unknown-name', "Did you mean 'cpu'"],
  ['topology: custom, a <-> b { «lenght»: 1 mm }', 'unknown-property', "Did you mean 'length'"],
])('%s', (body, code, message) => void expectError(noc(body), code, message));

describe("a chip's network", () => {
  const chip = (body, cores = '') => noc(body) + sixCores(cores, 'noc: n');

  test('adds its routers and links, and their defects', () => {
    const bare = resultsOf(sixCores()).gpu;
    const { gpu } = resultsOf(chip('topology: mesh(3, 2)'));
    const area = 6 * 0.017 + (6 + 14) * 0.0166 + 14 * 0.025;
    expectNear(gpu.area, bare.area + area);
    expectNear(gpu.yield, bare.yield * (1 + (0.0025 * area) / 4) ** -4);
  });

  test('must have a place for each core, in a suggestion too', () => {
    expect(underlined(chip('topology: mesh(3, 2)', 'spare_cores: 1'), 'too-few-places')).toEqual(['n']);
    const dense = (mesh) =>
      `process thesis65 extends thesis65 { defect_density: 4 /cm2 }\n${chip(`topology: ${mesh}`, 'sparing: cores')}`;
    expect(fixed(dense('ring(7), virtual_channels: 2'), 'spare-allocation')).toContain('spare_cores: 1 ');
    expect(fixed(dense('mesh(4, 4)'), 'spare-allocation')).toMatch(/spare_cores: [2-9]/);
  });
});
