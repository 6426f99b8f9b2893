import { Command, InvalidArgumentError, Option } from 'commander';
import { description, version } from '../../../package.json';
import { CODES, isCode } from '../language/diagnostics';
import { readSettings } from '../workspace/settings';
import { Workspace } from '../workspace/workspace';
import { checkPath, hasErrors, type CheckedFile } from './checked-file';
import { diff } from './diff';
import { LazyWorkers } from './explore-bundle';
import { setUpExplore } from './explore-options';
import { fixFile, planFile, type Rewritten } from './fix';
import { formatFile } from './format';
import { toJson } from './json-output';
import { EXPORT_FORMATS, writeExports, writeReport } from './outputs';
import { endWithReader, print } from './print';
import { errorLines, printable, toText } from './text-output';

interface Flags {
  effort: string;
  format: string;
  out: string;
  to: string;
  code?: string[];
  all?: boolean;
  check?: boolean;
}

/** Commander throws for a wrong call. Commands set `process.exitCode` to 1 if a file has an error. */
export function createProgram(startServer: () => void): Command {
  const program = new Command('dielens')
    .description(description)
    .configureOutput({ writeOut: print })
    .version(version)
    .exitOverride()
    .showHelpAfterError("Try 'dielens --help'.");
  const analysing = (usage: string, summary: string) =>
    program
      .command(usage)
      .description(summary)
      .addOption(
        new Option('--effort <effort>', 'how much work a search may take')
          .choices(['live', 'thorough'])
          .default('live'),
      );
  const formats = (...choices: string[]) =>
    new Option('--format <format>', 'the form of the output').choices(choices).default('text');
  const workspaceFor = ({ effort }: Flags) => new Workspace({ settings: readSettings({ effort }) });
  const workers = new LazyWorkers();
  program.hook('preAction', (_, command) => (command.name() === 'check' ? undefined : endWithReader()));
  program.hook('postAction', () => workers.stop());
  const forEachFile =
    (rewrite: (workspace: Workspace, path: string, flags: Flags) => Rewritten | Promise<Rewritten>, idle?: string) =>
    async (paths: string[], flags: Flags) => {
      const workspace = workspaceFor(flags);
      for (const path of paths) tell(await workspace.withWorkers(workers, () => rewrite(workspace, path, flags)), idle);
    };
  const checkAll = async (paths: string[], flags: Flags) => {
    const [workspace, files] = [workspaceFor(flags), [] as CheckedFile[]];
    for (const path of paths) files.push(await workspace.withWorkers(workers, () => checkPath(workspace, path)));
    return files;
  };

  analysing('check <file...>', 'print diagnostics and results')
    .addOption(formats('text', 'json'))
    .action(async (paths: string[], flags: Flags) => {
      const files = await checkAll(paths, flags);
      print(flags.format === 'json' ? toJson(files) : toText(files));
      if (files.some(hasErrors)) process.exitCode = 1;
    });

  analysing('fix <file...>', 'apply the preferred quick fixes in place')
    .option('--code <code>', 'fix only findings with this code; may be repeated', addCode)
    .action(forEachFile((workspace, path, { code }) => fixFile(workspace, path, code), 'nothing to fix'));

  program
    .command('format <file...>')
    .description('format in place')
    .option('--check', 'change nothing, and fail if a file would change')
    .action(forEachFile((workspace, path, { check = false }) => formatFile(workspace, path, check)));

  analysing('diff <old> <new>', 'print how the headline figures differ')
    .addOption(formats('text', 'markdown', 'json'))
    .action(async (oldPath: string, newPath: string, flags: Flags) => {
      const [before, after] = await checkAll([oldPath, newPath], flags);
      process.stdout.write(diff(before, after, flags.format));
      for (const line of [before, after].flatMap(errorLines)) console.error(line);
      if ([before, after].some(hasErrors)) process.exitCode = 1;
    });

  analysing('report <file>', 'write the design view as one page')
    .requiredOption('--out <page>', 'the HTML file to write')
    .action((path: string, flags: Flags) =>
      forEachFile((workspace) => writeReport(workspace, path, flags.out))([path], flags),
    );

  analysing('export <file>', 'write files for other tools')
    .addOption(new Option('--to <format>', 'the tool or format').choices(EXPORT_FORMATS).makeOptionMandatory())
    .requiredOption('--out <folder>', 'where to write')
    .action((path: string, flags: Flags) =>
      forEachFile((workspace) => writeExports(workspace, path, flags.to, flags.out))([path], flags),
    );

  analysing('plan <file...>', "add the rows most worth simulating to each 'measured' table")
    .option('--all', 'add all that cover 95 % of the working dies, not just the next three')
    .action(forEachFile((workspace, path, { all = false }) => planFile(workspace, path, all), 'no rows to add'));

  setUpExplore(
    analysing('explore <file>', "print an exploration's Pareto front, by the built-in models or your own simulator"),
    workers,
  ).addOption(formats('text', 'json'));

  program
    .command('lsp')
    .description('run the language server')
    .requiredOption('--stdio', 'talk over standard input and output')
    .addOption(new Option('--clientProcessId <id>', 'end when this process does').hideHelp())
    .action(startServer);
  return program;
}

function addCode(code: string, earlier: string[] = []): string[] {
  if (!isCode(code)) throw new InvalidArgumentError(`The codes are ${Object.keys(CODES).join(', ')}.`);
  return [...earlier, code];
}

function tell({ file, changes, failure }: Rewritten, idle?: string): void {
  const lines = changes.length === 0 && !failure && idle ? [`${file.path}: ${idle}`] : changes;
  for (const line of [...lines.map(printable), ...errorLines(file)]) console.log(line);
  if (failure) console.error(printable(`dielens: ${failure}`));
  if (failure || hasErrors(file)) process.exitCode = 1;
}
