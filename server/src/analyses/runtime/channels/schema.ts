import { BANDWIDTH } from '../../../language/dimension';
import { showNumber } from '../../../language/display';
import { choice, quantity, reference, wholeNumber } from '../../../language/property-types';
import { defaulted, defineSchema, required, type BlockOf, type Schema } from '../../../language/schema';
import { appOf, appSchema } from '../../network/app';
import { bandwidthResult, plainResult, shareResult, truthResult } from '../../results';

const LIMITS = { multi_port: { tasks: 4096, flows: 5000 }, router_per_node: { tasks: 256, flows: 2000 } };

const cells = wholeNumber(0, 1e6);

const properties = {
  app: required(reference(appSchema), 'The flows. No two that have priority may share a link.'),
  capacity: required(
    quantity(BANDWIDTH, { positive: true, example: '1600 MB/s' }),
    'What one link carries: its width × the clock.',
  ),
  form: defaulted(
    choice('multi_port', 'router_per_node'),
    'multi_port',
    'Whether interfaces have a port on any link, or each task has one router, with links between routers.',
  ),
  minimize: defaulted(
    choice('links', 'area'),
    'links',
    'The fewest links and then the lowest peak load; or the least FPGA area, which multi-port interfaces seek among the fewest links.',
  ),
  method: defaulted(
    choice('best', 'first_fit'),
    'best',
    'How flows are packed. first_fit takes the heaviest first, and needs multi-port interfaces.',
  ),
  link_luts: defaulted(cells, '2', 'The LUTs of a shared link. The defaults are a fit for links of 8 bits.'),
  flow_luts: defaulted(cells, '28', 'The LUTs that each flow adds to a shared link.'),
  link_registers: defaulted(cells, '7', 'The registers of a shared link.'),
  flow_registers: defaulted(cells, '16', 'The registers that each flow adds to a shared link.'),
};

export const channelsSchema: Schema<typeof properties> = defineSchema({
  kind: 'channels',
  description: "The fewest links that carry an app's flows, so that no two priority flows meet.",
  properties,
  results: {
    links: plainResult('Shared links and direct wires.'),
    shared_links: plainResult('Links with several flows, which need an arbiter.'),
    direct_wires: plainResult('Links with one flow.'),
    peak_link_load: bandwidthResult('What the busiest link carries.'),
    peak_utilisation: shareResult('That, as a share of the capacity.'),
    luts: plainResult('Of the shared links.'),
    registers: plainResult('Of the shared links.'),
    fpga_area: plainResult('LUTs and registers together.'),
    optimal: truthResult('Whether what it minimises is proven least.'),
  },
  validate(block) {
    const { tasks, flows } = appOf(block.get('app'));
    const form = block.get('form');
    const most = LIMITS[form];
    if (tasks.length > most.tasks || flows.length > most.flows) {
      const limits = `${showNumber(most.tasks)} tasks and ${showNumber(most.flows)} flows`;
      block.refuse('app', 'limit-exceeded', `Channels of the form ${form} may have at most ${limits}.`);
    }
    if (block.get('method') === 'first_fit' && form !== 'multi_port')
      block.refuse(
        'method',
        'out-of-range',
        "first_fit packs flows onto single links, which needs 'form: multi_port'.",
      );
  },
});

export type ChannelsBlock = BlockOf<typeof channelsSchema>;
