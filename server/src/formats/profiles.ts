// The kernels of one run, from the CSV of Nsight Compute or nvprof.
import { groupBy } from '../engine/math/group-by';
import { sum } from '../engine/math/numbers';
import { quote } from '../syntax/text';
import { FormatError, numberReader, plainText, splitRows, type Row } from './table';

export interface ProfiledKernel {
  name: string;
  /** In seconds. */
  time: number;
  /** Bytes to and from the GPU's memory. */
  traffic: number;
}

export interface ProfileFile {
  tool: 'Nsight Compute' | 'nvprof';
  kernels: ProfiledKernel[];
}

const KERNEL_LIMIT = 20_000;

const SECONDS: Record<string, number> = { n: 1e-9, u: 1e-6, µ: 1e-6, m: 1e-3, '': 1 };
const BYTES: Record<string, number> = { '': 1, k: 1e3, m: 1e6, g: 1e9, t: 1e12 };

/** One figure of one launch. */
interface Metric {
  launch: string;
  kernel: string;
  name: string;
  unit: string;
  cell: string;
  line: number;
}

const columnOf = ({ cells }: Row, heading: string) => cells.findIndex((cell) => cell.toLowerCase() === heading);

const hasColumns = (row: Row, ...headings: string[]) => headings.every((heading) => columnOf(row, heading) >= 0);

const isNsightHeader = (row: Row) => hasColumns(row, 'id', 'kernel name');
const isTimeHeader = (row: Row) => hasColumns(row, 'time', 'calls', 'name');
const isMetricHeader = (row: Row) => hasColumns(row, 'kernel', 'invocations', 'metric name', 'avg');
const isHeader = (row: Row) => isNsightHeader(row) || isTimeHeader(row) || isMetricHeader(row);

/** Throws a `FormatError`. What the tool and the program print before the table is passed over. */
export function readProfile(text: string): ProfileFile {
  const lines = plainText(text).split('\n');
  const start = lines.findIndex((line) => /kernel name|invocations|calls/i.test(line) && /[,;\t]/.test(line));
  const table = lines.map((line, at) => (at < start || line.startsWith('==') ? '' : line)).join('\n');
  const separator = [',', ';', '\t'].find((own) => start >= 0 && splitRows(lines[start], own, false).some(isHeader));
  if (!separator) throw new FormatError("it has no header of Nsight Compute's or nvprof's CSV");
  const rows = splitRows(table, separator, true);
  const isNsight = isNsightHeader(rows[0]);
  const kernels = isNsight ? nsightKernels(rows, separator) : nvprofKernels(rows, separator);
  if (kernels.length === 0) throw new FormatError('it has a header, but no kernels');
  if (kernels.length > KERNEL_LIMIT) throw new FormatError(`it has more than ${KERNEL_LIMIT} kernels`);
  return { tool: isNsight ? 'Nsight Compute' : 'nvprof', kernels };
}

/** The details page has a row for each metric, and the raw page a column, under a row of units. */
function nsightMetrics([header, ...rows]: Row[]): Metric[] {
  const [id, kernel, name, unit, value] = ['id', 'kernel name', 'metric name', 'metric unit', 'metric value'].map(
    (own) => columnOf(header, own),
  );
  // A row with no launch number and no kernel holds units, a total or other text.
  const body = rows.filter((row) => !isHeader(row) && (row.cells[kernel] || /^\d+$/.test(row.cells[id])));
  const placeOf = ({ cells, line }: Row) => ({ launch: cells[id], kernel: cells[kernel] ?? '', line });
  if (name >= 0)
    return body.map((row) => ({
      ...placeOf(row),
      name: row.cells[name] ?? '',
      unit: row.cells[unit] ?? '',
      cell: row.cells[value] ?? '',
    }));
  const units = rows[0]?.cells[id] === '' ? rows[0].cells : [];
  const wanted = [...header.cells.keys()].filter((column) => NSIGHT_METRICS.test(header.cells[column]));
  return body.flatMap((row) => {
    const own = wanted.map((column) => ({
      name: header.cells[column],
      unit: units[column] ?? '',
      cell: row.cells[column] ?? '',
    }));
    return (own.length > 0 ? own : [{ name: '', unit: '', cell: '' }]).map((metric) => ({
      ...placeOf(row),
      ...metric,
    }));
  });
}

const NSIGHT_METRICS = /^(gpu__time_duration\.sum|duration|memory throughput|dram__bytes(_read|_write)?\.sum)$/i;

/** These are counted whole, so a mark before three digits groups them, in any language. */
const WHOLE_UNITS = /^(byte|ns|nsecond)$/;

