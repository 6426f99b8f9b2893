import { describe, expect, test } from 'vitest';
import { levelReader } from '../../../server/src/host/node/simulator/levels';
import { Printout } from '../../../server/src/host/node/simulator/printout';
import { templateOf } from '../../../server/src/host/node/simulator/template';

describe('a command', () => {
  const axes = [
    { name: 'n', unit: '', values: [{ text: '25 %', number: 0.25 }] },
    { name: 'cache', unit: 'B', values: [{ text: '64 KiB', number: 65_536 }] },
    { name: 'heat', unit: 'K', values: [{ text: '25.1 degC', number: 298.25 }] },
    { name: 'name', unit: '', values: [{ text: '"a \\"b\\" {n} $&"' }] },
  ];
  const words = (command) => templateOf(command, axes).wordsFor([0, 0, 0, 0]);

  test('is split before values are put in, in the units asked for', () => {
    expect(
      words(`'my sim' -n{n} {n:%} {cache:B} {cache:MiB}M {heat:degC} {name} '{"n":{n}}' {{n}} '{print $1}'`),
    ).toEqual([
      'my sim',
      '-n0.25',
      '25',
      '65536',
      '0.0625M',
      '25.1',
      'a "b" {n} $&',
      '{"n":0.25}',
      '{n}',
      '{print $1}',
    ]);
    expect(templateOf('sim {n} | tail 2>&1', axes).operators).toEqual(['|', '2>&1']);
  });

  test.each([
    ['', 'names no program'],
    ['sim "{n}', 'within a quote'],
    ['sim', 'the same for every design'],
    ['./{name} {n}', 'may not choose the program'],
    ['sim {cache}', "'cache' is a quantity; write {cache:KiB}"],
    ['sim {cache:GHz}', "'GHz' is not a unit of 'cache'"],
    ['sim {name:%}', 'write {name}'],
    ['sim {n} ${HOME}', 'write {{HOME}}'],
    ['sim {n} {cache: KiB}', 'write {cache:KiB}'],
    ...[
      "sh -c 'sim {name}'",
      "srun -n1 /bin/bash -eo pipefail -lc 'sim {n} {name} | tail'",
      'ssh node sim {name}',
      `ssh node sh -c 'sim "$1"' sh {name}`,
    ].map((command) => [command, 'a shell would read {name} as code']),
  ])('%j is refused', (command, message) => expect(() => words(command)).toThrow(message));

  test.each([
    [`sh -c 'sim {n} "$1"' sh {name}`, 'sim 0.25 "$1"'],
    ['sh sim.sh -c {name}', 'a "b" {n} $&'],
    ['ssh node sim {cache:KiB}', '64'],
    ["sim '{n: {n}}'", '{n: 0.25}'],
  ])('%j gives a shell no code from the spec', (command, word) => expect(words(command)).toContain(word));
});

test('a value that a spreadsheet has rounded is found again, unless it could be another', () => {
  const levelOf = levelReader({ name: 'x', values: [1 / 3, 2 ** -10, 2 ** 37, 1_234_561, 0.1000001, 0.1000002] });
  expect([0.333333333, 0.000976563, 1.37439e11, 1_234_561].map(levelOf)).toEqual([0, 1, 2, 3]);
  expect([0.33, 0.333333334, 0.001, 1e11, 1_234_560, 0.1].map(levelOf)).toEqual(Array(6).fill(-1));
});

test.each([
  ['starting\n12.5\n\n', { performance: 12.5 }],
  ['performance: 1\r50 %\rPerformance = 2 Gop/s\r\npower: 300 mW\n7', { performance: 2e9, power: 0.3 }],
  ['{"performance": 1e3, "power": "2 W", "cycles": 9}\ndone', { performance: 1000, power: 2 }],
  ['\x1b[32mperformance: 3\x1b[0m\npower: unknown', { performance: 3 }],
  [`${'x'.repeat(70_000)}\n4`, { performance: 4 }],
  ['{"performance": 3}\n{"performance": 41, "ipc": NaN, "note": "a \\"NaN\\"", "x": -Infinity}', { performance: 41 }],
  ['{"performance": 3}\n{"performance": NaN}', "'NaN' is not a number"],
  ['{"performance": 3}\n{"performance": 41, "ipc": nan}', 'is not a number'],
  ['performance: 3\n{ done }', { performance: 3 }],
  ['performance (Gop/s): 2\npower_mW = 300', { performance: 2e9, power: 0.3 }],
  ['{"performance": 2, "unit": "Gop/s", "power": 300, "power_unit": "mW"}', { performance: 2, power: 0.3 }],
  ['performance_gops: 2\n2', { performance: 2 }],
  ['performance: 2 # warm caches', { performance: 2 }],
  ['measuring latency\n12', { performance: 12 }],
  ['cycles\n12', 'printed no line'],
  ['total run time:\n12', 'printed no line'],
  ['{"performance": 12, "performance_unit": "ms"}', "'12 ms' is not a number"],
  ['12\ndone', 'printed no line'],
  ['100 %', 'printed no line'],
  ['{"performance": null}', "'null' is not a number"],
  ...['0', '-1', '1e999', '1,5', '12 ms', '12 x 3'].map((text) => [
    `performance: ${text}`,
    `'${text}' is not a number`,
  ]),
])('printout %# gives its figures or says why not', (text, expected) => {
  for (const size of [text.length > 100 ? 999 : 1, text.length]) {
    const printout = new Printout();
    for (let at = 0; at < text.length; at += size) printout.add(text.slice(at, at + size));
    printout.add('\n');
    expect(printout.measured(['performance'])).toEqual(
      typeof expected === 'string' ? expect.stringContaining(expected) : expected,
    );
  }
});
