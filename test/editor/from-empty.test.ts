import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { completionsAt } from '../../server/src/editor/completion';
import { Workspace } from '../../server/src/workspace/workspace';

test('typed from an empty file, every word of the accelerator is offered, but the names that it declares', () => {
  const text = readFileSync('examples/accelerator.chip', 'utf8').replace(/\/\/.*\n/g, '');
  const workspace = new Workspace();
  const seen = new Set();
  const missing = [];
  for (const { 0: word, index } of text.matchAll(/(?<![\w.])(\/?[a-z][\w/]*|%)/gi)) {
    const before = text.slice(0, index);
    const declares = /(^|\n) *(let|process|core|block|noc|chip|cores|bin|app|mapping|explore) $/.test(before);
    const newTask = /^ ->|^:.*GB/.test(text.slice(index + word.length)) && !seen.has(word) && word !== 'link_bandwidth';
    seen.add(word);
    if (declares || newTask) continue;
    // The editor closes each bracket as it is opened.
    const open = [...before].reduce(
      (stack, sign) => ('{(['.includes(sign) ? [...stack, sign] : '})]'.includes(sign) ? stack.slice(0, -1) : stack),
      [],
    );
    const closers = open
      .map((sign) => ({ '{': '\n}', '(': ')', '[': ']' })[sign])
      .reverse()
      .join('');
    workspace.setText('untitled:new', before + closers);
    const { items } = completionsAt(workspace.specOf('untitled:new'), index);
    if (!items.some(({ label }) => label === word)) missing.push(`${before.split('\n').at(-1).trim()} «${word}»`);
  }
  expect(seen.size).toBeGreaterThan(60);
  expect(missing).toEqual([]);
});
