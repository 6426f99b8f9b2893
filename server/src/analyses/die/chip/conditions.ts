// When the properties of a die count: those of a chip, of its parts, and of the process, cores and network that it names.
import type { Block } from '../../../language/block';
import { conditionsOf, whileSetTo, type SchemaConditions } from '../../conditions';
import { mappingSchema } from '../../network/mapping/schema';
import { nocSchema } from '../../network/noc/schema';
import { blockSchema } from '../block';
import { coreSchema } from '../core';
import { processSchema } from '../process';
import { usesHopStretch, type WorkloadBlock } from '../workload';
import { profileIn } from '../workload/schema';
import { binSchema } from './bins/schema';
import { coresSchema, groupSchema, nestedCores, outermost, type CoresBlock } from './part-schemas';
import { givesPower } from './power/plan';
import { chipSchema, type ChipBlock } from './schema';

const processConditions = conditionsOf(processSchema, [
  {
    keys: ['density_weights'],
    needs: "a list as its 'defect_density'",
    holds: (process) => process.get('defect_density').length > 1,
    decidedBy: ['defect_density'],
  },
  { keys: ['clustering'], ...whileSetTo('yield_model', 'negative_binomial') },
  { keys: ['clustering_scope'], ...whileSetTo('yield_model', 'negative_binomial', 'murphy') },
  {
    keys: ['rated_life', 'rated_temperature', 'rated_for'],
    needs: 'a chip with power figures that is made in this process',
    readBy: (user) => user.is(chipSchema) && givesPower(user),
  },
]);

const coreConditions = conditionsOf(coreSchema, [
  { keys: ['critical'], needs: "an 'area'", holds: (core) => core.sets('area') },
  {
    keys: ['warps'],
    needs: "a chip with such cores whose 'workload' has a 'memory_share' or a number of 'threads'",
    readBy: (cores) => modelsOf(chipAround(cores)).some((one) => accessesMemory(one) || one.sets('threads')),
  },
  {
    keys: ['warp_size'],
    needs: "a chip with such cores whose 'workload' uses the built-in model",
    readBy: (cores) => modelsOf(chipAround(cores)).length > 0,
  },
  {
    keys: ['cache'],
    needs: "a chip with such cores whose 'workload' has a 'memory_share' and a 'working_set'. For area, add a 'block'",
    readBy: (cores) => modelsOf(chipAround(cores)).some((one) => accessesMemory(one) && one.sets('working_set')),
  },
  {
    keys: ['clock', 'lane_static_power', 'lane_dynamic_power'],
    needs: "'cores' of this 'type'. A host runs the lanes of its cluster",
    readBy: (cores, core) => cores.get('type') === core,
  },
]);

const networkConditions = conditionsOf(nocSchema, [
  {
    keys: ['critical', 'router_static_power'],
    needs: "a chip that has this network as its 'noc'",
    readBy: (user) => user.is(chipSchema),
  },
  {
    keys: ['router_energy', 'link_energy'],
    needs: 'a mapping onto this network, or a chip with power figures that has it',
    readBy: (user) => user.is(mappingSchema) || (user.is(chipSchema) && givesPower(user)),
  },
]);

const blockConditions = conditionsOf(blockSchema, [
  { keys: ['activity'], needs: "a 'dynamic_power'", holds: (block) => block.sets('dynamic_power') },
  {
    keys: ['bandwidth'],
    needs: "a chip that sets no 'memory_bandwidth', and whose 'workload' has a 'profile' or a 'memory_share'",
    holds(block) {
      const chip = outermost(block);
      return chip.is(chipSchema) && !chip.sets('memory_bandwidth') && readsBandwidth(chip);
    },
    decidedByOthers: true,
  },
]);

