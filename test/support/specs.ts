import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { DISK } from '../../server/src/host/node/disk';
import { CODES } from '../../server/src/analyses/registry';
import { applyEdits } from '../../server/src/syntax/text';
import { uriOfPath } from '../../server/src/workspace/uris';
import { Workspace } from '../../server/src/workspace/workspace';

/** The six-core chip of Mozafari (2018), with `cores` and `chip` added to those blocks. */
export const sixCores = (cores = '', chip = '') => `chip gpu {
  process: thesis65
  cores main { type: thesis_sm, count: 6${cores && `, ${cores}`} }
  block l2 { area: 46.0652 mm2, critical: 0 % }${chip && `\n  ${chip}`}
}
`;

export const SIX_CORE_COST = 4.534160893165931;

/** A scratch folder with these files in it, for the current test. */
export function folderWith(files) {
  const folder = mkdtempSync(join(tmpdir(), 'dielens test '));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

// One for all tests, so that they share its cache.
const workspace = new Workspace({ fileSystem: DISK });

/** Analyses a spec: untitled, or beside `files`. */
export function check(text, files) {
  const uri = files ? uriOfPath(join(folderWith(files), 'spec.chip')) : 'untitled:spec';
  workspace.setText(uri, text);
  const snapshot = workspace.snapshot(uri);
  workspace.close(uri);
  const { findings, reports } = snapshot;
  const results = Object.fromEntries(
    [...reports].filter(([, { result }]) => result).map(([{ name }, { result }]) => [name, result]),
  );
  const errors = findings.filter(({ code }) => CODES[code].severity === 'error');
  return { snapshot, findings, errors, results, codes: findings.map(({ code }) => code) };
}

export function resultsOf(text, files) {
  const { errors, results } = check(text, files);
  expect(errors.map(({ message }) => message)).toEqual([]);
  return results;
}

/** Takes «…» out of a text, and gives the span that it marked. */
export function marked(source) {
  const start = source.indexOf('«');
  const end = source.indexOf('»') - 1;
  return { text: source.replace(/[«»]/g, ''), span: { start, end } };
}

/** Expects one error, on the text marked «…». Returns the text after each of its fixes. */
export function expectError(source, code, message, files) {
  const { text, span } = marked(source);
  const { errors } = check(text, files);
  const found = errors.map((error) => ({
    code: error.code,
    message: error.message,
    span: { start: error.span.start, end: error.span.end },
  }));
  expect(found).toEqual([{ code, span, message: expect.stringContaining(message) }]);
  return (errors[0].fixes ?? []).map(({ edits }) => applyEdits(text, edits));
}

/** The text after the preferred fix of a code. */
export function fixed(text, code, files) {
  const { fixes } = check(text, files).findings.find((finding) => finding.code === code);
  return applyEdits(text, fixes.find(({ preferred }) => preferred).edits);
}
