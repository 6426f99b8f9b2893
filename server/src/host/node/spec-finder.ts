import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathOfUri, uriOfPath } from '../../workspace/uris';

/** The search stops after this many, in case a whole disk has been opened. */
const MOST_FOLDERS = 20_000;

/** The specs under these folders. Hidden folders, packages and links are not entered. */
export function specsUnder(folderUris: readonly string[]): string[] {
  const folders = folderUris.flatMap((uri) => pathOfUri(uri) ?? []);
  const specs: string[] = [];
  for (let index = 0; index < Math.min(folders.length, MOST_FOLDERS); index++) {
    for (const entry of entriesOf(folders[index])) {
      const path = join(folders[index], entry.name);
      if (entry.isDirectory() && !/^\.|^node_modules$/.test(entry.name)) folders.push(path);
      else if (entry.name.endsWith('.chip')) specs.push(uriOfPath(path));
    }
  }
  return specs;
}

function entriesOf(folder: string) {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    // A folder that cannot be listed has no specs to offer.
    return [];
  }
}
