// Suggested spares against a listing of all designs, and preferred fixes against the rest of their file.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CODES } from '../../../server/src/analyses/registry';
import { applyEdits } from '../../../server/src/syntax/text';
import { check, resultsOf } from '../../support/specs';

const whole = (min, max) => fc.integer({ min, max });

test.each([
  ['cost', 'cost', -1],
  ['margin', 'marginPerWafer', 1],
])('no spares of groups and cores beat the suggested ones in %s', (objective, figure, sign) => {
  const anyChip = fc.record({
    density: fc.constantFrom(0.1, 0.5, 1.5),
    unitYield: fc.constantFrom(100, 96),
    clusters: whole(2, 3),
    pairs: whole(2, 3),
    rest: fc.constantFrom(5, 80),
    price: whole(20, 200),
  });
  fc.assert(
    fc.property(anyChip, ({ density, unitYield, clusters, pairs, rest, price }) => {
      const text = (outer, inner, cores) => `process fab extends n7 { defect_density: ${density} /cm2 }
core unit { area: 3 mm2 }
chip gpu {
  process: fab, optimize: ${objective}
  group outer {
    count: ${clusters}, spares: ${outer}, block scheduler { area: 2 mm2 }
    group inner { count: ${pairs}, spares: ${inner}, cores sm { type: unit, count: 2, spare_cores: ${cores}, unit_yield: ${unitYield} % } }
  }
  block rest { area: ${rest} mm2, critical: 30 % }
  bin full { price: ${price} USD, max_share: 60 %, enable { sm: ${2 * clusters * pairs + 2} } }
  bin cut_down { price: 20 USD }
}`;
      const range = [0, 1, 2];
      const listed = range.flatMap((outer) =>
        range.flatMap((inner) => range.map((cores) => resultsOf(text(outer, inner, cores)).gpu)),
      );
      const sellingBoth = listed.filter(({ bins }) => bins.full.share > 0);
      const best = Math.max(...sellingBoth.map((gpu) => sign * gpu[figure]));
      const { findings, results } = check(text(1, 1, 0));
      const fix = findings.find(({ code }) => code === 'spare-allocation')?.fixes[0];
      const reached = sign * resultsOf(applyEdits(text(1, 1, 0), fix?.edits ?? [])).gpu[figure];
      expect(results.gpu.spareSearch).toMatchObject({ objective, optimal: true });
      expect(results.gpu.spareSearch.best / (sign * reached)).toBeCloseTo(1, 9);
      // Without a fix, the written design may be up to 0.5 % short.
      expect(reached).toBeGreaterThanOrEqual(best - Math.abs(best) * (fix ? 1e-9 : 0.0051));
    }),
    { numRuns: 5 },
  );
});

const maybe = (...texts) => fc.constantFrom('', ...texts);

const anyFile = fc
  .record({
    density: fc.constantFrom(0.1, 0.6, 2),
    count: whole(4, 8),
    spares: whole(0, 4),
    mode: fc.constantFrom('cold', 'hot'),
    grouped: fc.boolean(),
    optimize: maybe('optimize: cost', 'optimize: performance_per_cost'),
    bins: maybe(
      'bin full { price: 90 USD, enable { sm: 8 } }, bin rest { price: 40 USD }',
      'bin full { price: 90 USD, max_share: 40 %, enable { sm: 6 } }, bin rest { price: 70 USD }',
    ),
    power: maybe(', lane_static_power: 20 mW, lane_dynamic_power: 200 mW'),
    sink: fc.constantFrom(0.3, 2),
    topology: maybe('mesh(4, 3)', 'torus(4, 4), routing: xy', 'mesh(4, 4), routing: up_down, router_area: 0.5 mm2'),
    variation: maybe('580 MHz', '595 MHz'),
    inside: maybe('require yield >= 60 %', 'require area <= 70 mm2'),
    outside: maybe('require gpu.area <= 90 mm2', 'require gpu.expected_performance >= 40 Gop/s'),
  })
  .map(({ density, count, spares, mode, grouped, topology, power, variation, ...more }) => {
    const cores = grouped
      ? `group pair { count: ${Math.ceil(count / 2)}, spares: ${spares}, cores sm { type: unit, count: 2, mode: ${mode}, sparing: [] } }`
      : `cores sm { type: unit, count: ${count}, spare_cores: ${spares}, mode: ${mode} }`;
    return `process fab extends n7 { defect_density: ${density} /cm2 }
core unit { lanes: 8, lane_area: 0.4 mm2, skeleton_area: 1 mm2${power} }
${topology && `noc net { topology: ${topology} }`}
chip gpu {
  process: fab
  ${cores}
  block l2 { area: 20 mm2, critical: 20 % }
  ${power && `package { sink_resistance: ${more.sink} K/W }`}
  ${topology && 'noc: net'}
  ${topology.includes('up_down') ? 'noc_failure: tolerated' : ''}
  ${more.optimize}
  ${more.bins}
  ${more.inside}
}
${variation && `variation speed { chip: gpu, gate_delay: 100 ps, gate_variation: 10 %, target_clock: ${variation}, paths p { depth: 16, count: 50 } }`}
${more.outside}
`;
  });

