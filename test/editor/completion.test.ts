import { describe, expect, test } from 'vitest';
import { ANALYSES } from '../../server/src/analyses';
import { completionsAt } from '../../server/src/editor/completion';
import { applyEdits } from '../../server/src/syntax/text';
import { Workspace } from '../../server/src/workspace/workspace';
import { check, sixCores } from '../support/specs';

/** A bar marks the cursor. */
function offers(source) {
  const workspace = new Workspace();
  workspace.setText('untitled:spec', source.replace('|', ''));
  return completionsAt(workspace.specOf('untitled:spec'), source.indexOf('|')).items;
}

const labels = (source) => offers(source).map(({ label }) => label);

describe('offers', () => {
  test.each([
    ['|', ['chip', 'process', 'import'], ['cores', 'lanes']],
    ['chip c {\n  |', ['process', 'cores', 'require'], ['chip', 'import']],
    [sixCores('sp|'), ['spare_cores', 'sparing'], ['count', 'wafer_cost']],
    ['process mine { }\nchip c { process: | }', ['mine', 'n7'], ['thesis_sm', 'sqrt']],
    [sixCores('sparing: [cores, |]'), ['lanes'], ['hot', 'sqrt']],
    [`let n = 2\n${sixCores('shared_by: |')}`, ['all', 'n', 'min'], ['n7']],
    ['process p { defect_density: 0.1 | }', ['/cm2', '/mm2'], ['mm2']],
    ['core c { lane_area: 0.1 m| }', ['mm2'], ['GHz']],
    ['core mine extends | { }', ['thesis_sm'], ['n7', 'mine']],
    ['let a = thesis_sm.l1.|', ['area'], ['lanes']],
    [sixCores('', 'require |'), ['cost', 'yield'], ['process']],
    [sixCores('', 'bin b { require | }'), ['main', 'l2'], ['cost']],
    ['workload w { performance: 2 * | }', ['helper_lanes'], ['cost']],
  ])('%j', (source, wanted, unwanted) => {
    expect(labels(source)).toEqual(expect.arrayContaining(wanted));
    expect(labels(source).filter((label) => unwanted.includes(label))).toEqual([]);
  });
  test.each(['// ch|', 'import "a|"', 'chip |', 'let |', 'core c { lanes: 32| }'])('%j offers nothing', (source) =>
    expect(labels(source)).toEqual([]),
  );
});

describe('references', () => {
  const BLOCKS = `noc n { topology: mesh(3, 2) }
chip c { process: n7, cores main { type: thesis_sm, count: 4, spare_cores: 1 }, block l2 { area: 1 mm2 } }
cores template { spare_cores: 1 }
reconfiguration one { noc: n, virtual: mesh(2, 2) }
reconfiguration many { noc: n, virtual: mesh(2, 2), chip: c }
let alias = one
app a { x -> y: 1 MB/s }
mapping m { app: a, noc: n }
`;
  test.each([
    ...['schedule', 'isolation', 'allocation'].map((kind) => [`${kind} s { noc: | }`, ['n', 'one', 'alias']]),
    ...['mapping', 'throughput', 'tdm', 'wiring', 'reconfiguration', 'chip'].map((kind) => [
      `${kind} s { noc: | }`,
      ['n'],
    ]),
    ['reconfiguration s { chip: c, cores: | }', ['c.main']],
    ['variation s { chip: c, paths p { part: | } }', ['c.main', 'c.l2']],
    ['variation s { paths p { part: | } }', []],
    ['chip s { reconfiguration: | }', ['one', 'many', 'alias']],
    ['noc s { traffic: | }', ['m']],
    ['isolation s { tenant t { app: [|] } }', ['a']],
  ])('%s offers the blocks that it takes, and no others', (source, names) => {
    const found = offers(BLOCKS + source).filter(({ sort }) => sort !== 'word');
    expect(found.map(({ label }) => label).sort()).toEqual(names.toSorted());
  });
});

