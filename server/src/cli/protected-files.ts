// The files that an output must not replace.
import { existsSync } from 'node:fs';
import { chipLanguage } from '../analyses/registry';
import { DISK } from '../host/node/disk';
import { identityOf, realPathOf } from '../host/node/real-path';
import { parse } from '../syntax/parser';
import { FileStore } from '../workspace/file-store';
import { pathOfUri, resolveUri, uriOfPath } from '../workspace/uris';
import { hasErrors, type InputFile } from './input-file';

/** Characters at the start of a file by which a spec is known. */
const SAMPLE_LENGTH = 20_000;

/** Gives a test of paths: whether one leads to the spec or to a file that it reads, by whatever link or spelling. */
export function inputTest(file: InputFile): (path: string) => boolean {
  const uris = [...file.inputs, ...(hasErrors(file) ? quotedFiles(file) : [])];
  const identities = new Set(uris.flatMap((uri) => pathOfUri(uri) ?? []).map(identityOf));
  return (path) => identities.has(identityOf(path));
}

/** The files whose paths stand in quotes. A block with an error may not have come to read the file that it names. */
function quotedFiles({ uri, document }: InputFile): string[] {
  const quotations = document.getText().matchAll(/\/\/.*|"([^"\n]+\.\w+)(?:#[^"\n]*)?"/g);
  return [...quotations].flatMap(([, path]) => {
    const target = path && resolveUri(path, uri);
    return typeof target === 'string' ? [target] : [];
  });
}

/** Whether a file exists that is a spec by its name or, like a hard link to one, by how it starts. */
export function isSpec(path: string): boolean {
  if (!existsSync(path)) return false;
  const real = realPathOf(path);
  if ([path, real].some((name) => /\.chip$/i.test(name))) return true;
  const file = new FileStore(DISK).read(uriOfPath(real));
  if ('reason' in file) return false;
  const { text, items, errors } = parse(file.text.slice(0, SAMPLE_LENGTH));
  const first = items.at(0);
  if (!first || errors.some(({ span }) => span.start <= first.start)) return false;
  if (first.type !== 'block') return first.type === 'let' || first.type === 'import';
  return text[first.body.start] === '{' && chipLanguage().schemas.some(({ kind }) => kind === first.kind.text);
}
