import { AREA } from '../../../language/dimension';
import { defineSchema, type Schema } from '../../../language/schema';
import { hopsResult, onlyWith, plainResult, truthResult } from '../../results';
import { placeEntries, routerMentions } from './model';
import { nocOf } from './noc';
import { bandwidth, linkSchema, placesSchema, properties, sweepSchema, type NocBlock } from './properties';

export const nocSchema: Schema<typeof properties> = defineSchema({
  kind: 'noc',
  description:
    'A network on chip. Edges, a <-> b or a -> b, are the links of a custom one, and describe single links of any other.',
  properties,
  children: [placesSchema, sweepSchema],
  edges: { value: bandwidth, options: linkSchema },
  results: {
    routers: plainResult('Live routers.'),
    links: plainResult('Live links; a two-way link counts once.'),
    diameter: hopsResult('The most hops of any route.'),
    average_hops: hopsResult('Over all ordered pairs of routers that have a route.'),
    deadlock_free: truthResult('Whether it cannot deadlock.'),
    unreachable_pairs: plainResult('Ordered pairs of routers that have none.'),
    saturation_bound: plainResult(
      "The injection rate of each node, as a share of one link's bandwidth, that fills the busiest link.",
    ),
    zero_load_cycles: plainResult(
      'The mean latency of its traffic when no packet waits. A network has no clock, so it counts cycles.',
    ),
    ...onlyWith("an 'injection_rate' below saturation", {
      loaded_cycles: plainResult('The same, estimated under load.'),
    }),
    area: { dimension: AREA, description: 'Of its routers and links.' },
  },
  validate: (noc) => void nocOf(noc),
  mentions(noc) {
    const ends = noc.edgeEnds.map((span) => ({ name: span.text, span, file: noc.file }));
    return routerMentions(noc, noc, [
      ...ends,
      ...placeEntries(noc).map(({ router }) => router),
      ...noc.get('dead_routers'),
      ...noc.get('dead_links').flat(),
      ...(noc.get('hotspots') ?? []),
    ]);
  },
});

export type { NocBlock };
