// All network checks through the command, start-up included.
import { checkSpec, report } from './report.mjs';

export function run() {
  for (const [side, seconds] of [
    [32, 1],
    [64, 10],
  ]) {
    for (const routing of ['xy', 'odd_even']) {
      const { milliseconds, megabytes } = checkSpec(`noc n { topology: mesh(${side}, ${side}), routing: ${routing} }`);
      report(`${side} × ${side} mesh, ${routing}: all checks`, milliseconds / 1000, 's', { atMost: seconds });
      if (side === 64) report(`${side} × ${side} mesh, ${routing}: peak memory`, megabytes, 'MB', { atMost: 500 });
    }
  }
}
