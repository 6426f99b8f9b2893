import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runJobs } from '../../../server/src/engine/runtime/isolation/job-stream';
import { placeTenants } from '../../../server/src/engine/runtime/isolation/placement';
import { distinctOrientations, oriented } from '../../../server/src/engine/runtime/isolation/shapes';
import { forecast, Tracer } from '../../../server/src/engine/runtime/isolation/traffic';
import { ROUTINGS } from '../../../server/src/engine/network/routing/routing';
import { sum, sumOf, upTo } from '../../../server/src/engine/math/numbers';
import { WorkMeter } from '../../../server/src/engine/math/work';
import { expectNear } from '../../support/numbers';

function siteOf(columns, rows, { faults = [], limit = 0.65, routing = 'xy' } = {}) {
  const shape = { type: 'grid', sizes: [columns, rows], wrapped: false };
  const network = { shape, routing, virtualChannels: 1, deadRouters: [], deadLinks: [] };
  const routers = upTo(columns * rows).map((router) => (faults.includes(router) ? -1 : router));
  return { network, capacities: {}, columns, rows, routers, limit };
}

const steady = (rate) => ({ rate, bursty: false });

const tenantOf = (widths, rate, memory = [], more = {}) => ({
  cells: widths.flatMap((width, y) => upTo(width).map((x) => [x, y])),
  traffic: { toEach: steady(rate), flows: [], memory: memory.map(([router, each]) => ({ router, ...steady(each) })) },
  ...more,
});

const place = (site, tenants, method = 'best', work = 1e8) =>
  placeTenants({ site, tenants, method }, work, new WorkMeter());

/** The links along the row, and then the column. */
function walk(columns, from, to) {
  const links = [];
  for (let at = from, next; at !== to; at = next) {
    next =
      at + (at % columns === to % columns ? columns * Math.sign(to - at) : Math.sign((to % columns) - (at % columns)));
    links.push(`${at} ${next}`);
  }
  return links;
}

function loadsOf(columns, { toEach, memory }, routers) {
  const loads = new Map();
  const add = (from, to, rate) =>
    walk(columns, from, to).forEach((link) => rate > 0 && loads.set(link, (loads.get(link) ?? 0) + rate));
  for (const from of routers) {
    for (const to of routers) add(from, to, toEach.rate);
    for (const { router, rate } of memory) {
      add(from, router, rate);
      add(router, from, rate);
    }
  }
  return loads;
}

describe('an L of 4, 4, 2 and 2 with a square in its notch', () => {
  const pair = (rate, square = {}) => [
    tenantOf([4, 4, 2, 2], rate, [], { at: [0, 0] }),
    tenantOf([2, 2], rate, [], square),
  ];

  test('16 of its 132 flows leave it, over 8 links', () => {
    const { tenants, channels } = place(siteOf(4, 4), pair(1).slice(0, 1));
    const own = tenants[0].region.routers;
    const outside = channels.filter(({ from, to }) => !own.includes(from) || !own.includes(to));
    expect(outside).toHaveLength(8);
    expect(sumOf(outside, ({ from, use }) => (own.includes(from) ? use : 0))).toBe(16);
  });

  test('they share 4 links at 4r + 2r, while a private one carries 16r', () => {
    const { channels } = place(siteOf(4, 4), pair(0.1));
    const shared = channels.filter(({ users }) => users.length > 1);
    expect(shared.map(({ users }) => users.map(({ use }) => Math.round(1000 * use)))).toEqual(
      new Array(4).fill([400, 200]),
    );
    expectNear(channels[0].use, 1.6);
  });

  test.each([
    [0.1083, undefined],
    [0.65 / 6, 'link'],
    [0.1084, 'link'],
  ])('at r = %f the refusal is %s', (rate, cause) => {
    for (const method of ['riso', 'best'])
      expect(place(siteOf(4, 4), pair(rate), method).tenants[1].refusal?.cause).toBe(cause);
  });

  test('its region distance to a controller at the top left is 7/3', () =>
    expectNear(
      place(
        siteOf(8, 8),
        [
          tenantOf([4, 4, 2, 2], 0, [
            [63, 0.001],
            [0, 0.002],
          ]),
        ],
        'riso',
      ).tenants[0].region.distance,
      7 / 3,
    ));
});

test.each([
  [[0.5], 0.5, false],
  [[9, 0.5, 0.54], 0.54, false],
  [[0.5, 0.46], 0.46, false],
  [[0.5, 0.55], 0.55, true],
  [[0.5, 0.4], 0.5, true],
  [[0, 0], 0, false],
  [[0, 0.01], 0.01, true],
])('the forecast from %j', (samples, rate, bursty) => expect(forecast(samples, 0.1)).toEqual({ rate, bursty }));

