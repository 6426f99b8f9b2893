import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { inlayHints } from '../../../server/src/editor/inlay-hints';
import { linksOf } from '../../../server/src/engine/network/topology/topology';
import { sum, upTo } from '../../../server/src/engine/math/numbers';
import { LinearProgram } from '../../../server/src/engine/math/solver/linear-program';
import { designTables } from '../../../server/src/engine/runtime/tdm/design';
import { fractionalFlow } from '../../../server/src/engine/runtime/tdm/flow';
import { Net } from '../../../server/src/engine/runtime/tdm/problem';
import { roundShares } from '../../../server/src/engine/runtime/tdm/rounding';
import { WorkMeter } from '../../../server/src/engine/math/work';
import { exportOf, findingOf, lensesOf, viewOfLast } from '../../support/guarantees';
import { expectNear } from '../../support/numbers';
import { replay } from '../../support/slot-replay.mjs';
import { check, expectError, resultsOf } from '../../support/specs';

// With the defaults, a track carries 500 MB/s and one slot a period 62.5 MB/s.
const spec = (noc, edges, more = '') =>
  `noc n { topology: ${noc} }\napp a { ${edges} }\ntdm t { noc: n, app: a, ${more} }`;

test('the paper rounds each path up, and the tighter rounding only what is missing', () => {
  const round = (flows, tight) => {
    const shares = flows.map((flow, path) => ({ channels: [path], slots: 8 * flow }));
    return roundShares(shares, 8 * sum(flows), tight).map(({ slots }) => slots / 8);
  };
  expect(round([0.4, 0.2, 0.1], false)).toEqual([0.5, 0.25]);
  expect(round([0.4, 0.3], false)).toEqual([0.5, 0.375]);
  expect(round([0.4, 0.3], true)).toEqual([0.5, 0.25]);
});

test.each([1, 2])('a diagonal flow shares the two tracks through router %i, where a tie may take four', (corner) => {
  const text = (more) =>
    spec('mesh(2, 2)', `0 -> ${corner}: 250 MB/s, ${corner} -> 3: 250 MB/s, 0 -> 3: 250 MB/s`, more);
  expect(resultsOf(text('')).t).toMatchObject({ wireCost: 8, optimal: true, utilisation: 1 });
  expect(resultsOf(text('method: rounding')).t.wireCost).toBe(corner === 1 ? 8 : 16);
});

/** Replays the export, and holds it against the result. */
function prove(text, maxHops = () => Infinity) {
  const tables = JSON.parse(exportOf(text, 'json'));
  const { t } = resultsOf(text);
  const seen = replay(tables);
  const slotRate = (125 * tables.flitBits) / tables.slotTime / tables.slots;
  t.flows.forEach((flow, index) => {
    const { sourceRouter, targetRouter } = tables.flows[index];
    if (sourceRouter === targetRouter || flow.bandwidth === 0) return expect(flow.guaranteedBandwidth).toBeNull();
    const { slots, latency, hops, reorder } = seen.flows[index];
    expectNear(flow.guaranteedBandwidth, slots * slotRate);
    expect(flow.guaranteedBandwidth).toBeGreaterThanOrEqual(flow.bandwidth * (1 - 1e-9));
    if (!text.includes('rounding')) expect(flow.guaranteedBandwidth).toBeLessThan(flow.bandwidth + slotRate);
    expect(latency * tables.slotTime).toBeLessThanOrEqual(flow.worstLatency + 1e-9);
    expect(flow.worstLatency / tables.slotTime).toBeGreaterThan(hops);
    expect([hops, hops <= maxHops(index)]).toEqual([flow.hops, true]);
    expect((reorder * tables.flitBits) / 8).toBe(flow.reorderBuffer);
  });
  for (const [router, bytes] of Object.entries(t.buffers)) {
    expect((8 * bytes) / tables.flitBits).toBe(seen.buffers[router] ?? 0);
    expect(bytes).toBeLessThanOrEqual(
      tables.slots * sum(t.links.filter(({ to }) => String(to) === router).map(({ width }) => width)),
    );
  }
  expect(t.links.map(({ from, to, lanes }) => [from, to, lanes])).toEqual(
    tables.links.map(({ from, to, lanes }) => [from, to, lanes]),
  );
  return { tables, t };
}

