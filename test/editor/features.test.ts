import { describe, expect, test } from 'vitest';
import { hoverAt } from '../../server/src/editor/hover';
import { inlayHints } from '../../server/src/editor/inlay-hints';
import { Lenses } from '../../server/src/editor/lenses';
import { escapeMarkdown, toPlainText } from '../../server/src/editor/render';
import { applyEdits, insert } from '../../server/src/syntax/text';
import { check, sixCores } from '../support/specs';

/** A bar marks the cursor. */
const at = (source) => [check(source.replace('|', '')).snapshot, source.indexOf('|')];
const hover = async (source) => toPlainText((await hoverAt(...at(source))).sections);

describe('lenses', () => {
  const shown = (lenses, text) =>
    lenses.update(check(text).snapshot).map(({ span, text: title }) => `${span.text}: ${title}`);

  test('a chip, its cores and its bins', () => {
    expect(shown(new Lenses(), sixCores('spare_cores: 1, mode: hot', 'bin all { price: 10 USD }')))
      .toMatchInlineSnapshot(`
        [
          "gpu: 96.4 mm² · yield 99.6 % · $4.53 a good die · at 0.25 /cm², α 4",
          "gpu: all bins: revenue $6626 · margin $3626 a wafer",
          "gpu: E[P] 133 Gop/s · E[P]/C 29.3 Gop/s per $ (1.15× vs no spares) · lane throughput",
          "main: 6 of 7 cores · 1 spare core, hot: +7.19 mm², yield 91.7 % → 99.6 %, cost −0.1 %",
          "main: best spares: margin $4012 (+10.6 %)",
          "all: 99.6 % of dies · 663 a wafer, which earn $6626",
          "all: E[P] 133 Gop/s",
        ]
      `);
  });

  test('each stands above the line that it is about, also while it is stale', () => {
    const lenses = new Lenses();
    const places = (text) =>
      lenses
        .update(check(text).snapshot)
        .slice(0, 3)
        .map(({ span, at: line }) => (line ?? span).text);
    const text = sixCores('', 'workload: compute_bound\n  bin all { price: 10 USD }');
    expect(places(text)).toEqual(['gpu', 'bin', 'workload']);
    expect(places(text.replace('count: 6', 'count: x'))).toEqual(['gpu', 'bin', 'workload']);
    expect(places(text.replace('{\n', '{').replace(/\n(?= )/g, ','))).toEqual(['gpu', 'gpu', 'gpu']);
  });

  test('the last good figures stay while the text is broken, and no longer', () => {
    const lenses = new Lenses();
    const good = shown(lenses, sixCores());
    for (const broken of [sixCores('spare'), sixCores('spare_cores: x'), sixCores().replace('}\n}', '')]) {
      expect(shown(lenses, broken)).toEqual(good.map((title) => `${title} (stale)`));
    }
    expect(shown(lenses, sixCores().replace('count: 6', 'count: 7000'))).toEqual([
      'gpu: 50,383 mm² · too large for the wafer',
    ]);
  });

  test.each([
    ['a mistyped kind', (text) => text.replace('chip gpu', 'chp gpu')],
    ['a mistyped kind of part', (text) => text.replace('cores main', 'cors main')],
    ['a kind that is gone', (text) => text.replace('chip gpu', 'gpu')],
    ['an open comment', (text) => `/* ${text}`],
    ['an open comment that a later one closes', (text) => `/* ${text.replace('cores', '/* SMs */ cores')}`],
    ['an open comment inside', (text) => text.replace('process', '/* process')],
    ['a lost opening brace', (text) => text.replace('gpu {', 'gpu')],
    ['a lost opening brace of a part', (text) => text.replace('main {', 'main')],
    ['a lost closing brace', (text) => text.replace(/\}\n$/, '')],
    ['a lost closing brace before it', (text) => `process p extends n7 {\n${text}`],
  ])('they outlive %s', (_, spoil) => {
    const lenses = new Lenses();
    const good = shown(lenses, sixCores());
    const broken = spoil(sixCores());
    for (const text of [broken, `${broken}\n`]) {
      expect(shown(lenses, text).map((title) => title.replace(' (stale)', ''))).toEqual(good);
    }
    expect(shown(lenses, sixCores())).toEqual(good);
  });

  test('they go with a block that is deleted or commented out, though an error remains', () => {
    for (const gone of ['', `/* ${sixCores()} */`, sixCores().replace(/^/gm, '// ')]) {
      const lenses = new Lenses();
      shown(lenses, sixCores());
      expect(shown(lenses, `${gone}\nlet x =`)).toEqual([]);
    }
  });
});