test('shapes turn clockwise, and equal orientations count once', () => {
  expect(
    oriented(
      [
        [0, 0],
        [1, 0],
        [2, 0],
        [0, 1],
      ],
      { rotation: 90, mirrored: false },
    ),
  ).toEqual([
    [1, 0],
    [1, 1],
    [1, 2],
    [0, 0],
  ]);
  const count = (widths, threadsDiffer) => distinctOrientations(tenantOf(widths, 0).cells, threadsDiffer).length;
  expect([count([2, 2]), count([3, 3]), count([2, 1]), count([3, 1]), count([2, 2], true)]).toEqual([1, 2, 4, 8, 8]);
});

test('under every minimal routing, the loads add up to rate × hops', () =>
  fc.assert(
    fc.property(
      fc.constantFrom(...ROUTINGS),
      fc.subarray(upTo(20), { minLength: 2 }),
      fc.nat(19),
      (routing, routers, controller) => {
        const { traffic } = tenantOf([], 0.5, [[controller, 0.25]]);
        const { uses } = new Tracer(siteOf(5, 4, { routing }), new WorkMeter()).footprint(traffic, routers);
        expectNear(sum(uses), sum(loadsOf(5, traffic, routers).values()));
      },
    ),
  ));

test('rectangles without memory traffic share no link', () => {
  const { tenants, channels } = place(
    siteOf(5, 4),
    [[3, 3], [2, 2, 2], [3, 3], [2]].map((widths) => tenantOf(widths, 0.01)),
  );
  expect(tenants.filter(({ region }) => region)).toHaveLength(4);
  expect(channels.filter(({ users }) => users.length > 1)).toEqual([]);
});

describe('on small grids', () => {
  const COLUMNS = 4;
  const ROWS = 3;
  const tenant = fc
    .tuple(
      fc.constantFrom([1], [3], [2, 1], [2, 2], [3, 1], [3, 2], [1, 2, 1]),
      fc.constantFrom(0, 0.04, 0.11),
      fc.constantFrom(0, 3, 11),
      fc.constantFrom(0, 0.05, 0.12),
    )
    .map(([widths, rate, router, each]) => tenantOf(widths, rate, [[router, each]]));
  const problems = fc.tuple(fc.array(tenant, { minLength: 2, maxLength: 3 }), fc.subarray(upTo(12), { maxLength: 2 }));

  function regionsOf({ cells }, turning) {
    const flips = upTo(turning ? 8 : 1).map((bits) =>
      cells.map(([x, y]) => (bits & 4 ? [y, x] : [x, y])).map(([x, y]) => [bits & 1 ? -x : x, bits & 2 ? -y : y]),
    );
    const all = flips.flatMap((shape) =>
      upTo(49).map((shift) => shape.map(([x, y]) => [x + (shift % 7), y + Math.floor(shift / 7)])),
    );
    const inside = all.filter((shape) => shape.every(([x, y]) => x >= 0 && x < COLUMNS && y >= 0 && y < ROWS));
    const regions = inside.map((shape) => shape.map(([x, y]) => y * COLUMNS + x).sort((a, b) => a - b));
    return [...new Map(regions.map((region) => [String(region), region])).values()];
  }

  function judged({ traffic }, routers) {
    const [{ router, rate }] = traffic.memory;
    const loads = loadsOf(COLUMNS, traffic, routers);
    const distance = rate > 0 ? sumOf(routers, (from) => walk(COLUMNS, from, router).length) / routers.length : 0;
    return {
      routers,
      loads,
      distance,
      cost: distance - 1e4 * routers.length + (Math.max(...loads.values()) > 0.6499 ? 100 : 0),
    };
  }

  const joins = (one, others, faults) =>
    one.routers.every(
      (router) => !faults.includes(router) && others.every(({ routers }) => !routers.includes(router)),
    ) &&
    [...one.loads].every(([link, load]) => {
      const there = sumOf(others, ({ loads }) => loads.get(link) ?? 0);
      return there === 0 || there + load < 0.6499;
    });

  test('best is valid, and as good as trying every place of every tenant', () =>
    fc.assert(
      fc.property(problems, ([tenants, faults]) => {
        const options = tenants.map((one) => regionsOf(one, true).map((routers) => judged(one, routers)));
        const least = (depth, chosen) =>
          depth === tenants.length
            ? sumOf(chosen, ({ cost }) => cost)
            : Math.min(
                least(depth + 1, chosen),
                ...options[depth]
                  .filter((one) => joins(one, chosen, faults))
                  .map((one) => least(depth + 1, [...chosen, one])),
              );
        const found = place(siteOf(COLUMNS, ROWS, { faults }), tenants);
        const chosen = found.tenants.flatMap(({ region }, index) =>
          region ? [judged(tenants[index], region.routers)] : [],
        );
        expect(chosen.every((one, index) => joins(one, chosen.slice(0, index), faults))).toBe(true);
        expectNear(
          sumOf(chosen, ({ cost }) => cost),
          least(0, []),
          1e-12,
        );
        expect(found.optimal).toBe(true);
        expect(found.lowerBound).toBeLessThanOrEqual(sumOf(chosen, ({ distance }) => distance) + 1e-9);
      }),
    ));

  test('riso takes the nearest safe place for each in turn, and then the highest', () =>
    fc.assert(
      fc.property(problems, ([tenants, faults]) => {
        const chosen = [];
        const expected = tenants.map((one) => {
          const safe = regionsOf(one, false)
            .map((routers) => judged(one, routers))
            .filter((option) => joins(option, chosen, faults));
          chosen.push(...safe.sort((a, b) => a.distance - b.distance).slice(0, 1));
          return safe[0]?.routers;
        });
        expect(
          place(siteOf(COLUMNS, ROWS, { faults }), tenants, 'riso').tenants.map(({ region }) => region?.routers),
        ).toEqual(expected);
      }),
    ));

  test('raising the limit never leaves out more cores', () =>
    fc.assert(
      fc.property(problems, ([tenants, faults]) => {
        const [low, high] = [0.3, 0.6].map((limit) =>
          sumOf(
            place(siteOf(COLUMNS, ROWS, { faults, limit }), tenants).tenants,
            ({ region }) => region?.routers.length ?? 0,
          ),
        );
        expect(high).toBeGreaterThanOrEqual(low);
      }),
    ));
});

