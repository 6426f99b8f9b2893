import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { inlayHints } from '../../server/src/editor/inlay-hints';
import { Lenses } from '../../server/src/editor/lenses';
import { applyEdits } from '../../server/src/syntax/text';
import { dielens } from '../support/command';
import { expectNear } from '../support/numbers';
import { check, expectError, fixed, folderWith, marked, resultsOf } from '../support/specs';
import { appText, randomTaskGraph, tgffText } from '../support/timed-graphs.mjs';

const lensesOf = (text) => new Lenses().update(check(text).snapshot).map((lens) => lens.text);
const reportOf = (text, name) => [...check(text).snapshot.reports].find(([block]) => block.name === name)[1];

/** Expects one finding of this code, on the text marked «…». */
function expectFinding(source, code, message) {
  const { text, span } = marked(source);
  const found = check(text).findings.filter((finding) => finding.code === code);
  expect(found).toMatchObject([{ span, message: expect.stringContaining(message) }]);
  return text;
}

describe('schedule', () => {
  const FORK = 'task a { time: 10 ns }, task b { time: 100 ns }, task c { time: 100 ns }, a -> b: 16 B, a -> c: 32 B';
  const spec = ({ app = FORK, noc = 'mesh(2, 1), link_bandwidth: 16 GB/s', more = '' } = {}) =>
    `app x { ${app} }\nnoc n { topology: ${noc} }\nschedule s { app: x, noc: n${more && `, ${more}`} }`;

  test('its result, lenses, hints and chart', async () => {
    const text = spec({ more: 'require worst_makespan < 135 ns and optimal' });
    expect(check(text).codes).toEqual(['single-point-of-failure']);
    const { s } = resultsOf(text);
    expect(s).toMatchObject({
      makespan: 112,
      lowerBound: 112,
      optimal: true,
      criticalPath: ['a', 'b'],
      worstMakespan: 134,
    });
    expect(s.tasks.b).toEqual({ router: 1 - s.tasks.a.router, start: 12, end: 112 });
    expectNear(s.utilisation, 210 / 224);
    expect(lensesOf(text)).toEqual(expect.arrayContaining(['makespan 112 ns · 93.8 % utilised', 'proven optimal']));
    expect(inlayHints(check(text).snapshot)).toContainEqual({
      offset: text.indexOf('task b') + 6,
      text: `(${s.tasks.b.router}, 0) at 12 ns in s`,
    });
    const [chart] = await reportOf(text, 's').figures();
    expect(chart.bars.filter(({ row }) => row === 0).map(({ group, end }) => [group, end])).toEqual([
      ['critical task', 10],
      ['critical transfer', 12],
      ['critical task', 112],
    ]);
  });

  test('a makespan has no gap to a lower bound of 0', () => {
    const text = spec({
      app: 'default_time: 0 ns, a -> b: 16 B, b -> c: 16 B, c -> d: 16 B',
      noc: 'mesh(4, 4), link_bandwidth: 16 GB/s',
      more: 'method: random',
    });
    expect(resultsOf(text).s).toMatchObject({ lowerBound: 0, optimal: false });
    expect(lensesOf(text)).toContain('random');
  });

  test('a TGFF file gives the same schedule as the same graph inline', () => {
    const graph = randomTaskGraph(40, 3);
    const rest =
      'noc n { topology: torus(3, 3), link_bandwidth: 16 GB/s }\nschedule s { app: a, noc: n, method: heft }';
    const [timed] = expectError(
      `app a { flows: "g.tgff", unit: 1 B }\n${rest.replace('app: a', 'app: «a»')}`,
      'missing-property',
      "Give the app a 'time_unit'",
      { 'g.tgff': tgffText(graph) },
    );
    expect(resultsOf(timed, { 'g.tgff': tgffText(graph) }).s).toEqual(resultsOf(appText(graph) + rest).s);
  });

  test('it is exported as a table in which names stay text', () => {
    const folder = folderWith({ 'a.chip': spec({ app: 'default_time: 5 ns, "=a" -> b: 1 B' }) });
    expect(dielens(folder, 'export', 'a.chip', '--to', 'csv', '--out', '.').status).toBe(0);
    expect(readFileSync(join(folder, 's.csv'), 'utf8')).toBe(
      `task,router,core,start (ns),end (ns)\n"'=a",0,0,0,5\nb,0,0,5,10\n`,
    );
  });

  test('an unstable load is a warning whose fix is the most that is stable', () => {
    const text = expectFinding(
      spec({ noc: 'mesh(8, 8), link_bandwidth: 16 GB/s', more: 'background_load: «60 %»' }),
      'unstable-load',
      'link (3, 0) → (4, 0)',
    );
    expect(resultsOf(text).s).toMatchObject({ stable: false, optimal: false });
    const mended = fixed(text, 'unstable-load');
    expect([mended.includes('background_load: 49.2 %'), check(mended).codes]).toEqual([true, []]);
    expect(resultsOf(mended).s.makespan).toBeGreaterThan(112);
  });

  test.each([
    [
      { app: 'default_time: 1 ns, in -> a: 1 B, a -> b: 1 B, b -> c: 1 B, «c -> a»: 1 B, c -> out: 1 B' },
      'circular-reference',
      ': a → b → c → a.',
    ],
    [{ app: 'default_time: 1 ns, «a -> a»: 1 B' }, 'circular-reference', 'a → a'],
    [{ app: 'task a { time: 1 ns }, a -> «b»: 1 B' }, 'missing-property', "'b' has none"],
    [{ app: 'default_time: 1 ns, «a -> b»: 1 MB/s' }, 'missing-property', 'the size of a → b'],
    [{ more: 'faults: [«(2, 0)»]' }, 'out-of-range', 'outside the 2 × 1 mesh'],
    [{ more: 'faults: «[0, 1]»' }, 'too-many-faults', '0 free cores'],
  ])('%j is refused, and each fix mends it', (parts, code, message) => {
    for (const mended of expectError(spec(parts), code, message)) expect(check(mended).errors).toEqual([]);
  });

  test.each([
    ['mesh(2, 1)', 'missing-property', "needs a 'link_bandwidth'"],
    ['mesh(2, 2), concentration: 2000', 'limit-exceeded', 'at most 4096'],
  ])(
    'a noc of %s is refused',
    (noc, code, message) => void expectError(spec({ noc }).replace('noc: n', 'noc: «n»'), code, message),
  );

  test.each([
    [{ app: '' }, { makespan: 0, utilisation: 0, gap: 0, tasks: {} }],
    [
      { app: 'default_time: 0 ns, a -> b: 0 B', noc: 'mesh(2, 2)' },
      { makespan: 0, optimal: true },
    ],
    [
      { noc: 'mesh(1, 1), link_bandwidth: 1 GB/s', more: 'background_load: 100 %' },
      { makespan: 210, stable: true },
    ],
    [
      { noc: 'mesh(1, 1), link_bandwidth: 16 GB/s, concentration: 2' },
      { makespan: 111, tasks: { b: { router: 0, core: 1 } } },
    ],
    [{ noc: 'custom, link_bandwidth: 16 GB/s, p -> q' }, { makespan: 112, tasks: { a: { router: 'p' } } }],
    [
      { noc: 'custom, link_bandwidth: 16 GB/s, p <-> q, places { p: 0, q: 2 }' },
      { makespan: 111, tasks: { b: { router: 'q', core: 1 } } },
    ],
    [{ noc: 'mesh(1, 1, 2), link_bandwidth: 16 GB/s' }, { makespan: 112 }],
    [{ app: `${FORK}, a -> b: 8 B` }, { makespan: 113 }],
    [{ app: `${FORK.replace('16 B', '1 GB/s')}, period: 16 ns` }, { makespan: 112 }],
  ])('%j', async (parts, result) => {
    expect(resultsOf(spec(parts)).s).toMatchObject(result);
    const { notes, figures } = reportOf(spec(parts), 's');
    expect(JSON.stringify([await notes[0].details(), await figures()])).not.toMatch(/NaN|Infinity|null|undefined/);
  });
});

