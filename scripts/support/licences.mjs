import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './shell.mjs';

/** Writes the licence of every package that one of the bundled `inputs` belongs to. */
export function writeLicences(inputs, path) {
  const folders = new Set(inputs.map((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0]).filter(Boolean));
  const notices = [...folders].sort().map((folder) => {
    const read = (file) => readFileSync(join(root, folder, file), 'utf8');
    const { name, version, license } = JSON.parse(read('package.json'));
    const files = readdirSync(join(root, folder)).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    return { heading: `${name} ${version} (${license})`, text: files.map(read).join('\n\n') };
  });
  // Packages with the same text share it.
  const sections = [...new Set(notices.map(({ text }) => text))].map((text) => {
    const headings = notices.filter((notice) => notice.text === text).map(({ heading }) => heading);
    return `${headings.join('\n')}\n\n${text}`;
  });
  writeFileSync(path, sections.join(`\n\n${'='.repeat(80)}\n\n`));
}
