import { describe, expect, test } from 'vitest';
import { applyEdits } from '../../../server/src/syntax/text';
import { check, expectError, fixed, resultsOf } from '../../support/specs';
import { expectFinding, lensesOf, reportOf } from '../../support/reports';

describe('isolation', () => {
  const spec = (body, noc = 'mesh(6, 4)') => `noc n { topology: ${noc} }\nisolation i {\n  noc: n\n  ${body}\n}\n`;
  // Each pair of cores exchanges `rate`.
  const notch = (rate, at = ', at: (2, 2)') =>
    `tenant ell { rows: [4, 4, 2, 2], traffic: 11 * ${rate} %, at: (0, 0) }\n  tenant square { rows: [2, 2], traffic: 3 * 18 %${at} }`;

  test('a shared link past its limit names both tenants, and the fix moves one', () => {
    const source = spec(notch(4, ', at: «(2, 2)»'), 'mesh(6, 4)').replace(
      'noc: n',
      'noc: n, max_link_utilisation: 50 %',
    );
    const text = expectFinding(
      source,
      'tenant-interference',
      "'square' (36.0 %) and 'ell' (16.0 %) share link (2, 3) → (2, 2), whose use of 52.0 %",
    );
    expect(resultsOf(text).i).toMatchObject({
      isolated: false,
      optimal: false,
      peakSharedUtilisation: expect.closeTo(0.52),
    });
    const mended = fixed(text, 'tenant-interference');
    expect(mended).toBe(text.replace('(2, 2)', '(4, 0)'));
    expect(resultsOf(mended).i).toMatchObject({ isolated: true, sharedLinks: [] });
  });

  test('below the limit they share four links quietly, and the figure shows them', async () => {
    const text = spec(notch(4));
    expect(check(text).codes).toEqual([]);
    expect(lensesOf(text)).toContain('2 of 2 tenants placed · 4 shared links, up to 52.0 % full');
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
    expect(resultsOf(text).i).toMatchObject({ peakPrivateUtilisation: expect.closeTo(0.5), regionDistance: 0.5 });
  });

  test('a bound on distance is not given as the gap of a placement that leaves a tenant out', () => {
    const tenants = 'tenant a { rows: 1, memory { m: 1 % } }, tenant b { columns: 2 }';
    const text = spec(`method: riso, controllers { m: 0 }, ${tenants}`, 'mesh(3, 1)');
    expect(lensesOf(text)).toEqual(expect.arrayContaining(['1 of 2 tenants placed · no shared link', 'by riso']));
  });

  test('jobs compare the two kinds of isolation beside the published gain', () => {
    const text = spec('jobs { count: 600 }, require relaxed_utilisation > strict_utilisation');
    const {
      utilisationGain,
      utilisationGainInterval: [low, high],
      jobs,
    } = resultsOf(text).i;
    expect([low < utilisationGain, utilisationGain < high, jobs]).toEqual([true, true, 600]);
    expect(lensesOf(text)).toContainEqual(expect.stringMatching(/gain ≈ \+[\d.]+ % \(published: up to 12 %\)/));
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
