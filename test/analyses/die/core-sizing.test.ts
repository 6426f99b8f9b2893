import { expect, test } from 'vitest';
import { applyEdits } from '../../../server/src/syntax/text';
import { expectNear } from '../../support/numbers';
import { check, expectError, fixed, resultsOf } from '../../support/specs';

const sizing = (body = '', density = 0.2, process = '') =>
  `process p { wafer_cost: 1250 USD, defect_density: ${density} /cm2, clustering: 3${process} }
core_sizing s { process: p, useful_area: 400 mm2${body && `, ${body}`} } // why
`;
const near = (value) => expect.closeTo(value, 3);

test('with few defects the plain die wins', () => {
  const { results, codes } = check(sizing('', 0.02));
  expect(codes).toEqual([]);
  expect(results.s).toMatchObject({
    ...{ cores: 1, spareCores: 0, cost: near(9.433), optimal: true },
    spared: { cores: 20, spareCores: 1, cost: near(9.768) },
    published: {
      plain: { cost: near(40.595), correctedCost: near(9.433) },
      sparing: {
        cores: 6,
        builtCores: near(6.0816),
        area: near(411.519),
        cost: near(38.0495),
        correctedCost: near(8.998),
      },
      redundancy: { area: near(492.339), correctedArea: near(491.31) },
    },
  });
});

test('with ten times as many, 34 + 3 cores do', () => {
  expect(resultsOf(sizing('require cost < 11 USD and optimal')).s).toMatchObject({
    ...{ cores: 34, spareCores: 3, yield: expect.closeTo(0.97116, 5), cost: near(10.816) },
    plain: { cost: near(17.716) },
    published: {
      plain: { cost: near(76.238) },
      sparing: {
        cores: 18,
        builtCores: near(18.849),
        area: near(437.716),
        cost: near(39.242),
        correctedCost: near(9.6425),
      },
    },
  });
  const rounded = { cores: 18, spareCores: 1, cost: near(12.415), lowerBound: near(10.816), optimal: false };
  expect(resultsOf(sizing('method: closed_form')).s).toMatchObject(rounded);
});

test.each([
  ['', 0.2, ''],
  ['', 0.02, ', die_count: placed, scribe: 0.1 mm'],
  ['protected_share: 100 %, protected_units: 16, oversizing: 1', 0.5, ', clustering_scope: block, wafer_yield: 90 %'],
])('each design becomes a chip with the same cost: %s', (...settings) => {
  const text = `${sizing(...settings)}let s_core = 1\n`;
  const { snapshot, results } = check(text);
  const report = [...snapshot.reports].find(([{ name }]) => name === 's')[1];
  const { spared, spareUnits, oversized } = results.s;
  const expected = [results.s, ...(results.s.spareCores === 0 ? [spared] : []), spareUnits, oversized];
  const actions = report.notes[0].actions();
  expect(actions).toHaveLength(expected.length);
  actions.forEach(({ edits }, index) => {
    const changed = applyEdits(text, edits);
    expect(changed).toContain('} // why\n\ncore s_core2 {');
    for (const field of ['area', 'yield', 'cost'])
      expectNear(resultsOf(changed).s_chip2[field], expected[index][field]);
  });
});

test('a design of your own is mended', () => {
  const text = fixed(sizing('cores: 8'), 'better-core-size');
  expect(text).toBe(sizing('cores: 34, spare_cores: 3'));
  expect(check(text).codes).toEqual([]);
  expect(fixed(sizing('cores: 8, spare_cores: 9999'), 'better-core-size')).toBe(text);
});

test('the sizes of core, and the reticle, bound the search', () => {
  expect(resultsOf(sizing('min_core_size: 50 mm2')).s.cores).toBeLessThanOrEqual(8);
  expect(resultsOf(sizing('max_core_size: 10 mm2', 0)).s).toMatchObject({ cores: 40, spareCores: 0, area: 440 });
  expect(resultsOf(sizing('', 0.2, ', reticle: 450 mm2')).s.area).toBeLessThanOrEqual(450);
  expect(check(sizing('', 0.2, ', reticle: 300 mm2')).codes).toEqual(['exceeds-reticle']);
});

test.each([
  [sizing('min_core_size: «150 mm2», max_core_size: 160 mm2'), 'out-of-range', 'No whole number'],
  [sizing('max_core_size: «1 um2»'), 'limit-exceeded', '1,000,000 cores'],
  [sizing('spare_cores: «2»'), 'missing-property', "needs 'cores'"],
  [sizing('cores: «2», max_core_size: 50 mm2'), 'out-of-range', "above 'max_core_size'"],
  [sizing('core_overhead: «0 mm2»'), 'out-of-range', 'above 0'],
  [sizing().replace('400 mm2', '«40000 mm2»'), 'die-too-large', 'less than one die'],
  [sizing('', 9000, ', yield_model: poisson').replace('process: p', 'process: «p»'), 'no-working-dies', 'unit'],
])('bad input %#', (text, code, message) => void expectError(text, code, message));

test('a proof holds only within the reticle', () => {
  const [best, closed] = ['', 'method: closed_form'].map((body) => check(sizing(body, 0.2, ', reticle: 405 mm2')));
  const certaintyOf = ({ snapshot }) => [...snapshot.reports.values()].at(-1).summary.Certainty;
  expect(best.results.s).toMatchObject({ cores: 1, cost: near(17.716), closedForm: { cost: near(12.415) } });
  expect(certaintyOf(best)).toBe('proven optimal within the reticle');
  expect(certaintyOf(closed)).toBe('closed form');
  expect(closed.results.s).not.toHaveProperty('optimal');
});
