// A made network as the text of a noc and a mapping.
import { usedPorts } from '../../engine/synthesis/design';
import { showCount } from '../../language/display';
import { keyText } from '../../language/edits';
import { visibleIn } from '../../language/scope';
import { readUnit } from '../../language/units';
import { insert, lineEnd, newlineOf, type Fix } from '../../syntax/text';
import type { App } from '../app';
import type { NOC_PROPERTIES, SynthesisBlock } from './schema';
import type { Made } from './tasks';

const UNITS: Record<keyof typeof NOC_PROPERTIES, string> = {
  link_bandwidth: 'MB/s',
  router_area: 'mm2',
  port_area: 'mm2',
  router_energy: 'pJ/bit',
  link_energy: 'pJ/bit',
  router_static_power: 'mW',
};

/** Undefined if the app cannot be named from the top level of the block's file. */
export function insertAction(block: SynthesisBlock, app: App, made: Made): Fix | undefined {
  const { text } = block.file.tree;
  const visible = visibleIn(block.scope);
  if (!visible.includes(app.block)) return undefined;
  const taken = new Set(visible.map(({ name }) => name));
  let suffix = '';
  for (let count = 2; ['noc', 'mapping'].some((kind) => taken.has(`${block.name}_${kind}${suffix}`)); count++)
    suffix = String(count);
  const [noc, mapping] = ['noc', 'mapping'].map((kind) => `${block.name}_${kind}${suffix}`);

  const indent = /^[ \t]+(?=[^\s*])/m.exec(text)?.[0] ?? '  ';
  const body = (header: string, lines: string[]) => [`${header} {`, ...lines.map((line) => indent + line), '}'];
  const { routers, links, attach, routing, bridges, cutRouters } = made;
  const places = usedPorts({ routers, attach, links: [] });
  const settings = (Object.keys(UNITS) as (keyof typeof UNITS)[]).flatMap((key) => {
    const amount = (block.get(key) ?? 0) / (readUnit(UNITS[key])?.factor ?? 1);
    return block.sets(key) ? [`${key}: ${Number(amount.toPrecision(12))} ${UNITS[key]}`] : [];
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
      ? [`// dielens: allow single-point-of-failure (${block.name} is not fault_tolerant)`]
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

  // A comment at the end of the block's last line stays there.
  const { end } = block.node;
  const rest = text.slice(end, lineEnd(text, end));
  const newline = newlineOf(text);
  const alone = /^\s*[,;]?\s*(\/\/.*)?$/.test(rest);
  const separator = /^\s*[,;]/.exec(rest)?.[0].length ?? 0;
  const written = ['', '', ...lines].join(newline);
  return {
    title: `Insert as a noc and a mapping: ${showCount(routers, 'router')}, ${showCount(links.length, 'link')}${made.conflicts.length > 0 ? ', on which priority flows meet' : ''}`,
    edits: [alone ? insert(lineEnd(text, end), written) : insert(end + separator, written + newline)],
  };
}
