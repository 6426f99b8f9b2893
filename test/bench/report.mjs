import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { COMMAND } from '../support/language-client.mjs';

/** Prints one measurement. A missed target makes the run fail, once all have been measured. */
export function report(name, value, unit, target = {}) {
  const { atMost = Infinity, atLeast = -Infinity } = target;
  const wanted = 'atMost' in target ? `at most ${atMost}` : 'atLeast' in target ? `at least ${atLeast}` : '';
  const met = value <= atMost && value >= atLeast;
  if (!met) process.exitCode = 1;
  const figure = `${Number(value.toPrecision(3))} ${unit}`;
  console.log(
    `${name.padEnd(72)} ${figure.padStart(12)}  ${wanted && `${met ? 'met' : 'MISSED'}: ${wanted}`}`.trimEnd(),
  );
}

export const percentile = (values, share) => values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];

/** The median time of a call, in milliseconds. */
export function timed(call, repeats = 1) {
  const times = Array.from({ length: repeats }, () => {
    const start = performance.now();
    call();
    return performance.now() - start;
  });
  return percentile(times, 0.5);
}

const PRINT_MEMORY = 'data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))';

/** Runs `dielens check` on a spec, with `flows` as flows.csv beside it. */
export function checkSpec(text, { flows = '', effort = 'live' } = {}) {
  const cwd = mkdtempSync(join(tmpdir(), 'dielens-bench-'));
  writeFileSync(join(cwd, 'spec.chip'), text);
  writeFileSync(join(cwd, 'flows.csv'), flows);
  const words = ['--import', PRINT_MEMORY, COMMAND, 'check', 'spec.chip', '--format', 'json', '--effort', effort];
  let output;
  const milliseconds = timed(
    () => (output = spawnSync(process.execPath, words, { cwd, encoding: 'utf8', maxBuffer: Infinity })),
  );
  rmSync(cwd, { recursive: true });
  return {
    results: JSON.parse(output.stdout).files[0].results,
    milliseconds,
    megabytes: Number(output.stderr.trim().split('\n').at(-1)) / 1000,
  };
}
