// Groups, mixes and products as they are written: closed forms, mistakes, and the editor's help with them.
import { describe, expect, test } from 'vitest';
import { enough, expectNear } from '../../support/numbers';
import { check, expectError, resultsOf } from '../../support/specs';

const FAB = 'process fab { wafer_cost: 5000 USD, defect_density: 2 /cm2, yield_model: poisson }\n';
const CORE = 'core unit { area: 3 mm2 }\n';
const PAIRS = 'group pair { count: 3, spares: 1, cores sm { type: unit, count: 2, sparing: [] } }';
const chip = (parts, head = FAB + CORE) => `${head}chip gpu {\n  process: fab\n  ${parts}\n}\n`;

describe('figures', () => {
  test('pairs are lost whole, and a core by its area has one lane', () => {
    const { gpu } = resultsOf(chip(PAIRS));
    expectNear(gpu.yield, enough(Math.exp(-0.02 * 6), 3, 1));
    expect([gpu.area, gpu.expectedPerformance]).toEqual([24, 6e9]);
  });

  test('a mix costs the wafer over its mean good dies', () => {
    const at = (density) => resultsOf(chip(PAIRS).replace('2 /cm2', density)).gpu;
    const mix = at('[1 /cm2, 5 /cm2], density_weights: [3, 1]');
    expectNear(mix.yield, 0.75 * at('1 /cm2').yield + 0.25 * at('5 /cm2').yield);
    expectNear(mix.cost, 5000 / (mix.diesPerWafer * mix.yield));
    expectNear(mix.defectDensity, 0.02);
  });

  test('a bin over the sum of 12 parts is a binomial tail', () => {
    const names = Array.from({ length: 12 }, (_, at) => `b${at}`);
    const parts = names.map((name) => `block ${name} { area: 5 mm2, count: 1, spares: 19 }`);
    const { gpu } = resultsOf(
      chip(`${parts.join('\n')}\nbin most { price: 9 USD, require ${names.join(' + ')} >= 220 }`),
    );
    expectNear(gpu.bins.most.share, enough(Math.exp(-0.1), 220, 20), 1e-8);
  });

  test('each product draws the power of what it enables', () => {
    const powered = CORE.replace('}', ', lane_static_power: 2 W }');
    const bins = 'bin all { price: 9 USD, enable { sm: 8 } }, bin rest { price: 5 USD }';
    const { gpu } = resultsOf(chip(`${PAIRS}, ${bins}`, FAB + powered));
    const { all, rest } = gpu.bins;
    expectNear(all.power, 16);
    expectNear(rest.power, 12);
    expectNear(gpu.power, (16 * all.share + 12 * rest.share) / gpu.yield);
    expectNear(gpu.peakTemperature, all.peakTemperature);
  });

  test('a bin that requires cores which do not run says so', () => {
    const { findings } = check(chip(`${PAIRS}, bin all { price: 9 USD, require sm >= 8 }`));
    expect(findings.find(({ code }) => code === 'idle-cores').fixes[0].edits[0].text).toContain('enable { sm: 8 }');
  });
});

describe('mistakes', () => {
  test.each([
    ['group «g» { count: 2 }', 'missing-property', 'is empty'],
    [`${PAIRS}, block «sm» { area: 1 mm2 }`, 'duplicate-name', 'two parts'],
    ['cores sm { type: unit, count: 2, spare_lanes: «1» }', 'out-of-range', 'cannot be spared'],
    [`${PAIRS}, bin b { price: 1 USD, require pair.sm >= «2» }`, 'wrong-type', 'with a list'],
    [`${PAIRS}, bin b { price: 1 USD, require pair.sm >= [2, «1.5»] }`, 'out-of-range', 'whole number'],
    [`${PAIRS}, bin b { price: 1 USD, enable { «sn»: 2 } }`, 'unknown-name', "'sm'"],
  ])('%s', (parts, code, message) => void expectError(chip(parts), code, message));

  test('the lanes of a core by its area have no area to read', () =>
    void expectError(`${CORE}let a = unit.«lane_area»`, 'unknown-name', 'lane_area'));

  test('a group that holds itself', () =>
    void expectError('group «g» { count: 1, group h extends g {} }', 'limit-exceeded', 'nested at most 16 deep'));

  test('groups that double at every level are refused at once', () => {
    const levels = Array.from({ length: 14 }, (_, at) => {
      const copies = ['a', 'b', 'c', 'd'].map((name) => `group ${name} extends g${at} {}`);
      return `group g${at + 1} { count: 1, ${copies.join(', ')} }`;
    });
    const { errors } = check(['group g0 { count: 1, block b { area: 1 mm2 } }', ...levels].join('\n'));
    expect(new Set(errors.map(({ code }) => code))).toEqual(new Set(['limit-exceeded']));
  });
});
