// From an isolation's text to its tenants, and what is wrong with them.
import { upTo } from '../../../engine/math/numbers';
import type { Tenant } from '../../../engine/runtime/isolation/candidates';
import {
  AS_WRITTEN,
  extentOf,
  oriented,
  type GridCell,
  type Orientation,
} from '../../../engine/runtime/isolation/shapes';
import { forecast, type TenantTraffic } from '../../../engine/runtime/isolation/traffic';
import { showCount } from '../../../language/display';
import { keyText, setProperties } from '../../../language/edits';
import { didYouMean } from '../../../language/suggest';
import { quote } from '../../../syntax/text';
import { appOf } from '../../network/app';
import { findRouter, showRouter } from '../../network/noc/model';
import type { RouterName } from '../../network/noc/types';
import { gridOfPlatform, needLinkBandwidth, physicalNocOf } from '../platform/schema';
import {
  controllersSchema,
  jobsSchema,
  memorySchema,
  tenantSchema,
  type IsolationBlock,
  type TenantBlock,
} from './properties';
import type { TenantRate } from './types';

const TENANT_LIMIT = 64;

export interface Tenancy {
  /** In the same order as `tenants`. */
  blocks: TenantBlock[];
  tenants: Tenant[];
  /** Their routers, by name. */
  controllers: Map<string, number>;
}

/** The first call is the schema's `validate`. */
export const tenancyOf = (block: IsolationBlock): Tenancy => block.once(readTenancy);

function readTenancy(block: IsolationBlock): Tenancy {
  const blocks = block.children(tenantSchema);
  if (blocks.length > TENANT_LIMIT)
    block.refuse(undefined, 'limit-exceeded', `An isolation may have at most ${TENANT_LIMIT} tenants.`);
  block.children(jobsSchema).at(1)?.refuse(undefined, 'duplicate-name', 'An isolation has one stream of jobs.');
  const controllers = controllersOf(block);
  const tenants = blocks.map((tenant): Tenant => {
    const cells = cellsOf(block, tenant);
    const fixed = (['at', 'rotation', 'mirrored'] as const).some((key) => tenant.sets(key));
    const orientation = fixed
      ? { rotation: tenant.get('rotation') ?? 0, mirrored: tenant.get('mirrored') ?? false }
      : undefined;
    const traffic = trafficOf(block, tenant, cells.length, controllers);
    return { cells, traffic, orientation, at: pinOf(block, tenant, cells, orientation) };
  });
  return { blocks, tenants, controllers };
}

function controllersOf(block: IsolationBlock): Map<string, number> {
  const noc = physicalNocOf(block);
  const controllers = new Map<string, number>();
  for (const { key, value, node } of block.children(controllersSchema).flatMap((table) => table.entries())) {
    const router = findRouter(noc, value as RouterName, block);
    if (controllers.has(key)) block.refuse(node?.key, 'duplicate-name', `There are two controllers ${quote(key)}.`);
    if (noc.network.deadRouters.includes(router))
      block.refuse(node?.value, 'out-of-range', `Router ${showRouter(noc, router)} is dead.`);
    controllers.set(key, router);
  }
  return controllers;
}

function cellsOf(block: IsolationBlock, tenant: TenantBlock): GridCell[] {
  const [key, other] = (['rows', 'columns', 'shape'] as const).filter((one) => tenant.sets(one));
  if (other)
    tenant.refuse(other, 'duplicate-name', `A tenant has one region, so not both ${quote(key)} and ${quote(other)}.`);
  if (key) return tenant.get(key) as GridCell[];
  const fix = { title: 'Add rows: [2, 2]', edits: setProperties(block, [[tenant, { rows: '[2, 2]' }]]) };
  return tenant.refuse(undefined, 'missing-property', `${quote(tenant.name)} needs 'rows', 'columns' or 'shape'.`, [
    fix,
  ]);
}

function pinOf(
  block: IsolationBlock,
  tenant: TenantBlock,
  cells: GridCell[],
  orientation?: Orientation,
): GridCell | undefined {
  const name = tenant.get('at');
  if (!name) return undefined;
  const { columns, rows, title } = gridOfPlatform(block);
  const shape = { type: 'grid' as const, sizes: rows > 1 ? [columns, rows] : [columns], wrapped: false };
  const grid = { network: { ...physicalNocOf(block).network, shape }, ids: upTo(columns * rows), title };
  const position = findRouter(grid, name, tenant);
  const x = position % columns;
  const y = Math.floor(position / columns);
  const [width, height] = extentOf(oriented(cells, orientation ?? AS_WRITTEN));
  if (x + width <= columns && y + height <= rows) return [x, y];
  const message = `${quote(tenant.name)} is ${width} × ${height}, so at (${x}, ${y}) it passes the edge of the ${title}.`;
  const inside = `(${Math.min(x, columns - width)}, ${Math.min(y, rows - height)})`;
  const fix = { title: `Move it to ${inside}`, edits: setProperties(block, [[tenant, { at: inside }]]) };
  return tenant.refuse('at', 'out-of-range', message, width <= columns && height <= rows ? [fix] : []);
}

function trafficOf(
  block: IsolationBlock,
  tenant: TenantBlock,
  cores: number,
  controllers: Map<string, number>,
): TenantTraffic {
  const threshold = block.get('burst_threshold');
  const shareOf = ({ amount, isShare }: TenantRate) =>
    isShare ? amount : amount / needLinkBandwidth(block, `to tell what share of a link ${quote(tenant.name)} takes`);
  const toAll = forecast(tenant.get('traffic').map(shareOf), threshold);

  const entries = tenant.children(memorySchema).flatMap((table) => table.entries());
  const memory = entries.map(({ key, value, node }) => {
    const router = controllers.get(key);
    if (router !== undefined) return { router, ...forecast((value as TenantRate[]).map(shareOf), threshold) };
    const { hint, fixes } = didYouMean(key, node?.key ?? tenant.place.span, [...controllers.keys()]);
    const advice = hint || ` Declare it as controllers { ${keyText(key)}: (x, y) }.`;
    const plain = fixes.filter(({ edits }) => node && keyText(edits[0].text) === edits[0].text);
    return tenant.refuse(node?.key, 'unknown-name', `There is no controller ${quote(key)}.${advice}`, plain);
  });

  const apps = (tenant.get('app') ?? []).slice(-2).map(appOf);
  const tasks = [...new Set(apps.toReversed().flatMap((app) => app.tasks))];
  if (tasks.length > cores) {
    const message = `The app has ${showCount(tasks.length, 'task')}, but ${quote(tenant.name)} has ${showCount(cores, 'core')}.`;
    tenant.refuse('app', 'out-of-range', message);
  }
  const threads = new Map(tasks.map((name, thread) => [name, thread]));
  const pairs = new Map<number, number[]>();
  apps.forEach((app, sample) => {
    for (const flow of app.flows) {
      const [from, to] = [flow.from, flow.to].map((task) => threads.get(app.tasks[task]) as number);
      const rates = pairs.get(from * cores + to) ?? apps.map(() => 0);
      rates[sample] += shareOf({ amount: flow.rate, isShare: false });
      pairs.set(from * cores + to, rates);
    }
  });
  return {
    toEach: { ...toAll, rate: cores > 1 ? toAll.rate / (cores - 1) : 0 },
    flows: [...pairs].map(([pair, rates]) => ({
      from: Math.floor(pair / cores),
      to: pair % cores,
      ...forecast(rates, threshold),
    })),
    memory,
  };
}
