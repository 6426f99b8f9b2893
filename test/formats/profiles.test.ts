import { expect, test } from 'vitest';
import { readProfile } from '../../server/src/formats/profiles';

const csv = (...rows) => rows.map((row) => row.map((cell) => `"${cell}"`).join(',')).join('\n') + '\n';

const DETAILS = ['ID', 'Process ID', 'Kernel Name', 'Section Name', 'Metric Name', 'Metric Unit', 'Metric Value'];
const detail = (id, kernel, ...metric) => [id, '7', kernel, 'Command line profiler metrics', ...metric];

const TIMES = `==7== Profiling result:
"Type","Time(%)","Time","Calls","Avg","Min","Max","Name"
,%,ms,,us,us,us,
"GPU activities",50.0,1.5,3,500,490,510,"scale(float*, int)"
"GPU activities",40.0,1.2,2,600,590,610,"[CUDA memcpy HtoD]"
"GPU activities",10.0,0.25,1,250,250,250,"reduce(float*)"
"API calls",99.0,200.0,2,100,100,100,"cudaMalloc"
`;

const METRICS = `==8== Metric result:
"Device","Kernel","Invocations","Metric Name","Metric Description","Min","Max","Avg"
"V100 (0)","scale(float*, int)",3,"dram_read_bytes","Bytes read",1,2,100000000
"V100 (0)","scale(float*, int)",3,"dram_write_bytes","Bytes written",1,2,50000000
"V100 (0)","reduce(float*)",1,"dram_read_bytes","Bytes read",1,2,2000000
"V100 (0)","reduce(float*)",1,"dram_write_bytes","Bytes written",1,2,0
`;

const TWO_KERNELS = [
  { name: 'scale(float*, int)', time: expect.closeTo(1.5e-3, 12), traffic: expect.closeTo(450e6, 3) },
  { name: 'reduce(float*)', time: expect.closeTo(250e-6, 12), traffic: expect.closeTo(2e6, 3) },
];

test("Nsight's details page is read with its units and grouped digits, amid what the program printed", () => {
  const table = csv(
    DETAILS,
    detail(0, 'scale(float*, int)', 'gpu__time_duration.sum', 'nsecond', '1,500,000'),
    detail(0, 'scale(float*, int)', 'dram__bytes.sum', 'Mbyte', '450.00'),
    detail(1, 'reduce(float*)', 'dram__bytes_read.sum', 'Kbyte', '1,500.00'),
    detail(1, 'reduce(float*)', 'dram__bytes_write.sum', 'Kbyte', '500.00'),
    detail(1, 'reduce(float*)', 'gpu__time_duration.sum', 'us', '250'),
  );
  const text = `==PROF== Connected to process 7\nTest passed, 2 kernels\n${table}Done\n`;
  expect(readProfile(text)).toEqual({ tool: 'Nsight Compute', kernels: TWO_KERNELS });
  expect(readProfile(`\uFEFF${text.replaceAll('\n', '\r\n')}`).kernels).toEqual(TWO_KERNELS);
});

test("Nsight's raw page has its units in a row of their own", () => {
  const text = csv(
    ['ID', 'Kernel Name', 'dram__bytes.sum', 'gpu__time_duration.sum'],
    ['', '', 'Mbyte', 'usecond'],
    [0, 'scale(float*, int)', '450.00', '1,500.00'],
    [1, 'reduce(float*)', '2.00', '250.00'],
  );
  expect(readProfile(text).kernels).toEqual(TWO_KERNELS);
});

test('traffic follows from a throughput in bytes, and not from the share of the same name', () => {
  const text = csv(
    DETAILS,
    detail(0, 'scale(float*, int)', 'Memory Throughput', '%', '33.40'),
    detail(0, 'scale(float*, int)', 'Duration', 'msecond', '1.50'),
    detail(0, 'scale(float*, int)', 'Memory Throughput', 'Gbyte/second', '300.00'),
  );
  expect(readProfile(text).kernels).toEqual([TWO_KERNELS[0]]);
});

test("nvprof's two summaries are joined in either order, without copies and API calls", () => {
  expect(readProfile(TIMES + METRICS)).toEqual({ tool: 'nvprof', kernels: TWO_KERNELS });
  expect(readProfile(METRICS + TIMES).kernels).toEqual(TWO_KERNELS);
});

const timed = (unit, value) => detail(0, 'k', 'gpu__time_duration.sum', unit, value);
const MOVED = detail(0, 'k', 'dram__bytes.sum', 'byte', '10');

test.each([
  ['a,b\n1,2\n', /no header/],
  [csv(DETAILS), /no kernels/],
  [csv(DETAILS, timed('usecond', '5')), /no memory traffic.*dram__bytes\.sum/],
  [csv(DETAILS, MOVED), /no time/],
  [csv(DETAILS, MOVED, timed('cycle', '5')), /unknown unit 'cycle'/],
  [csv(DETAILS, MOVED, timed('usecond', '0')), /time above 0/],
  [csv(DETAILS, MOVED, timed('usecond', 'n/a')), /n\/a/],
  [csv(DETAILS, MOVED, timed('usecond', '5'), timed('usecond', '6')), /two values/],
  [TIMES, /no memory traffic.*dram_read_bytes/],
  [METRICS, /no times/],
  [TIMES + TIMES + METRICS, /timed twice/],
])('a file that does not give the run is refused with the cause (%#)', (text, cause) => {
  expect(() => readProfile(text)).toThrow(cause);
});

test.each([
  ['117.344', '27.595.520', 27_595_520],
  ['117.344', '520', 520],
  ['117,344', '1,520', 1520],
])('%s ns and %s bytes are whole numbers with grouped digits', (time, bytes, traffic) => {
  const text = csv(DETAILS, timed('ns', time), detail(0, 'k', 'dram__bytes.sum', 'byte', bytes));
  expect(readProfile(text).kernels).toEqual([{ name: 'k', time: expect.closeTo(117.344e-6, 12), traffic }]);
});