describe('isolation', () => {
  const spec = (body, noc = 'mesh(6, 4)') => `noc n { topology: ${noc} }\nisolation i {\n  noc: n\n  ${body}\n}\n`;
  // Each pair of cores exchanges `rate`.
  const notch = (rate, at = ', at: (2, 2)') =>
    `tenant ell { rows: [4, 4, 2, 2], traffic: 11 * ${rate} %, at: (0, 0) }\n  tenant square { rows: [2, 2], traffic: 3 * 18 %${at} }`;

  test('a shared link past its limit names both tenants, and the fix moves one', () => {
    const source = spec(notch(4, ', at: «(2, 2)»'), 'mesh(6, 4)').replace('noc: n', 'noc: n, link_limit: 50 %');
    const text = expectFinding(
      source,
      'tenant-interference',
      "'square' (36.0 %) and 'ell' (16.0 %) share link (2, 3) → (2, 2), whose use of 52.0 %",
    );
    expect(resultsOf(text).i).toMatchObject({ isolated: false, optimal: false, peakSharedUse: expect.closeTo(0.52) });
    const mended = fixed(text, 'tenant-interference');
    expect(mended).toBe(text.replace('(2, 2)', '(4, 0)'));
    expect(resultsOf(mended).i).toMatchObject({ isolated: true, sharedLinks: [] });
  });

  test('below the limit they share four links quietly, and the figure shows them', async () => {
    const text = spec(notch(4));
    expect(check(text).codes).toEqual([]);
    expect(lensesOf(text)).toContain('2 of 2 placed · 4 shared links, up to 52.0 %');
    const [{ nodes, links }] = await reportOf(text, 'i').figures();
    expect(nodes.filter(({ group }) => group === 'ell')).toHaveLength(12);
    expect(links.filter(({ heat }) => heat).map(({ tip }) => tip)).toEqual(
      new Array(4).fill(expect.stringContaining('52.0 %, square + ell')),
    );
  });

  test('a private link is checked too', () =>
    void expectFinding(
      spec('tenant ell { rows: [4, 4, 2, 2], traffic: «55 %» }'),
      'link-overload',
      "'ell' alone uses 80.0 %",
    ));

  test('bursty traffic shares no link, however light', () => {
    const bursty = (at) => notch(1, at).replace('3 * 18 %', '[1 %, 2 %]');
    expectFinding(spec(bursty(', at: «(2, 2)»')), 'tenant-interference', "the traffic of 'square' is too bursty");
    expectFinding(
      spec(bursty('').replace('square', '«square»'), 'mesh(4, 4)'),
      'tenant-unplaced',
      'room in 1 place, but none is safe',
    );
    expect(check(spec(`burst_threshold: 60 %, ${notch(1).replace('3 * 18 %', '[2 %, 1 %]')}`)).codes).toEqual([]);
  });

  test('where riso leaves a tenant out and best does not, the fix changes the method', () => {
    const text = expectFinding(
      spec('method: riso, tenant a { rows: [2, 1] }, tenant «b» { rows: [2, 1] }', 'mesh(3, 2)'),
      'tenant-unplaced',
      'no room',
    );
    const mended = fixed(text, 'tenant-unplaced');
    const { i } = resultsOf(mended);
    expect(i).toMatchObject({ unplaced: 0, utilisation: 1, optimal: true });
    const [pin] = reportOf(mended, 'i').notes[0].actions();
    expect(resultsOf(applyEdits(mended, pin.edits)).i.tenants).toEqual(i.tenants);
  });

  test('a tenant pinned on a faulty core, or on another, is moved', () => {
    const faulty = expectFinding(
      spec('faults: [(1, 1)], tenant a { rows: [2, 2], at: «(0, 0)» }'),
      'tenant-unplaced',
      'a faulty core is at (1, 1)',
    );
    const crowded = expectFinding(
      spec('tenant a { rows: 3, at: 0 }, tenant b { columns: 2, at: «2» }'),
      'tenant-unplaced',
      "'a' is at (2, 0)",
    );
    for (const text of [faulty, crowded]) expect(check(fixed(text, 'tenant-unplaced')).codes).toEqual([]);
  });

  test('a flow that a dead router cuts is reported, and the search avoids it', () => {
    const ring = (at) =>
      spec(`tenant a { shape: ["###", "#.#"], traffic: 1 %${at} }`, 'mesh(6, 4), dead_routers: [(1, 1)]');
    const text = expectFinding(
      ring(', at: «(0, 0)»').replace('noc n', '// dielens: allow unreachable\nnoc n'),
      'unreachable',
      'no route from',
    );
    expect([resultsOf(text).i.isolated, resultsOf(ring('')).i.isolated]).toEqual([false, true]);
  });

  test("apps are samples of each pair's traffic, and bandwidths are shares of their own link", () => {
    const text = `app early { a -> b: 2 GB/s }\napp late { a -> b: 2.1 GB/s }\n${spec(
      'controllers { m: 0 }, tenant t { rows: 2, app: [early, late], memory { m: 0.4 GB/s }, at: 0 }',
      'mesh(2, 1), link_bandwidth: 10 GB/s, 0 <-> 1: 5 GB/s',
    )}`;
    expect(resultsOf(text).i).toMatchObject({ peakPrivateUse: expect.closeTo(0.5), regionDistance: 0.5 });
  });

  test('a bound on distance is not given as the gap of a placement that leaves a tenant out', () => {
    const tenants = 'tenant a { rows: 1, memory { m: 1 % } }, tenant b { columns: 2 }';
    const text = spec(`method: riso, controllers { m: 0 }, ${tenants}`, 'mesh(3, 1)');
    expect(lensesOf(text)).toEqual(expect.arrayContaining(['1 of 2 placed · no shared link', 'riso']));
  });

  test('jobs compare the two kinds of isolation beside the published gain', () => {
    const text = spec('jobs { count: 600 }, require relaxed_utilisation > strict_utilisation');
    const {
      utilisationGain,
      utilisationGainInterval: [low, high],
      jobs,
    } = resultsOf(text).i;
    expect([low < utilisationGain, utilisationGain < high, jobs]).toEqual([true, true, 600]);
    expect(lensesOf(text)).toContainEqual(expect.stringMatching(/gain \+[\d.]+ ± [\d.]+ % \(published: up to 12 %\)/));
  });

  test.each([
    ['tenant «a» {}', 'missing-property', "needs 'rows'"],
    ['tenant a { rows: 1, shape: «"#"» }', 'duplicate-name', 'one region'],
    ['tenant a { shape: ["#", «"#o"»] }', 'out-of-range', "not 'o'"],
    ['tenant a { shape: «".."» }', 'out-of-range', 'at least one core'],
    ['tenant a { rows: «[4000, 4000]» }', 'limit-exceeded', 'at most 4096'],
    ['tenant a { rows: 3, rotation: «45» }', 'out-of-range', '0, 90, 180 or 270'],
    ['tenant a { rows: 3, rotation: 90, at: «(0, 2)» }', 'out-of-range', 'is 1 × 3'],
    ['controllers { west: 0 }, tenant a { rows: 1, memory { «wset»: 1 % } }', 'unknown-name', "'west'"],
  ])('%s is refused, and each fix mends it', (body, code, message) => {
    for (const mended of expectError(spec(body), code, message)) expect(check(mended).errors).toEqual([]);
  });

  test.each(['mesh(2, 2, 2)', 'crossbar(4)', 'mesh(2, 2), concentration: 2'])(
    '%s is refused',
    (noc) => void expectError(spec('', noc).replace('noc: n', 'noc: «n»'), 'wrong-type', "'isolation' needs"),
  );
});

