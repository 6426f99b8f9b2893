import type { Fix, Span } from '../syntax/text';

export type Severity = 'error' | 'warning' | 'info' | 'hint';

export interface Finding {
  code: Code;
  message: string;
  span: Span;
  fixes?: Fix[];
}

export type Code = keyof typeof CODES;

export interface CodeDescription {
  severity: Severity;
  meaning: string;
  /** Whether it judges a spec that was understood, so that a comment may silence it. */
  judgement?: true;
}

const fault = (meaning: string): CodeDescription => ({ severity: 'error', meaning });
const judgement = (severity: Severity, meaning: string): CodeDescription => ({ severity, meaning, judgement: true });

export const CODES = {
  syntax: fault('The text does not follow the grammar. The block around it has no result.'),
  'unknown-name': fault('A name, function or word is not declared, or two imports declare it.'),
  'unknown-property': fault('A block has no such property, or cannot hold such an item.'),
  'missing-property': fault('A block lacks something that has no default.'),
  'duplicate-name': fault('A name or property is declared twice in one place.'),
  'missing-unit': fault('A quantity is written as a bare number.'),
  'wrong-unit': fault('A unit is unknown, or measures something other than what is needed.'),
  'wrong-type': fault('A value is of the wrong sort: a string for a number, or a core for a process.'),
  'out-of-range': fault('A number is outside what the property allows, or arithmetic has no finite answer.'),
  'circular-reference': fault('Values or blocks depend on each other, or the tasks of a schedule do.'),
  'unreadable-file': fault('A file is missing or cannot be read.'),
  'ambiguous-file': fault('A data file can be read in several ways, and the spec does not say which is meant.'),
  'limit-exceeded': fault('The input is past one of the stated limits.'),
  'die-too-large': fault('A wafer holds less than one die, or the formula for dies per wafer says so.'),
  'no-working-dies': fault('The yield is too near zero to give a cost.'),
  'internal-error': fault('An analysis failed through a fault in Dielens. Other blocks are not affected.'),
  'requirement-failed': judgement('error', 'A `require` does not hold. The block keeps its result.'),
  'exceeds-reticle': judgement('warning', "The die is larger than the process's `reticle`."),
  'unused-block': judgement('warning', 'A part stands outside every chip, and nothing extends it.'),
  'doubtful-file': judgement('warning', 'A data file was read, but on an assumption, or with part of it left out.'),
  'no-effect': judgement('warning', 'A property is set, but nothing uses it as the block is written.'),
  'unusual-value': judgement('warning', 'A value is so far from the usual that its unit may be a slip.'),
  'spare-allocation': judgement('info', "Other spares improve the chip's objective by at least 0.5 %, or as set."),
  'spare-mode': judgement(
    'info',
    'Hot spares would beat cold ones for this workload, or the reverse, by at least 0.5 %.',
  ),
  'unmeasured-classes': judgement('info', 'A table of measurements covers less than 95 % of the working dies.'),
  'too-many-classes': judgement(
    'warning',
    'The dies vary in too many ways to give E[P], power or the shares of the bins.',
  ),
  'empty-bin': judgement('warning', 'Fewer than one die in a billion goes to a bin.'),
  'idle-cores': judgement('warning', 'A bin requires more cores than run in it, so its figures are those of fewer.'),
  deadlock: judgement('warning', "Packets can wait for each other in a cycle of the routing's channel dependencies."),
  unreachable: judgement('warning', 'Some routers, or the ends of a flow, have no route between them.'),
  'single-point-of-failure': judgement(
    'warning',
    'Losing one link or router would cut the network, whatever the routing.',
  ),
  'link-overload': judgement(
    'warning',
    "Flows need more than a link's bandwidth or a channel's capacity, or one tenant alone reaches a link's limit.",
  ),
  'too-many-hops': judgement('warning', 'A flow is longer than its `max_hops`.'),
  'too-many-ports': judgement('warning', 'A router has more ports than `router_ports`.'),
  'too-few-places': judgement('warning', 'A chip has more cores than its network has places.'),
  'better-mapping': judgement('info', 'Every task is pinned, and another placement is better.'),
  'tolerant-routing': judgement(
    'info',
    'A routing that goes round dead routers and links would make the chip cheaper.',
  ),
  'too-many-faults': fault('Fewer cores work than are needed.'),
  'spare-position': judgement('info', 'Spares elsewhere on the grid would leave a better virtual mesh.'),
  'critical-link': judgement('info', "Losing one link would cut a mapping's flow."),
  'safer-mapping': judgement('info', "Another placement suits a reliability block's weight better."),
  'no-spare-router': judgement('warning', 'Some core can be given no spare router.'),
  'better-core-size': judgement('info', 'Another size of core, or number of spares, costs less.'),
  'clock-missed': judgement('warning', 'Variation keeps too many dies from the target clock.'),
  'rate-missed': judgement('warning', 'A network cannot be relied on to carry the target rate.'),
  'throughput-lever': judgement('info', 'Another placement or routing would raise the saturation bound.'),
  'missing-power': judgement(
    'warning',
    'Some parts of a chip give their power and others do not, or a package or a table has none to go by.',
  ),
  'too-hot': judgement('warning', 'A part of the die is above the temperature limit.'),
  'dominated-design': judgement('info', 'Another design of an exploration beats the current one.'),
  'no-designs': judgement('warning', 'No design of an exploration is sound and meets its conditions.'),
  'skipped-designs': judgement('warning', 'Some designs of an exploration could not be judged.'),
  'unroutable-flow': judgement('warning', 'No network was found that carries a flow within the limits.'),
  'priority-conflict': judgement('warning', 'Two priority flows meet on a link or at a task.'),
  infeasible: judgement('error', 'No solution keeps the capacities, budgets or bounds that are asked for.'),
  'wiring-bottleneck': judgement('info', 'A cut is full, and more room there would save power or latency.'),
  'better-topology': judgement('info', 'Another topology is better under the same limits.'),
  'unstable-load': judgement('warning', 'The background traffic is more than a link can serve.'),
  'tenant-interference': judgement(
    'warning',
    'A link that tenants share reaches its limit, or carries traffic that is too bursty to forecast.',
  ),
  'tenant-unplaced': judgement('warning', 'There is no room for a tenant within the limits.'),
  'better-pillars': judgement('info', 'The same number of pillars elsewhere would bring the cache nearer.'),
} satisfies Record<string, CodeDescription>;

export const isCode = (text: string): text is Code => Object.hasOwn(CODES, text);