describe('a replay of the exported tables', () => {
  test('meets every guarantee on all sorts of networks', () => {
    const noc = fc.constantFrom(
      'mesh(3, 3)',
      'torus(3, 3), link_cycles: 3',
      'mesh(2, 2, 2)',
      'ring(8)',
      'mesh(3, 3), dead_routers: [8], dead_links: [(0, 1)]',
      'mesh(4, 2), link_bandwidth: 6 GB/s, 1 <-> 2: 500 MB/s { length: 0 mm }',
      'custom, 0 -> 1, 1 -> 2, 2 -> 3 { length: 9 mm }, 3 -> 4, 4 -> 5, 5 -> 6, 6 -> 7, 7 -> 0, 2 <-> 6 { cycles: 2 }',
    );
    const flow = fc.tuple(fc.nat(7), fc.nat(7), fc.nat(700));
    const settings = fc.tuple(fc.constantFrom(1, 3, 8, 20), fc.constantFrom('wire', 'congestion'));
    fc.assert(
      fc.property(
        noc,
        fc.array(flow, { minLength: 5, maxLength: 9, size: 'max' }),
        settings,
        (topology, flows, [slots, aim]) => {
          const edges = flows.map(([from, to, rate]) => `${from} -> ${to}: ${rate} MB/s`).join(', ');
          const text = (method) =>
            spec(topology, edges, `slots: ${slots}, minimize: ${aim}, max_hops: 7, method: ${method}`);
          const score = ({ t }) => (aim === 'wire' ? t.wireCost : t.congestion);
          const best = prove(text('best'), () => 7);
          expect(best.t.lowerBound).toBeLessThanOrEqual(score(best));
          if (check(text('rounding')).errors.length === 0)
            expect(score(best)).toBeLessThanOrEqual(score(prove(text('rounding'))));
        },
      ),
      { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 8) },
    );
  });

  test('reaches the worst latency at some phase of the sources, so that bound is tight', () => {
    const { tables, t } = prove(
      spec(
        'mesh(3, 3)',
        '0 -> 1: 700 MB/s, 1 -> 7: 190 MB/s, 3 -> 5: 310 MB/s, 0 -> 2: 50 MB/s',
        'minimize: congestion',
      ),
    );
    expect(t.flows[0].reorderBuffer).toBeGreaterThan(0);
    const runs = upTo(8).map((slot) => replay(tables, slot + 1e-6).flows);
    t.flows.forEach(({ worstLatency }, flow) =>
      expectNear(Math.max(...runs.map((run) => run[flow].latency)), worstLatency, 1e-5),
    );
  });

  test('holds for all pairs of a 5 × 5 mesh, whose middle sets the congestion', () => {
    const { t } = prove('noc n { topology: mesh(5, 5) }\ntdm t { noc: n, demand: 100 MB/s, minimize: congestion }');
    expect(t).toMatchObject({ congestion: (2 * 10 * 15) / 5 / 8, optimal: true });
  });

  test('fails on a table that has lost an entry', () => {
    const tables = JSON.parse(exportOf(spec('mesh(3, 1)', '0 -> 2: 100 MB/s'), 'json'));
    tables.links[1].table.find(([entry]) => entry)[0] = null;
    expect(() => replay(tables)).toThrow();
  });
});

