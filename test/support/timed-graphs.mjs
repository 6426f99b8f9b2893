import { randomSource } from './random.mjs';

/**
 * Tasks of 60 to 100 ns, each with one to three earlier parents. At 16 GB/s, an edge takes 10 to 20 ns for each router on
 * its way.
 */
export function randomTaskGraph(tasks, seed) {
  const { uniform } = randomSource(seed);
  const between = (least, most) => least + Math.floor((most - least + 1) * uniform());
  const times = Array.from({ length: tasks }, () => between(60, 100));
  const edges = times.slice(1).flatMap((_, last) => {
    const parents = new Set(Array.from({ length: between(1, 3) }, () => between(0, last)));
    return [...parents].map((from) => ({ from, to: last + 1, size: 16 * between(10, 20) }));
  });
  return { times, edges };
}

export function appText({ times, edges }) {
  const items = [
    ...times.map((time, task) => `task t${task} { time: ${time} ns }`),
    ...edges.map(({ from, to, size }) => `t${from} -> t${to}: ${size} B`),
  ];
  return `app a {\n${items.join('\n')}\n}\n`;
}

/** A task's type is its time, and an arc's its size. */
export function tgffText({ times, edges }) {
  const table = (values) => [...new Set(values)].map((value) => `${value} ${value}`);
  return [
    ...['@TASK_GRAPH 0 {', 'PERIOD 100000', ...times.map((time, task) => `TASK t${task} TYPE ${time}`)],
    ...edges.map(({ from, to, size }, arc) => `ARC a${arc} FROM t${from} TO t${to} TYPE ${size}`),
    ...['}', '@COMMUN_QUANT 0 {', ...table(edges.map(({ size }) => size)), '}'],
    ...['@CORE 0 {', '# type exec_time', ...table(times), '}'],
  ].join('\n');
}
