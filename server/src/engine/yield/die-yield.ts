import { dieArea } from '../chip/area';
import { builtCores, withFlawlessNetwork, type ChipDesign, type Die } from '../chip/design';
import { casesOf, samplesOf } from '../network-yield/cases';
import { product } from '../numbers';
import { estimateShare, exactly } from '../probability/estimate';
import type { WorkMeter } from '../work';
import { conditionsFor, type Condition } from './conditions';
import { CoreLosses } from './core-losses';
import { blockSurvival, fatalHostSurvival } from './parts';

interface DieYield {
  /** The share of dies that work, wafer yield included. */
  total: number;
  /** For each group and then each block, the share of dies on which that part works. */
  byPart: number[];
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
  if (design.network) return withNetwork(design, meter);
  const byPart = new Array<number>(design.groups.length + design.blocks.length).fill(0);
  let total = 0;
  for (const condition of conditionsFor(design.defects, dieArea(design))) {
    const survivals = partSurvivals(design, condition, meter);
    survivals.forEach((survival, part) => (byPart[part] += condition.weight * survival));
    total += product(survivals, condition.weight);
  }
  return { total: Math.min(1, total) * design.wafer.yield, byPart: byPart.map((share) => Math.min(1, share)) };
}

function withNetwork(design: ChipDesign, meter: WorkMeter): DieYield {
  let [total, connected, sampledPart, sampledMost] = [0, 0, 0, 0];
  for (const { condition, die, sampled } of casesOf(design, meter)) {
    const survivals = partSurvivals(die, condition, meter);
    const working = product(survivals) * design.wafer.yield;
    connected += condition.weight * product(survivals.slice(0, die.groups.length));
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
  const enoughCores = dieYield({ ...flawless, blocks: [], wafer: { ...design.wafer, yield: 1 } }, meter).total;
  const byPart = dieYield(flawless, meter).byPart.with(-1, Math.min(1, 1 - enoughCores + connected));
  return { total: Math.min(1, total), byPart, network: { yield: Math.min(1, connected), interval, samples } };
}

/** For each group and then each block, the chance that it works under one condition. */
export function partSurvivals(design: Die, condition: Condition, meter: WorkMeter): number[] {
  const survivals: number[] = [];
  for (let part = 0; part < design.groups.length + design.blocks.length; part++)
    survivals.push(partSurvival(design, part, condition, meter));
  return survivals;
}

export function partSurvival({ groups, blocks }: Die, part: number, condition: Condition, meter: WorkMeter): number {
  meter.spend(100);
  if (part >= groups.length) return blockSurvival(blocks[part - groups.length], condition);
  const group = groups[part];
  const enough = new CoreLosses(group, condition, meter).atMost(builtCores(group), group.spareCores);
  return enough * fatalHostSurvival(group, condition);
}
