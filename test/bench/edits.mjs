import { readFileSync } from 'node:fs';

/** The examples of the main job, each with the area of its lanes or cores. */
export const MAIN_JOB = {
  'six-core': '0.1319',
  'harvested-gpu': '3.4',
  'hot-spares': '0.025',
  'binned-gpu': '3.4',
};

/** Gives each edit a design that is new, so that the cache is of no help. */
export function varying(text, number) {
  if (!text.includes(`: ${number} `)) throw new Error(`The spec has no ${number} to vary.`);
  return (edit) => text.replace(`: ${number} `, `: ${Number(number) * (1 + edit * 1e-5)} `);
}

export const exampleEdits = (example) => varying(readFileSync(`examples/${example}.chip`, 'utf8'), MAIN_JOB[example]);
