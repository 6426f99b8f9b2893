import { expect, test } from 'vitest';
import { format } from '../../server/src/syntax/formatter';
import { parse } from '../../server/src/syntax/parser';
import { EXAMPLES } from '../support/examples';

test.each([
  ['let  a=-1*( 2+b . c )^- 2;let r=1 .. 3', 'let a = -1 * (2 + b.c) ^ -2; let r = 1..3\n'],
  [
    'a b{x:3mm2,y:0.2/ cm2 ,z:$ 5,w:f (1,k:[ 2 ]),e{}}',
    'a b { x: 3 mm2, y: 0.2 /cm2, z: $5, w: f(1, k: [2]), e { } }\n',
  ],
  [
    '\r\n\r\na {  // one  \r\n\r\nx: [\r\n1, /* two\r\n  */\r\n]\r\n\r\n\r\n\t// three\r\nb->c\r\n\r\n   }',
    'a { // one\r\n  x: [\r\n    1, /* two\r\n  */\r\n  ]\r\n\r\n  // three\r\n  b -> c\r\n}\r\n',
  ],
  ['', ''],
  ['a { x: }', undefined],
])('%j', (text, formatted) => expect(format(parse(text))).toBe(formatted));

test.each(EXAMPLES)('%s is formatted', (_, text) => expect(format(parse(text))).toBe(text));