function nsightKernels(rows: Row[], separator: string): ProfiledKernel[] {
  const metrics = nsightMetrics(rows);
  // Nsight groups thousands, so the other metrics tell which mark is the decimal one.
  const numberOf = numberReader(
    metrics.map(({ cell }) => cell),
    separator,
  );
  return [...groupBy(metrics, ({ launch }) => launch).values()].map((own) => {
    const [{ kernel, line }] = own;
    const valueOf = (names: string[], scaleOf: (unit: string) => number | undefined) => {
      // "Memory Throughput" also names a share of the peak.
      const found = own.filter(({ name, unit }) => names.includes(name.toLowerCase()) && unit !== '%');
      if (found.length === 0) return undefined;
      const [metric] = found;
      if (found.some(({ name, cell }) => name === metric.name && cell !== metric.cell))
        throw new FormatError(
          `launch ${metric.launch} has two values of ${quote(metric.name)}; give each run its own file`,
          metric.line,
        );
      const scale = scaleOf(metric.unit);
      if (scale === undefined)
        throw new FormatError(`${quote(metric.name)} has the unknown unit ${quote(metric.unit)}`, metric.line);
      const isGrouped = WHOLE_UNITS.test(metric.unit) && /^\d{1,3}[.,]\d{3}$/.test(metric.cell);
      return scale * numberOf(isGrouped ? metric.cell.replace(/[.,]/, '') : metric.cell, metric.line);
    };
    const time = valueOf(['gpu__time_duration.sum', 'duration'], secondsIn);
    const [all, read, written] = ['', '_read', '_write'].map((part) => valueOf([`dram__bytes${part}.sum`], bytesIn));
    const rate = valueOf(['memory throughput'], (unit) =>
      /\/s(econd)?$/.test(unit) ? bytesIn(unit.split('/')[0]) : undefined,
    );
    const both = read === undefined || written === undefined ? undefined : read + written;
    const traffic = all ?? both ?? (rate === undefined || time === undefined ? undefined : rate * time);
    if (time === undefined || traffic === undefined) {
      const lack = time === undefined ? 'time' : 'memory traffic';
      throw new FormatError(
        `${quote(kernel)} has no ${lack}; profile with --metrics gpu__time_duration.sum,dram__bytes.sum`,
        line,
      );
    }
    return checked({ name: kernel, time, traffic }, line);
  });
}

/** nvprof measures times and metrics in separate runs, so the file holds the summaries of both. */
function nvprofKernels(rows: Row[], separator: string): ProfiledKernel[] {
  const times = new Map<string, { time: number; line: number }>();
  const traffic = new Map<string, Map<string, number>>();
  const numberOf = numberReader(
    rows.flatMap(({ cells }) => cells),
    separator,
  );
  let header = rows[0];
  let timeUnit = '';
  for (const row of rows) {
    const cellOf = (heading: string) => row.cells[columnOf(header, heading)] ?? '';
    if (isHeader(row)) header = row;
    else if (isMetricHeader(header)) {
      if (!/^dram_(read|write)_bytes$/.test(cellOf('metric name'))) continue;
      const bytes = numberOf(cellOf('invocations'), row.line) * numberOf(cellOf('avg'), row.line);
      const own = traffic.get(cellOf('kernel')) ?? new Map<string, number>();
      traffic.set(cellOf('kernel'), own.set(cellOf('metric name'), bytes));
    } else if (cellOf('name') === '') timeUnit = cellOf('time') || timeUnit;
    else if (/^(GPU activities)?$/.test(cellOf('type')) && !cellOf('name').startsWith('[CUDA ')) {
      const scale = secondsIn(timeUnit);
      if (scale === undefined) throw new FormatError('its times have no row of units', row.line);
      if (times.has(cellOf('name'))) throw new FormatError(`${quote(cellOf('name'))} is timed twice`, row.line);
      times.set(cellOf('name'), { time: scale * numberOf(cellOf('time'), row.line), line: row.line });
    }
  }
  if (times.size === 0 && traffic.size > 0)
    throw new FormatError('it has no times; add the output of a run of nvprof --csv without --metrics');
  return [...times].map(([name, { time, line }]) => {
    const own = traffic.get(name);
    if (own?.size !== 2)
      throw new FormatError(
        `${quote(name)} has no memory traffic; add the output of nvprof --csv --metrics dram_read_bytes,dram_write_bytes`,
        line,
      );
    return checked({ name, time, traffic: sum(own.values()) }, line);
  });
}

function checked(kernel: ProfiledKernel, line: number): ProfiledKernel {
  if (kernel.time > 0 && kernel.traffic >= 0) return kernel;
  throw new FormatError(`${quote(kernel.name)} needs a time above 0 and a traffic of 0 or more`, line);
}

const secondsIn = (unit: string): number | undefined => SECONDS[/^([nuµm]?)s(?:econd)?$/.exec(unit)?.[1] ?? 'none'];

const bytesIn = (unit: string): number | undefined => BYTES[/^([kmgt]?)byte$/i.exec(unit)?.[1].toLowerCase() ?? 'none'];
