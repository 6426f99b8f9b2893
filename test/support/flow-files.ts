import { expect } from 'vitest';
import { readFlows } from '../../server/src/formats/flows';
import { AmbiguityError } from '../../server/src/formats/flows/flow-file';

/** Each flow as "from to amount unit". */
export const shown = ({ flows }) =>
  flows.map(({ from, to, amount, unit }) => [from, to, amount ?? '?', unit?.symbol].join(' ').trim()).join(', ');

export function expectSure(text, flows, options?) {
  const file = readFlows(text, options);
  expect({ flows: shown(file), doubts: file.doubts }).toEqual({ flows, doubts: [] });
  return file;
}

export function expectDoubt(text, flows, message, options?) {
  const file = readFlows(text, options);
  expect(shown(file)).toBe(flows);
  expect(file.doubts.map((doubt) => doubt.message)).toEqual([expect.stringContaining(message)]);
  // Whatever is offered can be read, and ends this doubt.
  for (const choice of file.doubts[0].choices ?? [])
    expect(readFlows(text, { ...options, ...choice }).doubts).not.toContainEqual(file.doubts[0]);
}

export function choicesFor(text) {
  try {
    return readFlows(text);
  } catch (error) {
    if (error instanceof AmbiguityError) return error.choices.flatMap(Object.values);
    throw error;
  }
}

export const TWO = 'a b 8, b c 16';
export const under = (header, first, second) => `${header}\n${first}\n${second}\n`;
