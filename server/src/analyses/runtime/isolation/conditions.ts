import { conditionsOf } from '../../conditions';
import { memorySchema, tenantSchema, type IsolationBlock, type TenantBlock } from './properties';
import { isolationSchema } from './schema';
import { tenancyOf } from './tenancy';
import type { TenantRate } from './types';

export const isolationConditions = [
  conditionsOf(isolationSchema, [
    {
      keys: ['burst_threshold'],
      needs: "a tenant whose 'traffic', 'memory' or 'app' is a list of two samples or more",
      holds: (block) => block.children(tenantSchema).some(hasSamples),
    },
    { keys: ['method'], needs: "a 'tenant' to place", holds: (block) => block.children(tenantSchema).length > 0 },
  ]),
  conditionsOf(tenantSchema, [{ keys: ['traffic'], needs: 'a second core to send to', holds: hasSeveralCores }]),
];

function hasSamples(tenant: TenantBlock): boolean {
  const memory = tenant
    .children(memorySchema)
    .flatMap((table) => table.entries().map(({ value }) => value as TenantRate[]));
  return [tenant.get('traffic'), tenant.get('app') ?? [], ...memory].some(({ length }) => length > 1);
}

function hasSeveralCores(tenant: TenantBlock): boolean {
  const { blocks, tenants } = tenancyOf(tenant.parent as IsolationBlock);
  return tenants[blocks.indexOf(tenant)].cells.length > 1;
}
