import type { Span } from '../syntax/text';
import type { SyntaxTree } from '../syntax/tree';

/** The same object stands for the same text, so it can key what is derived from it. */
export interface TextFile {
  uri: string;
  text: string;
}

export interface SourceFile {
  uri: string;
  tree: SyntaxTree;
}

export interface Place {
  file: SourceFile;
  span: Span;
}

export interface FileFailure {
  code: 'unreadable-file' | 'ambiguous-file' | 'limit-exceeded';
  /** Completes "Cannot read FILE: …". */
  reason: string;
  /** Set if the file could be created. */
  missingUri?: string;
  /** Of a workbook, the sheets that the path could name. */
  sheets?: string[];
}

/** How the language reaches other files. A path is relative to the file that names it. */
export interface Files {
  spec(path: string, from: string): SourceFile | FileFailure;
  data(path: string, from: string): TextFile | FileFailure;
}

/** What a message calls the file at a URI. */
export const fileNameOf = (uri: string): string => decodeURIComponent(uri.split(/[/:]/).at(-1) ?? '');
