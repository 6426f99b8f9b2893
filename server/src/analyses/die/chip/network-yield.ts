// A chip whose network may lose routers and links: what that saves, and what another routing would.
import type { DieCost } from '../../../engine/die/cost';
import type { TolerantNetwork } from '../../../engine/die/design';
import { networkOf, withPart } from '../../../engine/die/parts';
import { reroutes } from '../../../engine/network/routing/routing';
import type { Finding } from '../../../language/diagnostics';
import { showChange, showMoney, showNumber, showPercent } from '../../../language/display';
import { setProperties } from '../../../language/edits';
import type { Context, Section } from '../../analysis';
import { INTERVALS, showSampledShare } from '../../estimates';
import { knownDieCost } from './cached-appraisal';
import type { Chip } from './chip';
import type { Contribution } from './contribution';

/** Nothing for an exact yield, or one whose interval does not reach the digits shown. */
export const approximately = ({ network, yield: share }: DieCost): string =>
  network && network.interval[1] - network.interval[0] > 1e-5 * share ? '≈ ' : '';

export function reportNetworkYield(chip: Chip, figures: DieCost, context: Context): Contribution {
  const { block, design } = chip;
  const part = networkOf(design);
  if (!part?.tolerance || !figures.network) return { findings: [], lenses: [], result: {} };
  const { network } = part.tolerance;
  const variant = (tolerance?: TolerantNetwork) => knownDieCost(withPart(design, { ...part, tolerance }), context);
  const fatal = variant(undefined);
  const rerouted = reroutes(network)
    ? undefined
    : variant({ ...part.tolerance, network: { ...network, routing: 'up_down' } });

  const findings: Finding[] = [];
  if (rerouted && rerouted.cost <= figures.cost * (1 - context.leastGain) && rerouted.cost < figures.cost) {
    const noc = block.get('noc');
    const effect = `${showMoney(figures.cost)} → ${showMoney(rerouted.cost)} (${showChange(figures.cost, rerouted.cost)})`;
    // It is not preferred, since up*/down* loads the links near its root.
    const fixes =
      noc?.file === block.file
        ? [{ title: `Use up_down routing: ${effect}`, edits: setProperties(noc, [[noc, { routing: 'up_down' }]]) }]
        : [];
    const message = `${network.routing} routing cannot go round every dead router or link. up_down can, without deadlock, though it saturates sooner: ${effect}.`;
    findings.push({ code: 'tolerant-routing', message, span: block.spanOf('noc_failure'), fixes });
  }

  const { yield: share, interval, samples } = figures.network;
  const shown = approximately(figures) + showPercent(share);
  const saving = fatal ? `, cost ${showChange(fatal.cost, figures.cost)} vs fatal faults` : '';
  const details = (): Section[] => {
    const rows = [
      ['Any fault kills the die', fatal],
      [`${network.routing} routing`, figures],
      ['up_down routing', rerouted],
    ] as const;
    const whole = showSampledShare({ value: figures.yield, low: interval[0], high: interval[1] });
    const lines = [
      `On ${shown} of dies enough good cores can reach each other.`,
      ...(samples > 0
        ? [
            `One defect on the network is followed exactly, and more by ${showNumber(samples)} samples: the chip's yield is ${whole}.`,
            INTERVALS,
          ]
        : []),
      ...(network.routing === 'shortest' && network.virtualChannels < 2
        ? ['Shortest routes round a fault can deadlock on one virtual channel. That is not counted as a loss.']
        : []),
    ];
    const cells = rows.flatMap(([name, one]) => (one ? [[name, showPercent(one.yield), showMoney(one.cost)]] : []));
    return [{ table: { columns: ['Network faults', 'Yield', 'Cost'], rows: cells }, lines }];
  };
  return {
    findings,
    lenses: [
      {
        id: 'network',
        text: `network yield ${shown}${saving}`,
        headlines: [{ label: 'network yield', value: share, shown }],
      },
    ],
    result: { networkYield: share, yieldInterval: interval },
    details,
  };
}
