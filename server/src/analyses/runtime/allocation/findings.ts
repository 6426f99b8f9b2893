import { ROUNDING_MARGIN } from '../../../engine/math/margins';
import type { Finding } from '../../../language/diagnostics';
import { showChange, showCount } from '../../../language/display';
import type { Fix } from '../../../syntax/text';
import type { Context } from '../../analysis';
import { settingFix } from '../../fixes';
import { showRouter } from '../../network/noc/model';
import { showRouters } from '../platform/platform';
import { pillarsOf } from './schema';
import { showDistance, type Stack } from './stack';

export function allocationFindings(stack: Stack, context: Context): Finding[] {
  return [...routeFindings(stack), ...betterPillars(stack, context)];
}

function routeFindings({ block, platform, problem, cacheDistances, chosen, complete }: Stack): Finding[] {
  const findings: Finding[] = [];
  const cutOff = problem.cores.filter((core) => cacheDistances[core] === null);
  if (cutOff.length > 0) {
    const names = showRouters(platform, cutOff);
    const message = `No route leads both ways between a pillar and ${names}. Such cores are left out.`;
    findings.push({ code: 'unreachable', message, span: block.spanOf('pillars') });
  }
  if (chosen) return findings;
  const wanted = `${showCount(problem.threads, 'free core')} with routes to a pillar and to one another`;
  const message = complete ? `There are no ${wanted}.` : `${problem.method} found no ${wanted}.`;
  const { routing } = problem.network;
  const advice = routing === 'shortest' || routing === 'up_down' ? '' : ` ${routing} routing does not go round faults.`;
  return [...findings, { code: 'infeasible', message: message + advice, span: block.spanOf('threads') }];
}

function betterPillars(stack: Stack, { leastGain }: Context): Finding[] {
  const { block, plan, suggestion, suggested } = stack;
  if (suggested || !suggestion) return [];
  const mends = suggestion.cutOff < plan.cutOff;
  if (!mends && suggestion.cacheDistance >= plan.cacheDistance * (1 - Math.max(leastGain, ROUNDING_MARGIN))) return [];
  const before = plan.cacheDistance;
  const after = suggestion.cacheDistance;
  const reach = mends ? `, cores cut off ${plan.cutOff} → ${suggestion.cutOff}` : '';
  const change = before > 0 ? ` (${showChange(before, after)})` : '';
  const effect = `mean cache distance ${showDistance(before)} → ${showDistance(after)} hops${change}${reach}`;
  const verdict = suggestion.optimal ? 'Proven optimal' : 'The best found';
  return [
    {
      code: 'better-pillars',
      message: `Other places for the pillars are better for the whole layer: ${effect}. ${verdict} among those where no pillar serves more than ${showCount(plan.busiest, 'core')}, as now.`,
      span: block.spanOf('pillars'),
      fixes: [{ ...pillarEdit(stack, suggestion.pillars, `Move the pillars: ${effect}`), preferred: true }],
    },
  ];
}

/** As numbers or as coordinates, whichever the block has used. Pillars under dead routers stay. */
export function pillarEdit({ block, platform: { noc, states } }: Stack, pillars: number[], title: string): Fix {
  const given = block.get('pillars');
  const numbered = typeof given !== 'number' && given.every(({ name }) => typeof name === 'string');
  const asked = pillarsOf(block);
  const all = [...pillars, ...(typeof asked === 'number' ? [] : asked.filter((router) => states[router] === 'dead'))];
  const written = all.sort((a, b) => a - b).map((router) => (numbered ? router : showRouter(noc, router)));
  return settingFix(block, title, { pillars: `[${written.join(', ')}]` });
}
