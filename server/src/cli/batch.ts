import { DISK } from '../host/node/disk';
import type { Finding } from '../language/diagnostics';
import { readSettings } from '../workspace/settings';
import type { Workers } from '../workspace/workers';
import { Workspace } from '../workspace/workspace';
import type { FileOutcome } from './file-outcome';
import { hasErrors, openPath, type InputFile } from './input-file';
import type { Terminal } from './terminal';
import { errorLines } from './text-output';

/** The codes that are shown before any analysis, so that no one waits for searches to hear of them. */
const REFUSALS: Finding['code'][] = ['limit-exceeded', 'unreadable-file'];

/** The files of one call, which are worked on in turn. Its methods set the exit status if one has an error. */
export class Batch {
  readonly workspace: Workspace;
  /** Whether messages go to standard error, because standard output is for a document. */
  reservesStandardOutput = false;
  private readonly shownRefusals = new Set<string>();

  constructor(
    readonly paths: string[],
    effort: string | undefined,
    readonly terminal: Terminal,
    private readonly workers: Workers,
  ) {
    this.workspace = new Workspace({ fileSystem: DISK, settings: readSettings({ effort }), observer: terminal });
  }

  /** Reads every file before any is analysed, and shows at once what is past a limit or cannot be read. */
  refuseFirst(show = (refused: InputFile) => this.say(errorLines(refused))): this {
    for (const [index, path] of this.paths.entries()) {
      this.terminal.begin(`reading ${path}`, index, this.paths.length);
      const file = openPath(this.workspace, path);
      const findings = file.findings.filter(({ code }) => REFUSALS.includes(code));
      if (findings.length > 0) show({ ...file, findings });
      for (const finding of findings) this.shownRefusals.add(keyOf(file, finding));
    }
    return this;
  }

  /** A file without the findings that `refuseFirst` has shown. */
  withoutShownRefusals(file: InputFile): InputFile {
    return { ...file, findings: file.findings.filter((finding) => !this.shownRefusals.has(keyOf(file, finding))) };
  }

  /** Gives what `work` makes of each file as soon as it has ended. */
  async *each<T>(work: (workspace: Workspace, path: string) => T | Promise<T>): AsyncGenerator<T> {
    const { workspace, paths } = this;
    for (const [index, path] of paths.entries()) {
      this.terminal.begin(path, index, paths.length);
      yield await workspace.withWorkers(this.workers, () => work(workspace, path));
    }
  }

  /** `idle` is said of a file that needed no change. */
  async rewriteEach(work: (workspace: Workspace, path: string) => Promise<FileOutcome>, idle?: string): Promise<void> {
    // What was read of a later file may rest on one that is rewritten before its turn.
    this.workspace.closeAll();
    for await (const outcome of this.each(work)) this.conclude(outcome, idle);
  }

  /** Tells what became of a file. */
  conclude({ file, changes, failure }: FileOutcome, idle?: string): void {
    const lines = changes.length === 0 && !failure && idle ? [`${file.path}: ${idle}`] : changes;
    this.say([...lines, ...errorLines(this.withoutShownRefusals(file))]);
    if (failure) this.terminal.tell([`dielens: ${failure}`]);
    if (failure || hasErrors(file)) process.exitCode = 1;
  }

  private say(lines: string[]): void {
    if (this.reservesStandardOutput) this.terminal.tell(lines);
    else this.terminal.printLines(lines);
  }
}

const keyOf = ({ path }: InputFile, { span, message }: Finding) => `${path} ${span.start} ${message}`;