describe('against other solutions', () => {
  const problemOf = (sizes, demands, minimize, tracks = []) => {
    const shape = { type: 'grid', sizes, wrapped: false };
    const links = linksOf(shape).map((_, link) => ({ length: 1 + (link % 3), delay: 1, tracks: tracks[link] }));
    const listed = demands.filter(([from, to]) => from !== to).sort((a, b) => a[0] - b[0]);
    return {
      topology: { shape, deadRouters: [], deadLinks: [] },
      links,
      period: 3,
      minimize,
      demands: listed.map(([from, to, slots, maxHops]) => ({ from, to, slots, maxHops })),
    };
  };
  const channelsOf = ({ topology, links }) =>
    linksOf(topology.shape).flatMap(({ from, to }, link) => [
      { from, to, ...links[link] },
      { from: to, to: from, ...links[link] },
    ]);

  test('the flow has the least congestion of the linear program over arcs', () => {
    const demands = fc.array(fc.tuple(fc.nat(11), fc.nat(11), fc.double({ min: 0.1, max: 9, noNaN: true })), {
      minLength: 4,
      maxLength: 12,
    });
    const tracks = fc.array(fc.integer({ min: 1, max: 3 }), { minLength: 17, maxLength: 17 });
    fc.assert(
      fc.property(demands, tracks, (some, widths) => {
        const problem = problemOf([4, 3], some, 'congestion', widths);
        const program = new LinearProgram();
        const channels = channelsOf(problem);
        const peak = program.addColumn({ cost: 1 });
        const rows = channels.map((channel) => program.addRow({ upper: 0 }, [[peak, -3 * channel.tracks]]));
        for (const { from, to, slots } of problem.demands) {
          const nodes = upTo(12)
            .map((node) => slots * (Number(node === from) - Number(node === to)))
            .map((net) => program.addRow({ lower: net, upper: net }));
          channels.forEach((channel, index) =>
            program.addColumn({}, [
              [rows[index], 1],
              [nodes[channel.from], 1],
              [nodes[channel.to], -1],
            ]),
          );
        }
        const { objective } = program.solve(new WorkMeter());
        const net = new Net(problem, new WorkMeter());
        const { shares, congestionBound } = fractionalFlow(net, problem.demands, 'congestion', 1e8);
        expectNear(net.congestionOf(net.loadsOf(shares)), objective, 1e-5);
        expectNear(congestionBound, objective, 1e-5);
      }),
      { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 8) },
    );
  });

  test('whole slots agree with trying every path for every flit', () => {
    const demands = fc.array(fc.tuple(fc.nat(5), fc.nat(5), fc.constantFrom(0.4, 1, 1.5, 2)), {
      minLength: 2,
      maxLength: 3,
    });
    fc.assert(
      fc.property(demands, fc.constantFrom('wire', 'congestion'), fc.boolean(), (some, aim, limited) => {
        const problem = problemOf([3, 2], some, aim, limited ? [1, 0, 1, 1, 1, 1, 1] : []);
        const channels = channelsOf(problem);
        const paths = (at, to, seen) =>
          at === to
            ? [[]]
            : channels
                .filter((one) => one.from === at && !seen.includes(one.to))
                .flatMap((one) => paths(one.to, to, [...seen, at]).map((rest) => [one, ...rest]));
        const flits = problem.demands.flatMap(({ from, to, slots }) =>
          upTo(Math.ceil(slots)).map(() => paths(from, to, [])),
        );
        const scores = flits
          .reduce((all, options) => all.flatMap((taken) => options.map((path) => taken.concat(path))), [[]])
          .map((taken) =>
            channels.map((channel) => ({ ...channel, load: taken.filter((one) => one === channel).length })),
          )
          .filter((loads) => loads.every(({ load, tracks = Infinity }) => load <= 3 * tracks))
          .map((loads) =>
            aim === 'wire'
              ? sum(loads.map(({ load, length }) => length * Math.ceil(load / 3)))
              : Math.max(...loads.map(({ load }) => load / 3)),
          );
        const design = designTables(problem, 'best', 4e8, new WorkMeter());
        if (scores.length === 0) return void expect(design).toMatchObject({ outcome: 'overfull', proven: true });
        expectNear(design[aim], Math.min(...scores));
        expectNear(design.lowerBound, Math.min(...scores), 1e-6);
      }),
      { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 3) },
    );
  });
});

