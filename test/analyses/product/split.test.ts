// "Split into chiplets": each offer must give, as text, the cost in its title.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { allOffers } from '../../../server/src/editor/quick-fixes';
import { applyEdits } from '../../../server/src/syntax/text';
import { EXAMPLES } from '../../support/examples';
import { expectNear } from '../../support/numbers';
import { reportOf } from '../../support/reports';
import { check } from '../../support/specs';

async function splitsOf(text, name) {
  const { snapshot } = check(text);
  const { start } = snapshot.spec.blocks.find((block) => block.name === name).span;
  const offers = await allOffers(snapshot, { start, end: start });
  return offers.map(({ fix }) => fix).filter(({ title }) => title.includes('packaged'));
}

/** Returns the results after each offer. */
async function expectTrueTitles(text, name) {
  return (await splitsOf(text, name)).map(({ title, edits }) => {
    const { results, errors, codes } = check(applyEdits(text, edits));
    expect(errors, title).toEqual([]);
    expect(codes, title).not.toContain('exceeds-reticle');
    const promised = Number(/: \$([\d.,]+) packaged/.exec(title)[1].replace(',', ''));
    expectNear(results[`${name}_product`].cost, promised, 0, promised < 1000 ? 0.005 : 0.5);
    return results;
  });
}

const tiled = (tiles, rest = 96) =>
  `chip gpu { process: n5, block sms { area: 5 mm2, count: ${tiles} }, block rest { area: ${rest} mm2, critical: 50 % } }\n`;

test('with their best spares, one die beats any split of 128 cores', async () => {
  const titles = (await splitsOf(tiled(128), 'gpu')).map(({ title }) => title);
  expect(titles).toHaveLength(4);
  expect(titles[0]).toBe('Package as one die of 751 mm²: $306.93 packaged; bonds 99 %');
  expect(titles).toContain('Split into 4 chiplets of 207 mm²: $318.39 packaged (+3.7 % against one die); bonds 99 %');
  for (const results of await expectTrueTitles(tiled(128), 'gpu')) {
    const die = results.gpu_chiplet ?? results.gpu_die;
    expectNear(die.spareSearch.best, results.gpu_product.cost);
  }
});

test.each([
  ['on a line of its own', `// The big one.\r\n${tiled(400).replace('\n', '\r\n')}`],
  ['after another item', `let a = 1; ${tiled(400)}`],
])('a die past the reticle, %s, is offered only the splits that fit', async (_, text) => {
  const { fixes } = check(text).findings.find(({ code }) => code === 'exceeds-reticle');
  expect(fixes.map(({ title }) => /\d+ chiplets/.exec(title)[0]).sort()).toEqual(['4 chiplets', '8 chiplets']);
  expect(await expectTrueTitles(text, 'gpu')).toHaveLength(2);
});

test("chiplets keep the cores of a GPU's best product", async () => {
  const all = await expectTrueTitles(readFileSync('examples/harvested-gpu.chip', 'utf8'), 'gpu');
  expect(all.length).toBeGreaterThan(2);
  for (const { gpu_chiplet: die, gpu_product: product } of all.filter((results) => results.gpu_chiplet)) {
    const chiplets = Math.round(product.area / 4 / die.area);
    expect((chiplets * die.expectedPerformance) / (128 * 1.7e9)).toBeGreaterThanOrEqual(132);
  }
});

const CHIPS = EXAMPLES.flatMap(([file, text]) =>
  [...text.matchAll(/^chip (\w+)/gm)].map(([, name]) => [file, name, text]),
);

test.each(CHIPS)('the splits of %s, %s, cost what their titles say', (_, name, text) => expectTrueTitles(text, name));

test('the design view compares the splits, and a click writes one', async () => {
  const { bars } = (await reportOf(tiled(128), 'gpu').figures()).find(({ title }) => title === 'One die or several?');
  expect(bars.map(({ label }) => label)).toEqual(['1 die', '2 chiplets', '4 chiplets', '8 chiplets']);
  expectNear(check(applyEdits(tiled(128), bars[3].action.edits)).results.gpu_product.cost, bars[3].value);
});

test('a chip that is in a product already is not compared alone', async () =>
  expect(await splitsOf(`${tiled(128)}product p { carrier: organic, dies all { type: gpu } }`, 'gpu')).toEqual([]));
