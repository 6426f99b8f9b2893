import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { hoverAt } from '../../server/src/editor/hover';
import { quickFixes } from '../../server/src/editor/quick-fixes';
import { toPlainText } from '../../server/src/editor/render';
import { format } from '../../server/src/syntax/formatter';
import { parse } from '../../server/src/syntax/parser';
import { applyEdits } from '../../server/src/syntax/text';
import { check, fixed, resultsOf } from '../support/specs';

const inProcess = (item) => `process p extends n7 { ${item} }`;
const inCore = (item) => `core k extends thesis_sm { ${item} }`;
const inBlock = (item) => `chip c { process: n7, block b { ${item} } }`;
const inNoc = (item) => `noc n { topology: mesh(2, 2), ${item} }`;
const die = (process, area = '100 mm2') => `chip c { process: ${process}, block b { area: ${area} } }`;

const offers = (text) => quickFixes(check(text).snapshot, { start: 0, end: text.length }).map(({ fix }) => fix);

/** The text after each fix of the first error. */
const mended = (text) => (check(text).errors[0]?.fixes ?? []).map(({ edits }) => applyEdits(text, edits));

/** In the base units: mm, USD, s, B, W and K. */
function valueIn(text, key) {
  const { snapshot, errors } = check(text);
  return errors.length === 0 ? snapshot.spec.blocks[0].get(key) : undefined;
}

describe('spellings with one meaning', () => {
  test.each([
    ['$17k', '17000 USD'],
    ['$1.5M', '1500000 USD'],
    ['17 kUSD', '17000 USD'],
    ['0.2 def/cm2', '0.2 /cm2'],
    ['0.64516 /in²', '0.1 /cm2'],
    ['80 microns', '0.08 mm'],
    ['4 mil', '101.6 um'],
    ['814 sqmm', '814 mm2'],
    ['10 GBps', '80 Gbit/s'],
    ['45 C', '318.15 K'],
    ['0.2 °C/W', '0.2 K/W'],
    ['95 percent', '0.95'],
  ])('%s is %s, also once it is formatted', (typed, plain) => {
    const text = `require ${typed} == ${plain}\n`;
    expect(check(text).codes).toEqual([]);
    expect(check(format(parse(text))).codes).toEqual([]);
    expect(check(text.replace('==', '!=')).codes).toEqual(['requirement-failed']);
  });

  test("a spec's own names still divide", () => {
    expect(check('let in2 = 4\nlet sec = 2\nrequire 8 /in2 == 2 and 8 GB/sec == 4 GB').codes).toEqual([]);
  });
});

