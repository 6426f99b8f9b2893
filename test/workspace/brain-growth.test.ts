import { expect, test, vi } from 'vitest';
import { growBrain } from '../../server/src/engine/network/brain/growth';
import { WorkMeter } from '../../server/src/engine/math/work';
import { Workspace } from '../../server/src/workspace/workspace';
import { sixCores } from '../support/specs';

vi.mock('../../server/src/engine/network/brain/growth', { spy: true });

test("a large brain network is not grown on the editor's thread, and what uses it waits", async () => {
  const jobs = new Map();
  const workers = {
    start: (task, input) => ({ output: new Promise((resolve) => jobs.set(task, { input, resolve })), cancel() {} }),
  };
  const workspace = new Workspace({ workers });
  const text = `${sixCores('', 'noc: n')}
app a { p -> q: 1 MB/s }
mapping m { app: a, noc: n }
noc n { topology: brain(40), dead_routers: (3, 3) }`;
  const finished = () => vi.mocked(growBrain).mock.results.filter(({ type }) => type === 'return').length;
  const resultsNow = () =>
    [...workspace.snapshot('untitled:spec').reports].flatMap(([{ name }, { result }]) => (result ? name : []));
  workspace.setText('untitled:spec', text);
  expect([resultsNow(), [...jobs.keys()], finished()]).toEqual([['a'], ['brain growth'], 0]);

  const { input, resolve } = jobs.get('brain growth');
  resolve(growBrain(input, new WorkMeter()));
  await new Promise((done) => setTimeout(done));
  resultsNow();
  expect([jobs.get('network routes').input.shape.links.length, finished()]).toEqual([2 * 1600 - 8, 1]);
});
