import { quote } from '../syntax/text';
import { nameOf, type BlockItem, type ImportItem, type PropertyItem, type RequireItem } from '../syntax/tree';
import { declareBlock } from './block';
import { declareLet } from './declarations';
import type { Binding, Scope, Session } from './model';
import { NameTable } from './name-table';
import { allSchemas, entryOf } from './schema';
import type { SourceFile } from './source';
import { didYouMean } from './suggest';

/** The top level of one file. */
export interface Module {
  file: SourceFile;
  names: NameTable<Binding>;
  requirements: RequireItem[];
  imports: { item: ImportItem; file: SourceFile }[];
  /** Its own names at first; imports and the library are added once all files are loaded. */
  scope: Scope;
}

export function declareModule(file: SourceFile, session: Session): Module {
  const names = new NameTable<Binding>();
  const scope: Scope = { levels: [names], incomplete: false };
  const module: Module = { file, names, requirements: [], imports: [], scope };
  session.fileScopes.set(file, scope);
  for (const { code, span, message, fixes } of file.tree.errors)
    session.reporter.report({ file, span }, code, message, fixes);

  for (const item of file.tree.items) {
    if (item.type === 'let') names.add(declareLet(item, { session, file, scope }));
    else if (item.type === 'require') module.requirements.push(item);
    else if (item.type === 'import') addImport(module, item, session);
    else if (item.type === 'block') addBlock(module, item, session);
    else if (item.type === 'edge')
      session.reporter.report({ file, span: item }, 'unknown-property', 'An edge belongs inside a block.');
    else if (!session.reporter.isFull) refuseProperty(item, file, session);
  }

  for (const binding of names.repeated) {
    const span = binding.type === 'let' ? binding.node.name : nameOf(binding.node);
    session.reporter.report({ file, span }, 'duplicate-name', `${quote(binding.name)} is declared twice in this file.`);
  }
  return module;
}

function refuseProperty({ key }: PropertyItem, file: SourceFile, session: Session): void {
  const owner = allSchemas(session.schemas).find((schema) => entryOf(schema.properties, key.text));
  const advice = owner ? `It belongs inside ${quote(owner.kind)}.` : `To name a value, write: let ${key.text} = …`;
  session.reporter.report(
    { file, span: key },
    'unknown-property',
    `A property cannot stand at the top level. ${advice}`,
  );
}

function addImport(module: Module, item: ImportItem, session: Session): void {
  const found = item.path && session.files.spec(item.path.text, module.file.uri);
  if (item.path && found && 'tree' in found) {
    module.imports.push({ item, file: found });
    session.links.push({ file: module.file, span: item.path, target: found.uri });
    return;
  }
  module.scope.incomplete = true;
  if (!item.path || !found || 'tree' in found) return;
  session.reporter.report(
    { file: module.file, span: item.path },
    found.code,
    `Cannot read ${quote(item.path.text)}: ${found.reason}.`,
  );
}

function addBlock(module: Module, node: BlockItem, session: Session): void {
  const { file, scope, names } = module;
  const schema = session.kinds.get(node.kind.text);
  if (schema) names.add(declareBlock(session, schema, { node, file, outer: scope }));
  else addUnknownBlock(module, node, session);
}

function addUnknownBlock({ file, scope, names }: Module, node: BlockItem, session: Session): void {
  // Its name stays declared, so that its users are invalid without a message each.
  const { name, start, end } = node;
  if (name) names.add(declareLet({ type: 'let', name, start, end }, { session, file, scope }));
  if (node.body.end === node.body.start || session.reporter.isFull) return;
  const kinds = session.schemas.map(({ kind }) => kind);
  const { hint, fixes } = didYouMean(node.kind.text, node.kind, kinds);
  const message = `There is no kind of block called ${quote(node.kind.text)}.${hint || ` There are: ${kinds.join(', ')}.`}`;
  session.reporter.report({ file, span: node.kind }, 'unknown-name', message, fixes);
}
