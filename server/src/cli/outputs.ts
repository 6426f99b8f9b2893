// The commands that write files of their own.
import { mkdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join, resolve } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { ANALYSES } from '../analyses';
import { viewOf } from '../editor/design-view';
import { CODES } from '../language/diagnostics';
import type * as ReportBundle from '../view/report';
import { uriOfPath } from '../workspace/disk';
import type { Workspace } from '../workspace/workspace';
import { checkPath, type CheckedFile } from './checked-file';
import type { Rewritten } from './fix';
import { placeOf } from './text-output';

export const EXPORT_FORMATS = ['booksim', 'noxim', 'dot', 'csv', 'json', 'hotspot'];

export async function writeReport(workspace: Workspace, path: string, out: string): Promise<Rewritten> {
  const file = checkPath(workspace, path);
  const { snapshot } = file;
  if (!snapshot) return { file, changes: [] };
  const views = await Promise.all(snapshot.spec.blocks.map((block) => viewOf(snapshot, block)));
  const errors = file.findings.filter(({ code }) => CODES[code].severity === 'error');
  const problems = errors.map(
    ({ message, span }) => `${placeOf({ ...file, path: basename(path) }, span.start)}: ${message}`,
  );
  // The plots are a bundle of their own, so that other commands do not pay for loading them.
  const { reportPage } = createRequire(__filename)('./report.js') as typeof ReportBundle;
  return write(
    file,
    {
      [out]: reportPage(
        basename(path),
        problems,
        views.filter((view) => view !== undefined),
      ),
    },
    [],
  );
}

export function writeExports(workspace: Workspace, path: string, format: string, folder: string): Rewritten {
  const file = checkPath(workspace, path);
  const context = workspace.computations.begin(file.uri, workspace.settings);
  const exported = [...(file.snapshot?.reports.keys() ?? [])].flatMap((block) => {
    const own = ANALYSES.find(({ schema }) => schema === block.schema)?.export?.(format, block, context);
    return own ? [{ name: block.name, ...own }] : [];
  });
  const files = exported.flatMap((one) =>
    Object.entries(one.files).map(([name, text]) => [join(folder, name), text] as const),
  );
  const remarks = exported.flatMap(({ name, remarks: own = [] }) => own.map((remark) => `${name}: ${remark}`));
  const written = write(file, Object.fromEntries(files), remarks);
  const refused = exported.filter((one) => Object.keys(one.files).length === 0).map(({ name }) => name);
  if (exported.length === 0) written.failure ??= `${path} has no block that can be written as ${format}`;
  if (refused.length > 0) written.failure ??= `cannot write ${refused.join(', ')} as ${format}`;
  return written;
}

/** Never over the spec, or over a file that it reads. */
function write(file: CheckedFile, contents: Record<string, string>, remarks: string[]): Rewritten {
  const input = Object.keys(contents).find((path) => file.inputs.has(uriOfPath(resolve(path))));
  if (input) return { file, changes: [], failure: `${input} is an input of ${file.path}; choose another --out` };
  const changes: string[] = [];
  try {
    for (const [path, text] of Object.entries(contents)) {
      mkdirSync(dirname(path), { recursive: true });
      writeFileAtomic.sync(path, text);
      changes.push(`Wrote ${path}`);
    }
  } catch (error) {
    return { file, changes, failure: `cannot write: ${(error as Error).message}` };
  }
  return { file, changes: [...changes, ...remarks] };
}
