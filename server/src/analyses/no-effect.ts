// The warning `no-effect`, for what is written in a file but has no effect on any block that it ends up in.
import { groupBy } from '../engine/math/group-by';
import { Block, isValid } from '../language/block';
import type { Spec } from '../language/check';
import type { Finding } from '../language/diagnostics';
import { propertyIn } from '../language/edits';
import { ifValid } from '../language/invalid';
import type { Schema } from '../language/schema';
import { quote, spanOf } from '../syntax/text';
import { allItems, childrenOf, namesOf, type BlockItem, type Expression, type PropertyItem } from '../syntax/tree';
import type { Condition, SchemaConditions } from './conditions';
import { removeItem } from './fixes';

export function noEffectFindings(spec: Spec, declared: readonly SchemaConditions[]): Finding[] {
  const bySchema = new Map<Schema, Condition[]>();
  for (const { schema, conditions } of declared) bySchema.set(schema, [...(bySchema.get(schema) ?? []), ...conditions]);
  const effects = new EffectAnalysis(spec);
  const findings: Finding[] = [];
  const visit = (block: Block) => {
    for (const condition of bySchema.get(block.schema) ?? [])
      for (const item of ownItems(block, condition))
        if (!effects.hasEffect(block, item, condition)) findings.push(findingOf(block, item, condition));
    for (const part of block.children()) if (part.local) visit(part);
    if (block.schema.edges && bySchema.has(block.schema.edges.options))
      for (const { own, options } of block.edges) if (own && options) visit(options);
  };
  for (const block of spec.blocks) if (isValid(block)) visit(block);
  return findings;
}

type ConditionalItem = PropertyItem | BlockItem;

function ownItems({ node }: Block, { keys }: Condition): ConditionalItem[] {
  return keys ? keys.flatMap((key) => propertyIn(node.body, key) ?? []) : [node];
}

const nameIn = (block: Block, item: ConditionalItem) => (item.type === 'property' ? item.key.text : block.name);

function findingOf(block: Block, item: ConditionalItem, { needs, inComparison }: Condition): Finding {
  const name = quote(nameIn(block, item));
  return {
    code: 'no-effect',
    message: `${name} has no effect without ${needs}.${inComparison ? ' Only the comparison in the hover uses it.' : ''}`,
    span: spanOf(item.type === 'property' ? item.key : block.span),
    fixes: [{ title: `Remove ${name}`, edits: [removeItem(block.file.tree.text, item)] }],
  };
}

/** How the blocks of a file bear on each other. Each table is made when first read, so a usual spec pays for none. */
class EffectAnalysis {
  private knownBlocks?: Block[];
  private knownHeirs?: Map<BlockItem, { block: Block }[]>;
  private knownUsers?: Map<Block, { user: Block }[]>;
  private knownVaried?: Set<string>;
  private knownMembers?: Set<string>;
  private knownValidity?: boolean;

  constructor(private readonly spec: Spec) {}

  hasEffect(block: Block, item: ConditionalItem, condition: Condition): boolean {
    if (!isTemplate(block) && this.holds(block, condition) === true) return true;
    if (this.members.has(nameIn(block, item))) return true;
    if (item.type === 'property' && condition.mayOverride && writtenAs(block, item.key.text).length > 1) return true;
    const verdicts = (this.heirs.get(block.node) ?? [])
      .map((heir) => heir.block)
      .filter((heir) => !isTemplate(heir) && (item.type === 'block' || writtenAs(heir, item.key.text).at(-1) === item))
      .map((heir) => !isValid(topOf(heir)) || this.holds(heir, condition));
    return verdicts.includes(true) || !verdicts.includes(false);
  }

  /** Whether a condition holds. Undefined for a block that nothing here names, but an importing file might. */
  private holds(block: Block, condition: Condition): boolean | undefined {
    if (condition.holds) {
      if (condition.holds(block) || (condition.decidedByOthers && this.varied.size > 0)) return true;
      return (condition.decidedBy ?? []).some((key) => this.isVaried(block, key));
    }
    // An exploration, or a block with an error, may name other blocks than those that are known here.
    if (!this.areAllValid || this.varied.size > 0) return true;
    return this.users.get(block)?.some(({ user }) => condition.readBy?.(user, block));
  }

