import { describe, expect, test } from 'vitest';
import { readFlows } from '../../server/src/formats/flows';
import { choicesFor, expectDoubt, expectSure, TWO, under } from '../support/flow-files';

/** Each flow as "from to amount unit". */
describe('the column of a table', () => {
  test.each([
    ['flow_id,source,target,bandwidth', '1,a,b,8', '2,b,c,16'],
    ['Flow,From,To,Rate', '1,a,b,8', '2,b,c,16'],
    [',src,dst,weight', '0,a,b,8', '1,b,c,16'],
    ['#,src,dst,bw', '1,a,b,8', '2,b,c,16'],
    ['# src dst bw', '1 a b 8', '2 b c 16'],
    ['# dst, src, bw', 'b a 8', 'c b 16'],
    ['src,dst,traffic_class,load_id,latency (ns),avgBandwidth', 'a,b,0,4,9,8', 'b,c,1,5,9,16'],
    ['src,dst,buffer_size,frame_rate,bandwidth', 'a,b,64,30,8', 'b,c,64,30,16'],
    ['src,dst,bandwidth_utilization,required_bw', 'a,b,0.5,8', 'b,c,0.7,16'],
    ['Master IP;Slave IP;Throughput;Notes', 'a;b;8;see #3', 'b;c;16;'],
    ['task1,task2,bandwidth', 'a,b,8', 'b,c,16'],
    ['dst,other,bandwidth', 'b,a,8', 'c,b,16'],
    ['| src | dst | bw |\n|---|---|--:|', '| a | b | 8 |', '| b | c | 16 |'],
    ['Flows,,,\n,,,\n,src,dst,bw', ',a,b,8', ',b,c,16'],
    ['src\t\tdst\tbw\tlatency', 'a\tb\t8\t1', 'b\t\tc\t16\t2'],
    ['# flows from the parser to memory', 'a b 8 # video', 'b\tc\t16 // sound'],
    ['Flows of revision 2 of the decoder', 'a -> b: 8', 'b -> c: 16'],
    ['src,dst,bw\n,,-', 'a,b,8', 'b,c,16'],
    ['tasks 3', 'a->b 8', 'b->c 16'],
    ['%%MatrixMarket matrix coordinate real general\n3 3 2', 'a b 8', 'b c 16'],
    ['src,dst,bw,latency,unit', 'a,b,8,4,ns', 'b,c,16,4,ns'],
    ['src,dst,bw,direction,enabled,count', 'a,b,8,read,yes,1', 'b,c,16,write,yes,1'],
    ['task1,task2,bw,latency', 'a,b,8,1', 'b,c,16,1'],
    ['3', 'a,b,8 # video, raw', 'b,c,16'],
  ])('%j', (header, first, second) => void expectSure(under(header, first, second), TWO));

  test.each([
    ['src,dst,Menge', 'a,b,8', 'b,c,16', "'Menge' is taken"],
    ['src,dst,buffer_size', 'a,b,8', 'b,c,16', "'buffer_size' is taken"],
    ['Quelle,Ziel,Menge', 'a,b,8', 'b,c,16', "'Menge' is taken"],
    ['src,dst,size,bandwidth', 'a,b,64,8', 'b,c,64,16', "'size' and 'bandwidth' could each"],
    ['src,dst,bw_peak,bw_avg', 'a,b,8,1', 'b,c,16,2', "'bw_peak' is taken"],
    ['x,y,5\nsrc,dst,bw', 'a,b,8', 'b,c,16', 'above the header'],
    ['src,dst,bw', 'a,b,8', 'Sound\nb,c,16', "'Sound'"],
    ['src dst bw latency', 'a b 8', 'b c 16 4', 'cells are missing on line 2'],
    ['src,dst,num_packets', 'a,b,8', 'b,c,16', "'num_packets' is taken"],
    ['src,dst,volume_per_period', 'a,b,8', 'b,c,16', "'volume_per_period' is taken"],
    ['layer,block,bw,latency', 'a,b,8,1', 'b,c,16,1', 'the first two columns are taken'],
    ['src,dst,bw,bidirectional', 'a,b,8,yes', 'b,c,16,no', 'each flow goes one way only'],
    ['Source,Target,Type,Weight', 'a,b,Undirected,8', 'b,c,Undirected,16', 'each flow goes one way only'],
    ['src,dst,bw,enabled', 'a,b,8,1', 'b,c,16,0', 'every row counts'],
    ['src,dst,bw,count', 'a,b,8,4', 'b,c,16,2', 'each row counts once'],
    ['src,dst,size,period (us)', 'a,b,8,10', 'b,c,16,20', "sent once in the app's 'period'"],
    ['src,dst,packet_size,rate', 'a,b,64,8', 'b,c,64,16', 'not for a rate of messages'],
    ['Flows of the decoder, 2024', 'a,b,8', 'b,c,16', 'passed over as a title'],
    ['src dst bw unit', 'a b 8 alu', 'b c 16 fpu', "does not give the unit of 'bw'"],
    ['3 5', 'a b 8', 'b c 16', 'the rows give 3 tasks and 2 flows'],
  ])('%j is read with a doubt', (header, first, second, message) =>
    expectDoubt(under(header, first, second), TWO, message),
  );

  test.each([
    ['src,dst,latency\na,b,8', ['latency']],
    ['id,src,dst\n1,a,b', ['id']],
    ['src,dst,rd,wr\na,b,8,4', ['rd', 'wr']],
    ['src,dst,bandwidth_read,bandwidth_write\na,b,8,8', ['bandwidth_read', 'bandwidth_write']],
    ['src,dst,peak_bw,avg_bw\na,b,8,4', ['peak_bw', 'avg_bw']],
    ['a,b,8,4\nb,c,16,2', ['3', '4']],
  ])('%j is ambiguous', (text, choices) => {
    expect(choicesFor(text)).toEqual(choices);
    for (const column of choices) expect(readFlows(text, { column }).doubts).toEqual([]);
  });

  test.each([
    ['usecase,src,dst,bw\nvideo,a,b,8\naudio,a,b,16', 'a b 8, a b 16', 'the rows of all its values add up'],
    ['cpu,8,4\ngpu,16,2', 'cpu 8 4, gpu 16 2', 'the first two columns are taken'],
    ['cpu,l2,8\nCPU,dram,4', 'cpu l2 8, CPU dram 4', "'cpu' and 'CPU' are read as two tasks"],
    ['a,b,8\nb,*,4', 'a b 8, b * 4', "'*' is read as one task"],
    ['a,b,8\nc,a/b,4', 'a b 8, c a/b 4', "'a/b' is read as one task"],
  ])('%j may not mean what is read', (text, flows, message) => expectDoubt(text, flows, message));

  test('a first task called source is not the corner of a matrix', () =>
    void expectSure('source,a,1\nb,c,2', 'source a 1, b c 2'));

  test('between blanks, a task called B is no unit', () =>
    void expectSure('id latency bw dst src\n0 7 8 B a\n1 7 4 GB/s a B', 'a B 8, B a 4 GB/s'));

  test("the app's unit and default are taken into account", () => {
    expectDoubt('src,dst,bandwidth,size\na,b,8,64', 'a b 64', "'size' is taken", { measure: 'size' });
    expectSure('src,dst,latency\na,b,8', 'a b ?', { hasDefault: true });
    expectSure('src,dst,bw\na,b,\nb,c,16', 'a b ?, b c 16', { hasDefault: true });
    expectDoubt('a,b,TBD\nb,c,16', 'a b ?, b c 16', "'TBD' on line 1", { hasDefault: true });
  });

  test.each([['BW (GB/s)'], ['bw (gb/S)'], ['bw'], ['4']])('is named as %j', (column) => {
    expectSure('src,dst,size,BW (GB/s)\na,b,64,8', 'a b 8 GB/s', { column });
  });
});

