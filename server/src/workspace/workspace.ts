import { ANALYSES, chipLanguage } from '../analyses';
import type { Analysis, Effort } from '../analyses/analysis';
import { checkFile, type Spec } from '../language/check';
import type { FileFailure, Files, SourceFile, TextFile } from '../language/source';
import { parse } from '../syntax/parser';
import { analyse, type Snapshot } from './analyse';
import { Computations, type Background } from './computations';
import { Disk, FILE_LIMIT, missing, resolveUri, TOO_LARGE } from './disk';

export interface WorkspaceOptions {
  effort?: Effort;
  /** Without one, every snapshot is complete. */
  background?: Background;
  /** A document's snapshot is out of date. */
  onChange?(uri: string): void;
  analyses?: readonly Analysis[];
}

interface Document {
  file: TextFile;
  /** Its file is gone from the disk, and it has not been edited since. */
  deleted?: boolean;
  /** The other files that its last check asked for, whether they were there or not. */
  dependencies: Set<string>;
  spec?: Spec;
  snapshot?: Snapshot;
}

/** The open documents and what is known of them. URIs are as `normalUri` spells them. */
export class Workspace {
  readonly disk = new Disk();
  readonly computations: Computations;
  private readonly documents = new Map<string, Document>();

  constructor(private readonly options: WorkspaceOptions = {}) {
    this.computations = new Computations(options.background, (uri) => this.outdate(uri, 'snapshot'));
  }

  /** Opens a document, or replaces its text. */
  setText(uri: string, text: string): void {
    this.documents.set(uri, { file: { uri, text }, dependencies: new Set() });
    this.outdate(uri, 'spec');
    this.outdateDependents(uri);
  }

  close(uri: string): void {
    this.documents.delete(uri);
    this.computations.release(uri);
    this.outdateDependents(uri);
  }

  /** A file has been written, created or deleted. */
  changedOnDisk(uri: string, deleted: boolean): void {
    this.disk.forget(uri);
    const document = this.documents.get(uri);
    if (document && deleted !== (document.deleted ?? false)) {
      document.deleted = deleted;
      if (deleted) this.computations.release(uri);
      this.outdate(uri, 'spec');
    }
    this.outdateDependents(uri);
  }

  /** Undefined for a document that is not open, or whose file was deleted. */
  snapshot(uri: string): Snapshot | undefined {
    const document = this.documents.get(uri);
    if (!document || document.deleted) return undefined;
    if (document.snapshot) return document.snapshot;
    const { effort = 'live', analyses = ANALYSES } = this.options;
    const pass = this.computations.begin(uri, effort);
    document.spec ??= this.check(document);
    document.snapshot = analyse(document.spec, analyses, pass);
    pass.end();
    return document.snapshot;
  }

  /** Every file that some open document reads. */
  get dependencies(): Set<string> {
    return new Set([...this.documents.values()].flatMap(({ dependencies }) => [...dependencies]));
  }

  private check(document: Document): Spec {
    document.dependencies = new Set();
    const data = (path: string, from: string): TextFile | FileFailure => {
      const uri = resolveUri(path, from);
      if (typeof uri !== 'string') return uri;
      document.dependencies.add(uri);
      const open = this.documents.get(uri);
      return open ? (open.deleted ? missing(uri) : open.file) : this.disk.read(uri);
    };
    const files: Files = {
      data,
      spec(path, from) {
        const file = data(path, from);
        return 'reason' in file ? file : parsed(file);
      },
    };
    const schemas = (this.options.analyses ?? ANALYSES).map(({ schema }) => schema);
    return checkFile(parsed(document.file), { ...chipLanguage(), schemas }, files);
  }

  private outdateDependents(uri: string): void {
    for (const [other, { dependencies }] of this.documents) if (dependencies.has(uri)) this.outdate(other, 'spec');
  }

  private outdate(uri: string, from: 'spec' | 'snapshot'): void {
    const document = this.documents.get(uri);
    if (!document) return;
    document.snapshot = undefined;
    if (from === 'spec') {
      document.spec = undefined;
      this.computations.edited(uri);
    }
    this.options.onChange?.(uri);
  }
}

const sources = new WeakMap<TextFile, SourceFile>();

function parsed(file: TextFile): SourceFile {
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