describe('fixes', () => {
  const topology = (value) => `noc n { topology: ${value} }`;
  const area = (value) => die('n7', value);
  const inChip = (item) => `chip c { process: n7, block b { area: 1 mm2 }, ${item} }`;
  test.each([
    [inProcess, 'D0: 0.2 /cm2', ['defect_density: 0.2 /cm2']],
    [inProcess, 'd0_per_cm2: 0.2', ['defect_density: 0.2 /cm2']],
    [inProcess, 'defect_density: 0.5 /in2', ['defect_density: 0.5 /in²']],
    [inProcess, 'defect_density: 0.1 #/cm2', ['defect_density: 0.1 /cm2']],
    [inProcess, 'wafer_cost: 17,000 USD', ['wafer_cost: 17_000 USD']],
    [inProcess, 'wafer_cost: $1.7 million', ['wafer_cost: $1_700_000']],
    [inProcess, 'wafer_cost: 17000 EUR', []],
    [inProcess, 'wafer_cost_k: 17', []],
    [inProcess, 'wafer_cost: 17 w', []],
    [inProcess, 'wafer_diameter: 12"', ['wafer_diameter: 300 mm', 'wafer_diameter: 304.8 mm']],
    [inProcess, 'wafer_diameter: 8 inch', ['wafer_diameter: 200 mm', 'wafer_diameter: 203.2 mm']],
    [inProcess, 'yield_model: negative-binomial', ['yield_model: negative_binomial']],
    [inCore, 'cache: 64k', ['cache: 64 KiB', 'cache: 64 kB']],
    [inCore, 'lanes: 1k', ['lanes: 1000', 'lanes: 1024']],
    [inCore, 'lanes: 0x20', ['lanes: 32']],
    [inCore, 'lanes: 32 lanes', ['lanes: 32']],
    [inCore, 'clockMHz: 600', ['clock: 600 MHz']],
    [inCore, 'clock: 600 mHz', []],
    [inCore, 'lane_area_um2: 5000', ['lane_area: 5000 um2']],
    [inNoc, 'link_bandwidth: 10 GB/sec', ['link_bandwidth: 10 GB/s']],
    [inNoc, 'link_bandwidth: 10 gb/s', ['link_bandwidth: 10 GB/s', 'link_bandwidth: 10 Gbit/s']],
    [area, '26 x 33 mm', ['26 mm * 33 mm']],
    [area, '"2.6 cm x 33 mm"', ['2.6 cm * 33 mm']],
    [area, '814 sq mm', ['814 mm2']],
    [area, '1.2×10^2 mm2', ['1.2e2 mm2']],
    [topology, 'mesh 8x4', ['mesh(8, 4)']],
    [topology, '8x4 2D mesh', ['mesh(8, 4)']],
    [topology, 'torus[8, 4]', ['torus(8, 4)']],
    [topology, '16-node ring', ['ring(16)']],
    [die, '7nm', ['n7']],
    [die, '"TSMC N5"', ['n5']],
    [inChip, 'assert yield > 90 %', ['require yield > 90 %']],
    [inChip, 'require 80 % < yield < 100 %', ['require 80 % < yield and yield < 100 %']],
  ])('case %#', (spec, typed, readings) => {
    expect(check(spec(typed)).errors).not.toEqual([]);
    expect(mended(spec(typed))).toEqual(readings.map((reading) => spec(reading)));
    for (const reading of readings) expect(check(spec(reading)).errors).toEqual([]);
  });

  test.each([
    ['n4', ['n5', 'n3']],
    ['16nm', ['n14']],
    ['18A', ['n3']],
    ['0.18um', ['n55']],
  ])('%s is offered the nearest nodes and an extension of each, and none unasked', (node, nearest) => {
    const costs = nearest.map((name) => resultsOf(die(name)).c.cost);
    expect(mended(die(node)).map((text) => resultsOf(text).c.cost)).toEqual([...costs, ...costs]);
    expect(offers(die(node)).filter(({ preferred }) => preferred)).toEqual([]);
  });

  test.each([
    'chip c:\n  process: n7 # the node\n  block b:\n    area: 100 mm2\n',
    '---\r\nchip:\r\n  name: c\r\n  process: "n7"\r\n  blocks:\r\n  - name: b\r\n    area: 100 mm2',
    '{ "chip": { "name": "c", "process": "n7", "blocks": [{ "name": "b", "area": "100 mm2" }] } }',
    '{ "chips": { "c": { "process": "n7", "block": { "b": { "area": "100 mm2" } } } } }',
  ])('YAML and JSON get one error, whose fix gives the same chip: %j', (text) => {
    expect(check(text).codes).toEqual(['syntax']);
    expect(resultsOf(fixed(text, 'syntax'))).toEqual(resultsOf(die('n7')));
  });

  test('JSON that repeats a key is not rewritten, since a value would be lost', () => {
    expect(mended('{ "process": { "name": "p", "wafer_cost": "$1", "wafer_cost": "$2" } }')).toEqual([]);
  });

  test('none is offered twice', () => {
    const text = 'let a = 3\nchip c { process: n7, block x { area: a }, block y { area: a } }';
    expect(check(text).errors).toHaveLength(2);
    const titles = offers(text).map(({ title }) => title);
    expect(titles).toEqual(['Add the unit mm2', 'Add the unit um2', 'Add the unit cm2']);
  });
});

describe('values that are probably slips', () => {
  test('a share is no count', () => {
    expect(check(inBlock('area: 1 mm2, count: 100, spares: 100 %')).errors[0].message).toContain('is a share');
    const withSpares = (spares) => resultsOf(inBlock(`area: 1 mm2, count: 100, spares: ${spares}`));
    expect(withSpares('ceil(100 * 5 %)')).toEqual(withSpares('5'));
  });

  test('a yield without its per cent is pointed out, even where the condition holds', () => {
    const text = 'chip c { process: n7, block b { area: 1 mm2 }, require yield < 90 }';
    expect(fixed(text, 'unusual-value')).toBe(text.replace('90', '90 %'));
  });

  test.each([
    [inProcess, 'defect_density', '0.1 /mm2', [0.1], '0.1 /cm²', '0.025 /mm2'],
    [inProcess, 'wafer_cost', '17.000 USD', 17, 'decimal point', '17_000 USD'],
    [inCore, 'cache', '64 kb', 8000, 'bits', '64 kbit'],
  ])('warning %#: it keeps its meaning', (spec, key, typed, value, hint, usual) => {
    const text = spec(`${key}: ${typed}`);
    expect(check(text).findings).toMatchObject([{ code: 'unusual-value', message: expect.stringContaining(hint) }]);
    expect(valueIn(text, key)).toEqual(value);
    expect(offers(text)).toEqual([]);
    expect(check(spec(`${key}: ${usual}`)).codes).toEqual([]);
  });
});

