import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { CODES } from '../../server/src/analyses/registry';
import { folderWith } from '../support/specs';

const LIST = '../../server/src/analyses/index';

/** Loads the product afresh, with one more line in its list of analyses. */
function addAnalysis(load) {
  vi.resetModules();
  vi.doMock(LIST, async (original) => ({ ANALYSES: [...(await original()).ANALYSES, await load()] }));
}

afterAll(() => {
  vi.doUnmock(LIST);
  vi.resetModules();
});

describe('an analysis that is only added to the list', async () => {
  addAnalysis(async () => (await import('../support/toy-analysis')).padRingAnalysis);
  const { check, expectError, resultsOf } = await import('../support/specs');
  const { completionsAt } = await import('../../server/src/editor/completion');
  const { Lenses } = await import('../../server/src/editor/lenses');
  const { readSettings, severityOf } = await import('../../server/src/workspace/settings');
  const { createProgram } = await import('../../server/src/cli/program');
  const { TASKS } = await import('../../server/src/analyses/registry');

  /** A bar marks the cursor. */
  const offers = (source) => completionsAt(check(source.replace('|', '')).snapshot.spec, source.indexOf('|')).items;

  test('is checked, with its synonyms and conditions', () => {
    expect(resultsOf('pad_ring p { side_pins: 5, corner_pins: 1 }')).toEqual({ p: { pins: 24 } });
    expectError('pad_ring «p» { }', 'missing-property', "needs 'side_pins'");
    const fixed = expectError('pad_ring p { «edge_pads»: 5 }', 'unknown-property', "Did you mean 'side_pins'?");
    expect(fixed).toEqual(['pad_ring p { side_pins: 5 }']);
    expect(check('pad_ring p { side_pins: 5, corner_spares: 1 }').codes).toEqual(['no-effect']);
  });

  test('is completed, with its starter and names', () => {
    const { snippet } = offers('|').find(({ label }) => label === 'pad_ring');
    expect(snippet).toBe('pad_ring ${1:pads} {\n\tside_pins: ${2:8}\n\tcorner_pins: ${3:1}$0\n}');
    expect(offers('pad_ring p { | }').map(({ label }) => label)).toContain('corner_pins');
    expect(offers('pad_ring p { signals { | } }').map(({ label }) => label)).toEqual(['clock', 'reset']);
  });

  test('has a lens, and a task that workers find', () => {
    const { snapshot } = check('pad_ring p { side_pins: 5 }');
    expect(new Lenses().update(snapshot).map(({ text }) => text)).toEqual(['20 pins']);
    expect(TASKS.get('pins').run({ side: 2, corner: 1 })).toBe(12);
  });

  test('has its own code, which comments and settings know', () => {
    const spec = 'pad_ring p { side_pins: 30 }';
    expect(check(spec).codes).toEqual(['too-many-pins']);
    expect(check(`// dielens: allow too-many-pins\n${spec}`).codes).toEqual([]);
    expect(severityOf('too-many-pins', readSettings())).toBe('warning');
    expect(severityOf('too-many-pins', readSettings({ severity: { 'too-many-pins': 'off' } }))).toBe('off');
  });

  test('is exported in its own format by the command', async () => {
    const folder = folderWith({ 'spec.chip': 'pad_ring p { side_pins: 5 }' });
    const call = ['export', join(folder, 'spec.chip'), '--to', 'pinout', '--out', folder];
    await createProgram(() => {}).parseAsync(call, { from: 'user' });
    expect(readFileSync(join(folder, 'p.pins'), 'utf8')).toBe('20 pins\n');
  });
});

test('a code that two analyses declare is refused', async () => {
  addAnalysis(async () => {
    const { padRingAnalysis } = await import('../support/toy-analysis');
    return { ...padRingAnalysis, codes: { deadlock: padRingAnalysis.codes['too-many-pins'] } };
  });
  await expect(import('../../server/src/analyses/registry')).rejects.toThrow("The code 'deadlock' is declared twice.");
});

test('the codes that the compiler accepts are all in the gathered table', () => {
  const modules = import.meta.glob('../../server/src/analyses/**/codes.ts', { eager: true });
  const tables = Object.values(modules).flatMap((module) => Object.values(module));
  expect(tables.length).toBeGreaterThan(0);
  for (const table of tables) expect(CODES).toMatchObject(table);
});
