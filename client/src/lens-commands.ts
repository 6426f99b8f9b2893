import { Range, Uri, window } from 'vscode';

export interface Position {
  line: number;
  character: number;
}

/** Puts the cursor where a lens points. */
export async function goTo(uri: string, { line, character }: Position): Promise<void> {
  await window.showTextDocument(Uri.parse(uri), { selection: new Range(line, character, line, character) });
}
