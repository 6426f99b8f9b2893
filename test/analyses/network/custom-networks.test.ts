import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { applyEdits } from '../../../server/src/syntax/text';
import { expectNear } from '../../support/numbers';
import { bridgesOf, graphs, range } from '../../support/plain-graphs.mjs';
import { check, expectError, fixed, resultsOf, sixCores } from '../../support/specs';

const noc = (body) => `noc n {\n  ${body}\n}\n`;
const custom = (links, settings = '') =>
  noc(`topology: custom${settings}\n  ${links.map(([a, b]) => `r${a} <-> r${b}`).join('\n  ')}`);
const fixesOf = (text) => [
  ...new Set(check(text).findings.flatMap(({ code, fixes }) => (code === 'single-point-of-failure' ? fixes : []))),
];
const path = (routers) => range(routers - 1).map((router) => [router, router + 1]);

describe('single-point-of-failure', () => {
  test("a chain is closed by one link, where Shah's rule takes six", () => {
    expect(fixesOf(custom(path(8))).map(({ title, preferred }) => [title, preferred])).toEqual([
      [
        'Add 1 link (the fewest) and turn_prohibition routing: survives the loss of any link or router, at worst 3.00 hops after a link fails',
        true,
      ],
      [expect.stringMatching(/^Add 6 links \(poorest neighbour\)/), false],
    ]);
    expect(check(fixed(custom(path(8)), 'single-point-of-failure')).codes).toEqual([]);
  });

  test('every fix removes the bridges, and brings no other warning', () => {
    fc.assert(
      fc.property(graphs(9, true), ({ links }) => {
        fc.pre(bridgesOf(links).length > 0);
        const others = (codes) => codes.filter((code) => code !== 'single-point-of-failure');
        const text = custom(links);
        expect(fixesOf(text).filter(({ preferred }) => preferred).length).toBe(1);
        for (const { edits } of fixesOf(text)) {
          const { results, codes } = check(applyEdits(text, edits));
          expect(results.n.bridges).toEqual([]);
          expect(others(check(text).codes)).toEqual(expect.arrayContaining(others(codes)));
        }
      }),
      { numRuns: 25 },
    );
  });

  test('a cut router alone is mended only on request', () => {
    const text = custom([
      [0, 1],
      [1, 2],
      [0, 2],
      [2, 3],
      [3, 4],
      [2, 4],
    ]);
    const fixes = fixesOf(text);
    expect(fixes.map(({ preferred }) => preferred)).toEqual([false]);
    expect(check(applyEdits(text, fixes[0].edits)).codes).toEqual([]);
  });

  test('ports, lengths and dead parts are respected', () => {
    const full = custom(path(4), ', router_ports: 3, places { r3: 2 }');
    expect(fixesOf(full)).toEqual([]);
    const roomy = custom(path(4), ', router_ports: 4, places { r3: 3 }');
    expect(fixesOf(roomy).map(({ title, preferred }) => [title, preferred])).toEqual([
      ['Add 1 link: 1 link can still cut it', false],
    ]);
    const measured = noc('topology: custom, a <-> b { length: 2 mm }, b <-> "c d"');
    expect(fixed(measured, 'single-point-of-failure')).toContain('a <-> "c d" { length: 3 mm }');
    const damaged = custom([...path(6), [5, 0]], ', dead_links: [(r0, r5)]');
    const { codes, results } = check(applyEdits(damaged, fixesOf(damaged).find(({ preferred }) => preferred).edits));
    expect([codes.filter((code) => code !== 'single-point-of-failure'), results.n.bridges]).toEqual([[], []]);
  });

  test('a ring of one-way links gets a way round each', () => {
    const text = noc('topology: custom, virtual_channels: 2, a -> b, b -> c, c -> d, d -> e, e -> a');
    expect(resultsOf(applyEdits(text, fixesOf(text)[0].edits)).n.bridges).toEqual([]);
  });
});

describe('places', () => {
  const line = noc('topology: custom, router_ports: 3, places { x: 2, y: 0 }, x <-> y, y <-> z');
  const mapped = (pins = '') => `${line}app a { p -> q: 1 MB/s, q -> r: 5 MB/s }\nmapping m { app: a, noc: n${pins} }`;

  test('count for ports, area and the search', () => {
    const { results, codes } = check(mapped());
    expect(results.m).toMatchObject({ placement: { p: 'z', q: 'x', r: 'x' }, cost: 2, optimal: true });
    expectNear(results.n.area, 3 * 0.017 + 7 * 0.0166 + 4 * 0.025);
    expect(codes).not.toContain('too-many-ports');
  });

  test('are checked', () => {
    expectError(mapped(', pin { p: «y» }'), 'out-of-range', 'has no places');
    expectError(noc('topology: custom, a <-> b, places { «c»: 2 }'), 'unknown-name', "no router 'c'");
    expectError(noc('topology: mesh(2, 2), «places» { 0: 2 }'), 'unknown-property', 'topology: custom');
  });
});

