import { expect, test } from 'vitest';
import { blockLines, insertAfter, namesAfter } from '../../server/src/analyses/fixes';
import { applyEdits } from '../../server/src/syntax/text';
import { check } from '../support/specs';

const firstBlock = (text) => check(text).snapshot.reports.keys().next().value;
const RING = 'noc n { topology: ring(3), virtual_channels: 2 }';

test.each([
  ['', '\n\nnew'],
  ['; // kept\r\n', '; // kept\r\n\r\nnew\r\n'],
  ['; let x = 1', ';\n\nnew\n let x = 1'],
])('lines go after a block that %j follows', (rest, after) => {
  expect(applyEdits(RING + rest, [insertAfter(firstBlock(RING + rest), ['new'])])).toBe(RING + after);
});

test('new names are numbered alike until all are free', () => {
  expect(namesAfter(firstBlock(RING), ['a', 'b'])).toEqual(['n_a', 'n_b']);
  expect(namesAfter(firstBlock(`${RING}; let n_a = 1; let n_b2 = 1`), ['a', 'b'])).toEqual(['n_a3', 'n_b3']);
});

test('a new block is indented as the code is, not as a comment', () => {
  expect(blockLines('/*\n * about\n */\ncore c {\n\tlanes: 1\n}', 'noc n', ['a: 1'])).toEqual([
    'noc n {',
    '\ta: 1',
    '}',
  ]);
});
