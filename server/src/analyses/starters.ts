// How completion begins each kind of block. One that is not listed starts with its required properties alone.
import type { Block } from '../language/block';
import { reachOf } from '../language/reach';

interface Starter {
  /** Its name to start from. Empty for a part of which there is only one. */
  name?: string;
  /** Properties that it needs to be sound, beyond the required ones. */
  keys?: string[];
  /** Further lines. `‹text›` is a place to type, and `‹core›` or the like names a block of that kind. */
  lines?: string[] | ((named: (kind: string) => Block | undefined) => string[]);
  /** The block of the library that is named where the file has none of its own. */
  standIn?: string;
}

/** The kinds of the main job, in the order in which they are offered, ahead of all others. */
export const MAIN_KINDS = ['chip', 'core', 'process', 'workload', 'noc', 'app', 'mapping', 'explore'];

const ONLY_ONE = { name: '' };

export const STARTERS: Record<string, Starter> = {
  chip: { name: 'gpu', lines: ['let core_count = ‹16›', 'cores main { type: ‹core›, count: core_count }'] },
  core: { name: 'sm', standIn: 'thesis_sm' },
  process: { name: 'fab', standIn: 'n7' },
  workload: { name: 'kernel', lines: ['serial_share: ‹1 %›'] },
  noc: { name: 'grid', lines: ['link_bandwidth: ‹16 GB/s›'] },
  app: { name: 'pipeline', lines: ['period: ‹1 us›', 'default_time: ‹100 ns›', '‹source› -> ‹sink›: ‹100 MB/s›'] },
  mapping: { name: 'placed' },
  explore: {
    name: 'trades',
    keys: ['minimize', 'maximize'],
    lines: (named) => [`vary { ${firstVaried(named('chip'))} }`],
  },
  variation: { lines: ['paths logic { depth: ‹16›, count: ‹100› }'] },
  throughput: { keys: ['noc'] },
  tdm: { keys: ['noc', 'demand'] },
  style: { keys: ['energy', 'delay', 'pitch'] },
  wiring: { keys: ['demand'] },
  isolation: { lines: ['tenant ‹first› { rows: ‹[2, 2]›, traffic: ‹10 %› }'] },
  tenant: { lines: ['rows: ‹[2, 2]›', 'traffic: ‹10 %›'] },
  cores: { name: 'main' },
  block: { name: 'logic' },
  ...Object.fromEntries(
    ['package', 'sweep', 'jobs', 'board', 'connector', 'router_stages'].map((kind) => [kind, ONLY_ONE]),
  ),
};

/** A `let` of the chip, with its present value as the first to try. Without a chip, that of the starter's. */
function firstVaried(chip: Block | undefined): string {
  if (!chip) return '‹core_count›: [‹8, 16, 32›]';
  const read = [...chip.members(), ...reachOf(chip.session, [chip]).bindings.keys()];
  for (const binding of read) {
    const value = binding.type === 'let' ? binding.node.value : undefined;
    if (value?.type === 'number')
      return `‹${binding.name}›: [‹${binding.file.tree.text.slice(value.start, value.end)}›]`;
  }
  return '‹›';
}