describe('brain', () => {
  test('has coordinates, long links and communities', () => {
    const { results, codes } = check(
      noc('topology: brain(12), routing: turn_prohibition, dead_routers: (0, 0), link_length: 2 mm'),
    );
    const { routers, communities, wireLength, area } = results.n;
    expect([codes, routers, communities.flatMap((one) => one.routers).length]).toEqual([[], 143, 143]);
    expectNear(area, 144 * 0.017 + (144 + 2 * 280) * 0.0166 + 0.05 * wireLength);
    expect(wireLength).toBeGreaterThan(2 * 2 * 280);
  });

  test('is the same graph to a chip that reads it first', () => {
    const { gpu, n } = resultsOf(`${sixCores('', 'noc: n')}${noc('topology: brain(5, beta: 2.2)')}`);
    expectNear(gpu.area, resultsOf(sixCores()).gpu.area + n.area);
    expect(n.links).toBe(42);
  });

  test('a sweep offers its best exponents, and is then quiet', () => {
    const text = noc('topology: brain(7, 0.5), routing: turn_prohibition, sweep { communication_weight: 100 % }');
    const { findings, results } = check(text);
    const after = applyEdits(text, findings.find(({ code }) => code === 'better-topology').fixes[0].edits);
    expect(after).toContain(`brain(7, ${results.n.sweep.gamma}, beta: ${results.n.sweep.beta})`);
    expect(check(after).codes).toEqual([]);
  });

  test.each([
    ['topology: brain(«3»)', 'out-of-range', 'from 4'],
    ['topology: brain(«129»)', 'limit-exceeded', 'at most 128'],
    ['topology: brain(8, gamma: «0»)', 'out-of-range', "'gamma' takes"],
    ['topology: brain(8), routing: «xy»', 'out-of-range', 'no axes'],
    ['topology: brain(8), dead_links: [(«0, 63»)], link_length: 1 mm', 'out-of-range', 'no link from (0, 0) to (7, 7)'],
    ['topology: brain(64), dead_links: «[(0, 1)]»', 'limit-exceeded', '1024 routers'],
    ['topology: mesh(4, 4), «sweep» {}', 'unknown-property', 'brain'],
  ])('%s', (body, code, message) => void expectError(noc(body), code, message));
});

describe('a mapping', () => {
  const triangle = (
    routing,
    limit = '',
  ) => `${noc(`topology: custom, routing: ${routing}, link_bandwidth: 100 MB/s, concentration: 2, 0 <-> 1, 0 <-> 2, 1 <-> 2`)}
app a { p -> q: 80 MB/s ${limit}, r -> s: 60 MB/s { max_hops: ${limit ? 2 : 1} } }
mapping m { app: a, noc: n, pin { p: 1, r: 1, q: 2, s: 2 } }`;

  test('under turn prohibition sends round a full link the flow that may go further', () => {
    expect(check(triangle('shortest')).codes).toContain('link-overload');
    expect(check(triangle('turn_prohibition')).codes).toEqual(['better-mapping']);
    expect(resultsOf(triangle('turn_prohibition')).m).toMatchObject({
      cost: 220,
      paths: [
        [1, 0, 2],
        [1, 2],
      ],
    });
    expect(resultsOf(triangle('turn_prohibition', '{ max_hops: 1 }')).m).toMatchObject({ cost: 200, peakLinkLoad: 80 });
  });

  test('warns where two priority flows share a link in one direction', () => {
    const spec = (flows) =>
      `${noc('topology: mesh(2, 2)')}app a { ${flows} }\nmapping m { app: a, noc: n, pin { p: 0, q: 1, r: 3 } }`;
    const text = spec('p -> q: 1 MB/s { priority: true }, p -> r: 1 MB/s { priority: true }');
    const { message, span } = check(text).findings.find(({ code }) => code === 'priority-conflict');
    expect([message, text.slice(span.start, span.end)]).toEqual([
      'In m, the priority flows p → q and p → r share link (0, 0) → (1, 0).',
      'p -> r',
    ]);
    expect(check(spec('p <-> q: 1 MB/s { priority: true }, p -> r: 1 MB/s')).codes).not.toContain('priority-conflict');
  });

  test('by communities needs a network that has them', () => {
    expectError(
      `${noc('topology: mesh(2, 2)')}app a { p -> q: 1 MB/s }\nmapping m { app: a, noc: n, method: «communities» }`,
      'out-of-range',
      'no communities',
    );
  });
});