describe('allocation', () => {
  const spec = (body, noc = 'mesh(4, 4)') => `noc n { topology: ${noc} }\nallocation a { noc: n, ${body} }`;

  test('a number of pillars gets places, which can be written down', async () => {
    const text = spec('pillars: 2, threads: 3');
    const { a } = resultsOf(text);
    const { notes, figures } = reportOf(text, 'a');
    const written = applyEdits(text, notes[0].actions()[0].edits);
    expect(written).toMatch(/pillars: \[\(\d, \d\), \(\d, \d\)\]/);
    expect([check(written).codes, resultsOf(written).a]).toEqual([[], a]);
    const [heatMap] = await figures();
    expect(heatMap.tiles.slice(0, 16).map(({ heat }) => heat)).toEqual(a.cacheDistances);
  });

  test('poor pillars get a fix that gives what its title says', () => {
    const text = expectFinding(
      spec('pillars: «[0]», threads: 1'),
      'better-pillars',
      '7.00 → 5.00 hops (−28.6 %). Proven optimal',
    );
    const mended = fixed(text, 'better-pillars');
    expect([mended.includes('[5]'), resultsOf(mended).a.layerCacheDistance, check(mended).codes]).toEqual([
      true,
      5,
      [],
    ]);
  });

  test('cores that reach no pillar are left out', () => {
    const cut = (body) => `// dielens: allow unreachable\n${spec(body, 'mesh(5, 1), dead_routers: 2')}`;
    const text = expectFinding(cut('pillars: «[0, 2]», threads: 2'), 'unreachable', '(3, 0) and (4, 0)');
    expect(resultsOf(text).a).toMatchObject({ cores: [0, 1], pillars: [0], cacheDistances: [3, 4, null, null, null] });
    expectError(cut('pillars: [0, 4], threads: «3»'), 'infeasible', 'There are no 3 free cores');
  });

  test.each([
    ['pillars: «[]», threads: 1', 'out-of-range', 'needs a pillar'],
    ['pillars: «17», threads: 1', 'out-of-range', 'room for 16 pillars'],
    ['pillars: [5, «(1, 1)»], threads: 1', 'duplicate-name', 'already'],
    ['pillars: 1, threads: «17»', 'out-of-range', 'has 16'],
    ['pillars: 1, threads: 16, faults: «3»', 'too-many-faults', '15 free cores, but 16'],
  ])('%s is refused', (body, code, message) => void expectError(spec(body), code, message));

  test('one core', () =>
    expect(resultsOf(spec('pillars: 1, threads: 1', 'mesh(1, 1)')).a).toMatchObject({
      cores: [0],
      coreDistance: 0,
      cacheDistance: 1,
    }));
});

