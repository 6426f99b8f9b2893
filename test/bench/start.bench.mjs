// What it takes to start the command, and to download the extension.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { COMMAND } from '../support/language-client.mjs';
import { percentile, report, timed } from './report.mjs';

export function run() {
  const calls = [
    ['-e', '0'],
    [COMMAND, 'check', 'examples/six-core.chip'],
  ];
  // Extra certificates make every start of Node slower, which would flatter the ratio.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: '' };
  const rounds = Array.from({ length: 31 }, () =>
    calls.map((words) => timed(() => execFileSync(process.execPath, words, { env }))),
  );
  const [bare, check] = calls.map((_, call) =>
    percentile(
      rounds.map((round) => round[call]),
      0.5,
    ),
  );
  report('node -e 0', bare, 'ms');
  report('dielens check six-core.chip', check, 'ms');
  report('dielens check six-core.chip, against node -e 0', check / bare, 'times', { atMost: 6 });

  const folder = mkdtempSync(join(tmpdir(), 'dielens-bench-'));
  execFileSync(process.execPath, ['scripts/package.mjs', join(folder, 'dielens.vsix')], { stdio: 'ignore' });
  report('The packed extension', statSync(join(folder, 'dielens.vsix')).size / 1e6, 'MB', { atMost: 3 });
  rmSync(folder, { recursive: true });
}