describe('a task graph', () => {
  const tasks = 'task p { time: 10 ns }, task q { time: 20 ns }, task r { time: 200 ns }, task z { time: 5 ns }';
  const mapped = (edges, more) =>
    `noc n { topology: mesh(2, 1), concentration: 3 }\napp a { ${tasks}, ${edges} }\nmapping m { app: a, noc: n, pin { p: 0, q: 0, r: 0, z: 1 } }\ntdm t { mapping: m, ${more} }`;
  const messages = 'p -> z: 40 B, q -> z: 15 B, r -> z: 40 B, p -> r: 5 B';

  test('gets the peak of the messages that overlap, and deadlines by the longest path', () => {
    const { t } = prove(mapped(messages, 'message_latency: 10 ns, message_bandwidth: 1 GB/s'));
    expectNear(t.flows[0].bandwidth, 1000 * (40 / 50 + 15 / 25));
    expectNear(t.tasks.z.deadline, 10 + 15 + 200 + 50 + 5);
    expect([t.flows.length, t.tasks.r.end, t.worstLag]).toEqual([1, expect.closeTo(210), 0]);
  });

  test('ends when the last flit is in, which may be late', () => {
    // 16 flits in 16 ns fill one track. The last leaves at 25 ns, and takes a slot.
    expect(resultsOf(mapped('p -> z: 8 B', 'message_latency: 0 ns')).t.tasks.z).toMatchObject({ end: 31, lag: 0 });
    const slow = mapped('p -> z: 8 B', 'message_latency: 0 ns').replace(
      'concentration',
      'link_cycles: 4, concentration',
    );
    expect([resultsOf(slow).t.worstLag, lensesOf(slow).at(-2)]).toEqual([
      expect.closeTo(3),
      expect.stringContaining('3 ns late'),
    ]);
  });

  test('queues the messages of one pair', () => {
    // Two at once ask for two tracks, so 32 flits take 16 slots.
    expectNear(resultsOf(mapped('p -> z: 8 B, p -> z: 8 B', 'message_latency: 0 ns')).t.tasks.z.end, 31);
  });

  test('is refused with a cycle, a missing time or no time for messages', () => {
    expectError(
      mapped('p -> z: 1 B, z -> q: 1 B, q -> p: 1 B, z -> r: 1 B', '').replace('mapping: m', 'mapping: «m»'),
      'circular-reference',
      'z → q → p → z',
    );
    expectError(
      mapped('p -> z: 1 B', 'message_latency: «0 ns», message_bandwidth: unlimited'),
      'out-of-range',
      'no time at all',
    );
    expectError(
      spec('mesh(2, 1)', 'task x { time: 1 ns }, x -> y: 1 B').replace('app: a', 'app: «a»'),
      'missing-property',
      "'y' has no time",
    );
    expectError(
      spec('mesh(2, 1)', 'x -> y: 1 MB/s', 'message_latency: «1 ns»'),
      'unknown-property',
      'needs a task graph',
    );
  });
});