describe('on a chip with faults', () => {
  const all = (platform, cores) => `
    noc n { topology: mesh(4, 2), link_bandwidth: 1 GB/s }
    reconfiguration r { noc: n, virtual: mesh(3, 2), faults: [(1, 0)] }
    app x { default_time: 1 us, ${Array.from({ length: 8 }, (_, task) => `task t${task} {}`).join(', ')} }
    schedule s { app: x, ${platform} }
    allocation a { pillars: [1], threads: ${cores}, ${platform} }
    isolation i { ${platform}, ${Array.from({ length: 8 }, (_, tenant) => `tenant t${tenant} { rows: 1 }`).join(', ')} }`;

  function routersUsed({ s, a, i }) {
    const lists = [
      Object.values(s.tasks).map(({ router }) => router),
      a.cores,
      Object.values(i.tenants).flatMap((one) => one?.routers ?? []),
    ];
    return lists.map((routers) => [...new Set(routers)].sort());
  }

  test('all three keep off faulty and busy cores', () =>
    expect(routersUsed(resultsOf(all('noc: n, faults: [(1, 0), 6], busy: [0, 7]', 4)))).toEqual(
      new Array(3).fill([2, 3, 4, 5]),
    ));

  test('all three keep to a virtual mesh', () => {
    const results = resultsOf(all('noc: r', 6));
    const [scheduled, ...others] = routersUsed(results);
    expect(others).toEqual([results.r.map.toSorted(), results.r.map.toSorted()]);
    expect(results.r.map).toEqual(expect.arrayContaining(scheduled));
    expectNear(results.s.utilisation, 8 / 12);
  });

  test('a region lies on the virtual mesh, and its flows take the physical links', () => {
    const { r, i } = resultsOf(`noc n { topology: mesh(3, 1) }
      reconfiguration r { noc: n, virtual: mesh(2, 1), faults: [1] }
      isolation i { noc: r, controllers { m: 0 }, tenant t { rows: 2, at: (0, 0), memory { m: 1 % } } }`);
    expect(i.tenants.t).toMatchObject({ routers: r.map, regionDistance: 1 });
  });
});
