import { sumOf } from '../../../engine/math/numbers';
import { COVERAGE_THRESHOLD, type Performance } from '../../../engine/die/performance/expectation';
import { plannedRows } from '../../../formats/measurements';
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
    const [name, { content }] = [quote(table.path), table];
    const finding = (advice: string): Finding => ({
      code: 'unmeasured-classes',
      message: `${name} covers ${showPercent(coverage)} of the working dies. ${advice}`,
      span: block.spanOf('workload'),
    });

    let [runs, reached] = [0, coverage];
    while (runs < unmeasured.length && reached < COVERAGE_THRESHOLD) reached += unmeasured[runs++].chance;
    const needed = unmeasured.slice(0, runs);
    const outlook = `${showCount(runs, 'more run')} would cover ${showPercent(reached)}.`;
    const absent = columns.filter(
      (column, at) =>
        content.columns.length > 0 && !content.columns.includes(column) && needed.some(({ key }) => key[at] > 0),
    );
    if (absent.length > 0)
      return [finding(`${outlook} To hold them it needs ${showList(absent.map(quote))} in its header.`)];

    const listed = new Set(content.rows.map(({ counts }) => columns.map((column) => counts.get(column) ?? 0).join()));
    const fixes = [...new Set([Math.min(FEW_RUNS, runs), runs])].flatMap((count) => {
      const fresh = needed.slice(0, count).filter(({ key }) => !listed.has(key.join()));
      const covered = showPercent(coverage + sumOf(needed.slice(0, count), ({ chance }) => chance));
      const text = plannedRows(
        table.text,
        content,
        columns,
        fresh.map(({ key }) => key),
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
