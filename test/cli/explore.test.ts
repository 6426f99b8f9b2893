import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { dielens } from '../support/command';
import { COMMAND } from '../support/language-client.mjs';
import { folderWith, resultsOf } from '../support/specs';

const spec = (vary = 'n: 1..4, w: [8, 32]', more = 'maximize: expected_performance', workload = '') => `let n = 2
let w = 8
let spare = 0
let tag = "a"
core sm extends thesis_sm { lanes: w }
chip gpu { process: thesis65, cores main { type: sm, count: n, spare_lanes: spare }, ${workload} }
explore e { chip: gpu, vary { ${vary} }, minimize: cost, ${more} }
`;

const TABLE = 'a.e.runs.csv';
const SIMULATOR = 'sh sim.sh {n} {w}';
/** Wide cores gain little, unlike in the built-in model. */
const RESULT = 'echo "performance: $(($1 * ($2 + 40)))"';
const GATE = 'until [ -e go ]; do sleep 0.02; done';
const FORMULA = 'workload sim { performance: cores * (lanes + 40) }\n';

/** Each call of the script is noted in the file `calls`. */
function project(script = RESULT, text = spec()) {
  const folder = folderWith({ 'a.chip': text, 'sim.sh': `echo "$@" >> calls\n${script}\n` });
  const linesOf = (name) =>
    existsSync(join(folder, name)) ? readFileSync(join(folder, name), 'utf8').split(/\r?\n/).slice(0, -1) : [];
  const run = (...words) => dielens(folder, 'explore', 'a.chip', '--simulator', SIMULATOR, ...words);
  const json = (...words) => JSON.parse(run('--format', 'json', ...words).stdout);
  const start = (...words) => {
    const child = spawn(process.execPath, [COMMAND, 'explore', 'a.chip', '--simulator', SIMULATOR, ...words], {
      cwd: folder,
    });
    onTestFinished(() => void child.kill());
    return child;
  };
  const write = (name, content) => writeFileSync(join(folder, name), content);
  return { folder, linesOf, run, json, start, write };
}

const eventually = (check) => vi.waitFor(check, { timeout: 20_000, interval: 50 });

/** One that has ended, but that nothing has waited for, does not count. */
const isRunning = (id) => /^\s*[^Z\s]/.test(spawnSync('ps', ['-o', 'stat=', '-p', id], { encoding: 'utf8' }).stdout);

const expectFront = (front, expected) =>
  expect(front).toEqual(
    expected.map((design) => ({
      ...design,
      ...{ expectedPerformance: expect.closeTo(design.expectedPerformance, 9) },
      ...{ performancePerCost: expect.closeTo(design.performancePerCost, 9) },
    })),
  );

test('without a simulator it prints the built-in front, as check has it', () => {
  const { folder } = project();
  const { front } = JSON.parse(dielens(folder, 'explore', 'a.chip', '--format', 'json').stdout);
  expect(front).toEqual(resultsOf(spec()).e.front);
  const { stdout, status } = dielens(folder, 'explore', 'a.chip');
  expect([stdout, status]).toEqual([
    expect.stringMatching(/^4 +32 +\$[\d.]+ +76\.8 Gop\/s\n\ne: exact front: \d of 8/m),
    0,
  ]);
});

test('a space large enough for workers gives one front in explore and in check', () => {
  const { folder } = project(RESULT, spec('n: 1..50, w: 1..24, spare: [0, 1]'));
  const printed = (command) => JSON.parse(dielens(folder, command, 'a.chip', '--format', 'json').stdout);
  const { designs, front } = printed('explore');
  expect([designs, front]).toEqual([2400, printed('check').files[0].results.e.front]);
});

