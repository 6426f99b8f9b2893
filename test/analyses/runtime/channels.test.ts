import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { inlayHints } from '../../../server/src/editor/inlay-hints';
import { pack } from '../../../server/src/engine/runtime/channels/packing';
import { fitExactly } from '../../../server/src/engine/runtime/channels/patterns';
import { leastChannels } from '../../../server/src/engine/runtime/channels/problem';
import { routeFlows } from '../../../server/src/engine/runtime/channels/routers';
import { sum } from '../../../server/src/engine/math/numbers';
import { WorkMeter } from '../../../server/src/engine/math/work';
import { exportOf, findingOf, lensesOf, viewOfLast } from '../../support/guarantees';
import { check, expectError, resultsOf } from '../../support/specs';

const spec = (edges, more) => `app a {\n${edges}\n}\nchannels c { app: a, ${more} }`;
const apart = (rates, isPriority = (rate) => rate < 0) =>
  rates.map((rate, index) => `s${index} -> d${index}: ${rate} MB/s { priority: ${isPriority(rate)} }`).join('\n');

describe('the applications of Khawaja et al.', () => {
  const vopd = [70, 362, 362, 362, 49, 27, 357, 353, 16, 540, 126, 300, 313, 313, 94, 500];
  const rates = [5, 5, 600, 60, 720, 50, 690, 330, 60, 240, 540, 120, 180, 40, 300, 120, 500, 5, 90, 5, 90];
  const media = (more) =>
    resultsOf(
      spec(
        apart(rates, (rate) => rate === 5),
        `capacity: 1700 MB/s, ${more}`,
      ),
    ).c;

  test('triple VOPD takes 8 links and 2184 cells, with a peak of at most 96.05 %', () => {
    const { c } = resultsOf(spec(apart([...vopd, ...vopd, ...vopd]), 'capacity: 8 bit * 1620 MHz'));
    expect(c).toMatchObject({
      links: 8,
      optimal: true,
      luts: 1360,
      registers: 824,
      fpgaArea: 2184,
      peakLowerBound: 1554,
    });
    expect(sum(c.loads)).toBe(12_432);
    expect(c.peakLinkLoad).toBeLessThanOrEqual(1556);
  });

  test('the media chip takes 3 links and a wire for 907 cells, where first fit opens 6', () => {
    expect(media('minimize: area')).toMatchObject({
      sharedLinks: 3,
      directWires: 1,
      luts: 566,
      registers: 341,
      optimal: true,
    });
    expect(media('')).toMatchObject({ links: 4, peakLinkLoad: 1195 });
    expect(media('method: first_fit')).toMatchObject({ links: 6, lowerBound: 4, optimal: false });
  });
});

function* partitions(count, channels = [], flow = 0) {
  if (flow === count) return yield channels;
  for (let at = 0; at <= channels.length; at++)
    yield* partitions(count, channels.toSpliced(at, 1, [...(channels[at] ?? []), flow]), flow + 1);
}

const loadsOf = (flows, channels) => channels.map((channel) => sum(channel.map((flow) => flows[flow].rate)));
const isValid = (flows, channels, capacity) =>
  Math.max(...loadsOf(flows, channels)) <= capacity &&
  channels.every((channel) => channel.filter((flow) => flows[flow].priority).length <= 1);
const firstOf = (scores) => scores.sort((a, b) => a[0] - b[0] || a[1] - b[1])[0];
const sometimes = fc.constantFrom(false, false, false, true);

