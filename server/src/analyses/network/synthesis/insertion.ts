// A made network as the text of a noc and a mapping.
import { usedPorts } from '../../../engine/network/synthesis/design';
import { showCount } from '../../../language/display';
import { keyText } from '../../../language/edits';
import { visibleIn } from '../../../language/scope';
import { readUnit } from '../../../language/units';
import type { Fix } from '../../../syntax/text';
import { allowComment, blockLines, insertAfter, namesAfter } from '../../fixes';
import type { App } from '../app';
import type { NOC_PROPERTIES, SynthesisBlock } from './schema';
import type { SynthesisOutput } from './tasks';

const UNITS: Record<keyof typeof NOC_PROPERTIES, string> = {
  link_bandwidth: 'MB/s',
  router_area: 'mm2',
  port_area: 'mm2',
  router_energy: 'pJ/bit',
  link_energy: 'pJ/bit',
  router_static_power: 'mW',
};

/** Undefined if the app cannot be named from the top level of the block's file. */
export function insertAction(block: SynthesisBlock, app: App, synthesis: SynthesisOutput): Fix | undefined {
  const { text } = block.file.tree;
  if (!visibleIn(block.scope).includes(app.block)) return undefined;
  const [noc, mapping] = namesAfter(block, ['noc', 'mapping']);
  const body = (header: string, items: string[]) => blockLines(text, header, items);
  const { routers, links, attach, routing, bridges, cutRouters } = synthesis;
  const places = usedPorts({ routers, attach, links: [] });
  const settings = (Object.keys(UNITS) as (keyof typeof UNITS)[]).flatMap((key) => {
    const amount = (block.get(key) ?? 0) / (readUnit(UNITS[key])?.factor ?? 1);
    const remarks = key === 'router_static_power' ? [`${allowComment('no-effect')} (it is for a chip's power)`] : [];
    return block.sets(key) ? [...remarks, `${key}: ${Number(amount.toPrecision(12))} ${UNITS[key]}`] : [];
  });
  const [shape, parts] =
    routers === 1
      ? [['topology: mesh(1, 1)', `concentration: ${attach.length}`], []]
      : [
          ['topology: custom', `routing: ${routing}`],
          [
            ...body(
              'places',
              places.map((count, router) => `${router}: ${count}`),
            ),
            ...links.map((ends) => ends.join(' <-> ')),
          ],
        ];
  const lines = [
    ...(bridges.length + cutRouters.length > 0
      ? [`${allowComment('single-point-of-failure')} (${block.name} is not fault_tolerant)`]
      : []),
    ...body(`noc ${noc}`, [
      ...shape,
      `router_ports: ${block.get('router_ports')}`,
      ...settings,
      `traffic: ${mapping}`,
      ...parts,
    ]),
    '',
    ...body(`mapping ${mapping}`, [
      `app: ${app.block.name}`,
      `noc: ${noc}`,
      ...body(
        'pin',
        app.tasks.map((name, task) => `${keyText(name)}: ${attach[task]}`),
      ),
    ]),
  ];

  return {
    title: `Insert as a noc and a mapping: ${showCount(routers, 'router')}, ${showCount(links.length, 'link')}${synthesis.conflicts.length > 0 ? ', on which priority flows meet' : ''}`,
    edits: [insertAfter(block, lines)],
  };
}
