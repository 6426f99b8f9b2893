import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { root } from './shell.mjs';

const SOURCE = join(root, 'server', 'src');

/** Writes the API's declarations into a folder. Each file is translated alone, which spares a check of the whole program. */
export function writeDeclarations(folder) {
  const resultFiles = readdirSync(join(SOURCE, 'results')).map((name) => join('results', name));
  for (const fileName of ['api.ts', ...resultFiles]) {
    const text = readFileSync(join(SOURCE, fileName), 'utf8');
    const { outputText, diagnostics } = ts.transpileDeclaration(text, { fileName, reportDiagnostics: true });
    if (diagnostics.length > 0)
      throw new Error(`${fileName}: ${ts.flattenDiagnosticMessageText(diagnostics[0].messageText, '\n')}`);
    const path = join(folder, fileName.replace(/\.ts$/, '.d.ts'));
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, outputText);
  }
}
