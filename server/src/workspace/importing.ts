// Another tool's file as the text of a spec.
import { specFromGpgpuSim } from '../formats/gpgpusim';
import { FormatError } from '../formats/table';
import type { FileStore } from './file-store';

export type Import = { spec: string } | { failure: string };

/** `name` is what a failure calls the file. */
export function importedSpec(files: FileStore, uri: string, name: string): Import {
  const file = files.read(uri);
  if ('reason' in file) return { failure: `Cannot read ${name}: ${file.reason}.` };
  try {
    return { spec: specFromGpgpuSim(file.text) };
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    return { failure: `Cannot read ${name}${error.line ? `, line ${error.line}` : ''}: ${error.message}.` };
  }
}