describe('units', () => {
  test.each([
    ['BW (MB/s)', 'MB/s'],
    ['Bandwidth GB/sec', 'GB/s'],
    ['bandwidth [Mb/s]', 'Mbit/s'],
    ['bandwidth in MiB/s', 'MiB/s'],
    ['bw_Gbps', 'Gbit/s'],
    ['bwMBps', 'MB/s'],
    ['bw_MB_s', 'MB/s'],
    ['bytes_per_second', 'B/s'],
    ['Bandwidth (peak) (MBytes/s)', 'MB/s'],
    ['"bandwidth (avg, MB/s)"', 'MB/s'],
    ['bandwidth (MB/s) peak', 'MB/s'],
    ['bw_Gbps_avg', 'Gbit/s'],
    ['bandwidth（GB/s）', 'GB/s'],
    ['Bandwidth (GB/s)*', 'GB/s'],
    ['bytes_sent', 'B'],
    ['bytes', 'B'],
    ['volume_bits', 'bit'],
    ['size_KB', 'kB'],
    ['rate_flits_per_cycle', 'flits_per_cycle'],
  ])('%s is in %s', (heading, symbol) => void expectSure(`src,dst,${heading}\na,b,8`, `a b 8 ${symbol}`));

  test.each([
    ['bandwidth_gbps', 'Gbit/s', 'GB/s'],
    ['BW (GBPS)', 'Gbit/s', 'GB/s'],
    ['bw_mb_s', 'MB/s', 'Mbit/s'],
    ['size_kb', 'kB', 'kbit'],
  ])('%s is in %s, or else in %s', (heading, symbol, alternative) => {
    expect(readFlows(`src,dst,${heading}\na,b,8`).flows[0].unit).toMatchObject({ symbol, alternative });
  });

  test.each([
    ['src,dst,bw,unit\na,b,8,GB/s'],
    ['src dst bw unit\na b 8 GB/s'],
    ['src dst bw (GB/s)\na b 8'],
    ['src,dst,bw\n,,GB/s\na,b,8'],
    ['src,dst,id,x\na,b,1,8 GB/s'],
    ['% from to GB/s\na b 8'],
    ['a b 8 GB/s'],
    ['a,b,8,GB/s'],
    ['src,dst,bw,\na,b,8,GB/s'],
    ['src,dst,latency,latency_unit,bw,bw_unit\na,b,1,ns,8,GB/s'],
    ['unit,src,dst,bw,latency\nGB/s,a,b,8,1'],
    ['digraph { a -> b [label="video\\n8 GB/s"] }'],
  ])('%j', (text) => void expectSure(text, 'a b 8 GB/s'));
});