  private get areAllValid(): boolean {
    this.knownValidity ??= this.spec.blocks.every(isValid);
    return this.knownValidity;
  }

  /** All blocks with their parts, valid or not. */
  private get blocks(): Block[] {
    const within = (block: Block): Block[] => [
      block,
      ...(ifValid(() => [...block.children(), ...block.edgeBlocks]) ?? []).flatMap(within),
    ];
    this.knownBlocks ??= this.spec.blocks.flatMap(within);
    return this.knownBlocks;
  }

  /** For each text, the blocks that it is a layer of, its own included. */
  private get heirs() {
    this.knownHeirs ??= groupBy(
      this.blocks.flatMap((block) => layersOf(block).map(({ node }) => ({ node, block }))),
      ({ node }) => node,
    );
    return this.knownHeirs;
  }

  /** For each block, those whose properties name it. */
  private get users() {
    const namedBy = (user: Block) =>
      Object.entries(user.schema.properties)
        .flatMap(([key, { type }]) => (type.kind && user.sets(key) ? user.get(key) : []))
        .flatMap((named) => (named instanceof Block ? [{ named, user }] : []));
    this.knownUsers ??= groupBy(
      this.blocks.filter((block) => !isTemplate(block)).flatMap(namedBy),
      ({ named }) => named,
    );
    return this.knownUsers;
  }

  /** The names that stand after a dot, as in `grid.hotspot_share`. Such a property is read as a value. */
  private get members(): Set<string> {
    if (this.knownMembers) return this.knownMembers;
    const values = [...allItems(this.spec.file.tree.items)].flatMap((item) =>
      item.type !== 'import' && item.type !== 'block' && item.value ? [item.value] : [],
    );
    const names = values.flatMap(subexpressionsOf).flatMap((part) => namesOf(part).slice(1));
    this.knownMembers = new Set(names.map(({ text }) => text));
    return this.knownMembers;
  }

  /** The names of the `let`s that an exploration varies, and of those that may follow from them. */
  private get varied(): Set<string> {
    if (this.knownVaried) return this.knownVaried;
    const tables = this.blocks.filter(({ schema }) => schema.keyScope !== undefined).flatMap(layersOf);
    const keys = tables.flatMap(({ node }) => node.body.items.filter((item) => item.type === 'property'));
    const varied = new Set(keys.map(({ key }) => key.text));
    const files = varied.size > 0 ? [...this.spec.blocks[0].session.fileScopes.keys()] : [];
    const lets = files.flatMap(({ tree }) => [...allItems(tree.items)]).filter((item) => item.type === 'let');
    let sizeBefore = 0;
    while (sizeBefore < varied.size) {
      sizeBefore = varied.size;
      for (const { name, value } of lets) if (value && mayRead(value, varied)) varied.add(name.text);
    }
    this.knownVaried = varied;
    return this.knownVaried;
  }

  private isVaried(block: Block, key: string): boolean {
    const value = writtenAs(block, key).at(-1)?.value;
    return value !== undefined && value.type !== 'number' && this.varied.size > 0 && mayRead(value, this.varied);
  }
}

const topOf = (block: Block): Block => (block.parent ? topOf(block.parent) : block);

const isTemplate = (block: Block): boolean => topOf(block).schema.part === true;

const layersOf = (block: Block) => ifValid(() => block.layers(block.place)) ?? [];

/** Each place where a block's texts set a property. The last one counts. */
const writtenAs = (block: Block, key: string): PropertyItem[] =>
  layersOf(block).flatMap(({ node }) => propertyIn(node.body, key) ?? []);

const subexpressionsOf = (expression: Expression): Expression[] => [
  expression,
  ...childrenOf(expression).flatMap(subexpressionsOf),
];

/** Whether a value may depend on one of the names. Any member of another block is taken to. */
const mayRead = (value: Expression, names: Set<string>): boolean =>
  subexpressionsOf(value).some((part) => part.type === 'path' || namesOf(part).some(({ text }) => names.has(text)));
