import { slowHazard } from '../../../engine/die/variation/delay';
import { leastBy } from '../../../engine/math/numbers';
import type { Finding } from '../../../language/diagnostics';
import { showNumber, showPercent } from '../../../language/display';
import { setProperties } from '../../../language/edits';
import { quote, type Fix } from '../../../syntax/text';
import { roundedDown } from '../../required-share';
import { showClock, type Timing } from './timing';

export function missedClock(timing: Timing, spareFixes: Fix[]): Finding[] {
  const { block, target, circuits, safeClock } = timing;
  const share = block.get('required_share');
  if (!target || target.speedYield >= share * (1 - 1e-6)) return [];
  const worst = leastBy(circuits, ({ paths, delay }) => -slowHazard([paths], 1 / target.clock) - delay.mean);
  const cause = worst.inRouter ? `the router's ${worst.name}` : quote(worst.name);
  const wanted = `${showNumber(100 * share, 6)} %`;
  const message = `Only ${showPercent(target.speedYield)} of the working dies reach ${showClock(target.clock)}, where ${wanted} should. The likeliest to be too slow is ${cause}.`;

  const fixes = [...spareFixes];
  if (safeClock > 0) {
    const [scale, unit] = safeClock >= 1e9 ? [1e9, 'GHz'] : [1e6, 'MHz'];
    const lower = `${roundedDown(safeClock / scale)} ${unit}`;
    const edits = setProperties(block, [[block, { target_clock: lower }]]);
    fixes.push({ title: `Lower the target to ${lower}, which at least ${wanted} reach`, edits });
  }
  return [{ code: 'clock-missed', message, span: block.spanOf('target_clock'), fixes }];
}
