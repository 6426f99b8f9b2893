import { readdirSync, readFileSync } from 'node:fs';

const pagesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `${folder}/${name}`);

export const PAGES = ['README.md', 'CONTRIBUTING.md', ...pagesIn('docs')];

/** The manual's blocks of code in a language, each as its page, its text and the files that it can read. */
export const fenced = (language) =>
  PAGES.flatMap((page) => {
    const blocks = [...readFileSync(page, 'utf8').matchAll(/^```(\w+) ?(\S*)\n([^]*?)^```$/gm)];
    // A fence such as ```csv runs.csv is a file that the page's specs can read.
    const files = Object.fromEntries(blocks.filter(([, , name]) => name).map(([, , name, text]) => [name, text]));
    return blocks.filter(([, own]) => own === language).map(([, , , text]) => [page, text, files]);
  });
