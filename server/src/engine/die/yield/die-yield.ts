import { binomialAtMost } from '../../math/probability/binomial';
import { estimateShare, exactly } from '../../math/probability/estimate';
import type { WorkMeter } from '../../math/work';
import type { ByPart, ChipDesign, GroupPart, NetworkPart, Part } from '../design';
import { casesOf, samplesOf } from '../network-yield/cases';
import { builtUnits, byPart, holdsCores, networkOf, uncoreOf, withFlawlessNetwork } from '../parts';
import { exposedWaferOf } from '../wafer/reticle';
import type { Condition } from './conditions';
import { CoreLosses } from './core-losses';
import { blockSurvival, fatalHostSurvival } from './unit-chances';

interface DieYield {
  /** The share of dies that work, wafer yield included. */
  total: number;
  /** The share of dies on which each part works. */
  partYields: ByPart<number>;
  network?: NetworkYield;
}

export interface NetworkYield {
  /** The share of dies on which enough good cores can reach each other. */
  yield: number;
  /** Where the whole die's yield lies, at 95 %. */
  interval: [number, number];
  samples: number;
}

export function dieYield(design: ChipDesign, meter: WorkMeter): DieYield {
  const network = networkOf(design);
  if (network?.tolerance) return withNetwork(design, network, meter);
  const partYields = byPart(design.parts, () => 0);
  let total = 0;
  for (const { condition } of casesOf(design, meter)) {
    let working = condition.weight;
    for (const part of design.parts) {
      const survival = partSurvival(part, condition, meter);
      partYields[part.id] = Math.min(1, partYields[part.id] + condition.weight * survival);
      working *= survival;
    }
    total += working;
  }
  return { total: Math.min(1, total) * exposedWaferOf(design).yield, partYields };
}

function withNetwork(design: ChipDesign, network: NetworkPart, meter: WorkMeter): DieYield {
  const waferYield = exposedWaferOf(design).yield;
  let total = 0;
  let connected = 0;
  let sampledPart = 0;
  let sampledMost = 0;
  for (const { condition, die, sampled } of casesOf(design, meter)) {
    const cores = survivalOfAll(die.parts.filter(holdsCores), condition, meter);
    const working = survivalOfAll(uncoreOf(die), condition, meter, cores) * waferYield;
    connected += condition.weight * cores;
    total += condition.weight * working;
    sampledPart += (sampled?.weight ?? 0) * working;
    sampledMost += (sampled?.most ?? 0) * working;
  }
  // A sample adds anything from nothing to the most, so a share's interval is wide enough.
  const samples = samplesOf(design, meter);
  const share = sampledMost > 0 ? estimateShare(samples * Math.min(1, sampledPart / sampledMost), samples) : exactly(0);
  const interval: [number, number] = [
    total + (share.low - share.value) * sampledMost,
    total + (share.high - share.value) * sampledMost,
  ];

  const flawless = withFlawlessNetwork(design);
  const coresAlone = {
    ...design,
    parts: design.parts.filter(holdsCores),
    wafer: { ...design.wafer, yield: 1, field: undefined },
  };
  const enoughCores = dieYield(coresAlone, meter).total;
  return {
    total: Math.min(1, total),
    partYields: { ...dieYield(flawless, meter).partYields, [network.id]: Math.min(1, 1 - enoughCores + connected) },
    network: { yield: Math.min(1, connected), interval, samples },
  };
}

/** `weight` times the chance that all these parts work under one condition. */
export function survivalOfAll(parts: readonly Part[], condition: Condition, meter: WorkMeter, weight = 1): number {
  return parts.reduce((all, part) => all * partSurvival(part, condition, meter), weight);
}

/** The chance that a part has its `count` of working units under one condition. */
export function partSurvival(part: Part, condition: Condition, meter: WorkMeter): number {
  meter.spend(100);
  if (part.kind === 'group') return groupSurvival(part, survivalOfAll(part.parts, condition, meter));
  if (part.kind !== 'cores') return blockSurvival(part, condition);
  return new CoreLosses(part, condition, meter).covered() * fatalHostSurvival(part, condition);
}

/** The chance that a group has its `count` of working units, where each works with the chance `unit`. */
export function groupSurvival(group: GroupPart, unit: number): number {
  return Math.min(1, binomialAtMost(group.spares, builtUnits(group), Math.max(0, 1 - unit), Math.min(1, unit)));
}