describe('hovers', () => {
  test('a chip', async () => {
    expect(
      await hover(
        sixCores('spare_cores: 1, shared_lanes: 1, mode: hot', 'block io { area: 3 mm2 }').replace('gpu', 'g|pu'),
      ),
    ).toMatchInlineSnapshot(`
      "Part           Area  Spares in it  Dies lost
      main       50.9 mm²      7.72 mm²    0.034 %
      l2         46.1 mm²             –        0 %
      io         3.00 mm²             –     0.75 %
      Whole die  99.9 mm²      7.72 mm²     0.78 %
      Yield 99.2 %: exact for thesis65 at 0.25 /cm², α 4, each part apart. A die can be lost to several parts.
      Cost: $3000 a wafer ÷ 640.7 dies = $4.68 a die; ÷ yield = $4.72 a good die, before test and package.

      E[P] 133.9 Gop/s · lane throughput
      Likeliest classes     Working dies  Performance
      7 cores                     90.4 %  134.4 Gop/s
      7 cores (1 repaired)         6.7 %  134.4 Gop/s
      6 cores                      2.6 %  115.2 Gop/s
      6 cores (1 repaired)        0.19 %  115.2 Gop/s
      7 cores (2 repaired)        0.18 %  134.4 Gop/s
      6 cores (2 repaired)      0.0053 %  115.2 Gop/s
      Ê_s, the likeliest class alone: 134.4 Gop/s (0.40 % too high). Ê_m, the 2 likeliest classes that cover 95 %: 130.4 Gop/s (2.6 % too low).
      Summed over 10 classes of working die.

      Spares
      All numbers of the spares that may change were compared, at 0.25 /cm², α 4. It assumes that only defects lose units and lane repair needs no wiring. Above 0.813 /cm², the present spares are cheaper."
    `);
  });
  test('a group of cores', async () =>
    expect(await hover(sixCores().replace('main', 'ma|in'))).toMatchInlineSnapshot(`
      "Spares                               Die   Yield            Cost       E[P]  E[P] per $
      As written: no spares           89.2 mm²  91.7 %           $4.53  115 Gop/s  25.4 Gop/s
      1 spare core                    96.4 mm²  99.6 %  $4.53 (−0.1 %)  115 Gop/s  25.4 Gop/s
      1 spare core, hot               96.4 mm²  99.6 %  $4.53 (−0.1 %)  133 Gop/s  29.3 Gop/s
      1 spare lane per core           90.0 mm²  97.6 %  $4.30 (−5.2 %)  115 Gop/s  26.8 Gop/s
      1 spare lane per core, hot      98.9 mm²  97.6 %  $4.75 (+4.7 %)  119 Gop/s  25.0 Gop/s
      1 shared lane per 2 cores       89.6 mm²  97.6 %  $4.28 (−5.6 %)  115 Gop/s  26.9 Gop/s
      1 shared lane per 2 cores, hot  98.5 mm²  97.6 %  $4.73 (+4.3 %)  117 Gop/s  24.7 Gop/s
      Each kind alone, at its cheapest number; cold unless marked. Yields are exact, at 0.25 /cm², α 4.
      E[P]: lane throughput. Hot lanes need a 'host'; thesis_sm stands in for one.

      Spares
      All numbers of the spares that may change were compared, at 0.25 /cm², α 4. It assumes that only defects lose units and lane repair needs no wiring."
    `));
  test.each([
    [
      'process p extends n7 { scr|ibe: 1 mm }',
      /lane between dies\.\nTakes a length of 0 or more, in mm or um\. Default: 0 mm\./,
    ],
    ['let a| = 2 * 3 cm2', /^a = 600 mm²$/],
    ['let a = 2 GHz\nlet b = |a', /^a = 2 GHz$/],
    ['process p extends n|7 { }', /wafer_cost +\$9346\n[^]*wafer_yield +100 %/],
    [sixCores('', 'require yi|eld > 0'), /share of dies that work/],
    ['let a = sq|rt(4)', /^sqrt\(x\)/],
  ])('%j', async (source, pattern) => expect(await hover(source)).toMatch(pattern));
  test("users' text stays text", () => {
    expect(escapeMarkdown('<img src=x> [a](http://b) *c* _d_ e_f | www.g.h\n# i')).toBe(
      '\\<img src=x\\> \\[a\\](http\\://b) \\*c\\* \\_d\\_ e_f \\| www\\.g.h \\# i',
    );
  });
});

test("a part's name is not repeated as a hint", () =>
  expect(inlayHints(check(`${sixCores()}let cache = gpu.l2`).snapshot).map(({ text }) => text)).not.toContain('= l2'));

test('inlay hints show what the text does not', () => {
  const text = `let n = 2 * 3\nlet m = -4\n${sixCores('sparing: [cores]').replace('count: 6', 'count: n')}`;
  const edits = inlayHints(check(text).snapshot).map(({ offset, text: hint }) => insert(offset, `‹${hint}›`));
  expect(applyEdits(text, edits)).toMatchInlineSnapshot(`
    "let n = 2 * 3‹= 6›
    let m = -4
    chip gpu {
      process: thesis65
      cores main‹43.1 mm²› { type: thesis_sm, count: n‹= 6›, sparing: [cores] }
      block l2‹46.1 mm²› { area: 46.0652 mm2, critical: 0 % }
    }
    "
  `);
});

test('where two blocks have a hint for one place, each names its block', () => {
  const mapping = (name, router) => `mapping ${name} { app: a, noc: n, pin { x: 0, y: ${router} } }\n`;
  const text = `app a { x -> y: 1 MB/s }\nnoc n { topology: mesh(3, 1) }\n${mapping('near', 1)}`;
  const hops = (spec) => inlayHints(check(spec).snapshot).flatMap((hint) => (/hop/.test(hint.text) ? hint.text : []));
  expect([hops(text), hops(text + mapping('far', 2))]).toEqual([['1 hop'], ['near: 1 hop', 'far: 2 hops']]);
});

test("a chip's E[P] has a line of its own, with a workload or without", () => {
  const placeIn = (text) => {
    const { at } = new Lenses().update(check(text).snapshot).find((lens) => lens.text.startsWith('E[P]'));
    return text.slice(at.start, at.end);
  };
  expect([sixCores(), sixCores('', 'workload: divergent')].map(placeIn)).toEqual(['process', 'workload']);
});

test('no verdict on spares stands above cores whose spares are not searched', () => {
  const text = (sparing) =>
    sixCores(`spare_cores: 1, sparing: ${sparing}`, 'block io { area: 1 mm2, count: 2, critical: 0 % }');
  const verdicts = (spec) =>
    new Lenses().update(check(spec).snapshot).filter((lens) => lens.text.startsWith('no other'));
  expect([text('[]'), text('cores')].map((spec) => verdicts(spec).length)).toEqual([0, 1]);
});
