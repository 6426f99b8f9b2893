import { join } from 'node:path';
import { root, runNode, runTool } from './shell.mjs';

/** Builds and packs the extension. Returns the path of the VSIX. */
export function packExtension(path = join(root, 'dielens.vsix')) {
  runNode('scripts/build.mjs');
  // The project names no repository, so the README's relative links stay as they are.
  const flags = ['--no-dependencies', '--allow-missing-repository', '--no-rewrite-relative-links'];
  runTool('vsce', ['package', ...flags, '--out', path], { stdio: ['ignore', 'ignore', 'inherit'] });
  return path;
}
