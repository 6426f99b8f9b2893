import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseHTML } from 'linkedom';
import { expect, test } from 'vitest';
import { dielens } from '../support/command';
import { EXAMPLES } from '../support/examples';
import { expectNear } from '../support/numbers';
import { folderWith, SIX_CORE_COST, sixCores } from '../support/specs';

test('diff prints what an edit changed, as text, Markdown and JSON', () => {
  const folder = folderWith({
    'old.chip': sixCores(),
    'new.chip': `${sixCores('shared_lanes: 1')}noc _n_ { topology: ring(3) }`,
  });
  const diff = (format, after = 'new.chip') => dielens(folder, 'diff', 'old.chip', after, '--format', format).stdout;
  expect(diff('text')).toMatch(/^gpu: cost +\$4\.53 +\$4\.28 +−5\.6 %$/m);
  expect(diff('text')).not.toContain('E[P] ');
  expect(diff('markdown')).toContain('| \\_n\\_: hops | – | 1.00\u00a0hops |');
  const cost = JSON.parse(diff('json')).changes.find(({ figure }) => figure === 'cost');
  expectNear(cost.old, SIX_CORE_COST);
  expectNear(cost.change, -0.056, 0, 5e-4);
  expect(diff('text', 'old.chip')).toBe('No figure has changed.\n');
});

test('format keeps the encoding, and leaves a broken file alone', () => {
  const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
  const folder = folderWith({ 'a.chip': utf16('let ä=1\r\n'), 'b.chip': 'let  a =' });
  const statuses = [
    ['a.chip', '--check'],
    ['a.chip', 'b.chip'],
    ['a.chip', '--check'],
  ].map((words) => dielens(folder, 'format', ...words).status);
  expect(statuses).toEqual([1, 1, 0]);
  expect([readFileSync(join(folder, 'a.chip')), readFileSync(join(folder, 'b.chip'), 'utf8')]).toEqual([
    utf16('let ä = 1\r\n'),
    'let  a =',
  ]);
});

function reportOf(text) {
  const folder = folderWith({ 'a.chip': text });
  dielens(folder, 'report', 'a.chip', '--out', 'page.html');
  return readFileSync(join(folder, 'page.html'), 'utf8');
}

/** The examples whose blocks have fewer than five pictures between them, with how many. */
const FEW_PICTURES = { 'core-size.chip': 4, 'fault-tolerant.chip': 2, 'real-time-channels.chip': 3 };

test.each(EXAMPLES)('the report of %s has its pictures, with no gap in their numbers', (name, text) => {
  const page = reportOf(text);
  const { document } = parseHTML(page);
  const pictures = document.querySelectorAll('figure > svg').length;
  if (name in FEW_PICTURES) expect(pictures).toBe(FEW_PICTURES[name]);
  else expect(pictures).toBeGreaterThan(4);
  expect(document.querySelectorAll('figure').length).toBe(pictures);
  expect(page).not.toMatch(/NaN|undefined|Infinity|⚠/);
});

test('a report draws each core, die and cycle, and its names stay text', () => {
  const name = '</title></svg><script>alert(1)</script>';
  const page = reportOf(
    `${sixCores('spare_cores: 1')}app a { "${name}" -> b: 1 MB/s }\nnoc n { topology: ring(5) }\nmapping m { app: a, noc: n }\nlet x = "<i>" + 1`,
  );
  const { document } = parseHTML(page);
  const figure = (title) =>
    [...document.querySelectorAll('figure')].find((one) => one.querySelector('h3').textContent === title);
  const count = (title, selector) => figure(title).querySelector('svg[role]').querySelectorAll(selector).length;
  expect([count('Die', 'rect'), count('Die', 'circle')]).toEqual([8, 1]);
  expect(count('Wafer', 'rect')).toBe(parseInt(figure('Wafer').querySelector('figcaption').textContent));
  expect(count('Topology', 'g[stroke="#d55e00"][aria-label="arrow"] path')).toBe(5);
  expect(page).not.toMatch(/<script|<i>|<a |https?:\/\/(?!www\.w3\.org)/);
  expect(document.body.textContent).toContain(name);
});
