const assert = require('node:assert/strict');
const { once } = require('node:events');
const vscode = require('vscode');
const {
  ask,
  countPassingTests,
  fileUri,
  finding,
  findings,
  lens,
  open,
  positionOf,
  replace,
  until,
} = require('./support/editor.cjs');

const PLAIN_DIE = 'chip c {\n  process: p\n  block logic { area: 100 mm2 }\n}\n';

suite('the main job', () => {
  countPassingTests();

  test('a GPU shows its cost, follows an edit, and takes the best spares', async () => {
    const document = await open('harvested-gpu.chip');
    await lens(document, /^814 mm² · yield 94\.0 % · \$313\.64 a good die/);
    await replace(document, 'count: 5, spares: 1', 'count: 5, spares: 3');
    await lens(document, /^848 mm²/);

    const { range } = await finding(document, 'spare-allocation');
    const preferred = await until('the fix', async () =>
      (await ask('CodeAction', document, range)).find((one) => one.isPreferred),
    );
    const [, promised] = /→ \$([\d,]+)/.exec(preferred.title);
    await vscode.workspace.applyEdit(preferred.edit);
    assert.match(document.getText(), /count: 5, spares: 1/);
    await lens(document, new RegExp(`margin \\$${promised} a wafer`));
    await until('no findings', () => findings(document).length === 0);
  });

  test('a chip is split into chiplets, and the product costs what was promised', async () => {
    const document = await open('split.chip', 'chip gpu { process: n5, block sms { area: 5 mm2, count: 128 } }\n');
    await lens(document, /^640 mm²/);
    const split = await until('the splits', async () =>
      (await ask('CodeAction', document, new vscode.Range(0, 5, 0, 5))).find(({ title }) => /4 chiplets/.test(title)),
    );
    await vscode.workspace.applyEdit(split.edit);
    await lens(document, new RegExp(`^\\$${/\$([\d.]+) packaged/.exec(split.title)[1]} a good unit`));
  });

  test('a half-typed line keeps the figures, marked stale', async () => {
    const document = await open('six-core.chip');
    await lens(document, /4\.53/);
    await replace(document, 'count: 6', 'count: ');
    await finding(document, 'syntax');
    await lens(document, /4\.53.*\(stale\)$/);
  });

  test('hovers, hints and completion answer', async () => {
    const document = await open('harvested-gpu.chip');
    await lens(document, /814/);
    const [hover] = await ask('Hover', document, positionOf(document, 'tpc {'));
    assert.match(hover.contents[0].value, /As written: 6 of 9/);
    const hints = await ask('InlayHint', document, new vscode.Range(0, 0, document.lineCount, 0));
    assert(hints.some(({ label }) => label === '3.40 mm²'));
    const { items } = await ask('CompletionItem', document, positionOf(document, 'n5\n'));
    assert(items.some(({ label }) => label === 'n7'));
  });

  test('a new spec from an example works before it is saved', async () => {
    await vscode.commands.executeCommand('dielens.newFromExample', 'six-core');
    const { document } = vscode.window.activeTextEditor;
    assert.equal(document.uri.scheme, 'untitled');
    await lens(document, /^89\.2 mm² · yield 91\.7 % · \$4\.53 a good die/);
  });

  test('a configuration of GPGPU-Sim opens as a spec with figures', async () => {
    const options = [
      '-gpgpu_n_clusters 12',
      '-gpgpu_n_cores_per_cluster 2',
      '-gpgpu_n_mem 8',
      '-gpgpu_clock_domains 1500:1500:1500:2000',
      '-gpgpu_shader_core_pipeline 2048:32',
    ];
    await vscode.workspace.fs.writeFile(fileUri('gpgpusim.config'), Buffer.from(options.join('\n')));
    await vscode.commands.executeCommand('dielens.import', fileUri('gpgpusim.config'));
    const { document } = vscode.window.activeTextEditor;
    assert.match(document.getText(), /count: 24\b/);
    await lens(document, /a good die/);
  });

  test('editing an import refreshes its importer', async () => {
    const library = await open('library.chip', 'process p extends n7 { wafer_cost: 9346 USD }\n');
    const importer = await open('importer.chip', `import "library.chip"\n${PLAIN_DIE}`);
    await lens(importer, /\$17\.88/);
    await replace(library, '9346 USD', '9346');
    assert.match((await finding(importer, 'missing-unit')).message, /library\.chip', line 1/);
    await replace(library, '9346', '18692 USD');
    await lens(importer, /\$35\.76/);
    await library.save();
  });

  test('a spec that is not on disk imports those that are open, and says what it cannot read', async () => {
    const texts = {
      '/library.chip': 'process p extends n7 { }\n',
      '/importer.chip': `import "library.chip"\n${PLAIN_DIE}app a { flows: "flows.csv" }\n`,
    };
    const provider = vscode.workspace.registerTextDocumentContentProvider('virtual', {
      provideTextDocumentContent: ({ path }) => texts[path],
    });
    const show = async (path) =>
      (await vscode.window.showTextDocument(vscode.Uri.from({ scheme: 'virtual', path }), { preview: false })).document;
    const importer = await show('/importer.chip');
    await finding(importer, 'unreadable-file');
    assert.deepEqual(
      findings(importer).map(({ message }) => message),
      [
        "Cannot read 'library.chip': it is not on disk; open it in the editor.",
        "Cannot read 'flows.csv': it is not on disk.",
      ],
    );
    await show('/library.chip');
    await lens(importer, /\$17\.88/);
    await vscode.commands.executeCommand('workbench.action.closeActiveEditor');
    provider.dispose();
  });

  test('closing or deleting a file clears its findings', async () => {
    const untitled = await vscode.workspace.openTextDocument({ language: 'chip', content: PLAIN_DIE });
    await vscode.window.showTextDocument(untitled);
    await finding(untitled, 'unknown-name');
    await vscode.commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
    await until('no findings after closing', () => findings(untitled).length === 0);

    const closed = await open('closed.chip', PLAIN_DIE);
    await finding(closed, 'unknown-name');
    await vscode.commands.executeCommand('workbench.action.closeActiveEditor');
    await until('no findings after closing a saved file', () => findings(closed).length === 0);

    const deleted = await open('deleted.chip', PLAIN_DIE);
    await finding(deleted, 'unknown-name');
    await vscode.workspace.fs.delete(fileUri('deleted.chip'));
    await until('no findings after deleting', () => findings(deleted).length === 0);
  });

  test('a server that is killed comes back, with the findings and lenses', async () => {
    const document = await open('revived.chip', PLAIN_DIE);
    await finding(document, 'unknown-name');
    // The tests run in the extension host, so the server is a child of this very process.
    const { extensionUri } = vscode.extensions.all.find(({ packageJSON }) => packageJSON.name === 'dielens');
    const script = vscode.Uri.joinPath(extensionUri, 'dist', 'server.js').fsPath;
    const servers = () => process._getActiveHandles().filter(({ spawnargs }) => spawnargs?.includes(script));
    const [server, ...others] = servers();
    assert.deepEqual(others, []);
    const exited = once(server, 'exit');
    server.kill('SIGKILL');
    await exited;
    await until('a new server', () => servers().some(({ pid }) => pid !== server.pid));
    await replace(document, 'process: p', 'process: n7');
    await lens(document, /\$17\.88/);
    await until('no findings', () => findings(document).length === 0);
    await replace(document, '100 mm2', '100');
    await finding(document, 'missing-unit');
  });

  test('an action writes the rows to simulate, and their results give E[P]', async () => {
    await vscode.workspace.fs.writeFile(fileUri('runs.csv'), Buffer.from(''));
    const cores = 'cores main { type: thesis_sm, count: 6, spare_cores: 1, mode: hot, sparing: [] }';
    const document = await open(
      'measured.chip',
      `workload w { measured: "runs.csv" }\nchip c { process: thesis65, workload: w, ${cores} }\n`,
    );
    const { range } = await finding(document, 'unmeasured-classes');
    const [{ command }] = await ask('CodeAction', document, range);
    await vscode.commands.executeCommand(command.command, ...command.arguments);
    const rows = String(await vscode.workspace.fs.readFile(fileUri('runs.csv')));
    assert.equal(rows, 'cores,repaired,helper_cores,helper_lanes,performance\n7,0,0,0,\n6,0,0,0,\n');
    await vscode.workspace.fs.writeFile(fileUri('runs.csv'), Buffer.from(rows.replaceAll(',\n', ',50\n')));
    await lens(document, /^E\[P\] 50\.0 .*measured on 100 % of dies/);
  });
});
