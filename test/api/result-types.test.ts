// Holds the published types to the real results. A new field needs a line in server/src/results, and a spec that has it.
import { join, resolve } from 'node:path';
import ts from 'typescript';
import { beforeAll, expect, test } from 'vitest';
import { ANALYSES } from '../../server/src/analyses';
import { check } from '../../server/src/api';
import { jsonNameOf } from '../../server/src/language/schema';
import { EXAMPLES } from '../support/examples';
import { fenced } from '../support/manual';
import { folderWith } from '../support/specs';

const TYPES = resolve('server/src/results/index.ts').replaceAll('\\', '/');
const OPTIONS = { strict: true, noEmit: true, types: [], lib: ['lib.es2020.d.ts'], allowImportingTsExtensions: true };

const NOC = 'noc n { topology: mesh(2, 2) }\n';

/** Specs for the fields and values that no example and no page has. */
const RARE_CASES = [
  ['a table', 'app a { flows: "f.csv" }', { 'f.csv': 'source,target,bandwidth (MB/s)\np,q,70\n' }],
  ['wires for an app', `${NOC}app a { p -> q: 10 MB/s }\nwiring w { noc: n, app: a, budget: 1 mm }`],
  ['a flow without slots', `${NOC}app a { p -> q: 10 MB/s, q -> r: 0 MB/s }\ntdm t { noc: n, app: a }`],
  ['no traffic on any link', 'noc n { topology: mesh(1, 1) }\nthroughput t { noc: n }'],
];

const results = [];

beforeAll(async () => {
  for (const [, text, files] of [...EXAMPLES, ...fenced('chip'), ...RARE_CASES]) {
    const checked = await check(text, { files });
    expect(checked.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
    results.push(...Object.values(checked.results));
  }
}, 600_000);

/** The compiler's complaints about these results, written as literals. It then also refuses fields that are not declared. */
function typeErrorsIn(samples) {
  const lines = samples.map(
    (sample, index) => `const r${index}: ResultOf<'${sample.kind}'> = ${JSON.stringify(sample)};`,
  );
  const folder = folderWith({ 'samples.ts': [`import type { ResultOf } from '${TYPES}';`, ...lines].join('\n') });
  const diagnostics = ts.getPreEmitDiagnostics(ts.createProgram([join(folder, 'samples.ts')], OPTIONS));
  return [...new Set(diagnostics.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' ')))];
}

/** Every declared field, as `kind.field`. */
function declaredFields() {
  const program = ts.createProgram([TYPES], OPTIONS);
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(TYPES)));
  const union = checker.getDeclaredTypeOfSymbol(exported.find(({ name }) => name === 'Result'));
  return union.types.flatMap((type) => {
    const kind = checker.getTypeOfSymbol(type.getProperty('kind')).value;
    return type.getProperties().map(({ name }) => `${kind}.${name}`);
  });
}

test('every result has the type of its kind', () => {
  expect(typeErrorsIn(results)).toEqual([]);
});

test('a field that is new, missing or of another type would be noticed', () => {
  const chip = results.find(({ kind }) => kind === 'chip');
  const changes = [{ novelty: 1 }, { area: undefined }, { cost: null }, { bins: { top: { share: 1, novelty: 1 } } }];
  expect(typeErrorsIn(changes.map((change) => ({ ...chip, ...change })))).toHaveLength(changes.length);
});

test('every declared field is in some result', () => {
  const seen = new Set(results.flatMap((result) => Object.keys(result).map((field) => `${result.kind}.${field}`)));
  expect(declaredFields().filter((field) => !seen.has(field))).toEqual([]);
});

test("every figure that a 'require' can name is declared", () => {
  const declared = new Set(declaredFields());
  const named = ANALYSES.flatMap(({ schema: { kind, results: figures = {} } }) =>
    Object.keys(figures).map((name) => `${kind}.${jsonNameOf(name)}`),
  );
  expect(named.filter((field) => !declared.has(field))).toEqual([]);
});
