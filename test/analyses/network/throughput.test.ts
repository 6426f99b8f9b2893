import { expect, test } from 'vitest';
import { applyEdits } from '../../../server/src/syntax/text';
import { expectNear } from '../../support/numbers';
import { check, expectError, resultsOf } from '../../support/specs';

const spec = (noc, body = '') => `noc n { topology: ${noc} }\nthroughput t { noc: n${body && `, ${body}`} }\n`;
const TRANSPOSE = 'mesh(4, 4), traffic: transpose';
const mapped = (bandwidth, body = '') => `app a {
  p -> r: 300 MB/s
  q -> s: 100 MB/s
}
noc n { topology: mesh(4, 1), link_bandwidth: ${bandwidth} }
mapping m { app: a, noc: n, pin { p: 0, q: 1, r: 2, s: 3 } }
throughput t { mapping: m${body && `, ${body}`} }
`;
const afterFixes = (text, code) =>
  check(text)
    .findings.find((finding) => finding.code === code)
    .fixes.map(({ edits }) => applyEdits(text, edits));

test.each([
  'mesh(4, 4)',
  'torus(4, 4), traffic: tornado, virtual_channels: 2',
  'mesh(3, 2, 2), traffic: hotspot',
  'ring(6), self_traffic: true',
  'crossbar(4)',
  'mesh(4, 4), routing: up_down, dead_routers: [5]',
  'mesh(4, 4), routing: odd_even, traffic: transpose',
  'custom, a <-> b: 2 GB/s, b <-> c: 1 GB/s, c -> a: 1 GB/s',
])("the links' bound is the noc's own on %s", (noc) => {
  const { n, t } = resultsOf(spec(noc));
  expectNear(t.linkBound, n.saturationBound, 0.005);
  expect(t).toMatchObject({ r1: Math.min(t.linkBound, t.portBound), optimal: true });
  expect(t.r2).toBeGreaterThanOrEqual(t.r1 * (1 - 1e-9));
  expect(t.cutBound).toBeGreaterThanOrEqual(t.linkBound * (1 - 1e-9));
});

test('routing is the lever for transpose traffic, and its fix cannot deadlock', () => {
  expect(resultsOf(spec(TRANSPOSE)).t).toMatchObject({
    lever: 'routing',
    r2: expect.closeTo(0.5),
    adaptive: { r1: expect.closeTo(1) },
  });
  const [text] = afterFixes(spec(TRANSPOSE), 'throughput-lever');
  expect(text).toBe(spec(`${TRANSPOSE}, routing: minimal_adaptive, virtual_channels: 2`));
  expect(check(text).codes).toEqual([]);
  expect(check(spec('mesh(4, 4)')).codes).toEqual([]);
});

test('a routing that only drops more traffic is no lever', () => {
  const { t } = resultsOf(spec('mesh(4, 4), routing: up_down, dead_routers: [5, 6]'));
  expect(t.adaptive.r1).toBeGreaterThan(t.r1);
  expect(t.lever).toBe('neither');
});

test('placement is the lever where flows share a link that they need not', () => {
  const { t } = resultsOf(mapped('1 GB/s'));
  expect(t).toMatchObject({ lever: 'placement', r1: expect.closeTo(0.75), targetRate: 0.3, bestPlacement: { r1: 1 } });
  expect(t.r1Bottlenecks).toEqual([{ from: 1, to: 2, share: 1 }]);
  expectNear(t.guardBand, -0.6);
  // In a third of the 24 placements both flows cross the middle in one direction.
  expectNear(t.randomPlacementRate, 1 - 0.25 / 3, 0, 0.02);
  expect(resultsOf(afterFixes(mapped('1 GB/s'), 'throughput-lever')[0]).t).toMatchObject({ r1: 1, lever: 'neither' });
  expectNear(resultsOf(mapped('1 GB/s', 'senders: equal')).t.r1, 0.5);
});

test('a placement that cuts a flow off is no lever', () => {
  const text = mapped('1 GB/s, dead_links: [(2, 3)]');
  expect(resultsOf(text).t).toMatchObject({ unroutedShare: expect.closeTo(0.25), lever: 'neither' });
});

test("a noc's traffic may be a mapping's", () => {
  const text = mapped('1 GB/s, traffic: m').replace('mapping: m', 'noc: n');
  expect(resultsOf(text).t).toEqual(resultsOf(mapped('1 GB/s')).t);
});

test('the guard-band, once added, meets the flows with little to spare', () => {
  const text = mapped('420 MB/s', 'link_variation: 10 %');
  const { t } = resultsOf(afterFixes(text, 'rate-missed')[0]);
  expect(t.speedYield).toBeGreaterThanOrEqual(0.95);
  expectNear(t.guardBand, -0.002, 0, 0.002);
});

test('a target can be lowered to what the dies reach', () => {
  const text = spec('mesh(3, 3)', 'link_variation: 15 %, variation_scope: router, target_rate: 0.95, dies: 200');
  const { t } = resultsOf(text);
  expect(t.oneClockRate).toBeLessThan(t.meanRate);
  expectNear(t.published.guardBand, (0.95 - t.meanRate + 3 * t.rateDeviation) / t.r1);
  expect(check(afterFixes(text, 'rate-missed').at(-1)).codes).toEqual([]);
});

