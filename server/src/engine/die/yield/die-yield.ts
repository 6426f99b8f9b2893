import { dieArea } from '../area';
import { builtCores, type ByPart, type ChipDesign, type NetworkPart, type Part } from '../design';
import { byPart, coreSetsOf, networkOf, uncoreOf, withFlawlessNetwork } from '../parts';
import { casesOf, samplesOf } from '../network-yield/cases';
import { estimateShare, exactly } from '../../math/probability/estimate';
import type { WorkMeter } from '../../math/work';
import { conditionsFor, type Condition } from './conditions';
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
  for (const condition of conditionsFor(design.defects, dieArea(design))) {
    let working = condition.weight;
    for (const part of design.parts) {
      const survival = partSurvival(part, condition, meter);
      partYields[part.id] = Math.min(1, partYields[part.id] + condition.weight * survival);
      working *= survival;
    }
    total += working;
  }
  return { total: Math.min(1, total) * design.wafer.yield, partYields };
}

function withNetwork(design: ChipDesign, network: NetworkPart, meter: WorkMeter): DieYield {
  let total = 0;
  let connected = 0;
  let sampledPart = 0;
  let sampledMost = 0;
  for (const { condition, die, sampled } of casesOf(design, meter)) {
    const cores = survivalOfAll(coreSetsOf(die), condition, meter);
    const working = survivalOfAll(uncoreOf(die), condition, meter, cores) * design.wafer.yield;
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
  const coresAlone = { ...design, parts: coreSetsOf(design), wafer: { ...design.wafer, yield: 1 } };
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
  if (part.kind !== 'cores') return blockSurvival(part, condition);
  const enough = new CoreLosses(part, condition, meter).atMost(builtCores(part), part.spareCores);
  return enough * fatalHostSurvival(part, condition);
}
