import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { showFloor } from '../../../server/src/analyses/faults/reliability/words';
import { applyEdits } from '../../../server/src/syntax/text';
import { dielens } from '../../support/command';
import { expectNear } from '../../support/numbers';
import { check, expectError, fixed, folderWith, resultsOf } from '../../support/specs';
import { ROUTERS, VOPD } from '../../support/vopd';

const vopd = (more) => `app a {\n${VOPD.map(({ from, to, rate }) => `${from} -> ${to}: ${rate} MB/s`).join('\n')}\n}
noc n { topology: mesh(4, 4) }
mapping m { app: a, noc: n, pin { ${ROUTERS.map((router, task) => `${task}: ${router}`).join(', ')} } }
${more}`;

const small = (more, noc = 'topology: mesh(3, 3)', pins = '') => `app a { x -> y: 100 MB/s, y -> z: 40 MB/s }
noc n { ${noc} }
mapping m {
  app: a
  noc: n${pins}
}
${more}
`;

test('VOPD has the published figures, through the language', () => {
  const { results, findings } = check(
    vopd('reliability r { mapping: m }\nspare_routers s { mapping: m }\nspare_routers f { mapping: m, method: ferna }'),
  );
  expect(results.r).toMatchObject({
    reliability: expect.closeTo(0.842943, 6),
    weakestFlow: expect.closeTo(0.9801, 9),
    robustness: 3,
  });
  expect(results.r.criticalLinks).toHaveLength(17);
  expect(findings.find(({ code }) => code === 'critical-link').message).toContain(
    '(0, 2) ↔ (0, 3) cuts 8 → 9 and 9 → 8',
  );
  expect([results.s, results.f]).toMatchObject([
    { extraBandwidth: 6028, optimal: true },
    { extraBandwidth: 6888, summedExtra: 8857, optimal: false },
  ]);
});

test("a diagonal flow has two paths if it is rerouted, but one under the network's xy routing", () => {
  const text = small('reliability r { mapping: m, link_failure: 5 % }', undefined, ', pin { x: 0, y: 4, z: 8 }');
  const { r } = resultsOf(text);
  expectNear(r.reliability, (2 * 0.95 ** 2 - 0.95 ** 4) ** 2);
  expectNear(r.routedReliability, 0.95 ** 4);
  expectNear(resultsOf(text.replace('(3, 3)', '(3, 3), routing: minimal_adaptive')).r.routedReliability, r.reliability);
});

test('the fix for a weight gives its reliability, and then nothing asks for another placement', () => {
  const text = small('reliability r { mapping: m, reliability_weight: 0.9 }');
  const { results, codes } = check(fixed(text, 'safer-mapping'));
  expect(resultsOf(text).r.reliability).toBeLessThan(0.99);
  expect(results.r.reliability).toBeGreaterThan(0.999);
  expect(codes).toEqual([]);
  expect(check(small('reliability r { mapping: m, reliability_weight: 0 }')).codes).toEqual(['critical-link']);
});

test('each point of the front can be pinned, and has then the figures that it promised', () => {
  const text = small('reliability r { mapping: m }');
  const { snapshot, results } = check(text);
  const actions = [...snapshot.reports.values()].at(-1).notes[0].actions();
  const reached = [text, ...actions.map(({ edits }) => applyEdits(text, edits))].map((one) => resultsOf(one));
  expect(results.r.front.length).toBeGreaterThan(2);
  for (const { cost, reliability } of results.r.front)
    expect(reached.map(({ m, r }) => [m.cost, r.reliability])).toContainEqual([cost, expect.closeTo(reliability, 12)]);
});

test.each([
  'topology: mesh(1, 1), concentration: 3',
  'topology: ring(5)',
  'topology: torus(3, 3), virtual_channels: 2',
  'topology: mesh(2, 2, 2)',
  'topology: custom, a -> b, b -> c, c -> a, a -> c',
  'topology: mesh(3, 3), routing: up_down, dead_links: [(0, 1)]',
])('on { %s } all flows are no safer than the weakest', (noc) => {
  const { r } = resultsOf(small('reliability r { mapping: m }', noc));
  expect(r.routedReliability).toBeGreaterThan(0.9);
  expect(r.reliability).toBeLessThanOrEqual(r.weakestFlow + 1e-12);
  expect(r.reliability).toBeGreaterThanOrEqual(r.flows[0] * r.flows[1] - 1e-12);
});

test('an app without flows loses nothing, and a flow without a path gives no figure', () => {
  const { r, s } = resultsOf(
    'app a { task t {} }\nnoc n { topology: mesh(2, 2) }\nmapping m { app: a, noc: n }\nreliability r { mapping: m }\nspare_routers s { mapping: m }',
  );
  expect([r.reliability, s.reliability, s.extraBandwidth]).toEqual([1, 1, 0]);
  const { results, findings } = check(
    small('reliability r { mapping: m }', 'topology: mesh(3, 3), dead_links: [(0, 1)]', ', pin { x: 0, y: 1, z: 2 }'),
  );
  expect(results.r).toBeUndefined();
  expect(findings.at(-1).message).toContain('no minimal path even now for x → y');
});

test('spare routers warn of a link that a failure would overload, and the fix ends that', () => {
  const text = vopd('spare_routers s { mapping: m }').replace('(4, 4)', '(4, 4), link_bandwidth: 520 MB/s');
  expect(check(text).codes).toEqual(['link-overload']);
  expect(check(fixed(text, 'link-overload')).codes).toEqual([]);
});

test('spare routers are exported, and refused where their model does not hold', () => {
  const folder = folderWith({ 'a.chip': small('spare_routers s { mapping: m }') });
  expect(dielens(folder, 'export', 'a.chip', '--to', 'csv', '--out', '.').status).toBe(0);
  expect(readFileSync(`${folder}/s.csv`, 'utf8')).toMatch(/^task,router,spare\n([xyz],\d,\d\n){3}$/);
  const refused = (noc, message) =>
    expectError(small('spare_routers s { mapping: «m» }', noc), 'out-of-range', message);
  refused('topology: mesh(4, 1)', 'at least 2 × 2');
  refused('topology: mesh(3, 3), routing: yx', 'xy routing');
  refused('topology: mesh(3, 3), dead_routers: [0]', 'no dead router');
});

test('the comment that keeps safer pins reaches a mapping that shares its line', () => {
  const text = `app a { x -> y: 100 MB/s }
noc n { topology: mesh(2, 2) }; mapping m { app: a, noc: n }; reliability r { mapping: m, reliability_weight: 1 }`;
  expect(check(fixed(text, 'safer-mapping')).codes).toEqual([]);
});

test.each([
  [0.998828, '99.8 %'],
  [0.999579, '99.95 %'],
  [0.9999999, '99.999 %'],
  [0.00129, '0.12 %'],
  [1, '100 %'],
])('a floor of %d is shown as %s', (share, shown) => expect(showFloor(share)).toBe(shown));
