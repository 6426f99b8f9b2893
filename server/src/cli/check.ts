// The commands that only print: `dielens check` and `dielens diff`.
import { CODES } from '../analyses/registry';
import { identityOfOpen } from '../host/node/real-path';
import type { Severity } from '../language/diagnostics';
import type { Batch } from './batch';
import { diff } from './diff';
import { checkPath, hasErrors, type InputFile } from './input-file';
import { jsonPart } from './json-output';
import { isTerminal, STANDARD_ERROR, STANDARD_OUTPUT } from './print';
import { errorLines, findingsText, tablesText, totalsText } from './text-output';

export const check = (batch: Batch, format: string): Promise<void> =>
  format === 'json' ? checkAsJson(batch) : checkAsText(batch);

async function checkAsText(batch: Batch): Promise<void> {
  const { terminal, paths } = batch;
  const severities: Severity[] = [];
  batch.refuseFirst((refused) => terminal.print(findingsText(refused)));
  for await (const file of batch.each(checkPath)) {
    terminal.print(findingsText(batch.withoutShownRefusals(file)) + tablesText(file, { withPath: paths.length > 1 }));
    for (const { code } of file.findings) severities.push(CODES[code].severity);
  }
  terminal.print(totalsText(severities));
  if (severities.includes('error')) process.exitCode = 1;
}

async function checkAsJson(batch: Batch): Promise<void> {
  const { terminal, paths } = batch;
  batch.refuseFirst((refused) => {
    // After `2>&1`, a message would spoil the document.
    const isMerged = identityOfOpen(STANDARD_ERROR) === identityOfOpen(STANDARD_OUTPUT);
    if (!isMerged || isTerminal(STANDARD_ERROR)) terminal.tell(errorLines(refused));
  });
  let index = 0;
  for await (const file of batch.each(checkPath)) {
    terminal.print(jsonPart(file, index, paths.length));
    index++;
    if (hasErrors(file)) process.exitCode = 1;
  }
}

/** Prints how the second file of a batch differs from the first. */
export async function checkDifference(batch: Batch, format: string): Promise<void> {
  const files: InputFile[] = [];
  batch.reservesStandardOutput = true;
  for await (const file of batch.refuseFirst().each(checkPath)) files.push(file);
  batch.terminal.print(diff(files[0], files[1], format));
  for (const file of files) batch.conclude({ file, changes: [] });
}
