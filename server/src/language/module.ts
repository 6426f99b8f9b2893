import { quote } from '../syntax/text';
import { nameOf, type BlockItem, type ImportItem, type PropertyItem, type RequireItem } from '../syntax/tree';
import { Block } from './block';
import { DeclaredLet } from './declarations';
import { allSchemas, entryOf } from './schema';
import { Names, type Binding, type Scope } from './scope';
import type { Session } from './session';
import type { SourceFile } from './source';
import { didYouMean } from './suggest';

/** The top level of one file. */
export interface Module {
  file: SourceFile;
  bindings: Binding[];
  names: Names;
  requirements: RequireItem[];
  imports: { item: ImportItem; file: SourceFile }[];
  /** Its own names at first; imports and the library are added once all files are loaded. */
  scope: Scope;
}

export function declareModule(file: SourceFile, session: Session): Module {
  const scope: Scope = { levels: [], incomplete: false };
  const module: Module = { file, bindings: [], names: new Names(), requirements: [], imports: [], scope };
  session.modules.set(file, module);
  for (const { code, span, message, fixes } of file.tree.errors) session.report({ file, span }, code, message, fixes);

  for (const item of file.tree.items) {
    if (item.type === 'let') module.bindings.push(new DeclaredLet(item, session, file, scope));
    else if (item.type === 'require') module.requirements.push(item);
    else if (item.type === 'import') addImport(module, item, session);
    else if (item.type === 'block') addBlock(module, item, session);
    else if (item.type === 'edge')
      session.report({ file, span: item }, 'unknown-property', 'An edge belongs inside a block.');
    else if (!session.overwhelmed) refuseProperty(item, file, session);
  }

  module.names.fill(module.bindings);
  scope.levels.push(module.names);
  for (const binding of module.names.repeated) {
    const span = binding.type === 'let' ? binding.node.name : nameOf(binding.node);
    session.report({ file, span }, 'duplicate-name', `${quote(binding.name)} is declared twice in this file.`);
  }
  return module;
}

function refuseProperty({ key }: PropertyItem, file: SourceFile, session: Session): void {
  const owner = allSchemas(session.schemas).find((schema) => entryOf(schema.properties, key.text));
  const advice = owner ? `It belongs inside ${quote(owner.kind)}.` : `To name a value, write: let ${key.text} = …`;
  session.report({ file, span: key }, 'unknown-property', `A property cannot stand at the top level. ${advice}`);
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
  session.report(
    { file: module.file, span: item.path },
    found.code,
    `Cannot read ${quote(item.path.text)}: ${found.reason}.`,
  );
}

function addBlock(module: Module, node: BlockItem, session: Session): void {
  const { file, scope, bindings } = module;
  const schema = session.kinds.get(node.kind.text);
  if (schema) bindings.push(new Block(session, schema, node, file, scope));
  else addUnknownBlock(module, node, session);
}

function addUnknownBlock({ file, scope, bindings }: Module, node: BlockItem, session: Session): void {
  // Its name stays declared, so that those who use it are spoiled without a message each.
  const { name, start, end } = node;
  if (name) bindings.push(new DeclaredLet({ type: 'let', name, start, end }, session, file, scope));
  if (node.body.end === node.body.start || session.overwhelmed) return;
  const kinds = session.schemas.map(({ kind }) => kind);
  const { hint, fixes } = didYouMean(node.kind.text, node.kind, kinds);
  const message = `There is no kind of block called ${quote(node.kind.text)}.${hint || ` There are: ${kinds.join(', ')}.`}`;
  session.report({ file, span: node.kind }, 'unknown-name', message, fixes);
}
