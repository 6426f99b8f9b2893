import { largest, leastBy, sum, upTo } from '../../../engine/math/numbers';
import type { PowerAndLatency, WiringSolution } from '../../../engine/network/wiring/solve';
import { withTopology, type TopologySearchResult } from '../../../engine/network/wiring/topology-search';
import { showList, showNumber, showPercent } from '../../../language/display';
import type { Context } from '../../analysis';
import type { Figure, Lines } from '../../figure';
import { showNanoseconds } from '../guarantees/words';
import { showLink, showRouter } from '../noc/model';
import { showPower, showValue, valueOf } from './findings';
import { showLimit, type WiringSetup } from './problem';
import { boardOf, connectorSchema } from './properties';
import { MILLIWATT } from './styles';
import { tradeOffTask } from './tasks';

const MOST_BARS = 16;

export async function wiringFigures(
  setup: WiringSetup,
  wired: WiringSolution,
  searched: TopologySearchResult | undefined,
  context: Context,
): Promise<Figure[]> {
  if (wired.links.length === 0) return [wiresFigure(setup, wired)];
  const comparison = boardOf(setup.block)
    ? searched && rivalsFigure(setup, wired, searched)
    : await tradeOffFigure(setup, wired, searched, context);
  return [
    wiresFigure(setup, wired),
    ...(wired.limits.length > 0 ? [limitsFigure(setup, wired)] : []),
    ...(comparison ? [comparison] : []),
  ];
}

function wiresFigure({ noc, problem, styleNames }: WiringSetup, { links }: WiringSolution): Figure {
  const nodes = noc.ids.map((id, router) => ({
    x: router % problem.columns,
    y: Math.floor(router / problem.columns),
    label: String(id),
    tip: `Router ${showRouter(noc, router)}`,
    state: noc.network.deadRouters.includes(router) ? ('dead' as const) : undefined,
  }));
  const ratesOf = new Map(links.map(({ link, rates }) => [link, rates]));
  const byStyle = styleNames.length > 1;
  const drawn = noc.links.map((link, index) => {
    const { from, to, twoWay, dead } = link;
    const rates = ratesOf.get(index);
    const parts = rates?.flatMap((rate, style) =>
      rate > 0 ? [`${showNumber(rate)} Gbit/s on ${styleNames[style]}`] : [],
    );
    return {
      from,
      to,
      dead,
      oneWay: !twoWay,
      bent: Math.hypot(nodes[from].x - nodes[to].x, nodes[from].y - nodes[to].y) > 1.5,
      group: rates && byStyle ? styleNames[leastBy(upTo(rates.length), (style) => -rates[style])] : undefined,
      heat: rates && !byStyle ? sum(rates) : undefined,
      tip: `${showLink(noc, link)}: ${parts ? showList(parts) : dead ? 'dead' : 'no wires'}`,
    };
  });
  const most = largest(links.map(({ rates }) => sum(rates)));
  return {
    type: 'network',
    title: 'Wires',
    caption: byStyle
      ? 'Each link has the colour of the style that carries most of its traffic.'
      : 'Both directions together.',
    nodes,
    links: drawn,
    groups: byStyle ? styleNames : undefined,
    heatScale: byStyle || most === 0 ? undefined : { label: 'Link load (Gbit/s)', most },
  };
}

function limitsFigure(setup: WiringSetup, { limits }: WiringSolution): Figure {
  const fullest = new Set(
    limits
      .toSorted((a, b) => b.price * b.bound - a.price * a.bound || b.use / b.bound - a.use / a.bound)
      .slice(0, MOST_BARS),
  );
  const bars = limits
    .filter((limit) => fullest.has(limit))
    .map((limit) => {
      const { use, bound, price } = limit;
      const label =
        limit.kind === 'cut'
          ? `${limit.axis === 0 ? 'columns' : 'rows'} ${limit.at} | ${limit.at + 1}`
          : `${setup.block.children(connectorSchema)[limit.connector].name} at ${showRouter(setup.noc, limit.card)}`;
      const share = Math.min(1, Number((use / bound).toPrecision(5)));
      const unit = limit.kind === 'cut' ? 'µm' : 'pin';
      const worth = price > 0 ? `, ≤ ${showValue(setup, price)}/${unit}` : '';
      return {
        label,
        value: share,
        text: `${showPercent(share)}${worth}`,
        tip: `${showNumber(use)} of ${showNumber(bound)} at ${showLimit(setup, limit)}`,
      };
    });
  const some = bars.length < limits.length ? ` The tightest ${bars.length} of ${limits.length} are drawn.` : '';
  return {
    type: 'bars',
    title: 'How full each limit is',
    caption: `Beside a full one is the most that more room there would save.${some}`,
    bars,
  };
}

function rivalsFigure(setup: WiringSetup, wired: WiringSolution, { classics, best }: TopologySearchResult): Figure {
  const bars = [{ name: 'this network', point: wired }, ...classics, { name: 'best', point: best?.point }].map(
    ({ name, point }) => {
      const text = point ? showValue(setup, valueOf(setup, point)) : 'infeasible';
      return { label: name, value: point ? valueOf(setup, point) : 0, text, tip: `${name}: ${text}` };
    },
  );
  return { type: 'bars', title: 'Latency by topology', bars };
}

async function tradeOffFigure(
  setup: WiringSetup,
  wired: WiringSolution,
  searched: TopologySearchResult | undefined,
  context: Context,
): Promise<Figure> {
  const { problem, noc } = setup;
  const own = noc.block.get('topology').name;
  const best =
    searched?.best &&
    !searched.classics.some(({ topology }) => JSON.stringify(topology) === JSON.stringify(searched.best?.topology))
      ? [{ name: 'best', topology: searched.best.topology }]
      : [];
  const rivals = [...(searched?.classics ?? []), ...best].map(({ name, topology }) => ({
    name,
    problem: withTopology(problem, topology),
  }));
  const named = [...(rivals.some(({ name }) => name === own) ? [] : [{ name: own, problem }]), ...rivals];
  const mark = (name: string, { power, latency }: PowerAndLatency) => ({
    x: latency,
    y: power * MILLIWATT,
    tip: `${name}: ${showPower(power)} at ${showNanoseconds(latency)}`,
  });
  const curves = await Promise.all(
    named.map(async ({ name, problem: one }): Promise<Lines['series'][number]> => {
      const points = await context.wait(tradeOffTask, { ...one, maxLatency: undefined, minimize: 'power' });
      return { name, points: points.map((point) => mark(name, point)) };
    }),
  );
  return {
    type: 'lines',
    title: 'Power against latency',
    caption: 'The least power at each mean latency, within the budget.',
    x: { label: 'Mean latency (ns)' },
    y: { label: 'Power (W)' },
    series: [
      { name: 'as written', scattered: true, points: [{ ...mark('This wiring', wired), label: 'here' }] },
      ...curves.filter(({ points }) => points.length > 0),
    ],
    rule: problem.maxLatency === undefined ? undefined : { axis: 'x', at: problem.maxLatency, label: 'max_latency' },
  };
}
