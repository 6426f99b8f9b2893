import { sumOf } from '../../../engine/math/numbers';
import { COVERAGE_THRESHOLD, type Performance } from '../../../engine/die/performance/expectation';
import { plannedRows } from '../../../formats/measurements';
import { sheetOf } from '../../../formats/workbook';
import type { Finding } from '../../../language/diagnostics';
import { showCount, showList, showPercent } from '../../../language/display';
import { quote } from '../../../syntax/text';
import type { Chip } from './chip';
import { classColumns } from './workloads';

/** A few runs, for those who cannot afford all that reach the threshold. */
const FEW_RUNS = 3;

/** For each table that covers too few dies, the rows that would narrow E[P] the most: those of the likeliest classes. */
export function measurementFindings({ block, workloads }: Chip, performance: Performance): Finding[] {
  const columns = classColumns(block);
  return workloads.flatMap(({ table }, index): Finding[] => {
    const { coverage, unmeasured } = performance.workloads[index];
    if (!table || coverage >= COVERAGE_THRESHOLD) return [];
    const name = quote(table.path);
    const { layout, rows } = table.content;
    const finding = (advice: string): Finding => ({
      code: 'unmeasured-classes',
      message: `${name} covers ${showPercent(coverage)} of the working dies. ${advice}`,
      span: block.spanOf('workload'),
    });

    let runs = 0;
    let reached = coverage;
    while (runs < unmeasured.length && reached < COVERAGE_THRESHOLD) reached += unmeasured[runs++].chance;
    const needed = unmeasured.slice(0, runs);
    const outlook = `${showCount(runs, 'more run')} would cover ${showPercent(reached)}.`;
    const absent = columns.filter(
      (column, at) =>
        layout.classColumns.length > 0 &&
        !layout.classColumns.includes(column) &&
        needed.some(({ key }) => key[at] > 0),
    );
    if (absent.length > 0)
      return [finding(`${outlook} To hold them it needs ${showList(absent.map(quote))} in its header.`)];

    const listed = new Set(rows.map(({ counts }) => columns.map((column) => counts.get(column) ?? 0).join()));
    const unlisted = needed.filter(({ key }) => !listed.has(key.join()));
    if (sheetOf(table) && unlisted.length > 0) {
      const classes = unlisted.slice(0, FEW_RUNS).map(({ key }) => describeClass(columns, key));
      return [
        finding(
          `${outlook} A workbook is never written to, so add the rows yourself, first for ${classes.join('; ')}.`,
        ),
      ];
    }
    const fixes = [...new Set([Math.min(FEW_RUNS, runs), runs])].flatMap((count) => {
      const fresh = needed.slice(0, count).filter(({ key }) => !listed.has(key.join()));
      const covered = showPercent(coverage + sumOf(needed.slice(0, count), ({ chance }) => chance));
      const text = plannedRows(
        table.text,
        layout,
        columns,
        fresh.map(({ key }) => key),
        table.choices,
      );
      const title = `Add ${showCount(fresh.length, 'row')} to simulate to ${name}: ${showPercent(coverage)} → ${covered} of dies`;
      return fresh.length > 0 ? [{ title, edits: [], append: { uri: table.uri, text } }] : [];
    });
    return [
      fixes.length > 0
        ? { ...finding(outlook), fixes }
        : finding(`${outlook} Their rows are waiting for a performance.`),
    ];
  });
}

/** "cores 6 and repaired 1". */
const describeClass = (columns: string[], counts: readonly number[]) =>
  showList(columns.flatMap((column, index) => (counts[index] > 0 ? `${column} ${counts[index]}` : [])));
