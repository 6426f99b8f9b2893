import { quote } from '../syntax/text';
import { nameOf, type Name } from '../syntax/tree';
import { withAdvice } from './advice';
import { checkBinding, type Block } from './block';
import type { Finding } from './diagnostics';
import { ifValid, succeeds } from './invalid';
import type { Scope, Session } from './model';
import { declareModule, type Module } from './module';
import { NameTable } from './name-table';
import { readRequirement, type Requirement } from './requirement';
import type { Schema, Signature } from './schema';
import { createSession } from './session';
import { fileNameOf, type Files, type SourceFile } from './source';
import type { Synonyms } from './synonyms';

export interface Language {
  /** The kinds of the top level. */
  schemas: readonly Schema[];
  library: SourceFile;
  synonyms: Synonyms;
}

/** A file as the language understands it. */
export interface Spec {
  file: SourceFile;
  /** The kinds of the top level. */
  schemas: readonly Schema[];
  /** At the top level, valid or not. */
  blocks: Block[];
  requirements: Requirement[];
  findings: Finding[];
  scope: Scope;
  /** The names in this file, with what they stand for. */
  uses: Session['uses'];
  links: Session['links'];
  values: Session['values'];
  signatures: Record<string, Signature>;
}

const IMPORT_LIMIT = 500;

export function checkFile(file: SourceFile, language: Language, files: Files): Spec {
  const session = createSession(language.schemas, files);
  const library = declareModule(language.library, session);
  const root = file.uri === language.library.uri ? library : declareModule(file, session);
  const { modules, reachedBy } = loadImports(root, session);
  for (const module of modules.values()) linkScope(module, modules, library);

  const [requirements] = [...modules.values()].map((module) => checkModule(module, session));
  const blocks = root.names.bindings.filter((binding) => binding.type === 'block');
  const uses = session.uses.filter((use) => use.file === root.file);
  const errors = withAdvice(session.reporter.errors.get(root.file) ?? [], root, session, language.synonyms);
  // Where braces are missing, a part may only seem to stand outside its chip.
  const findings = [...errors, ...(root.file.tree.errors.length === 0 ? unusedParts(blocks, uses) : [])];
  for (const { file: other, finding } of session.reporter.warnings.values())
    findings.push(other === root.file ? finding : summarise(other, [finding], reachedBy.get(other.uri)));
  for (const [other, found] of session.reporter.errors) {
    if (other !== root.file) findings.push(summarise(other, found, reachedBy.get(other.uri)));
  }
  return {
    file: root.file,
    schemas: language.schemas,
    blocks,
    requirements,
    findings,
    scope: root.scope,
    uses,
    links: session.links.filter((link) => link.file === root.file),
    values: session.values,
    signatures: session.signatures,
  };
}

/** Declares each imported file once, so that imports may form a cycle. `reachedBy` holds the root's import that leads to a file. */
function loadImports(root: Module, session: Session) {
  const modules = new Map([[root.file.uri, root]]);
  const reachedBy = new Map<string, Name | undefined>();
  for (const module of modules.values()) {
    for (const { item, file } of module.imports) {
      if (modules.has(file.uri)) continue;
      if (modules.size > IMPORT_LIMIT) {
        session.reporter.report(
          { file: module.file, span: item },
          'limit-exceeded',
          `A spec may import at most ${IMPORT_LIMIT} files.`,
        );
        module.scope.incomplete = true;
        break;
      }
      modules.set(file.uri, declareModule(file, session));
      reachedBy.set(file.uri, module === root ? item.path : reachedBy.get(module.file.uri));
    }
  }
  return { modules, reachedBy };
}

/** A file sees its own names, then those of its imports, then those of theirs, and last the library's. */
function linkScope(module: Module, modules: Map<string, Module>, library: Module): void {
  const seen = new Set([module]);
  for (let ring = [module]; ring.length > 0;) {
    const imported = ring.flatMap(({ imports }) => imports.flatMap(({ file }) => modules.get(file.uri) ?? []));
    ring = [...new Set(imported)].filter((other) => !seen.has(other));
    for (const other of ring) {
      seen.add(other);
      module.scope.incomplete ||= other.scope.incomplete;
    }
    if (ring.length === 1) module.scope.levels.push(ring[0].names);
    else if (ring.length > 1) module.scope.levels.push(new NameTable(ring.flatMap(({ names }) => names.bindings)));
  }
  module.scope.levels.push(library.names);
}

function checkModule({ file, scope, names, requirements }: Module, session: Session): Requirement[] {
  for (const binding of names.bindings) {
    const place = binding.type === 'block' ? binding.place : { file, span: binding.node.name };
    succeeds(() => checkBinding(binding, place));
  }
  return requirements.flatMap(
    (item) => ifValid(() => readRequirement(item, { session, file, scope, otherResults: new Map() })) ?? [],
  );
}

/** Warns of parts at the top level that nothing extends. They would otherwise be left out of the cost in silence. */
function unusedParts(blocks: Block[], uses: Session['uses']): Finding[] {
  const parts = blocks.filter(({ schema }) => schema.part);
  if (parts.length === 0) return [];
  const used = new Set(uses.map((use) => use.target));
  const wholes = new Set(blocks.map(({ schema }) => schema).filter(({ part }) => !part));
  return parts.flatMap((block): Finding[] => {
    const kind = !used.has(block) && [...wholes].find(({ children }) => children?.includes(block.schema))?.kind;
    const message = `${quote(block.name)} counts for nothing here. Move it into a ${kind}, or extend it there.`;
    return kind ? [{ code: 'unused-block', message, span: nameOf(block.node) }] : [];
  });
}

/** One finding, on the import at `path`, for those of another file. */
function summarise(file: SourceFile, findings: Finding[], path: Name | undefined): Finding {
  const [{ code, message, span }] = findings.toSorted((a, b) => a.span.start - b.span.start);
  const line = file.tree.text.slice(0, span.start).split(/\r\n|\r|\n/).length;
  const name = fileNameOf(file.uri);
  const more = findings.length > 1 ? ` (${findings.length - 1} more in that file)` : '';
  return { code, message: `In ${quote(name)}, line ${line}: ${message}${more}`, span: path ?? { start: 0, end: 0 } };
}
