import { reaches } from '../../../engine/math/margins';
import { withRouting } from '../../../engine/network/throughput/bounds';
import { FEWEST_SAMPLES } from '../../../engine/network/throughput/sampling';
import type { Finding } from '../../../language/diagnostics';
import { BANDWIDTH } from '../../../language/dimension';
import { showChange, showCount, showFixed, showNumber, showPercent, showQuantity } from '../../../language/display';
import type { Fix } from '../../../syntax/text';
import type { Context } from '../../analysis';
import { settingFix } from '../../fixes';
import { roundedDown } from '../../required-share';
import { MEGABYTE } from '../../results';
import { heldPins, widerLinks } from '../mapping/pinning';
import { placedAppOn } from '../mapping/placed-app';
import { search } from '../mapping/placement';
import { surveyTask } from '../noc/tasks';
import { samplingOf } from './dies';
import type { OtherPlacement, RoutingBounds } from './levers';
import { isPortBound, showBottleneck, type Saturation } from './saturation';
import { samplingTask } from './tasks';

/** The better lever first. Neither is applied unasked: one changes the routers, and the other lengthens routes. */
export function leverFixes(saturation: Saturation, context: Context): Fix[] {
  const { lever, routing, placement } = saturation;
  const fixes = [
    ...(placement ? placementFix(saturation, placement, context) : []),
    ...(routing ? routingFix(saturation, routing, context) : []),
  ];
  return lever === 'routing' ? fixes.reverse() : fixes;
}

function gainOf({ own }: Saturation, { rate }: { rate?: number }): string {
  if (!rate) return 'no flow needs a link';
  const { bound } = own.r1;
  return `R1 ${showFixed(bound)} → ${showFixed(rate)} (${showChange(bound, rate)})`;
}

function placementFix(saturation: Saturation, placement: OtherPlacement, context: Context): Fix[] {
  const { block, mapped } = saturation;
  if (!mapped || mapped.block.file !== block.file) return [];
  const [now, then] = [mapped.routers, placement.routers].map((own) =>
    placedAppOn(mapped.block, mapped.problem, own, context),
  );
  // With equal senders, the least peak may overload a link with the real flows.
  if (!now || !then || then.violations > now.violations) return [];
  const cheapest = search(mapped.block, { ...mapped.problem, pins: {} }, context);
  const least = cheapest.done ? placedAppOn(mapped.block, mapped.problem, cheapest.value.routers, context) : undefined;
  if (!least) return [];
  const cost = `cost ${showNumber(now.cost, 4)} → ${showNumber(then.cost, 4)} MB/s × hops`;
  return [
    {
      title: `Pin a placement with less peak load: ${gainOf(saturation, placement)}, ${cost}`,
      edits: heldPins(then, then.cost > least.cost),
    },
  ];
}

/** Dies take far more work under adaptive routing, and a block whose dies cannot be sampled has no result. */
function canBeSampled(saturation: Saturation, routed: RoutingBounds, context: Context): boolean {
  const input = samplingOf(saturation, withRouting(saturation.study, routed.routing), routed, context);
  if (input.sampling.deviation === 0) return true;
  const few = context.compute(samplingTask, { ...input, sampling: { ...input.sampling, samples: FEWEST_SAMPLES } });
  return few.done && few.value !== undefined;
}

/** With as many virtual channels as keep it from deadlock, if three do. */
function routingFix(saturation: Saturation, routed: RoutingBounds, context: Context): Fix[] {
  const { routing, r1 } = routed;
  const { block, noc } = saturation;
  const now = noc.network.virtualChannels;
  if (noc.block.file !== block.file || !canBeSampled(saturation, routed, context)) return [];
  for (let virtualChannels = now; virtualChannels <= Math.max(now, 3); virtualChannels++) {
    const survey = context.compute(surveyTask, { ...noc.network, routing, virtualChannels });
    if (!survey.done) return [];
    if (survey.value.cycle.length > 0) continue;
    const widened = virtualChannels > now;
    const settings = { routing, ...(widened && { virtual_channels: String(virtualChannels) }) };
    const channels = widened ? ` on ${showCount(virtualChannels, 'virtual channel')}` : '';
    const title = `Route ${routing}${channels}: ${gainOf(saturation, { rate: r1.reached })}`;
    return [settingFix(noc.block, title, settings)];
  }
  return [];
}

const subjectSpan = ({ block }: Saturation) => block.spanOf(block.sets('mapping') ? 'mapping' : 'noc');

export function leverFindings(saturation: Saturation, fixes: Fix[]): Finding[] {
  const { lever, routing, placement, replaced, own } = saturation;
  if (lever === 'neither') return [];
  const byRouting = routing
    ? `${routing.routing} gives ${gainOf(saturation, { rate: routing.r1.reached })}`
    : 'no better routing was found';
  const byPlacement = placement
    ? `another placement gives ${gainOf(saturation, placement)}`
    : 'no better placement was found';
  const effects = lever === 'routing' ? [byRouting, ...(replaced ? [byPlacement] : [])] : [byPlacement, byRouting];
  const message = `The better lever is ${lever}: ${effects.join('; ')}. The bound is now set by ${showBottleneck(saturation, own)}.`;
  return [{ code: 'throughput-lever', message, span: subjectSpan(saturation), fixes }];
}

export function missedRate(saturation: Saturation, levers: Fix[], context: Context): Finding[] {
  const { block, noc, mapped, target, dies, own } = saturation;
  if (!target || !dies?.guardBand || !dies.speedYield || reaches(dies.safe.value, target.rate)) return [];
  const wanted = target.needed
    ? `the ${showQuantity(target.needed, BANDWIDTH, 4)} of the busiest sender, ${showFixed(target.rate)} of a link`
    : showNumber(target.rate, 6);
  const share = `${showNumber(100 * block.get('required_share'), 6)} %`;
  const shortfall = dies.samples
    ? `On only ${showPercent(dies.speedYield.value)} of ${showCount(dies.samples.reached.length, 'sampled die')} does R1 reach ${wanted}, where ${share} should.`
    : reaches(dies.safe.high, target.rate)
      ? `R1 is between ${showFixed(dies.safe.low)} and ${showFixed(dies.safe.high)}, so it may not reach ${wanted}.`
      : `R1 is at most ${showFixed(dies.safe.high)}, below ${wanted}.`;
  const ports = isPortBound(own) ? " See 'port_width'." : '';
  const message = `${shortfall} The network must be ${showPercent(dies.guardBand.value)} faster. Without variation, the bound is set by ${showBottleneck(saturation, own)}.${ports}`;

  const fixes = [...levers];
  const usual = noc.block.get('link_bandwidth');
  if (!target.needed) {
    const lower = String(roundedDown(dies.safe.value));
    const title = `Lower the target to ${lower}${dies.samples ? `, which ${share} of the samples reach` : ''}`;
    fixes.push(settingFix(block, title, { target_rate: lower }));
  } else if (
    mapped &&
    usual &&
    noc.block.file === block.file &&
    noc.links.every(({ bandwidth }) => bandwidth === undefined)
  ) {
    const needed = (usual * (1 + dies.guardBand.value)) / MEGABYTE;
    fixes.unshift(
      ...widerLinks('Add the guard-band: raise', { noc: noc.block, mapping: mapped.block }, needed, context),
    );
  }
  return [
    {
      code: 'rate-missed',
      message,
      span: target.needed ? subjectSpan(saturation) : block.spanOf('target_rate'),
      fixes,
    },
  ];
}