test('adaptive routing keeps more under variation', () => {
  const [fixed, adaptive] = ['xy', 'minimal_adaptive'].map(
    (routing) => resultsOf(spec(`mesh(4, 4), routing: ${routing}`, 'link_variation: 20 %, dies: 40')).t,
  );
  expect(adaptive.meanRateInterval[0]).toBeGreaterThan(fixed.meanRateInterval[1]);
  expect(adaptive.rateDeviation).toBeLessThan(fixed.rateDeviation);
});

test('a gradient is exact, and the slow column decides', () => {
  const { t } = resultsOf(spec('mesh(4, 4)', 'left_speed: 80 %, right_speed: 120 %, require mean_rate < r1'));
  expect(t).toMatchObject({
    meanRate: expect.closeTo(0.75, 9),
    dies: undefined,
    published: { a: expect.closeTo(0.46875) },
  });
});

test('nothing to send gives no figures', () => {
  expect(resultsOf(spec('mesh(1, 1)', 'link_variation: 5 %')).t).toEqual({});
  expect(resultsOf(mapped('1 GB/s').replace(/[13]00 MB/g, '0 MB')).t).toEqual({});
});

test.each([
  ['throughput «t» {}', 'missing-property', "needs 'noc' or 'mapping'"],
  [`noc other extends n {}\n${mapped('1 GB/s', 'noc: «other»')}`, 'out-of-range', "maps onto 'n'"],
  [spec('ring(4)', 'right_speed: «90 %»'), 'out-of-range', 'needs the columns'],
  [spec('ring(2049), routing: up_down').replace('noc: n', 'noc: «n»'), 'limit-exceeded', '2048 routers'],
  [spec('mesh(2, 2)', 'dies: «5»'), 'out-of-range', 'from 30'],
])('bad input %#', (text, code, message) => void expectError(text, code, message));

const CROWDED = `app a {
  a -> d: 300 MB/s, b -> d: 100 MB/s, b -> c: 300 MB/s, a -> c: 100 MB/s, a -> b: 100 MB/s
  c -> d: 250 MB/s, e -> a: 390 MB/s, e -> f: 300 MB/s, f -> d: 100 MB/s, c -> e: 200 MB/s
}
`;
const crowded = (noc, body = '') =>
  `${CROWDED}noc n { topology: mesh(3, 2), ${noc} }\nmapping m { app: a, noc: n }\nthroughput t { mapping: m, port_width: 4, ${body} }\n`;
const fixesOf = (text) => check(text).findings.flatMap(({ fixes = [] }) => fixes);
const fixTitled = (text, start) => fixesOf(text).find(({ title }) => title.startsWith(start));

test('the guard-band holds even where wider links would move the tasks', () => {
  const text = crowded('link_bandwidth: 400 MB/s', 'link_variation: 10 %, dies: 200');
  const { title, edits } = fixTitled(text, 'Add the guard-band');
  expect(title).toContain('pin m as it is');
  const { codes, results } = check(applyEdits(text, edits));
  expect(codes).toEqual([]);
  expect(results.m.placement).toEqual(resultsOf(text).m.placement);
  expect(results.t.speedYield).toBeGreaterThanOrEqual(0.95);
});

test('pins for peak load are not advised away again, and overload no link', () => {
  const text = crowded('');
  expect(check(applyEdits(text, fixTitled(text, 'Pin a placement').edits)).codes).toEqual([]);
  const equal = crowded('link_bandwidth: 400 MB/s', 'senders: equal');
  expect(resultsOf(equal).t.lever).toBe('placement');
  for (const { edits } of fixesOf(equal)) expect(check(applyEdits(equal, edits)).codes).not.toContain('link-overload');
});

test('a placement that puts two senders on one router reaches the R1 that it promises', () => {
  const text = `app a { a -> e: 300 MB/s, a -> f: 300 MB/s, b -> e: 300 MB/s, b -> f: 300 MB/s }
noc n { topology: mesh(3, 2), concentration: 2, link_bandwidth: 2 GB/s }
mapping m { app: a, noc: n, pin { a: 0, b: 1, e: 2, f: 5 } }
throughput t { mapping: m }`;
  const { title, edits } = fixTitled(text, 'Pin a placement');
  const [before, after] = [text, applyEdits(text, edits)].map((one) => resultsOf(one).t);
  // Both senders' flows shared one link. Now each task's own port is the limit.
  expectNear(before.r1, 0.5);
  expectNear(after.r1, 1);
  expectNear(after.targetRate, before.targetRate);
  expect(title).toContain('R1 0.500 → 1.00 (+100.0 %)');
});

test('no fix sets a routing under which the dies cannot be sampled', () => {
  const text = spec('mesh(16, 16), traffic: transpose', 'link_variation: 10 %, dies: 30');
  expect(check(text).findings).toMatchObject([{ code: 'throughput-lever', fixes: [] }]);
});