describe('rows that are no flows', () => {
  const table = (last) => `src,dst,bw\na,b,8\nb,c,16\n${last}\n`;

  test.each([
    ['Total,-,24'],
    ['TOTAL,,24'],
    [',Sum,24'],
    [',,24'],
    ['-,-,24'],
    ['Total:,24,'],
    ['Average,n/a,12'],
    ['Grand total,all,24'],
    ['Average,,12'],
    ['Subtotal b,,16'],
  ])('%j is passed over', (last) =>
    expect(expectSure(table(last), TWO).passedOver).toEqual([{ line: 4, reason: 'a total' }]),
  );

  test('between blanks too', () => void expectSure('a b 8\nb c 16\nTotal 24', TWO));

  test('a total that does not add up, or may be a flow, is a doubt', () => {
    expectDoubt(table('Total,,30'), TWO, 'the flows add up to 24');
    expectDoubt(table('Total,system,24'), TWO, 'passed over as their total');
    expectDoubt(table('Total traffic,system,24'), TWO, 'passed over as their total');
    expectDoubt(table('total,out,5'), `${TWO}, total out 5`, 'is read as a flow');
  });

  test('tasks may be called sum and max, but a flow of theirs that equals all others is a doubt', () => {
    expectSure(table('sum,max,5'), `${TWO}, sum max 5`);
    expectSure(table('c,sum,0\nsum,max,24'), `${TWO}, c sum 0, sum max 24`);
    expectDoubt(table('sum,max,24'), `${TWO}, sum max 24`, 'is read as a flow');
  });

  test('subtotals that stand where a target would are a doubt', () =>
    expectDoubt(table('a,Total,8\nb,Total,16'), `${TWO}, a Total 8, b Total 16`, 'is read as a flow'));

  test.each([
    ['x,y,TBD\na,b,8', "'TBD' is not a number"],
    ['x y ~5\na b 8', "'~5' is not a number"],
    ['a,y,high\na,b,8', "'high' is not a number"],
    ['src,dst,bw,weight\na,b,TBD,2', "'TBD' is not a number"],
    ['src,dst,rate\na,b,TBD', "'TBD' is not a number"],
    ['a,y,\na,b,8', 'the bandwidth is empty'],
    ['source,sink,TBD\na,b,8', "'TBD' is not a number"],
    ['a,b,8\n#REF!,c,16', 'not the name of a task'],
    ['a,b,8\nb,-,16', 'the target is empty'],
    ['0 <- 1\n1 <- 2', 'not the name of a task'],
    ['src\tdst\tbw\tlatency\n\tb\t8\t1', 'the source is empty'],
    ['cpu,800\ngpu,400', 'no row has a source'],
    ['id,pair,bw\n1,a,8', "needs to name a 'source'"],
    ['src_x,src_y,dst_x,dst_y,bw\n0,0,1,1,8', "needs to name a 'source'"],
    ['source,bandwidth (MB/s),max_hops\na,8,2\nb,16,1', "needs to name a 'source'"],
    ['block,size,bw\ncpu,64,8', "needs to name a 'source'"],
  ])('%j is refused', (text, message) => expect(() => readFlows(text)).toThrow(message));
});
