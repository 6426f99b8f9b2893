import { ANALYSES } from '../analyses';
import { chipLanguage } from '../analyses/registry';
import { withSolver } from '../engine/math/solver/load';
import type { Block } from '../language/block';
import { checkFile, type Spec } from '../language/check';
import type { FileFailure, Files, SourceFile, TextFile } from '../language/source';
import { parse } from '../syntax/parser';
import { analyse, type Snapshot } from './analyse';
import { Computations } from './computations';
import { DeferredTasks } from './deferred-tasks';
import { FILE_LIMIT, FileStore, TOO_LARGE } from './file-store';
import { missing, type Confinement, type FileSystem } from './file-system';
import { MemoryFiles } from './memory-files';
import { readSettings, type Settings } from './settings';
import { resolveUri } from './uris';
import type { Workers } from './workers';

/** Follows the work that is done on this thread. */
export interface Observer {
  /** The analysis of the top-level block at `index` of `count` begins. */
  onBlock(block: Block, index: number, count: number): void;
  /** Called again and again while a task runs. */
  onWork(): void;
}

interface WorkspaceOptions {
  settings?: Settings;
  /** Where imports, tables and the saved text of documents are. By default there are no files. */
  fileSystem?: FileSystem;
  /** Where slow tasks run. By default they run on this thread, and every snapshot is complete. */
  workers?: Workers;
  /** What is known of a document is out of date. */
  onChange?(uri: string): void;
  observer?: Observer;
}

/** One reading of a document: as it is open, or as it and its imports were saved. */
interface Version {
  /** The name under which its tasks run. */
  owner: string;
  /** The files that its last check asked for, whether they were there or not. */
  dependencies: Set<string>;
  spec?: Spec;
  snapshot?: Snapshot;
}

interface Document {
  file: TextFile;
  /** Its file has been deleted, and it has not been edited since. */
  deleted?: boolean;
  open: Version;
  saved: Version;
}

// The command may not import the engine.
export { withSolver };

/** A snapshot needs bulk tasks that have been put off. */
class DeferredTasksError extends Error {}

/** The start of the owner of a document's saved version. */
const SAVED = 'saved ';

/** The open documents and what is known of them. URIs are as `normalUri` spells them. */
export class Workspace {
  readonly files: FileStore;
  readonly computations: Computations;
  settings: Settings;
  private readonly documents = new Map<string, Document>();
  /** The bulk tasks that have been put off. There are some only during `withWorkers`. */
  private deferred?: DeferredTasks;
  private confinement?: Confinement;

  constructor(private readonly options: WorkspaceOptions = {}) {
    this.files = new FileStore(options.fileSystem ?? new MemoryFiles());
    this.settings = options.settings ?? readSettings();
    const onUpdate = (owner: string) => {
      const isSaved = owner.startsWith(SAVED);
      this.invalidate(isSaved ? owner.slice(SAVED.length) : owner, isSaved ? 'saved' : 'open', 'snapshot');
    };
    this.computations = new Computations(options.workers, onUpdate, () => options.observer?.onWork());
  }

  configure(settings: Settings): void {
    this.settings = settings;
    this.invalidateAll('snapshot');
  }

  /** Keeps what specs read, and what `append` writes, inside some folders. Undefined lifts the limit. */
  confine(confinement: Confinement | undefined): void {
    if (!confinement && !this.confinement) return;
    this.confinement = confinement;
    this.invalidateAll('spec');
  }

  /** Adds to the end of a file, or creates it. Returns why it could not. */
  append(uri: string, text: string): string | undefined {
    const failure = this.confinement?.writeRefusal(uri) ?? this.files.rewrite(uri, (old) => old + text);
    if (!failure) this.fileChanged(uri, false);
    return failure;
  }

  /** Opens a document, or replaces its text. */
  setText(uri: string, text: string): void {
    const saved = this.documents.get(uri)?.saved ?? { owner: SAVED + uri, dependencies: new Set<string>() };
    this.documents.set(uri, { file: { uri, text }, open: { owner: uri, dependencies: new Set() }, saved });
    this.invalidate(uri, 'open', 'spec');
    this.invalidateDependents(uri, 'open');
  }

  close(uri: string): void {
    this.documents.delete(uri);
    for (const owner of [uri, SAVED + uri]) this.computations.release(owner);
    this.invalidateDependents(uri, 'open');
  }

  closeAll(): void {
    for (const uri of [...this.documents.keys()]) this.close(uri);
  }

  /** A file has been written, created or deleted. */
  fileChanged(uri: string, deleted: boolean): void {
    this.files.forget(uri);
    const document = this.documents.get(uri);
    if (document && deleted !== (document.deleted ?? false)) {
      document.deleted = deleted;
      if (deleted) this.computations.release(uri);
      this.invalidate(uri, 'open', 'spec');
    }
    this.invalidate(uri, 'saved', 'spec');
    for (const which of ['open', 'saved'] as const) this.invalidateDependents(uri, which);
  }

  /** Stops a document's searches until its next edit. */
  cancel(uri: string): void {
    for (const owner of [uri, SAVED + uri]) this.computations.pause(owner);
    this.invalidate(uri, 'open', 'snapshot');
  }

  /** All that is known of a document. Undefined if it is not open, or its file was deleted. */
  snapshot(uri: string): Snapshot | undefined {
    const document = this.documents.get(uri);
    if (!document || document.deleted) return undefined;
    return this.snapshotOf(document.open, () =>
      this.check(document.file, document.open.dependencies, (other) => this.read(other)),
    );
  }