test('a search that is cut short claims no proof, and still matches riso', () => {
  const tenants = upTo(14).map((index) =>
    tenantOf([4, 2 + (index % 3), 1 + (index % 2)], 0.01, [[[0, 11, 132, 143][index % 4], 0.004]]),
  );
  const [best, riso] = ['best', 'riso'].map((method) => place(siteOf(12, 12), tenants, method, 5e6));
  const cost = (found) =>
    sumOf(found.tenants, ({ region }) => (region ? region.distance - 1e4 * region.routers.length : 0));
  expect(best.optimal).toBe(false);
  expect(cost(best)).toBeLessThan(cost(riso));
});

describe('a stream of jobs', () => {
  const run = (site, more, work = 1e9) =>
    runJobs(
      { site, count: 1500, meanCores: 8, load: 1.6, traffic: 0.1, leastFill: 0.75, seed: 1, ...more },
      work,
      new WorkMeter(),
    );

  test('under a light load, both fill the share that arrives', () => {
    const { strict, relaxed, gain } = run(siteOf(8, 8, { faults: [0, 9] }), { load: 0.2 });
    for (const { value, high } of [strict, relaxed]) expectNear(value, 0.2, 0, 1.5 * (high - value));
    expect(Math.abs(gain.value)).toBeLessThan(0.005);
  });

  test('jobs of one core fill an overloaded chip', () => {
    const { strict, relaxed } = run(siteOf(4, 4), { meanCores: 1, load: 3 });
    expectNear(strict.value, 1, 1e-3);
    expectNear(relaxed.value, 1, 1e-3);
  });

  test('on two cores, jobs of one or two match their Markov chain', () => {
    // The chip holds a pair, two singles, or a single that holds up a pair. The chain's balance gives these the shares
    // 4/7, 1/7 and 2/7 of the time.
    const { strict, largestJob } = run(siteOf(2, 1), { meanCores: 2, load: 5, count: 12_000 });
    expect(largestJob).toBe(2);
    expectNear(strict.value, 1 - 2 / 7 / 2, 0, 1.5 * (strict.high - strict.value));
  });

  test('relaxed isolation gains, and less when links are too full to share', () => {
    const [light, heavy] = [0.05, 1].map((traffic) => run(siteOf(8, 8), { traffic, meanCores: 12 }));
    expect(light.gain.low).toBeGreaterThan(heavy.gain.high);
    expectNear(light.gain.value, light.relaxed.value / light.strict.value - 1);
  });

  test('it stops when its work is spent, and says so', () => expect(run(siteOf(8, 8), {}, 1).jobs).toBe(300));
});

test.each(['riso', 'best'])('%s keeps near its work where many tenants fit nowhere', (method) => {
  // The first fills the controller's links, which every other needs.
  const tenants = upTo(12).map(() => tenantOf([6, 6, 6, 6, 6, 6], 0.001, [[0, 0.018]]));
  const meter = new WorkMeter();
  const work = 2e7;
  const { tenants: found } = placeTenants({ site: siteOf(32, 32), tenants, method }, work, meter);
  expect(found[0].region).toBeDefined();
  const { cause, tried, places } = found[11].refusal;
  expect([cause, tried < places]).toEqual(['link', true]);
  expect(meter.spent).toBeLessThan(10 * work);
});
