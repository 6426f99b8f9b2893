import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { dielens } from '../support/command';
import { check, folderWith } from '../support/specs';

const CONFIGURATION = `# A made-up GPU
-gpgpu_n_clusters 10
-gpgpu_n_cores_per_cluster 2
# -gpgpu_n_mem 99
-gpgpu_n_mem 4
-gpgpu_n_mem 8
-gpgpu_clock_domains 1500.0:1400.0:1300.0:2000.0
-gpgpu_shader_core_pipeline 1536:32
-gpgpu_num_sched_per_core 2
-gpgpu_unified_l1d_size 96
-gpgpu_n_mem_per_ctrlr 2
-gpgpu_dram_buswidth 4
-dram_data_command_freq_ratio 4
`;

function imported(configuration, files = {}) {
  const folder = folderWith({ 'gpgpusim.config': configuration, ...files });
  const { status, stderr } = dielens(folder, 'import', 'gpgpusim.config', '--out', 'gpu.chip');
  const path = join(folder, 'gpu.chip');
  return { status, stderr, text: existsSync(path) ? readFileSync(path, 'utf8') : undefined };
}

test('a configuration becomes a spec that checks, with every area marked as a guess', () => {
  const { status, text } = imported(CONFIGURATION);
  expect(status).toBe(0);
  for (const fact of ['count: 20 ', 'lanes: 64, warp_size: 32, warps: 48', '1500 MHz', '96 KiB'])
    expect(text).toContain(fact);
  // 2 chips of 4 bytes, 4 transfers a cycle, at 2 GHz.
  expect(text).toContain('count: 8, bandwidth: 64 GB/s');
  expect(text.match(/area:.*/g)).toEqual(Array(3).fill(expect.stringMatching(/\/\/ guess$/)));
  const { findings, results } = check(text);
  expect(findings.filter(({ code }) => code !== 'spare-allocation')).toEqual([]);
  expect(results.gpu.performancePerCost).toBeGreaterThan(0);
  expect(imported(`\uFEFF${CONFIGURATION.replaceAll('\n', '\r\n')}`).text).toBe(text);
});

test.each([
  ['chip gpu {}', /does not set -gpgpu_n_clusters/],
  [CONFIGURATION.replace('clusters 10', 'clusters ten'), /line 2.*'ten'/],
  [CONFIGURATION.replace(':2000.0', ''), /line 7.*4 numbers/],
])('a file that gives no GPU writes nothing (%#)', (configuration, cause) => {
  expect(imported(configuration)).toEqual({ status: 1, stderr: expect.stringMatching(cause), text: undefined });
});

test('an existing file is kept', () => {
  expect(imported(CONFIGURATION, { 'gpu.chip': '// mine' })).toEqual({
    status: 1,
    stderr: expect.stringContaining('exists already'),
    text: '// mine',
  });
});
