import { flatten } from '../../../engine/die/flat-die';
import { CLASS_FIELDS } from '../../../engine/die/performance/die-class';
import type { WeightedSource } from '../../../engine/die/performance/expectation';
import { memoryOn, type Memory } from '../../../engine/die/performance/memory';
import type { Measurement } from '../../../engine/die/performance/sources';
import { variablesOf } from '../../../engine/math/formula/formula';
import type { Estimate } from '../../../engine/math/probability/estimate';
import type { Block } from '../../../language/block';
import { FREQUENCY, sameDimension } from '../../../language/dimension';
import { showFixed, showList, showScaled } from '../../../language/display';
import { baseUnitOf, readUnit } from '../../../language/units';
import { quote } from '../../../syntax/text';
import { blockSchema } from '../block';
import { defectsOf } from '../process';
import { HOP_STRETCH, modelOf, type WorkloadBlock } from '../workload';
import { measurementsOf, type Measurements } from '../workload/measured';
import { profileOf } from '../workload/profile';
import { profileIn } from '../workload/schema';
import { nestedCores, nestedParts } from './part-schemas';
import type { ChipBlock } from './schema';
import { treeOf } from './tree';

/** A workload as one chip runs it. */
export interface ChipWorkload extends WeightedSource {
  /** Absent for lane throughput. */
  name?: string;
  /** Where its figures come from. It stands beside every one of them. */
  label: string;
  /** Of its figures; `RATE` for operations per second. */
  unit: string;
  table?: Measurements;
  /** Why its table does not suit this chip. */
  fault?: string;
  /** The hop stretch that has been written into its formula. It holds only for the chip as written. */
  stretch?: Estimate;
}

const RATE = 'op/s';

export function workloadsOf(chip: ChipBlock): ChipWorkload[] {
  const workloads = chip.get('workload') ?? [];
  if (workloads.length === 0)
    return [{ source: { type: 'throughput' }, weight: 1, label: 'lane throughput', unit: RATE }];
  const weights = chip.get('workload_weights');
  return workloads.map((workload, index) => ({
    name: workload.name,
    weight: weights?.[index] ?? 1,
    ...sourceOf(workload, chip),
  }));
}

/** Its formula then gives no number. See `withHopStretch`. */
export const readsHopStretch = ({ source }: ChipWorkload): boolean =>
  source.type === 'formula' && variablesOf(source.formula).includes(HOP_STRETCH);

export const sourcesOf = (workloads: ChipWorkload[]): WeightedSource[] =>
  workloads.map(({ source, weight }) => ({ source, weight }));

/** A geometric mean of unlike units has none. */
export const unitOf = (workloads: ChipWorkload[]): string =>
  workloads.every(({ unit }) => unit === workloads[0].unit) ? workloads[0].unit : '';

export function showPerformance(value: number, unit: string, digits = 3): string {
  if (unit === RATE)
    return showScaled(
      value,
      ['', 'k', 'M', 'G', 'T', 'P'].map((prefix) => prefix + RATE),
      (amount) => showFixed(amount, digits),
    );
  return `${showFixed(value, digits)} ${unit}`.trim();
}

export const showPerCost = (value: number, unit: string, digits?: number): string =>
  `${showPerformance(value, unit, digits)} per $`;

export const showKnown = (value: number, show: (value: number) => string): string =>
  Number.isFinite(value) ? show(value) : '–';

/** What a table calls the numbers of a class. */
export function classColumns(chip: ChipBlock): string[] {
  const coreSets = nestedCores(chip);
  return coreSets.flatMap(({ name }) =>
    CLASS_FIELDS.map((field) => (coreSets.length > 1 ? `${name.toLowerCase()}.${field}` : field)),
  );
}

function sourceOf(workload: WorkloadBlock, chip: ChipBlock): Omit<ChipWorkload, 'weight'> {
  const performance = workload.get('performance');
  const table = measurementsOf(workload);
  if (performance) {
    const unit = sameDimension(performance.dimension, FREQUENCY) ? RATE : baseUnitOf(performance.dimension);
    return { source: { type: 'formula', formula: performance.formula }, label: 'formula', unit };
  }
  if (table) return measuredSource(table, classColumns(chip));
  const memory = memoryOf(chip);
  const profile = profileIn(workload);
  if (profile)
    return {
      source: { type: 'profile', profile: profileOf(profile), memory },
      label: 'scaled from a profile',
      unit: 'runs/s',
    };
  return { source: { type: 'model', workload: modelOf(workload), memory }, label: 'analytical model', unit: RATE };
}

function memoryOf(chip: ChipBlock): Memory {
  const memory = { latency: chip.get('memory_latency'), bandwidth: chip.get('memory_bandwidth') };
  const gives = (block: Block) => block.is(blockSchema) && block.sets('bandwidth');
  if (chip.sets('memory_bandwidth') || !nestedParts(chip).some(gives)) return memory;
  const { roots, parts } = treeOf(chip, undefined, false);
  const stacks = [...parts].filter(([, block]) => gives(block));
  const byBlock = Object.fromEntries(stacks.map(([id, block]) => [id, Number(block.get('bandwidth'))]));
  return memoryOn({ ...memory, byBlock }, flatten({ defects: defectsOf(chip.get('process')), parts: roots }));
}

function measuredSource(table: Measurements, columns: string[]): Omit<ChipWorkload, 'weight'> {
  const { rows } = table.content;
  const unit = table.content.performance?.unit ?? '';
  const powerUnit = table.content.power?.unit ?? 'W';
  // Headers are often in one case throughout.
  const prefix = /^([kmgtp]?)op\/s$/i.exec(unit)?.[1].toUpperCase().replace('K', 'k');
  const rate = prefix === undefined ? undefined : readUnit(prefix + RATE)?.factor;
  const described = { label: 'measured', unit: rate ? RATE : unit, table };
  const refuse = (fault: string) => ({ ...described, source: { type: 'measured' as const, rows: [] }, fault });

  const stranger = [...(rows.at(0)?.counts.keys() ?? [])].find((column) => !columns.includes(column));
  if (stranger)
    return refuse(
      `${quote(table.path)} has a column ${quote(stranger)}, but this chip's classes have ${showList(columns)}.`,
    );
  const known = new Map<string, Measurement & { line: number }>();
  for (const { line, counts, performance, power } of rows) {
    if (performance === undefined) continue;
    const dieClass = columns.map((column) => counts.get(column) ?? 0);
    const earlier = known.get(dieClass.join());
    if (earlier && earlier.performance !== performance) {
      return refuse(`${quote(table.path)} gives one class two performances, on lines ${earlier.line} and ${line}.`);
    }
    if (earlier?.power && power && earlier.power !== power) {
      return refuse(`${quote(table.path)} gives one class two powers, on lines ${earlier.line} and ${line}.`);
    }
    if (!earlier?.power) known.set(dieClass.join(), { line, dieClass, performance, power });
  }
  const measurements = [...known.values()].map(({ dieClass, performance, power }) => ({
    dieClass,
    performance: performance * (rate ?? 1),
    power: power && power * (readUnit(powerUnit)?.factor ?? 1),
  }));
  return { ...described, source: { type: 'measured', rows: measurements } };
}

/** Each source once. */
export const labelsOf = (workloads: ChipWorkload[]): string =>
  [...new Set(workloads.map(({ label }) => label))].join(', ');
