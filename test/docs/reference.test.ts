// docs/reference.md is made from the source. `npm run docs` writes it again.
import { expect, test } from 'vitest';
import { chipLanguage, CODES } from '../../server/src/analyses/registry';
import { FUNCTIONS } from '../../server/src/language/arithmetic';
import { allSchemas } from '../../server/src/language/schema';

const code = (text) => `\`${text}\``;
const table = (columns, rows) =>
  rows.length === 0
    ? []
    : [[columns, columns.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n')];

function blockSection({ kind, description, properties, children = [], results = {} }) {
  const rows = Object.entries(properties).map(([key, property]) => {
    const required = property.unless ? `required without ${code(property.unless)}` : 'required';
    const presence = property.required ? required : property.default === undefined ? '–' : code(property.default);
    return [code(key), property.type.label, presence, property.description];
  });
  const holds = children.length > 0 ? ` It can hold ${children.map((child) => code(child.kind)).join(', ')}.` : '';
  return [
    `### ${kind}`,
    description + holds,
    ...table(['Property', 'Takes', 'Default', 'Meaning'], rows),
    ...table(
      ['Result for `require`', 'Meaning'],
      Object.entries(results).map(([name, result]) => [code(name), result.description]),
    ),
  ];
}

test('the reference is up to date', async () => {
  const functions = Object.entries(FUNCTIONS).map(([name, { parameters, description }]) => [
    code(`${name}(${parameters.join(', ')})`),
    description,
  ]);
  const page = [
    '# Reference',
    'This page is made from the source by `npm run docs`. [The language](language.md) explains the syntax.',
    '## Blocks',
    ...allSchemas(chipLanguage().schemas).flatMap(blockSection),
    '## Functions',
    ...table(['Function', 'Gives'], functions),
    '## Diagnostics',
    'The settings can change or silence any code. A comment can allow only those that judge a design which was understood.',
    ...table(
      ['Code', 'Severity', 'A comment can allow it', 'Meaning'],
      Object.entries(CODES).map(([name, { severity, judgement, meaning }]) => [
        code(name),
        severity,
        judgement ? 'yes' : 'no',
        meaning,
      ]),
    ),
  ];
  await expect(`${page.join('\n\n')}\n`).toMatchFileSnapshot('../../docs/reference.md');
});
