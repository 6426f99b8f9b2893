import { expect } from 'vitest';
import { Lenses } from '../../server/src/editor/lenses';
import { check, marked } from './specs';

export const lensesOf = (text) => new Lenses().update(check(text).snapshot).map((lens) => lens.text);
export const reportOf = (text, name) => [...check(text).snapshot.reports].find(([block]) => block.name === name)[1];

/** Expects one finding of this code, on the text marked «…». */
export function expectFinding(source, code, message) {
  const { text, span } = marked(source);
  const found = check(text).findings.filter((finding) => finding.code === code);
  expect(found).toMatchObject([{ span, message: expect.stringContaining(message) }]);
  return text;
}