describe.skipIf(process.platform === 'win32')('with a simulator', () => {
  test("the front is that of the same formula as a workload, with 'require's judged on the simulator's figures", () => {
    const texts = [
      'n: 1..4, w: [8, 32], spare: [0, 1]',
      'maximize: expected_performance, require expected_performance < 250',
    ];
    const { json, linesOf } = project(RESULT, spec(...texts));
    const result = json('--budget', '100%', '--jobs', '3');
    expectFront(result.front, resultsOf(FORMULA + spec(...texts, 'workload: sim')).e.front);
    // Designs that differ only in their spares share a run.
    expect([result.designs, result.certainty, linesOf('calls').length]).toEqual([16, 'complete', 8]);
  });

  test('the budget counts the rows in the table, so a call can be repeated or taken further', () => {
    const { json, linesOf, run } = project();
    const first = json('--budget', '4');
    expect([first.certainty, first.simulator]).toMatchObject(['best found', { ok: 4, new: 4, settings: 8 }]);
    expect(json('--budget', '0')).toMatchObject({ front: first.front, simulator: { ok: 4, new: 0 } });
    expect(run('--budget', '7', '--method', 'genetic', '--seed', '5').stdout).toContain(
      '7 of 8 possible runs made, 0 failed, 3 new',
    );
    expect([linesOf('calls').length, new Set(linesOf('calls')).size]).toEqual([7, 7]);
  });

  test('failures are recorded, the rest go on, nothing is left running, and --retry makes them again', () => {
    const script = `sleep 60 > /dev/null 2>&1 & echo $! >> children
case "$1 $2" in
  "1 8") echo 5; echo "out of memory" >&2; exit 3 ;;
  "2 8") echo $$ >> children; exec sleep 60 ;;
  "3 8") echo "performance: nan" ;;
  "4 8") kill -9 $$ ;;
  *) ${RESULT} ;;
esac`;
    const { run, linesOf, write, json } = project(script);
    expect(run('--budget', '8', '--jobs', '4', '--timeout', '2s', '--logs', 'logs').status).toBe(0);
    expect(
      linesOf(TABLE)
        .filter((line) => /^\d,8,/.test(line))
        .sort(),
    ).toEqual([
      expect.stringMatching(/exit status 3; last line: out of memory,.*,failed$/),
      expect.stringMatching(/,timeout$/),
      expect.stringMatching(/'nan' is not a number above 0.*,failed$/),
      expect.stringMatching(/killed by SIGKILL.*,failed$/),
    ]);
    expect([linesOf('children').length, linesOf('children').filter(isRunning)]).toEqual([9, []]);
    expect(linesOf('logs/n=1,w=8.log').sort()).toEqual(['5', 'out of memory']);
    write('sim.sh', RESULT);
    expect(json('--budget', '8').simulator).toMatchObject({ failed: 4, new: 0 });
    expect(json('--budget', '8', '--retry').simulator).toMatchObject({ ok: 8, failed: 0, new: 4 });
  });

  test.each(['SIGINT', 'SIGKILL'])('after %s no child lives on, and the same call resumes', async (signal) => {
    const hang = `if [ $1 -gt 2 ] && [ ! -e go ]; then sleep 60 & echo $! >> children; echo $$ >> children; wait; fi`;
    const { start, linesOf, run, json, write, folder } = project(`${hang}\n${RESULT}`);
    const child = start('--budget', '8', '--jobs', '2');
    await eventually(() => expect([linesOf('children').length, linesOf(TABLE).length]).toEqual([4, 5]));
    if (signal === 'SIGINT') expect(run('--budget', '8').stderr).toContain(`process ${child.pid} on`);
    child.kill(signal);
    expect(await once(child, 'exit')).toEqual(signal === 'SIGINT' ? [130, null] : [null, signal]);
    await eventually(() => expect(linesOf('children').filter(isRunning)).toEqual([]));

    const saved = linesOf(TABLE);
    write(TABLE, `${saved.join('\n')}\n3,8,14\0\0\0\0`);
    write('go', '');
    const { simulator, front } = json('--budget', '8');
    expect([simulator.new, linesOf(TABLE).slice(0, 5), linesOf(TABLE).length]).toEqual([4, saved, 9]);
    expectFront(front, resultsOf(FORMULA + spec(undefined, undefined, 'workload: sim')).e.front);
    expect(readdirSync(folder).filter((name) => name.startsWith(TABLE))).toEqual([TABLE]);
  });

  test('--retry under a budget that the table already passes tries what the budget allows, and counts all', () => {
    const { json, write } = project(`[ $2 = 8 ] && ${RESULT}`);
    json('--budget', '8');
    write('sim.sh', RESULT);
    expect(json('--budget', '6', '--retry').simulator).toMatchObject({ ok: 6, failed: 2, new: 2 });
  });

  test('a launcher that prints to a file is given its time to cancel its job', () => {
    const { run, linesOf, write } = project(
      'sh launcher.sh > out 2>&1 &\nuntil [ -e ready ]; do sleep 0.02; done; echo 1',
    );
    write('launcher.sh', 'trap "sleep 0.3; echo cancelled > job; exit" TERM; touch ready; while :; do sleep 0.1; done');
    expect([run('--budget', '1').status, linesOf('job')]).toEqual([0, ['cancelled']]);
  });

  test('without a terminal, as under nohup, it outlives a hangup', async () => {
    const { start, linesOf, write } = project(`${GATE}\n${RESULT}`);
    const child = start('--budget', '2');
    await eventually(() => expect(linesOf('calls')).toHaveLength(1));
    child.kill('SIGHUP');
    write('go', '');
    expect([await once(child, 'exit'), linesOf(TABLE).length]).toEqual([[0, null], 3]);
  });

  test.each([2, 3])('results that a spreadsheet saves over during run %i of 3 are put back', (turn) => {
    const script = `[ $(wc -l < calls) = ${turn} ] && head -1 ${TABLE} > old && mv old ${TABLE}\n${RESULT}`;
    const { run, json } = project(script);
    expect(run('--budget', '3').stderr).toContain(`put back ${turn - 1} result`);
    expect(json('--budget', '3').simulator).toMatchObject({ ok: 3, new: 0 });
  });

  test('a table that is saved with its columns in another order during a run is followed', () => {
    const swap = `awk -F, -v OFS=, '{ n = $1; $1 = $2; $2 = n; print }' ${TABLE} > new && mv new ${TABLE}`;
    const { run, linesOf } = project(`[ $1 = 2 ] && ${swap}\n${RESULT}`, spec('n: 1..2, w: [8]'));
    run('--budget', '2');
    expect(linesOf(TABLE).map((line) => line.split(',', 3).join())).toEqual([
      'w,n,run.performance',
      '8,1,48',
      '8,2,96',
    ]);
  });

  test('a slow run of the start holds up no other', async () => {
    const { start, linesOf, write } = project(
      `if mkdir slow; then ${GATE}; fi\n${RESULT}`,
      spec('n: 1..9, w: [8, 32]'),
    );
    const child = start('--budget', '9', '--jobs', '4');
    await eventually(() => expect(linesOf(TABLE)).toHaveLength(9));
    write('go', '');
    expect(await once(child, 'exit')).toEqual([0, null]);
  });

  test("rows that differ in a 'let' that is no longer passed are not taken for one another", () => {
    const { run, json, write } = project();
    json('--budget', '8');
    write('a.chip', spec('n: 1..4'));
    expect(run('--budget', '4', '--reuse', '--simulator', 'sh sim.sh {n} 8')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("for one value of 'w'"),
    });
    write('a.chip', spec('n: 1..4, w: [8]'));
    expect(json('--budget', '4').front.map((one) => one.expectedPerformance)).toEqual([48, 96, 144, 192]);
  });

  test('designs that cannot be judged are counted by their cause, and none has an endless figure', () => {
    const text = spec('n: [-2, -1, 1.5, 2], spare: [0, 1]', 'maximize: performance_per_watt');
    const { json } = project(RESULT, text.replace('lanes: w', 'lanes: w, lane_static_power: spare * 1 W'));
    expect(json('--budget', '1', '--simulator', 'sh sim.sh {n} 8')).toMatchObject({
      skippedFor: [{ count: 6 }, { count: 1, reason: 'It has no E[PPW].' }],
      front: [{ values: { n: 2, spare: 1 } }],
    });
  });

  test('a run that lacks one measure keeps the other in its row', () => {
    const { run, linesOf } = project(RESULT, spec('n: [1], w: [8]', 'maximize: performance_per_watt'));
    run('--budget', '1');
    expect(linesOf(TABLE)[1]).toMatch(/^1,8,48,,.*'power: 12.5'.*,failed$/);
  });

  test('a script that is there, but cannot be started, is not said to be missing', () => {
    const { run, write, folder } = project();
    write('dos.sh', '#!/bin/sh\r\necho 1\r\n');
    chmodSync(join(folder, 'dos.sh'), 0o755);
    expect(run('--budget', '1', '--simulator', './dos.sh {n}').stderr).toContain('its interpreter is missing');
    expect(run('--budget', '1', '--simulator', 'dos.sh {n}').stderr).toContain('write ./dos.sh');
  });

  test('runs go on at once, but no more than --jobs', () => {
    const gate = 'echo + >> events; until [ $(wc -l < calls) -ge 3 ]; do sleep 0.02; done; echo - >> events';
    const { run, linesOf } = project(`${gate}\n${RESULT}`);
    run('--budget', '7', '--jobs', '3', '--timeout', '20');
    let running = 0;
    expect(Math.max(...linesOf('events').map((event) => (running += event === '+' ? 1 : -1)))).toBeLessThanOrEqual(3);
    expect(linesOf(TABLE).filter((line) => line.endsWith(',ok'))).toHaveLength(7);
  });

  test("a spec's text reaches the simulator as one argument, and is found again in the table", () => {
    const tags = ['a b; touch x', '$(touch x) {n}', '=1+1', '../é'];
    const text = spec(`tag: [${tags.map((tag) => `"${tag}"`)}]`);
    const { folder, json, linesOf } = project('printf "%s\\n" "$#:$1" >> words; echo 7', text);
    const words = ['--simulator', 'sh sim.sh --tag={tag}', '--budget', '4', '--logs', 'logs'];
    expect(json(...words).front.map(({ values }) => values.tag)).toEqual(tags);
    expect(linesOf('words')).toEqual(tags.map((tag) => `1:--tag=${tag}`));
    expect([existsSync(join(folder, 'x')), readdirSync(join(folder, 'logs')).length]).toEqual([false, 4]);
    expect(json(...words).simulator.new).toBe(0);
  });

  test("a spreadsheet's table keeps its encoding and its form", () => {
    const { folder, json, write } = project();
    const text = '\ufeffw;n;run.status;run.performance;mine\r\n8;1;ok;48,5;fine\r\n8;9;ok;1;';
    write(TABLE, Buffer.from(text, 'utf16le'));
    expect(json('--budget', '100%').front[0]).toMatchObject({ values: { n: 1, w: 8 }, expectedPerformance: 48.5 });
    const saved = readFileSync(join(folder, TABLE), 'utf16le');
    expect(saved.startsWith(`${text}\r\n32;1;ok;72;\r\n`)).toBe(true);
  });

  test("another command's results are not taken for this one's, and its failures are forgotten", () => {
    const { run, json } = project();
    const failing = run('--budget', '2', '--simulator', 'sh typo.sh {n} {w}');
    expect([failing.status, failing.stderr]).toEqual([1, expect.stringContaining('no run succeeded')]);
    expect(json('--budget', '2').simulator).toMatchObject({ ok: 2, failed: 0 });
    const other = ['--budget', '3', '--simulator', `nice ${SIMULATOR}`];
    expect(run(...other)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('line 4, was measured by another command'),
    });
    expect(json(...other, '--reuse').simulator).toMatchObject({ ok: 3, new: 1 });
  });

  test('power and lifetime come from a spec that has the figures', () => {
    const objectives = 'maximize: [performance_per_watt, lifetime_performance]';
    const powers =
      'lane_static_power: 10 mW, lane_dynamic_power: 50 mW, skeleton_static_power: 1 W, skeleton_dynamic_power: 1 W';
    const chip = 'workload: sim, package { sink_resistance: 1 K/W }';
    const text = FORMULA + spec('n: 1..2, w: [8]', objectives, chip).replace('lanes: w', `lanes: w, ${powers}`);
    // All working dies are alike, and the simulator says twice what the spec's own workload does.
    const { front } = project('echo $((2 * $1 * ($2 + 40)))', text).json('--budget', '2');
    const doubled = resultsOf(text).e.front.map(({ values, performancePerWatt, lifetimePerformance }) => ({
      values,
      performancePerWatt: expect.closeTo(2 * performancePerWatt, 6),
      lifetimePerformance: expect.closeTo(2 * lifetimePerformance, 6),
    }));
    expect(doubled).toHaveLength(2);
    expect(front).toMatchObject(doubled);
  });

  test('power comes from the simulator when the spec has none', () => {
    const { json } = project(
      `${RESULT}; echo "power = $(($1 * $1 * 500)) mW"`,
      spec('n: 1..2, w: [8]', 'maximize: performance_per_watt'),
    );
    expect(json('--budget', '2')).toMatchObject({
      simulator: { measures: ['performance', 'power'] },
      front: [{ values: { n: 1 }, performancePerWatt: 96 }],
    });
  });

  test.each([
    [[], 2, 'needs a --budget'],
    [['--budget', '120%'], 2, 'up to 100%'],
    [['--budget', '1', '--block', 'f'], 2, "an exploration of a.chip: 'e'"],
    [['--budget', '1', '--simulator', 'sim {cores}'], 2, '{cores} is not varied; there are {n} and {w}'],
    [['--budget', '1', '--simulator', './none {n}'], 1, "cannot start './none': there is no such program"],
    [['--budget', '1', '--results', 'sim.sh'], 1, 'not a table of runs'],
    [['--budget', '1', '--results', ''], 2, 'Give a path'],
    [['--budget', '1', '--logs', 'sim.sh'], 1, 'cannot write the log'],
    [['--budget', '1', '--measures', 'power'], 1, "depends on 'power'"],
  ])('%j is refused before anything is run or written', (words, status, message) => {
    const { run, folder } = project();
    expect(run(...words)).toMatchObject({ status, stdout: '', stderr: expect.stringContaining(message) });
    expect(readdirSync(folder).sort()).toEqual(['a.chip', 'sim.sh']);
  });
});
