import { judgement } from '../../../language/diagnostics';

export const NOC_CODES = {
  deadlock: judgement('warning', "Packets can wait for each other in a cycle of the routing's channel dependencies."),
  unreachable: judgement('warning', 'Some routers, or the ends of a flow, have no route between them.'),
  'single-point-of-failure': judgement(
    'warning',
    'Losing one link or router would cut the network, whatever the routing.',
  ),
  'too-many-ports': judgement('warning', 'A router has more ports than `router_ports`.'),
  'better-topology': judgement('info', 'Another topology is better under the same limits.'),
};

declare module '../../../language/diagnostics' {
  interface CodeTables {
    noc: typeof NOC_CODES;
  }
}