  /**
   * For a workspace without workers of its own: calls `compute`, and again whenever a snapshot had to stop for the solver or
   * for bulk tasks, which `workers` share. Until its last snapshot it must change nothing. Calls must not overlap.
   */
  async withWorkers<T>(workers: Workers, compute: () => T | Promise<T>): Promise<T> {
    const deferred = new DeferredTasks();
    this.deferred = deferred;
    try {
      for (;;) {
        try {
          return await withSolver(compute);
        } catch (error) {
          if (!(error instanceof DeferredTasksError)) throw error;
          await deferred.run(workers);
        }
      }
    } finally {
      this.deferred = undefined;
    }
  }

  /** The snapshot of an open document as it was last saved, with its imports as they were. */
  savedSnapshot(uri: string): Snapshot | undefined {
    const saved = this.documents.get(uri)?.saved;
    if (!saved || saved.snapshot) return saved?.snapshot;
    const file = this.confinement?.readRefusal(uri) ?? this.files.read(uri);
    return 'reason' in file
      ? undefined
      : this.snapshotOf(saved, () => this.check(file, saved.dependencies, (other) => this.files.read(other)));
  }

  /** Any file, open or not, checked but not analysed. */
  specOf(uri: string): Spec | undefined {
    const open = this.documents.get(uri)?.open;
    const file = (open ? undefined : this.confinement?.readRefusal(uri)) ?? this.read(uri);
    if ('reason' in file) return undefined;
    const check = (dependencies: Set<string>) => this.check(file, dependencies, (other) => this.read(other));
    if (!open) return check(new Set());
    open.spec ??= check(open.dependencies);
    return open.spec;
  }

  /** A document's text. Undefined if it is not open. */
  textOf(uri: string): string | undefined {
    return this.documents.get(uri)?.file.text;
  }

  /** The files that an open document read when it was last checked. */
  dependenciesOf(uri: string): ReadonlySet<string> {
    return this.documents.get(uri)?.open.dependencies ?? new Set();
  }

  /** Every file that some open document reads. */
  get dependencies(): Set<string> {
    return new Set([...this.documents.values()].flatMap(({ open }) => [...open.dependencies]));
  }

  private read(uri: string): TextFile | FileFailure {
    const document = this.documents.get(uri);
    if (!document) return this.files.read(uri);
    return document.deleted ? missing(uri) : document.file;
  }

  private snapshotOf(version: Version, check: () => Spec): Snapshot {
    if (version.snapshot) return version.snapshot;
    // The saved text gives only the changes in the lenses, which are not worth a long job.
    const bulk = version.owner.startsWith(SAVED) ? 'skip' : this.deferred;
    const pass = this.computations.begin(version.owner, { ...this.settings, bulk });
    version.spec ??= check();
    const analysis = analyse(version.spec, ANALYSES, pass, (...place) => this.options.observer?.onBlock(...place));
    const snapshot = { ...analysis, cancelled: this.computations.isPaused(version.owner) };
    pass.end();
    if (this.deferred?.hasWaiting) throw new DeferredTasksError();
    version.snapshot = snapshot;
    return snapshot;
  }

  private check(file: TextFile, dependencies: Set<string>, read: (uri: string) => TextFile | FileFailure): Spec {
    dependencies.clear();
    const data = (path: string, from: string): TextFile | FileFailure => {
      const uri = resolveUri(path, from);
      if (typeof uri !== 'string') return uri;
      // Dependencies are watched. A link that leads out is one, since a file may take its place.
      if (this.confinement?.seemsInside(uri) ?? true) dependencies.add(uri);
      return this.confinement?.readRefusal(uri) ?? read(uri);
    };
    const files: Files = {
      data,
      spec(path, from) {
        const found = data(path, from);
        return 'reason' in found ? found : sourceOf(found);
      },
    };
    return checkFile(sourceOf(file), chipLanguage(), files);
  }

  private invalidateAll(from: 'spec' | 'snapshot'): void {
    for (const uri of this.documents.keys())
      for (const which of ['open', 'saved'] as const) this.invalidate(uri, which, from);
  }

  private invalidateDependents(uri: string, which: 'open' | 'saved'): void {
    for (const [other, document] of this.documents)
      if (document[which].dependencies.has(uri)) this.invalidate(other, which, 'spec');
  }

  private invalidate(uri: string, which: 'open' | 'saved', from: 'spec' | 'snapshot'): void {
    const version = this.documents.get(uri)?.[which];
    if (!version) return;
    version.snapshot = undefined;
    if (from === 'spec') {
      version.spec = undefined;
      this.computations.edited(version.owner);
    }
    this.options.onChange?.(uri);
  }
}

const sources = new WeakMap<TextFile, SourceFile>();

/** A file with its syntax tree. Each version of a text is parsed once. */
function sourceOf(file: TextFile): SourceFile {
  const { uri, text } = file;
  const tooLarge = {
    code: 'limit-exceeded' as const,
    message: `Cannot read this file: ${TOO_LARGE.reason}.`,
    span: { start: 0, end: 0 },
  };
  const source = sources.get(file) ?? {
    uri,
    tree: text.length > FILE_LIMIT ? { text, items: [], comments: [], errors: [tooLarge] } : parse(text),
  };
  sources.set(file, source);
  return source;
}