describe('infeasible input', () => {
  const allMend = (after) => expect(after.map((text) => check(text).errors)).toEqual(after.map(() => []));

  test('names the cut and its flows, and the least bandwidth', () => {
    const text = spec(
      'mesh(4, 2), link_bandwidth: 500 MB/s',
      '0 -> 2: 450 MB/s, 1 -> 3: 450 MB/s, 5 -> 6: 450 MB/s, 7 -> 4: 100 MB/s',
    );
    const { message, titles, after } = findingOf(text, 'infeasible');
    expect(message).toContain('No table keeps');
    expect(message).toContain(
      '(1, 0) → (2, 0) and (1, 1) → (2, 1) carries 1 GB/s, but 0 → 2, 1 → 3 and 5 → 6 reserve 1.5 GB/s',
    );
    expect(titles).toEqual([expect.stringContaining('link_bandwidth to 1000 MB/s')]);
    allMend(after);
  });

  test('offers more slots where rounding is to blame, and raises a link of its own', () => {
    const text = spec('mesh(2, 1), 0 <-> 1: 500 MB/s', '0 -> 1: 160 MB/s, 0 -> 1: 160 MB/s, 0 -> 1: 140 MB/s');
    const { titles, after } = findingOf(text, 'infeasible');
    expect(titles).toEqual([
      expect.stringContaining('Take 32 slots'),
      expect.stringContaining('(0, 0) ↔ (1, 0) to 1000 MB/s'),
    ]);
    allMend(after);
    allMend(findingOf(spec('mesh(2, 1), link_bandwidth: 1 MB/s', '0 -> 1: 1 MB/s'), 'infeasible').after);
  });

  test('names flows with no path, or none short enough', () => {
    expectError(
      spec('mesh(3, 1), dead_routers: [1]', '0 -> 2: 1 MB/s').replace('noc: n', 'noc: «n»'),
      'infeasible',
      'no path for 0 → 2',
    );
    allMend(expectError(spec('mesh(4, 1)', '«0 -> 3»: 1 MB/s { max_hops: 2 }'), 'infeasible', 'at least 3 hops'));
    allMend(
      expectError(
        'noc n { topology: mesh(3, 2) }\ntdm t { noc: n, demand: 1 MB/s, max_hops: «1» }',
        'infeasible',
        'takes 3 hops',
      ),
    );
  });

  test('is refused at once past the limits, or without traffic', () => {
    expectError('noc n { topology: mesh(3, 2) }\ntdm t { noc: n, demand: «1e9 GB/s» }', 'limit-exceeded', 'entries');
    expectError(
      'noc n { topology: mesh(17, 17) }\ntdm t { noc: «n», demand: 1 MB/s }',
      'limit-exceeded',
      '70,000 flows',
    );
    allMend(expectError('noc n { topology: mesh(2, 1) }\ntdm «t» { noc: n }', 'missing-property', "needs a 'demand'"));
    expectError(spec('mesh(2, 1)', '', 'demand: «1 MB/s»'), 'duplicate-name', 'twice');
    expectError(spec('mesh(2, 1)', '', 'flit: «1.5 bit»'), 'out-of-range', 'whole number');
  });
});

test('a hop limit keeps a flow off the detour that saves a track', () => {
  const text = (options) =>
    spec('mesh(2, 2)', `0 -> 2: 60 MB/s, 2 -> 3: 60 MB/s, 3 -> 1: 60 MB/s, 0 -> 1: 60 MB/s ${options}`);
  expect([
    resultsOf(text('')).t.wireCost,
    resultsOf(text('{ max_hops: 1 }').replaceAll('60 MB/s,', '60 MB/s { max_hops: 1 },')).t.wireCost,
  ]).toEqual([12, 16]);
});

test.each([
  ['mesh(1, 1)', 'x -> x: 5 MB/s'],
  ['mesh(2, 2)', ''],
  ['mesh(2, 2)', 'x -> y: 0 MB/s'],
])('%s with { %s } needs no wire', async (noc, edges) => {
  const text = spec(noc, edges, 'minimize: congestion');
  expect(resultsOf(text).t).toMatchObject({ wireCost: 0, worstLatency: 0, optimal: true });
  expect(JSON.stringify(await viewOfLast(text))).not.toMatch(/NaN|null|undefined/);
});

test('hints give each guarantee, and the figure and the CSV have every entry', async () => {
  const text = spec('mesh(2, 1)', '"=x" -> y: 100 MB/s', 'clock: 1.5 GHz, require worst_latency <= 3 ns');
  expect(inlayHints(check(text).snapshot).map((hint) => hint.text)).toEqual(['≥ 187.5 MB/s, ≤ 3.34 ns']);
  expect(check(text).errors.map(({ code }) => code)).toEqual(['requirement-failed']);
  const [header, ...rows] = exportOf(text, 'csv').trim().split('\n');
  expect([header, rows.map((row) => row.slice(4))]).toEqual([
    'from,to,slot,lane,flow,sequence,source,target',
    [`0,0,0,0,"'=x",y`, `4,0,0,1,"'=x",y`],
  ]);
  expect((await viewOfLast(text)).figures[0].bars.map(({ start }) => start)).toEqual([0, 4]);
});
