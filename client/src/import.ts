import { Uri, window, workspace } from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';

/** Opens the spec for a configuration of GPGPU-Sim as an untitled document. Without a `file`, it asks which. */
export async function importConfiguration(client: LanguageClient, file: unknown): Promise<void> {
  const ask = () => window.showOpenDialog({ title: 'Import a gpgpusim.config', openLabel: 'Import' });
  const uri = file instanceof Uri ? file : (await ask())?.at(0);
  if (!uri) return;
  const { spec, failure } = await client.sendRequest<{ spec?: string; failure?: string }>('dielens/import', {
    uri: uri.toString(),
    name: 'the configuration',
  });
  // A notification turns text in brackets into a link, and the failure may quote the file.
  if (failure) return void window.showErrorMessage(failure.replaceAll('](', '] ('));
  await window.showTextDocument(await workspace.openTextDocument({ language: 'chip', content: spec }));
}
