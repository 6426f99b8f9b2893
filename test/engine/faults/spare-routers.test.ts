import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SpareSwitches, sparesOf } from '../../../server/src/engine/faults/spare-routers/choice';
import { Rerouting } from '../../../server/src/engine/faults/spare-routers/rerouting';
import { WorkMeter } from '../../../server/src/engine/math/work';
import { expectNear } from '../../support/numbers';
import { PLACED_VOPD } from '../../support/vopd';

function on(columns, rows, flows = [], occupied = [...Array(columns * rows).keys()]) {
  const rerouting = new Rerouting({ columns, rows, occupied, flows }, new WorkMeter());
  return { rerouting, switches: new SpareSwitches(rerouting) };
}

/** Calls `visit` with every choice in which no two cores have one spare or one site. */
function everyChoice(options, visit, chosen = []) {
  if (chosen.length === options.length) return visit(chosen);
  for (const option of options[chosen.length])
    if (chosen.every((other) => other.spare !== option.spare && other.site !== option.site))
      everyChoice(options, visit, [...chosen, option]);
}

test.each([
  [2, 2, 9, 2],
  [2, 3, 33, 14],
  [3, 3, 192, 96],
  [4, 4, 251_720, 17_800],
])(
  '%i × %i switches have %i permutations among neighbours, of which %i leave each core a site',
  (columns, rows, all, valid) => {
    const { options } = on(columns, rows).switches;
    const sitesBySpare = options.map((own) =>
      own.reduce((map, { spare, site }) => map.set(spare, [...(map.get(spare) ?? []), site]), new Map()),
    );
    const counts = [0, 0];
    // `layouts` holds each set of sites, as bits, that the cores so far can have taken.
    const extend = (core, used, layouts) => {
      if (core === options.length)
        return counts.forEach((count, kind) => (counts[kind] = count + Number(kind === 0 || layouts.length > 0)));
      for (const [spare, sites] of sitesBySpare[core]) {
        if ((used >> spare) & 1) continue;
        const next = layouts.flatMap((taken) =>
          sites.filter((site) => !((taken >> site) & 1)).map((site) => taken | (1 << site)),
        );
        const stranded = core > columns && !((used >> (core - columns - 1)) & 1) && spare !== core - columns - 1;
        if (!stranded) extend(core + 1, used | (1 << spare), next);
      }
    };
    extend(0, 0, [0]);
    expect(counts).toEqual([all, valid]);
  },
);

test('on VOPD, FERNA misses the optimum of either objective', () => {
  const { rerouting, switches } = on(4, 4, PLACED_VOPD);
  const ferna = switches.ferna(1e9);
  expect(['summed_extra', 'extra_bandwidth'].map((objective) => switches.valueOf(ferna, objective))).toEqual([
    8857, 6888,
  ]);
  const [summed, extra] = ['summed_extra', 'extra_bandwidth'].map((objective) =>
    switches.optimum(objective, ferna, 1e4),
  );
  expect([summed.bound, extra.bound]).toEqual([8203, 6028]);
  const windowed = switches.valueOf(switches.improved('extra_bandwidth', ferna, 1e8), 'extra_bandwidth');
  expect(windowed).toBeGreaterThanOrEqual(6028);
  expect(windowed).toBeLessThan(6888);
  expectNear(rerouting.score(0.01, sparesOf(summed.choice, 16)), 0.991847, 0, 5e-7);
  expectNear(rerouting.score(0.01), 0.623525, 0, 5e-7);
  // Every switch is in use, and any one may fail.
  expectNear(rerouting.reliability(0.01), 0.99 ** 16);
  expectNear(rerouting.reliability(0.01, sparesOf(summed.choice, 16)), 0.99 ** 16 + 16 * 0.01 * 0.99 ** 15);
});

test('a straight flow goes round on both sides, half each', () => {
  const extra = on(3, 3, [{ from: 3, to: 5, rate: 10 }], [3, 5]).rerouting.extraLoads(4, undefined);
  const hops = [
    [3, 0],
    [0, 1],
    [1, 2],
    [2, 5],
    [3, 6],
    [6, 7],
    [7, 8],
    [8, 5],
  ];
  expect(extra).toEqual(new Map(hops.map(([from, to]) => [9 * from + to, 5])));
});

test('the optimum is that of trying every choice, with or without empty switches', () => {
  const flows = fc.array(fc.tuple(fc.nat(8), fc.nat(8), fc.integer({ min: 0, max: 500 })), { maxLength: 10 });
  const objectives = fc.constantFrom('summed_extra', 'extra_bandwidth');
  fc.assert(
    fc.property(fc.uniqueArray(fc.nat(8), { minLength: 1 }), flows, objectives, (cores, ends, objective) => {
      const placed = ends.map(([from, to, rate]) => ({
        from: cores[from % cores.length],
        to: cores[to % cores.length],
        rate,
      }));
      const { switches } = on(3, 3, placed, cores.toSorted());
      const ferna = switches.ferna(1e9);
      const { choice, bound } = switches.optimum(objective, ferna, 1e4);
      let least = Infinity;
      everyChoice(switches.options, (one) => (least = Math.min(least, switches.valueOf(one, objective))));
      expect([switches.valueOf(choice, objective), bound]).toEqual([least, least]);
      for (const one of [ferna, choice])
        for (const field of ['core', 'spare', 'site'])
          expect(new Set(one.map((option) => option[field])).size).toBe(cores.length);
      expect(switches.valueOf(choice, 'extra_bandwidth')).toBeLessThanOrEqual(switches.valueOf(choice, 'summed_extra'));
    }),
    { numRuns: 25 },
  );
});