const coresConditions = conditionsOf(coresSchema, [
  {
    keys: ['shared_by'],
    needs: "'shared_lanes', a 'host', or shared_lanes among the kinds of 'sparing'",
    holds: (cores) => cores.get('shared_lanes') > 0 || hasHost(cores) || cores.get('sparing').includes('shared_lanes'),
    decidedBy: ['shared_lanes', 'host'],
    inComparison: true,
  },
  { keys: ['host_failure'], needs: "a 'host'", holds: hasHost, decidedBy: ['host'], inComparison: true },
  {
    keys: ['mode'],
    needs: "'spare_cores', or a 'host' to run spare lanes",
    // To say that spares are cold claims nothing, and a fix may leave it so.
    holds: (cores) =>
      cores.get('mode') === 'cold' ||
      cores.sets('spare_cores') ||
      isInGroup(cores) ||
      hasHost(cores) ||
      searchWeighs(cores, 'cores'),
    decidedBy: ['spare_cores', 'host'],
  },
  {
    keys: ['repair_slowdown'],
    needs: "'spare_lanes' or 'shared_lanes'",
    holds: (cores) => setsLanes(cores) || searchWeighs(cores, 'lanes', 'shared_lanes'),
    decidedBy: ['spare_lanes', 'shared_lanes'],
    inComparison: true,
  },
  {
    keys: ['repair_area'],
    needs: "a core that has a 'lane_area'",
    holds: (cores) => !cores.get('type').sets('area'),
    decidedBy: ['type'],
  },
  {
    keys: ['repair_area'],
    needs: "'spare_lanes', 'shared_lanes', or either among the kinds of 'sparing'",
    holds: (cores) =>
      cores.get('type').sets('area') || setsLanes(cores) || cores.get('sparing').some((kind) => kind !== 'cores'),
    decidedBy: ['spare_lanes', 'shared_lanes'],
    inComparison: true,
  },
]);

const chipConditions = conditionsOf(chipSchema, [
  {
    keys: ['workload'],
    needs: "'cores' to run it, or power figures",
    holds: (chip) => hasCores(chip) || givesPower(chip) || chip.sets('workload_weights'),
    decidedBy: ['noc'],
    mayOverride: true,
  },
  {
    keys: ['optimize'],
    needs: "'cores' or a 'bin'",
    holds: (chip) => hasCores(chip) || chip.children(binSchema).length > 0,
  },
  { keys: ['noc_failure'], needs: "a 'noc'", holds: (chip) => chip.sets('noc') },
  {
    keys: ['reconfiguration'],
    needs: 'a workload whose formula uses hop_stretch',
    holds: (chip) => (chip.get('workload') ?? []).some(usesHopStretch),
    decidedBy: ['workload'],
  },
  {
    keys: ['memory_bandwidth'],
    needs: "'cores', and a 'workload' that has a 'profile' or a 'memory_share'",
    holds: (chip) => readsBandwidth(chip),
    decidedBy: ['workload'],
  },
  {
    keys: ['memory_latency'],
    needs: "'cores', and a 'workload' of the built-in model that has a 'memory_share'",
    holds: (chip) => hasCores(chip) && modelsOf(chip).some(accessesMemory),
    decidedBy: ['workload'],
  },
]);

export const DIE_CONDITIONS: SchemaConditions[] = [
  processConditions,
  coreConditions,
  networkConditions,
  blockConditions,
  coresConditions,
  chipConditions,
];

const chipAround = (part: Block) => outermost(part) as ChipBlock;

const isInGroup = (cores: CoresBlock) => cores.parent?.is(groupSchema) ?? false;

/** A fix that takes spares away writes 0, and must bring no warning. */
const setsLanes = (cores: CoresBlock) => cores.sets('spare_lanes') || cores.sets('shared_lanes');

const accessesMemory = (workload: WorkloadBlock) => workload.sets('memory_share');

/** Its workloads that use the built-in model. */
const modelsOf = (chip: ChipBlock) =>
  (chip.get('workload') ?? []).filter(
    (workload) => !workload.sets('performance') && !workload.sets('measured') && !profileIn(workload),
  );

const readsBandwidth = (chip: ChipBlock) =>
  hasCores(chip) && (modelsOf(chip).some(accessesMemory) || (chip.get('workload') ?? []).some(profileIn));

function hasCores(chip: ChipBlock): boolean {
  return nestedCores(chip).length > 0;
}

function hasHost(cores: CoresBlock): boolean {
  return cores.get('host') !== undefined;
}

/** Whether the search for spares may add one of these kinds, and judges a design by more than its cost. */
function searchWeighs(cores: CoresBlock, ...kinds: string[]): boolean {
  const chip = chipAround(cores);
  const byPerformance = chip.get('optimize') !== 'cost' || chip.requirements.length > 0;
  return byPerformance && cores.get('sparing').some((kind) => kinds.includes(kind));
}
