// The commands that write files of their own.
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import type * as ReportBundle from '../view/report';
import { analysisOf } from '../analyses/registry';
import { viewOf } from '../editor/design-view';
import { reasonOf } from '../host/node/file-errors';
import { identityOf } from '../host/node/real-path';
import { tryFile, tryFolder, writeAll, WriteFailure, writeWhole, type FileContent } from '../host/node/whole-write';
import type { Snapshot } from '../workspace/analyse';
import type { Workspace } from '../workspace/workspace';
import type { Batch } from './batch';
import { withDistinctNames } from './export-names';
import type { FileOutcome } from './file-outcome';
import { checkPath, isError, openPath, type InputFile } from './input-file';
import { inputTest, isSpec } from './protected-files';
import { isStandardOutput, openStream } from './stream-output';
import { placeOf } from './text-output';
import { uninterrupted } from './uninterrupted';

/** Writes the page of a batch's one file. An output that will not do is refused before any analysis. */
export async function writeReport(batch: Batch, out: string): Promise<void> {
  const opened = openPath(batch.workspace, batch.paths[0]);
  batch.reservesStandardOutput = isStandardOutput(out);
  let deliver: (page: string) => Promise<string[]> | string[];
  try {
    deliver = deliveryOfPage(batch, opened, out);
  } catch (error) {
    return batch.conclude(failureOf(opened, error));
  }
  const work = async (workspace: Workspace, path: string): Promise<FileOutcome> => {
    const file = checkPath(workspace, path);
    if (!file.snapshot) return { file, changes: [] };
    batch.terminal.onStep('drawing the page');
    const page = await pageOf(file, file.snapshot);
    try {
      return { file, changes: await deliver(page) };
    } catch (error) {
      return failureOf(file, error);
    }
  };
  for await (const outcome of batch.refuseFirst().each(work)) batch.conclude(outcome);
}

/** What puts a page at `out`, and gives the lines that say so. Both throw a `WriteFailure`. */
function deliveryOfPage({ terminal, reservesStandardOutput }: Batch, file: InputFile, out: string) {
  refuseProtected(file, [out]);
  if (reservesStandardOutput)
    return (page: string) => {
      terminal.print(page);
      return [];
    };
  const stream = openStream(out);
  const obstacle = stream === undefined ? tryFile(out) : undefined;
  if (obstacle) throw new WriteFailure(out, obstacle);
  return async (page: string) => {
    const bytes = Buffer.from(page);
    if (stream === undefined) return writeOutputs(file, [{ path: out, bytes }]);
    try {
      writeAll(stream, bytes);
      return [`Wrote ${out}`];
    } catch (error) {
      throw new WriteFailure(out, reasonOf(error));
    }
  };
}

async function pageOf(file: InputFile, snapshot: Snapshot): Promise<string> {
  const name = basename(file.path);
  const views = await Promise.all(snapshot.spec.blocks.map((block) => viewOf(snapshot, block)));
  const problems = file.findings
    .filter(isError)
    .map(({ message, span }) => `${placeOf({ ...file, path: name }, span.start)}: ${message}`);
  // The plots are a bundle of their own, so that other commands do not pay for loading them.
  const { reportPage } = createRequire(__filename)('./report.js') as typeof ReportBundle;
  return reportPage(
    name,
    problems,
    views.filter((view) => view !== undefined),
  );
}

/** Writes the exports of a batch's one file. A folder that will not do is refused before any analysis. */
export async function writeExports(batch: Batch, format: string, folder: string): Promise<void> {
  const obstacle = tryFolder(folder);
  if (obstacle)
    return batch.conclude(failureOf(openPath(batch.workspace, batch.paths[0]), new WriteFailure(folder, obstacle)));
  const work = (workspace: Workspace, path: string) => exportFile(workspace, path, format, folder);
  for await (const outcome of batch.refuseFirst().each(work)) batch.conclude(outcome);
}

async function exportFile(workspace: Workspace, path: string, format: string, folder: string): Promise<FileOutcome> {
  const file = checkPath(workspace, path);
  const context = workspace.computations.begin(file.uri, workspace.settings);
  const exported = withDistinctNames(
    [...(file.snapshot?.reports.keys() ?? [])].flatMap((block) => {
      const own = analysisOf(block)?.exports?.[format]?.(block, context);
      return own ? [{ name: block.name, ...own }] : [];
    }),
  );
  if (exported.length === 0)
    return { file, changes: [], failure: `${path} has no block that can be written as ${format}` };
  const outputs = exported.flatMap(({ files }) =>
    Object.entries(files).map(([name, text]) => ({ path: join(folder, name), bytes: Buffer.from(text) })),
  );
  const remarks = exported.flatMap(({ name, remarks: own = [] }) => own.map((remark) => `${name}: ${remark}`));
  const refused = exported.filter(({ files }) => Object.keys(files).length === 0).map(({ name }) => name);
  const failure = refused.length > 0 ? `cannot write ${refused.join(', ')} as ${format}` : undefined;
  try {
    return { file, changes: [...(await writeOutputs(file, outputs)), ...remarks], failure };
  } catch (error) {
    return failureOf(file, error);
  }
}

/** Writes all outputs or none. Returns the lines that say so, or throws a `WriteFailure`. */
async function writeOutputs(file: InputFile, outputs: FileContent[]): Promise<string[]> {
  const paths = outputs.map(({ path }) => path);
  refuseProtected(file, paths);
  await uninterrupted(() => writeWhole(outputs, { createFolders: true }));
  return paths.map((path) => `Wrote ${path}`);
}

/** No output may be the spec, a file that it reads, another spec or another output. */
function refuseProtected(file: InputFile, paths: string[]): void {
  const isInput = inputTest(file);
  const earlierPaths = new Map<string, string>();
  for (const path of paths) {
    const refusal = (why: string) => new WriteFailure(path, `${why}; choose another --out`);
    if (isInput(path)) throw refusal(`it is an input of ${file.path}`);
    if (isSpec(path)) throw refusal('it is a spec');
    const identity = identityOf(path);
    if (earlierPaths.has(identity)) throw refusal(`it is the same file as ${earlierPaths.get(identity)}`);
    earlierPaths.set(identity, path);
  }
}

function failureOf(file: InputFile, error: unknown): FileOutcome {
  if (!(error instanceof WriteFailure)) throw error;
  return { file, changes: [], failure: `cannot write ${error.path}: ${error.message}` };
}
