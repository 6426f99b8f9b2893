import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ANALYSES } from '../../server/src/analyses';
import { check, sixCores } from '../support/specs';

const failures = (text) => check(text).errors.map(({ message }) => message);
const example = (name) => readFileSync(`examples/${name}.chip`, 'utf8');
const MAPPED = 'app a { x -> y: 1500 MB/s }\nnoc n { topology: mesh(2, 1) }\nmapping m { app: a, noc: n }\n';

test.each([
  [sixCores(), 'gpu.yield > 95 %', /is 91\.66\d* %/],
  [sixCores(), 'gpu.expected_performance < 0', /is 115\.200 Gop\/s\./],
  [sixCores(), 'gpu.performance_per_cost < 0', /is 25\.40\d+ Gop\/s per \$/],
  [`workload w { performance: 7 }\n${sixCores('', 'workload: w')}`, 'gpu.expected_performance < 0', /is 7\.00000\.$/],
  [example('power-and-lifetime'), 'small.performance_per_watt < 0', /is 874\.\d+ Mop\/s\/W/],
  [example('power-and-lifetime'), 'small.lifetime_performance < 0', /is 109\.\d+ Gop\/s·years/],
  [example('power-and-lifetime'), 'small.peak_temperature < 80 degC', /is 90\.1\d* °C \(363\.\d+ K\)/],
  [MAPPED, 'm.cost < 1 GB/s', /is 1500 MB\/s × hops/],
  [MAPPED, 'n.diameter > 1', /is 1 hop\./],
  [`${MAPPED}tdm t { mapping: m }`, 't.widest_link < 1 bit', /is 12 bit/],
  [`${MAPPED}tdm t { mapping: m }`, 't.wire_cost < 1', /is 12 bit·mm/],
  [example('synthesis'), 'fitted.links < 4', /is 4\.$/],
])('%#: a failed require gives the result in the unit of its lens', (text, condition, shown) =>
  expect(failures(`${text}\nrequire ${condition}`)).toEqual([expect.stringMatching(shown)]),
);

test('a result that is absent says what it needs', () =>
  expect(failures(sixCores('', 'require revenue_per_wafer > 1 USD'))).toEqual([
    "'revenue_per_wafer > 1 USD' cannot hold: 'gpu' has no revenue_per_wafer. It has one only with a 'bin'.",
  ]));

test('no name has two dimensions, but those that stand for whatever a block minimises', () => {
  const dimensions = new Map();
  for (const { schema } of ANALYSES) {
    for (const [name, { dimension }] of Object.entries(schema.results ?? {}))
      dimensions.set(name, new Set(dimensions.get(name)).add(dimension.join()));
  }
  expect([...dimensions].flatMap(([name, { size }]) => (size > 1 ? name : []))).toEqual(['cost', 'lower_bound']);
});
