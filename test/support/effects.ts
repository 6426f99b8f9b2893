// All that a spec shows and writes, to tell whether a property has an effect.
import { analysisOf } from '../../server/src/analyses/registry';
import { Workspace } from '../../server/src/workspace/workspace';

const URI = 'untitled:effects';

const workspace = new Workspace();

/** The files of every format, by name. */
export function exportsOf({ reports }) {
  const context = workspace.computations.begin(URI, workspace.settings);
  const files = {};
  for (const block of reports.keys()) {
    for (const write of Object.values(analysisOf(block).exports ?? {}))
      Object.assign(files, write(block, context)?.files);
  }
  return files;
}

/** Results, exports, lenses and every finding but `no-effect`, without positions in the text. */
export function outcomeOf({ snapshot, results, findings }) {
  const notes = [...snapshot.reports.values()].flatMap((report) => report.notes);
  return {
    results,
    exports: exportsOf(snapshot),
    lenses: notes.map(({ hint, lenses }) => [hint, lenses?.map(({ text }) => text)]),
    findings: findings
      .filter(({ code }) => code !== 'no-effect')
      .map(({ message, fixes = [] }) => [message, ...fixes.map(({ title }) => title)]),
  };
}

/** The tables of every hover. Their sentences may repeat a value that is of no consequence. */
export async function hoverTablesOf({ snapshot }) {
  const notes = [...snapshot.reports.values()].flatMap((report) => report.notes);
  const sections = await Promise.all(notes.map((note) => note.details?.() ?? []));
  return sections.flat().flatMap(({ table }) => table ?? []);
}

export const idleFindings = ({ findings }) => findings.filter(({ code }) => code === 'no-effect');

// Small specs. Each takes more items for its block.
const items = (...parts) => parts.filter(Boolean).join(', ');

export const APP = 'app a { default_time: 50 ns, p -> q: 512 B, q -> r: 256 B, p -> r: 128 B, p -> s: 64 B }\n';
export const MAPPING = `${APP}mapping m { app: a, noc: n }\n`;
export const POWER = 'lane_static_power: 0.1 W, lane_dynamic_power: 0.3 W, skeleton_static_power: 0.1 W';

export const mesh = (more = '') => `noc n { ${items('topology: mesh(3, 3), link_bandwidth: 16 GB/s', more)} }\n`;
export const core = (name, more = '') =>
  `core ${name} { ${items('lanes: 4, lane_area: 1 mm2, skeleton_area: 2 mm2', more)} }\n`;
export const fab = (more = '') => `process f { ${items('wafer_cost: 3000 USD, defect_density: 0.5 /cm2', more)} }\n`;

/** A chip `g` of cores `k`, which are of the type `c`, in the process `f`. */
export function die({ process = '', type = '', cores = '', chip = '', workload = '' } = {}) {
  const group = `cores k { ${items('type: c, count: 4', cores)} }`;
  const own = `chip g { ${items('process: f', group, workload && 'workload: w', chip)} }\n`;
  return fab(process) + core('c', type) + (workload && `workload w { ${workload} }\n`) + own;
}
