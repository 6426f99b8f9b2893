// What scripts import as `dielens`. Everything that is exported here is a promise to them.
import type { CheckResult } from './results';
import { analyseFile, toCheckResult } from './workspace/checked-file';
import { MemoryFiles } from './workspace/memory-files';
import { readSettings } from './workspace/settings';
import { normalUri, resolveUri, withoutSheet } from './workspace/uris';
import { withSolver, Workspace } from './workspace/workspace';

export type { CheckResult, Diagnostic, Result, ResultOf } from './results';

export interface CheckOptions {
  /** The imports and tables that the spec may read, by their paths from the spec. Nothing is read from the disk. */
  files?: Readonly<Record<string, string | Uint8Array>>;
  /** How much work a search may take. The default, `live`, gives the editor's own numbers. */
  effort?: 'live' | 'thorough';
}

/**
 * Checks and analyses the text of a spec, as `dielens check --format json` does a file. Faults in the spec or its files
 * are diagnostics. It rejects with a `TypeError` if an argument is not as its type says.
 */
export async function check(source: string, options: CheckOptions = {}): Promise<CheckResult> {
  refuseWrongCall(source, options);
  const { files = {}, effort } = options;
  const workspace = new Workspace({ fileSystem: fileSystemOf(source, files), settings: readSettings({ effort }) });
  return toCheckResult(await withSolver(() => analyseFile(workspace, SOURCE_URI)));
}

/** The folders above the source. Without them, `../a.chip` would stop at the root, and be the same file as `a.chip`. */
const SOURCE_DEPTH = 64;

/** The source is a file among the others, under a name that none of them is likely to have. */
const SOURCE_URI = normalUri(`memory:${'/(folder)'.repeat(SOURCE_DEPTH)}/(source)`);

function fileSystemOf(source: string, files: Required<CheckOptions>['files']): MemoryFiles {
  const fileSystem = new MemoryFiles();
  const encoder = new TextEncoder();
  fileSystem.write(SOURCE_URI, encoder.encode(source));
  const pathsByUri = new Map([[SOURCE_URI, 'the source']]);
  for (const [path, content] of Object.entries(files)) {
    const uri = resolveUri(path, SOURCE_URI);
    if (typeof uri !== 'string' || uri !== withoutSheet(uri))
      throw new TypeError(`'files' has the key '${path}', which is not the path of a file.`);
    if (pathsByUri.has(uri)) throw new TypeError(`In 'files', '${path}' is the same file as ${pathsByUri.get(uri)}.`);
    if (typeof content !== 'string' && tagOf(content) !== 'Uint8Array')
      throw new TypeError(`In 'files', '${path}' must be a string or a Uint8Array.`);
    pathsByUri.set(uri, `'${path}'`);
    // Bytes are copied, since the caller may change them while the solver loads.
    fileSystem.write(uri, typeof content === 'string' ? encoder.encode(content) : new Uint8Array(content));
  }
  return fileSystem;
}

/** A script in plain JavaScript has no type checker, and a misspelt option would silently change the figures. */
function refuseWrongCall(source: unknown, options: unknown): void {
  if (typeof source !== 'string') throw new TypeError('The source must be the text of a spec, as a string.');
  if (tagOf(options) !== 'Object') throw new TypeError('The options must be an object.');
  const { files = {}, effort = 'live', ...others } = options as Record<string, unknown>;
  const [unknownOption] = Object.keys(others);
  if (unknownOption !== undefined)
    throw new TypeError(`There is no option '${unknownOption}', only 'files' and 'effort'.`);
  if (effort !== 'live' && effort !== 'thorough') throw new TypeError("'effort' must be 'live' or 'thorough'.");
  if (tagOf(files) !== 'Object') throw new TypeError("'files' must be an object with the content of each path.");
}

/** The name of a value's built-in class. Unlike `instanceof`, it also holds for a value from a test runner's sandbox. */
const tagOf = (value: unknown) => Object.prototype.toString.call(value).slice('[object '.length, -1);
