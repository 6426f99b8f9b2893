import { Command, InvalidArgumentError, Option } from 'commander';
import { description, version } from '../../../package.json';
import type { Effort } from '../analyses/analysis';
import { CODES, isCode } from '../language/diagnostics';
import { Workspace } from '../workspace/workspace';
import { checkPath, hasErrors } from './checked-file';
import { fixFile, planFile, type Rewritten } from './fix';
import { toJson } from './json-output';
import { describeFinding, printable, toText } from './text-output';

/** Commander throws for a wrong call. Commands set `process.exitCode` to 1 if a file has an error. */
export function createProgram(startServer: () => void): Command {
  const program = new Command('dielens')
    .description(description)
    .version(version)
    .exitOverride()
    .showHelpAfterError("Try 'dielens --help'.");
  const onSpecs = (name: string, summary: string) =>
    program
      .command(name)
      .description(summary)
      .argument('<file...>', '.chip specs')
      .addOption(
        new Option('--effort <effort>', 'how much work a search may take')
          .choices(['live', 'thorough'])
          .default('live'),
      );

  onSpecs('check', 'print diagnostics and results')
    .addOption(new Option('--format <format>', 'the form of the output').choices(['text', 'json']).default('text'))
    .action((paths: string[], { format, effort }: { format: string; effort: Effort }) => {
      const workspace = new Workspace({ effort });
      const files = paths.map((path) => checkPath(workspace, path));
      process.stdout.write(format === 'json' ? toJson(files) : toText(files));
      if (files.some(hasErrors)) process.exitCode = 1;
    });

  const codes = new Option('--code <code>', 'fix only findings with this code; may be repeated').argParser(
    (code, earlier?: string[]) => {
      if (!isCode(code)) throw new InvalidArgumentError(`The codes are ${Object.keys(CODES).join(', ')}.`);
      return [...(earlier ?? []), code];
    },
  );
  onSpecs('fix', 'apply the preferred quick fixes in place')
    .addOption(codes)
    .action((paths: string[], { code, effort }: { code?: string[]; effort: Effort }) => {
      const workspace = new Workspace({ effort });
      for (const path of paths) report(fixFile(workspace, path, code), 'nothing to fix');
    });

  onSpecs('plan', "add the rows most worth simulating to each 'measured' table")
    .option('--all', 'add all that cover 95 % of the working dies, not just the next three')
    .action((paths: string[], { all, effort }: { all?: boolean; effort: Effort }) => {
      const workspace = new Workspace({ effort });
      for (const path of paths) report(planFile(workspace, path, all ?? false), 'no rows to add');
    });

  program
    .command('lsp')
    .description('run the language server')
    .requiredOption('--stdio', 'talk over standard input and output')
    .addOption(new Option('--clientProcessId <id>', 'end when this process does').hideHelp())
    .action(startServer);
  return program;
}

function report({ file, changes, failure }: Rewritten, idle: string): void {
  const errors = file.findings.filter(({ code }) => CODES[code].severity === 'error');
  const lines = [
    ...(changes.length > 0 || failure ? changes : [`${file.path}: ${idle}`]),
    ...errors.flatMap((error) => describeFinding(file, error)),
  ];
  for (const line of lines) console.log(printable(line));
  if (failure) console.error(printable(`dielens: ${failure}`));
  if (failure || errors.length > 0) process.exitCode = 1;
}
