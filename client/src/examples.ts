import { Uri, window, workspace } from 'vscode';

/** Opens a copy of an example as an untitled document. Without a `name`, it asks which. */
export async function newFromExample(extension: Uri, name: unknown): Promise<void> {
  const folder = Uri.joinPath(extension, 'examples');
  const files = (await workspace.fs.readDirectory(folder))
    .map(([file]) => file)
    .filter((file) => file.endsWith('.chip'));
  const examples = await Promise.all(
    files.map(async (file) => {
      const content = new TextDecoder().decode(await workspace.fs.readFile(Uri.joinPath(folder, file)));
      return { label: file.replace(/\.chip$/, ''), detail: /^\/\/ (.*)/.exec(content)?.[1], content };
    }),
  );
  const chosen =
    examples.find(({ label }) => label === name) ??
    (await window.showQuickPick(examples, { placeHolder: 'Start from which example?' }));
  if (chosen)
    await window.showTextDocument(await workspace.openTextDocument({ language: 'chip', content: chosen.content }));
}
