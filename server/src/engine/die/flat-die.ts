// A die without its groups. Performance, power and heat ask how many units run, and not where they are.
import { largest } from '../math/numbers';
import {
  clustersOf,
  type BlockPart,
  type ByPart,
  type CoreSet,
  type Die,
  type GroupPart,
  type NetworkPart,
  type Part,
} from './design';
import { builtIn, builtUnits, coreSetsOf, groupsOf, partsIn } from './parts';

/** Each part's `count` is how many of its units run on every die, and its spares are all others that are built. */
export interface FlatDie extends Die {
  parts: FlatPart[];
}

export type FlatPart = CoreSet | FlatBlock | NetworkPart;

export interface FlatBlock extends BlockPart {
  /** For a block beside hot cores: it runs in every working unit of their group. */
  hotGroup?: HotGroup;
}

export interface HotGroup {
  /** Among the die's `hotGroupsOf`. */
  position: number;
  /** How many run in each working unit of it. */
  unitsEach: number;
}

/** The units of the group that a part stands in, over the whole die. */
interface Enclosure {
  running: number;
  built: number;
  /** Whether a bin fixes how many of them run. */
  enabled: boolean;
  hotGroup?: HotGroup;
}

/** `enabled` gives the parts of which exactly so many units run. Groups above them run the fewest that can hold them. */
export function flatten(die: Die, enabled: ByPart<number> = {}): FlatDie {
  const hotGroups = hotGroupsOf(die);

  function flatPart(part: Part, above: Enclosure): FlatPart[] {
    const built = above.built * builtUnits(part);
    const isEnabled = above.enabled || part.id in enabled;
    const running = enabled[part.id] ?? Math.max(above.running * part.count, unitsToHold(part, enabled));
    const inherited = above.hotGroup && { ...above.hotGroup, unitsEach: above.hotGroup.unitsEach * part.count };
    const hotGroup = isEnabled ? undefined : inherited;
    if (part.kind === 'group') {
      const position = hotGroups.indexOf(part);
      const isHot = position >= 0 && !isEnabled && hotCoresIn(part).some(({ id }) => !(id in enabled));
      const own = { running, built, enabled: isEnabled, hotGroup: isHot ? { position, unitsEach: 1 } : hotGroup };
      return part.parts.flatMap((inner) => flatPart(inner, own));
    }
    if (part.kind === 'network' || (above.built === 1 && !isEnabled)) return [part];
    if (part.kind === 'block') return [{ ...part, count: running, spares: built - running, hotGroup }];
    const clusters = clustersOf(part).map((own) => ({ ...own, count: own.count * above.built }));
    return [{ ...part, count: running, spareCores: built - running, clusters, mode: isEnabled ? 'cold' : part.mode }];
  }

  const whole = { running: 1, built: 1, enabled: false };
  return { defects: die.defects, parts: die.parts.flatMap((part) => flatPart(part, whole)) };
}

/** With the counts of the whole die, in the order in which a class holds them. */
export const flatCoreSets = (die: Die, enabled?: ByPart<number>): CoreSet[] => coreSetsOf(flatten(die, enabled));

/** The groups whose working units decide how many blocks run. */
export const hotGroupsOf = (die: Die): GroupPart[] =>
  groupsOf(die).filter((group) => hotCoresIn(group).length > 0 && partsIn(group).some(({ kind }) => kind === 'block'));

const hotCoresIn = (group: GroupPart) => coreSetsOf(group).filter(({ mode }) => mode === 'hot');

function unitsToHold(part: Part, enabled: ByPart<number>): number {
  if (part.kind !== 'group') return 0;
  return largest(partsIn(part).map(({ id }) => (id in enabled ? Math.ceil(enabled[id] / builtIn(part, id)) : 0)));
}
