import type { InputFile } from './input-file';

/** What a command that writes has made of one file. */
export interface FileOutcome {
  /** The file as it is afterwards. */
  file: InputFile;
  /** One line for each change, and for each fix that was left out. */
  changes: string[];
  /** Why nothing was written. */
  failure?: string;
}
