import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tokenizeInPieces } from '../../server/src/syntax/lexer';
import { parse } from '../../server/src/syntax/parser';

const inPieces = (text) => [...tokenizeInPieces(text, 0)];

test('a text is cut after top-level blocks, but not in a comment or inside another block', () => {
  const firstWords = (text) => inPieces(text).map(({ tokens }) => tokens[0].image);
  expect(firstWords('a {\n}\nb {\r\n}\r\n\r\nc {\n}\n')).toEqual(['a', 'b', 'c']);
  expect(firstWords('a {\n}\nb { } /*\n}\nc */')).toEqual(['a', 'b']);
  expect(firstWords('a {\nb {\n}\nc: 1\n}\n')).toEqual(['a']);
});

test('a text read in pieces gives the same tree and errors as when it is read whole', () => {
  const line = fc.constantFrom(
    ...['  area: 1.5 mm2', '  a -> b: 70 MB/s { x: 1 }', '  // a remark', '  list: [1,\n 2]', '  text: "}"'],
    ...['  open: (1', '  close: 1]', '  area: 1,5', '  + 2', '  area:', '  "open', '  @', '  /*\n}\nx */'],
  );
  const block = fc
    .tuple(fc.constantFrom('', '// Next\n', '\n', '5\n', 'let x = (\n'), fc.array(line, { maxLength: 4 }))
    .map(([before, lines]) => `${before}core c {\n${lines.map((one) => `${one}\n`).join('')}}\n`);
  fc.assert(
    fc.property(fc.array(block, { minLength: 2, maxLength: 6 }), fc.constantFrom('\n', '\r\n'), (blocks, newline) => {
      const text = blocks.join('').replaceAll('\n', newline);
      expect(parse(text, inPieces(text))).toEqual(parse(text, tokenizeInPieces(text, text.length)));
    }),
  );
});
