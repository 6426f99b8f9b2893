import type { Tile } from '../../../../engine/die/heat/pieces';
import type { Component } from '../../../../engine/die/power/components';
import { showScaled } from '../../../../language/display';
import { YEAR } from '../../../../language/units';
import { partName, type Chip } from '../chip';
import { describeClass } from '../performance-report';
import { showPerformance } from '../workloads';
import type { HottestDie } from './tasks';

export const showLife = (seconds: number): string =>
  showScaled(seconds, seconds < YEAR / 100 ? ['s', 'hours'] : ['years']);

export const showPerWatt = (value: number, unit: string, digits?: number): string =>
  `${showPerformance(value, unit, digits)}/W`;

/** `value` is a performance times seconds. */
export const showLifetimePerformance = (value: number, unit: string, digits?: number): string =>
  `${showPerformance(value / YEAR, unit, digits)}${unit ? '·' : ' '}years`;

/** Such as "main lanes", "main host l1" or "spare l2". */
export function componentName(chip: Chip, { part, role, kind, block, lanesDraw }: Component): string {
  const name = partName(chip, part);
  if (!chip.cores.has(part)) return role === 'spare' ? `spare ${name}` : name;
  if (kind === 'spare lanes') return `${name} spare lanes`;
  const owner = { main: '', spare: ' spare core', host: ' host' }[role];
  if (lanesDraw) return name + owner;
  return `${name}${owner} ${block ? partName(chip, block.id) : kind}`;
}

/** A tile that holds several components goes by their part. */
export function tileName(chip: Chip, components: Component[], contents: Tile['contents']): string {
  const first = components[contents[0].component];
  return contents.length > 1 ? partName(chip, first.part) : componentName(chip, first);
}

/** Such as "7 cores, running ours". Empty if there is nothing to tell apart. */
export function describeHottest(chip: Chip, { key, run, bin }: HottestDie): string {
  const { name } = chip.workloads[run];
  return [describeClass(chip, key), bin !== undefined && `sold as ${chip.bins[bin].name}`, name && `running ${name}`]
    .filter(Boolean)
    .join(', ');
}
