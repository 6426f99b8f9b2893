import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { inlayHints } from '../../../server/src/editor/inlay-hints';
import { dielens } from '../../support/command';
import { expectNear } from '../../support/numbers';
import { check, expectError, fixed, folderWith, resultsOf } from '../../support/specs';
import { appText, randomTaskGraph, tgffText } from '../../support/timed-graphs.mjs';
import { expectFinding, lensesOf, reportOf } from '../../support/reports';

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
    expect(lensesOf(text)).toEqual(expect.arrayContaining(['makespan 112 ns · utilisation 93.8 %', 'proven optimal']));
    expect(inlayHints(check(text).snapshot)).toContainEqual({
      offset: text.indexOf('task b') + 6,
      text: `(${s.tasks.b.router}, 0) at 12 ns`,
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
    expect(lensesOf(text)).toContain('by random');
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
