import { commands, Range, Uri, window } from 'vscode';

export interface Position {
  line: number;
  character: number;
}

/** Puts the cursor at a place, and runs an editor command there. */
export async function runAt(command: string, uri: string, { line, character }: Position): Promise<void> {
  await window.showTextDocument(Uri.parse(uri), { selection: new Range(line, character, line, character) });
  await commands.executeCommand(command);
}