test('packings and their bounds agree with trying every partition', () => {
  const load = fc.record({ rate: fc.integer({ min: 0, max: 20 }), priority: sometimes });
  fc.assert(
    fc.property(
      fc.array(load, { minLength: 1, maxLength: 8, size: 'max' }),
      fc.integer({ min: 20, max: 45 }),
      (flows, capacity) => {
        const valid = [...partitions(flows.length)].filter((channels) => isValid(flows, channels, capacity));
        const seconds = {
          peak: (channels) => Math.max(...loadsOf(flows, channels)),
          wires: (channels) => -channels.filter(({ length }) => length === 1).length,
        };
        for (const [then, second] of Object.entries(seconds)) {
          const { channels, lowerBound, settled } = pack(flows, capacity, then, 2e6, new WorkMeter());
          expect(channels.flat().sort()).toEqual([...flows.keys()]);
          expect([isValid(flows, channels, capacity), lowerBound, settled]).toEqual([true, channels.length, true]);
          expect([channels.length, second(channels)]).toEqual(
            firstOf(valid.map((some) => [some.length, second(some)])),
          );
        }
        const fewest = Math.min(...valid.map(({ length }) => length));
        expect(leastChannels(flows, capacity)).toBeLessThanOrEqual(fewest);
        expect(isValid(flows, fitExactly(flows, fewest, capacity, 1e7, new WorkMeter()), capacity)).toBe(true);
        expect(fitExactly(flows, fewest - 1, capacity, 1e7, new WorkMeter())).toBe('impossible');
      },
    ),
  );
});

test('routers per node agree with trying every path of every flow', () => {
  const node = fc.integer({ min: 0, max: 3 });
  const flow = fc
    .record({
      from: node,
      to: node,
      rate: fc.integer({ min: 1, max: 9 }),
      priority: sometimes,
      maxHops: fc.constantFrom(1, 2, undefined, undefined),
    })
    .filter(({ from, to }) => from !== to);
  const weights = fc.constantFrom({ link: 1, hop: 0 }, { link: 9, hop: 44 }, { link: 5, hop: 1 });
  const pathsOf = ({ from, to, maxHops = 3 }) => {
    const [a, b] = [0, 1, 2, 3].filter((other) => other !== from && other !== to);
    return [[], [a], [b], [a, b], [b, a]].filter(({ length }) => length < maxHops).map((via) => [from, ...via, to]);
  };
  fc.assert(
    fc.property(fc.array(flow, { minLength: 3, maxLength: 5, size: 'max' }), weights, (flows, { link, hop }) => {
      const score = (paths) => {
        const hops = paths.flatMap((path, index) => path.slice(1).map((to, step) => [4 * path[step] + to, index]));
        const channels = [...new Set(hops.map(([key]) => key))].map((key) =>
          hops.filter(([own]) => own === key).map(([, index]) => index),
        );
        return isValid(flows, channels, 12)
          ? [[link * channels.length + hop * hops.length, Math.max(...loadsOf(flows, channels))]]
          : [];
      };
      const all = flows.reduce(
        (some, one) => some.flatMap((paths) => pathsOf(one).map((path) => [...paths, path])),
        [[]],
      );
      const best = firstOf(all.flatMap(score));
      const found = routeFlows({ nodes: 4, flows, capacity: 12, weights: { link, hop } }, 2e7, new WorkMeter());
      if (!best) return void expect(found.proven).toBe(true);
      found.paths.forEach((path, index) => expect(pathsOf(flows[index])).toContainEqual(path));
      expect([score(found.paths)[0], [found.lowerBound, found.peakBound]]).toEqual([best, best]);
    }),
    { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 5) },
  );
});

test('a flow passes another router to save a link, unless area or its hop limit forbids it', () => {
  const triangle = (options, more = '') =>
    resultsOf(
      spec(
        `x -> y: 1 MB/s, y -> z: 2 MB/s, x -> z: 4 MB/s ${options}`,
        `capacity: 9 MB/s, form: router_per_node, ${more}`,
      ),
    ).c;
  expect(triangle('')).toMatchObject({ links: 2, optimal: true, peakLinkLoad: 6, fpgaArea: 2 * 9 + 4 * 44 });
  expect(triangle('', 'minimize: area')).toMatchObject({ channels: [[0], [1], [2]], fpgaArea: 0, optimal: true });
  expect(triangle('{ max_hops: 1 }').links).toBe(3);
});

