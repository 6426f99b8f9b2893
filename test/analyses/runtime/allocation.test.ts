import { describe, expect, test } from 'vitest';
import { applyEdits } from '../../../server/src/syntax/text';
import { check, expectError, fixed, resultsOf } from '../../support/specs';
import { expectFinding, reportOf } from '../../support/reports';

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