describe('names that no scope declares', () => {
  const APP = 'app a { task idle { }\n read -> "write back": 1 MB/s }\n';
  const NOC = 'noc n { topology: custom\n hub <-> east\n hub <-> west }\n';
  const TASKS = ['idle', 'read', 'write back'];
  const ROUTERS = ['hub', 'east', 'west'];
  const within = (text) => `${APP}${NOC}mapping m { app: a, noc: n }\n${text}`;
  test.each([
    [within('mapping p { app: a, noc: n, pin { | } }'), TASKS],
    [within('mapping p extends m { pin { idle: hub, re| } }'), ['read', 'write back']],
    [within('mapping p extends m { pin { "write back": | } }'), ROUTERS],
    [within('app b extends a {\n |\n}'), TASKS],
    [APP.replace(' }\n r', ' }\n idle -> |\n r'), TASKS],
    [APP.replace(' }\n r', ' }\n idle -> re|: 1 MB/s\n r'), TASKS],
    [NOC.replace('west', 'west\n east <-> |'), ROUTERS],
    [NOC.replace('west', 'west\n dead_links: [(hub, |)]'), ROUTERS],
    [NOC.replace('west', 'west\n places { hub: 0, | }'), ['east', 'west']],
    [within('schedule s { app: a, noc: n, faults: [|] }'), ROUTERS],
    [within('wiring w { noc: n, mapping: m\n read -> | }'), TASKS],
    [within('wiring w { noc: n, demand: uniform\n hub -> | }'), ROUTERS],
    [within('wiring w { noc: n, style thick { }, styles: [|] }'), ['thick']],
    [within('isolation i { noc: n, controllers { dram: hub }, tenant t { memory { | } } }'), ['dram']],
    [within('isolation i { noc: n, tenant t { at: | } }'), ROUTERS],
    ['noc n { topology: mesh(4, 4), dead_routers: [|] }', []],
    ['mapping m { app: nothing, pin { | } }', []],
  ])('%j', (source, names) => {
    const found = offers(source).filter(({ sort, detail }) => sort === 'word' && detail);
    expect(found.map(({ label }) => label).sort()).toEqual(names.toSorted());
  });

  test('they are quoted where they must be, and an edge takes its own units', () => {
    const texts = offers(within('mapping p extends m { pin { | } }')).map(({ text }) => text);
    expect(texts).toEqual(['idle: ', 'read: ', '"write back": ']);
    const units = labels('app a { x -> y: 5 | }');
    expect([units.includes('MB/s'), units.includes('mm2')]).toEqual([true, false]);
  });
});

describe('skeletons', () => {
  const expand = (snippet) =>
    snippet.replace(/\$\{\d+:((?:\\.|[^\\}])*)\}|\$0/g, (_, text = '') => text.replace(/\\(.)/g, '$1'));
  const accept = (source, kind) => {
    const { snippet } = offers(source).find(({ label, sort }) => label === kind && sort === 'kind');
    return source.replace('|', () => expand(snippet));
  };
  const errorsIn = (text) => check(text).errors.map(({ message }) => `${message} in\n${text}`);
  const SCHEMAS = ANALYSES.map(({ schema }) => schema);

  test('the main job comes first', () =>
    expect(labels('|').slice(0, 8).join(' ')).toBe('chip core process workload noc app mapping explore'));

  test.each(SCHEMAS.map(({ kind }) => kind))('%s is sound in an empty file', (kind) => {
    const text = accept('|', kind);
    expect(errorsIn(text)).toEqual([]);
    expect(check(text).snapshot.spec.blocks.at(-1).schema.kind).toBe(kind);
  });

  test('one after another, each names the blocks that are there', () => {
    const text = SCHEMAS.reduce((before, { kind }) => accept(`${before}\n|`, kind), '');
    expect(errorsIn(text)).toEqual([]);
    expect(check(text).snapshot.spec.blocks).toHaveLength(SCHEMAS.length);
    expect(text).toMatch(/process: fab[^]*type: sm/);
  });

  test('the word that is being typed is not taken for a block', () =>
    expect(offers('app|').find(({ label }) => label === 'mapping').snippet).toMatch(/^app /));

  // These suit only some networks.
  const NEEDS = { places: 'custom, a <-> b', sweep: 'brain(4)' };
  const withPart = (part, owner) => accept(owner.replace(/\tvary.*\n/, '').replace(/}$/, '|\n}'), part);
  const parts = SCHEMAS.flatMap(({ kind, children = [] }) => children.map((part) => [part.kind, kind]));
  test.each(parts.filter(([part]) => part !== 'board'))('%s is sound in %s', (part, kind) => {
    const owner = accept('|', kind).replace(/mesh\(.*?\)/, (mesh) => NEEDS[part] ?? mesh);
    expect(errorsIn(withPart(part, owner).replace('vary { ', '$&core_count: [8]'))).toEqual([]);
  });
  test("a board's traces outgrow a chip's budget, and the fix widens it", () => {
    const text = withPart('board', accept('|', 'wiring'));
    const [{ message, fixes }, ...others] = check(text).errors;
    expect([message, others]).toEqual([expect.stringContaining('Raise budget to'), []]);
    expect(errorsIn(applyEdits(text, fixes[0].edits))).toEqual([]);
  });
  test.each(Object.entries(NEEDS))('%s in a mesh says which topology it needs', (part, topology) =>
    expect(errorsIn(withPart(part, accept('|', 'noc')))).toEqual([
      expect.stringContaining(`needs 'topology: ${/\w+/.exec(topology)[0]}`),
    ]),
  );
});