describe('findings', () => {
  test('a flow above the capacity is named, with the least capacity that carries it', () => {
    const { message, under, after } = findingOf(
      spec('x -> y: 1234.51 MB/s, p -> q: 1 MB/s', 'capacity: 1 GB/s'),
      'infeasible',
    );
    expect([under, message]).toEqual(['1 GB/s', expect.stringContaining('too little for x → y')]);
    expect([after[0].endsWith('capacity: 1235 MB/s }'), check(after[0]).codes]).toEqual([true, []]);
  });

  test('priority flows with one target are a warning, and with a router per node an error', () => {
    const edges = 'x -> z: 1 MB/s { priority: true }, y -> z: 2 MB/s { priority: true }';
    for (const [form, code] of [
      ['multi_port', 'priority-conflict'],
      ['router_per_node', 'infeasible'],
    ]) {
      const { under, after } = findingOf(spec(edges, `capacity: 9 MB/s, form: ${form}`), code);
      expect([under, after.map((text) => check(text).codes)]).toEqual(['y -> z', [[], []]]);
    }
  });

  test("a task's total is checked against the capacity", () => {
    const { message, after } = findingOf(spec('x -> z: 6 MB/s, y -> z: 5 MB/s', 'capacity: 9 MB/s'), 'link-overload');
    expect([message, resultsOf(after[0]).c.links]).toEqual([expect.stringContaining("'z' receives 11 MB/s"), 1]);
  });

  test('flows between two routers with no way round', () => {
    const text = spec('x -> y: 6 MB/s, x -> y: 5 MB/s', 'capacity: 9 MB/s, form: router_per_node');
    const { message, after } = findingOf(text, 'infeasible');
    expect([message, resultsOf(after[0]).c.peakUtilisation]).toEqual([
      expect.stringContaining('there is no way round'),
      1,
    ]);
  });

  test('settings that cannot be met', () => {
    expect(
      check(expectError(spec('«x -> y»: 1 MB/s { max_hops: 0 }', 'capacity: 9 MB/s'), 'infeasible', 'needs a link')[0])
        .codes,
    ).toEqual([]);
    expectError(
      spec('x -> y: 1 MB/s', 'capacity: 9 MB/s, form: router_per_node, method: «first_fit»'),
      'out-of-range',
      'multi_port',
    );
  });
});

test.each(['multi_port', 'router_per_node'])(
  'with %s, empty apps, idle flows and self-flows are quiet',
  async (form) => {
    const of = (edges) => spec(edges, `capacity: 1 MB/s, form: ${form}`);
    expect(resultsOf(of('')).c).toMatchObject({ channels: [], peakLinkLoad: 0, optimal: true });
    expect(resultsOf(of('x -> x: 5 MB/s, x -> y: 0 MB/s')).c).toMatchObject({ channels: [[1]], optimal: true });
    expect(JSON.stringify(await viewOfLast(of('x -> y: 0 MB/s')))).not.toMatch(/NaN|null|undefined/);
  },
);

test('lenses, hints, the figure, the export and require', async () => {
  const text = spec('"=x" -> y: 6 MB/s { priority: true }\np <-> q: 3 MB/s', 'capacity: 8 MB/s, require links <= 1');
  expect(lensesOf(text).slice(1)).toEqual([
    '1 shared link + 1 wire · peak link 75.0 % · 97 LUTs and registers',
    'proven optimal',
  ]);
  expect(inlayHints(check(text).snapshot).map((hint) => hint.text)).toEqual(['wire 1', 'link 1']);
  expect(check(text).codes).toEqual(['requirement-failed']);
  expect(exportOf(text, 'csv').split('\n')[3]).toBe(`wire 1,0,"'=x",y,6,true`);
  const [{ bars }] = (await viewOfLast(text)).figures;
  expect(bars.map(({ row, end }) => [row, end])).toEqual([
    [0, 3],
    [0, 6],
    [1, 6],
  ]);
});
