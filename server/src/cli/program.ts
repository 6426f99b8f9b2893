import { Command, InvalidArgumentError, Option } from 'commander';
import { description, version } from '../../../package.json';
import { CODES, EXPORT_FORMATS, isCode } from '../analyses/registry';
import { Batch } from './batch';
import { check, checkDifference } from './check';
import { LazyWorkers } from './explore-bundle';
import { setUpExplore } from './explore-options';
import { fixFile, planFile } from './fix';
import { formatFile } from './format';
import { importFile } from './import';
import { writeExports, writeReport } from './outputs';
import { print } from './print';
import { Terminal } from './terminal';

interface Flags {
  effort: string;
  format: string;
  out: string;
  to: string;
  code?: string[];
  all?: boolean;
  check?: boolean;
}

/** The command line. It throws for a wrong call, and sets `process.exitCode` to 1 if a file has an error. */
export function createProgram(startServer: () => void): Command {
  const program = new Command('dielens')
    .description(description)
    .configureOutput({ writeOut: print })
    .version(version)
    .exitOverride()
    .showHelpAfterError("Try 'dielens --help'.");
  const analysisCommand = (usage: string, summary: string) =>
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
  const terminal = new Terminal();
  const pool = new LazyWorkers();
  const workers = terminal.watch(pool);
  const batchOf = (paths: string[], { effort }: Flags) => new Batch(paths, effort, terminal, workers);
  program.hook('postAction', () => {
    terminal.end();
    return pool.stop();
  });

  analysisCommand('check <file...>', 'print diagnostics and results')
    .addOption(formats('text', 'json'))
    .action((paths: string[], flags: Flags) => check(batchOf(paths, flags), flags.format));

  analysisCommand('fix <file...>', 'apply the preferred quick fixes in place')
    .option('--code <code>', 'fix only findings with this code; may be repeated', addCode)
    .action((paths: string[], flags: Flags) =>
      batchOf(paths, flags)
        .refuseFirst()
        .rewriteEach((workspace, path) => fixFile(workspace, path, flags.code), 'nothing to fix'),
    );

  program
    .command('format <file...>')
    .description('format in place')
    .option('--check', 'change nothing, and fail if a file would change')
    .action((paths: string[], flags: Flags) =>
      batchOf(paths, flags).rewriteEach((workspace, path) => formatFile(workspace, path, flags.check ?? false)),
    );

  analysisCommand('diff <old> <new>', 'print how the headline figures differ')
    .addOption(formats('text', 'markdown', 'json'))
    .action((oldPath: string, newPath: string, flags: Flags) =>
      checkDifference(batchOf([oldPath, newPath], flags), flags.format),
    );

  analysisCommand('report <file>', 'write the design view as one page')
    .requiredOption('--out <page>', 'the HTML file to write, or /dev/stdout')
    .action((path: string, flags: Flags) => writeReport(batchOf([path], flags), flags.out));

  analysisCommand('export <file>', 'write files for other tools')
    .addOption(new Option('--to <format>', 'the tool or format').choices(EXPORT_FORMATS).makeOptionMandatory())
    .requiredOption('--out <folder>', 'where to write')
    .action((path: string, flags: Flags) => writeExports(batchOf([path], flags), flags.to, flags.out));

  program
    .command('import <file>')
    .description('write a new spec from a configuration of GPGPU-Sim')
    .requiredOption('--out <spec>', 'the file to create')
    .action((path: string, flags: Flags) => importFile(path, flags.out));

  analysisCommand('plan <file...>', "add the rows most worth simulating to each 'measured' table")
    .option('--all', 'add all that cover 95 % of the working dies, not just the next three')
    .action((paths: string[], flags: Flags) =>
      batchOf(paths, flags)
        .refuseFirst()
        .rewriteEach((workspace, path) => planFile(workspace, path, flags.all ?? false), 'no rows to add'),
    );

  setUpExplore(
    analysisCommand(
      'explore <file>',
      "print an exploration's Pareto front, by the built-in models or your own simulator",
    ),
    workers,
    terminal,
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