/** Each with its block, what a title calls it, and the sign of a change for the worse. */
const HEADLINES = [
  ['gpu', 'area', /area \+/, 1],
  ['gpu', 'yield', /yield −/, -1],
  ['gpu', 'cost', /cost \+/, 1],
  ['gpu', 'marginPerWafer', /revenue −/, -1],
  ['gpu', 'expectedPerformance', /E\[P\] −/, -1],
  ['gpu', 'performancePerCost', /E\[P\]\/C −/, -1],
  ['gpu', 'power', /power \+/, 1],
  ['gpu', 'peakTemperature', /peak \+/, 1],
  ['gpu', 'lifetime', /life −/, -1],
  ['speed', 'medianClock', /median clock −/, -1],
  ['speed', 'yield', /yield at \d+ MHz −/, -1],
  ['speed', 'cost', /cost at \d+ MHz \+/, 1],
];

const alarmsOf = ({ codes }) => codes.filter((code) => ['error', 'warning'].includes(CODES[code].severity));

/** The first of the fixes that change a design and are offered as safe. */
const safeFixOf = ({ findings }) =>
  findings
    .filter(({ code }) => CODES[code].judgement)
    .flatMap(({ fixes = [] }) => fixes)
    .find(({ preferred, changesOthers }) => preferred && !changesOthers);

test('no preferred fix makes a headline worse unannounced or brings a warning, and fixes come to an end', () => {
  let applied = 0;
  fc.assert(
    fc.property(anyFile, (written) => {
      const texts = [written];
      let before = check(written);
      for (let fix = safeFixOf(before); fix; fix = safeFixOf(before)) {
        const text = applyEdits(texts.at(-1), fix.edits);
        expect(texts, fix.title).not.toContain(text);
        expect(texts.push(text)).toBeLessThan(6);
        const after = check(text);
        expect(alarmsOf(before), fix.title).toEqual(expect.arrayContaining(alarmsOf(after)));
        for (const [block, figure, words, sign] of HEADLINES) {
          const [from, to] = [before, after].map(({ results }) => results[block]?.[figure]);
          if (from !== undefined) expect(to, `${figure} after ${fix.title}`).toBeTypeOf('number');
          if (sign * (to - from) > 1e-3 * Math.abs(from)) expect(fix.title, figure).toMatch(words);
        }
        before = after;
        applied++;
      }
    }),
    { numRuns: Number(process.env.RUNS ?? 25) },
  );
  expect(applied).toBeGreaterThan(10);
});

test('a fix names the other blocks that read what it edits, and is then not offered as safe', () => {
  const network = 'noc net { topology: torus(4, 4), routing: xy }\n';
  const fixOf = (text) => check(text).findings.find(({ code }) => code === 'deadlock').fixes[0];
  expect(safeFixOf(check(network)).title).toBe('Use 2 virtual channels: no deadlock');
  expect(
    fixOf(`${network}chip gpu { process: n7, noc: net }\nchip other { process: n7, block b { area: 5 mm2 } }`),
  ).toMatchObject({
    title: "Use 2 virtual channels: no deadlock; may also change 'gpu'",
    changesOthers: true,
  });
});
