// A table of runs on disk, which only ever grows by whole rows.
import { mkdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { hostname } from 'node:os';
import { dirname, resolve } from 'node:path';
import { decode, encode, UTF_8, type Encoding } from '../../../formats/encoding';
import { emptyRunTable, readRuns, type Layout, type Run, type RunTable } from '../../../formats/runs';
import { FormatError } from '../../../formats/table';
import { invalidBytesIn } from '../../../workspace/file-store';
import { uriOfPath } from '../../../workspace/uris';
import { stampOf } from '../disk';
import { codeOf, reasonOf } from '../file-errors';
import { realPathOf } from '../real-path';
import { appendWhole, createWhole, tryFile, writeWhole } from '../whole-write';
import { Refusal } from './options';

interface Contents {
  table: RunTable;
  /** The text without a torn line, and with an end to its last. */
  text: string;
  encoding: Encoding;
  /** Whether the file holds just that text. */
  intact: boolean;
  /** Whether that text lacks some of its bytes, which are not valid in its encoding. */
  losesBytes: boolean;
  stamp?: string;
}

export class RunFile {
  private contents?: Contents;
  private lockPath?: string;

  constructor(
    readonly path: string,
    private readonly layout: Layout,
  ) {}

  /** Its rows, which are none if there is no file yet. Reading changes nothing. */
  get table(): RunTable {
    return this.current().table;
  }

  /** Whether someone else has written or removed it since it was last read or added to. */
  get isChanged(): boolean {
    return this.contents?.stamp !== this.stamp();
  }

  /** Throws a `Refusal` if the file is no table of runs, or cannot take the rows that are to come. It changes nothing. */
  verify({ willGrow }: { willGrow: boolean }): void {
    const obstacle = willGrow ? tryFile(this.path) : undefined;
    if (obstacle) throw new Refusal(`cannot write ${this.path}: ${obstacle}`);
    const { losesBytes, encoding } = this.current();
    if (willGrow && losesBytes) throw new Refusal(`cannot write ${this.path}: ${invalidBytesIn(encoding)}`);
  }

  /** Keeps other explorations out, and shows that a result can be saved before hours go into one. */
  claim(): void {
    this.guarded('write', () => {
      const realPath = realPathOf(this.path);
      mkdirSync(dirname(realPath), { recursive: true });
      this.lockPath = takeLock(`${realPath}.lock`);
    });
  }

  release(): void {
    if (this.lockPath) rmSync(this.lockPath, { force: true });
  }

  /** Whether the table's encoding has all of these characters. */
  canHold(text: string): boolean {
    const { encoding } = this.current();
    return encoding.name !== 'windows-1252' || decode(encode(text, encoding))?.text === text;
  }

  /** Adds a row, which is on the disk when this returns. */
  append(run: Run): void {
    const contents = this.current();
    const line = contents.table.lineOf(run);
    const isPlain = !/[^\t -~\r\n]/.test(line);
    this.guarded('write', () => {
      if (contents.losesBytes) throw new Error(invalidBytesIn(contents.encoding));
      // Where a torn row could not be told from a whole one, the file is replaced in one step.
      if (contents.intact && contents.table.endsWithStatus && isPlain && !contents.encoding.name.startsWith('utf-16'))
        appendWhole({ path: this.path, bytes: Buffer.from(line) });
      else {
        // Spreadsheets need the mark to read UTF-8.
        if (!isPlain && contents.encoding.name === 'utf-8') contents.encoding = { ...UTF_8, byteOrderMark: true };
        writeWhole([{ path: this.path, bytes: encode(contents.text + line, contents.encoding) }]);
      }
    });
    this.contents = { ...contents, text: contents.text + line, intact: true, stamp: this.stamp() };
  }

  private stamp = () => stampOf(uriOfPath(resolve(this.path)));

  /** The file as it is now. Someone may save it from a spreadsheet, in another form, while runs go on. */
  private current(): Contents {
    const stamp = this.stamp();
    if (!this.contents || this.contents.stamp !== stamp)
      this.contents = { ...this.guarded('read', () => this.read()), stamp };
    return this.contents;
  }

  private read(): Contents {
    const status = statSync(this.path, { throwIfNoEntry: false });
    if (status && !status.isFile()) throw new FormatError('it is not a regular file');
    const bytes = status ? readFileSync(this.path) : Buffer.alloc(0);
    // After a power cut, a file may end in zeros where its last row was to be.
    const unpadded = bytes.subarray(0, bytes.findLastIndex(Boolean) + 1);
    const decoded = decode(bytes.length - unpadded.length > 1 ? unpadded : bytes) ?? decode(unpadded);
    if (!decoded) throw new FormatError('it is not a text file; the table of runs must be CSV');
    const isNew = decoded.text.trim() === '';
    const whole = isNew ? emptyRunTable(this.layout) : decoded.text;
    const table = readRuns(whole, this.layout);
    const kept = whole.slice(0, whole.length - (table.torn?.length ?? 0)).replace(/\cZ$/, '');
    const text = /[\r\n]$/.test(kept) ? kept : kept + table.newline;
    const { encoding } = decoded;
    const keptBytes = encode(kept, encoding);
    const losesBytes = !isNew && !bytes.subarray(0, keptBytes.length).equals(keptBytes);
    return { table, text, encoding, intact: bytes.equals(encode(text, encoding)), losesBytes };
  }

  private guarded<T>(verb: string, act: () => T): T {
    try {
      return act();
    } catch (error) {
      const line = error instanceof FormatError && error.line ? `, line ${error.line}` : '';
      throw new Refusal(`cannot ${verb} ${this.path}${line}: ${reasonOf(error)}`);
    }
  }
}

/** Creates a lock file, or takes over that of a dead process on this machine. Another machine's cannot be judged. */
function takeLock(path: string): string {
  try {
    createWhole({ path, bytes: Buffer.from(`${process.pid} ${hostname()}\n`) });
    return path;
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error;
  }
  const [id, host = hostname()] = readFileSync(path, 'utf8').trim().split(' ');
  if (host !== hostname() || isAlive(Number(id)))
    throw new Error(`process ${id} on ${host} is adding to it; if it has ended, delete ${path}`);
  rmSync(path, { force: true });
  return takeLock(path);
}

function isAlive(id: number): boolean {
  try {
    return id > 0 && id !== process.pid && process.kill(id, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}
