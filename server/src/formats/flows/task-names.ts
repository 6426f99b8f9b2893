// Names in a table or a matrix that may not be the tasks that they are read as.
import { quote } from '../../syntax/text';
import type { Doubt } from './flow-file';

export function taskNameDoubts(tasks: string[]): Doubt[] {
  return [spellingDoubt(tasks), groupDoubt(tasks)].filter((doubt) => doubt !== undefined);
}

function spellingDoubt(tasks: string[]): Doubt | undefined {
  const spellings = new Map<string, string>();
  for (const task of tasks) {
    const key = /^\d{1,15}(\.0+)?$/.test(task) ? String(Number(task)) : task.toLowerCase().replace(/\s+/g, ' ');
    const other = spellings.get(key);
    if (other !== undefined)
      return { message: `${quote(other)} and ${quote(task)} are read as two tasks. If they are one, spell them alike` };
    spellings.set(key, task);
  }
  return undefined;
}

/** Such as `*`, or `l2, dram` where those are tasks too. */
function groupDoubt(tasks: string[]): Doubt | undefined {
  const known = new Set(tasks);
  const group = tasks.find((task) => {
    const members = task.split(/\s*[,;/+&]\s*/);
    return /^(\*|all|any|broadcast)$/i.test(task) || (members.length > 1 && members.every((one) => known.has(one)));
  });
  if (group === undefined) return undefined;
  return { message: `${quote(group)} is read as one task. If it stands for several, write a flow for each` };
}