describe('large dies', () => {
  test('four of 9000 mm² fit, and the fix changes no other chip', () => {
    // Two sides of 94.9 mm have a diagonal of 268 mm, and three by two have one of 342 mm.
    const other = die('n7').replace('chip c', 'chip other');
    const text = `${die('n7', '9000 mm2')}\n${other}`;
    expect(check(text).errors[0].message).toContain('4 whole dies fit');
    const results = resultsOf(fixed(text, 'die-too-large'));
    expect(results.c.diesPerWafer).toBe(4);
    expect(results.other).toEqual(resultsOf(other).other);
  });

  test('the hover gives the placed count only where the formula is far off', async () => {
    const hover = async (area) => toPlainText((await hoverAt(check(die('n7', area)).snapshot, 5)).sections);
    const placed = resultsOf(`${inProcess('die_count: placed')}\n${die('p', '4000 mm2')}`).c.diesPerWafer;
    expect(await hover('4000 mm2')).toContain(`${placed} whole dies fit`);
    expect(await hover('100 mm2')).not.toContain('placed');
  });
});

test("no suggested fix changes a value's size", () => {
  // What each prefix may mean to its writer. Where a unit is in one letter case, m may be milli or mega.
  const LARGE = { '': [1], k: [1e3], K: [1e3], M: [1e6], m: [1e6, 1e-3], G: [1e9], g: [1e9] };
  const DATA = { k: [1e3, 2 ** 10], K: [1e3, 2 ** 10], M: [1e6, 2 ** 20], m: [1e6, 2 ** 20], Ki: [2 ** 10] };
  const RATE = { 'B/s': [1], 'B/sec': [1], Bps: [1], 'b/sec': [1, 1 / 8], 'bits/sec': [1 / 8], 'B per second': [1] };
  const AREA = { mm2: [1], MM2: [1], 'sq mm': [1], 'sq. cm': [100], Cm2: [100], cn2: [100], nn2: [1e-12, 1], mm3: [] };
  const DENSITY = {
    '/CM2': [0.01],
    'per cm2': [0.01],
    'def/sq mm': [1],
    '/in2': [25.4 ** -2],
    'cm-2': [0.01],
    '/dm2': [1e-4],
  };
  const NONE = { '': [1] };
  const quantities = [
    [inProcess, 'wafer_cost', LARGE, { USD: [1], usd: [1], UDS: [1], $: [1], ' dollars': [1], EUR: [] }],
    [inProcess, 'defect_density', NONE, DENSITY],
    [inProcess, 'reticle', NONE, AREA],
    [inCore, 'clock', LARGE, { Hz: [1], hz: [1], HZ: [1], Hx: [1], ' Hz': [1], hertz: [1] }],
    [inCore, 'cache', DATA, { B: [1], b: [1, 1 / 8], ' bytes': [1], Byte: [1], bits: [1 / 8], Bb: [1, 1 / 8] }],
    [inNoc, 'link_bandwidth', LARGE, RATE],
  ];
  const typings = fc.constantFrom(...quantities).chain(([spec, key, prefixes, units]) =>
    fc.record({
      spec: fc.constant(spec),
      key: fc.constant(key),
      amount: fc.integer({ min: 1, max: 99 }),
      prefix: fc.constantFrom(...Object.entries(prefixes)),
      unit: fc.constantFrom(...Object.entries(units)),
      form: fc.constantFrom('KEY: AMOUNT UNIT', 'KEY: AMOUNTUNIT', 'KEY: "AMOUNT UNIT"', 'KEY_UNIT: AMOUNT'),
    }),
  );
  let compared = 0;
  fc.assert(
    fc.property(typings, ({ spec, key, amount, prefix, unit, form }) => {
      const sizes = prefix[1].flatMap((scale) => unit[1].map((size) => amount * scale * size));
      const typed = spec(
        form
          .replace('KEY', key)
          .replace('AMOUNT', amount)
          .replace('UNIT', () => prefix[0] + unit[0]),
      );
      // A fix may uncover an error that has fixes of its own, so those are followed too.
      for (const text of mended(typed).flatMap((once) => [once, ...mended(once)])) {
        const value = valueIn(text, key);
        if (value === undefined) continue;
        compared++;
        expect(
          sizes.some((size) => Math.abs(value / size - 1) < 1e-9),
          `${typed} became ${text}`,
        ).toBe(true);
      }
    }),
    { numRuns: 10 * fc.readConfigureGlobal().numRuns },
  );
  expect(compared).toBeGreaterThan(100);
});
