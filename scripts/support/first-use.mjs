// Only for packages that are imported whole or by default, and whose members are read inside functions.
const PACKAGES = /^(iconv-lite|papaparse|write-file-atomic)$/;

/** An esbuild plugin that puts off starting some packages until a member is first read. Most checks need none of them. */
export const onFirstUse = {
  name: 'first-use',
  setup(build) {
    const deferred = ({ path, namespace, resolveDir }) =>
      namespace === 'first-use' ? undefined : { path, namespace: 'first-use', pluginData: resolveDir };
    build.onResolve({ filter: PACKAGES }, deferred);
    // Commander can start other programs, and would load Node's network modules for that.
    build.onResolve({ filter: /^node:child_process$/ }, (use) =>
      use.importer.includes('commander') ? deferred(use) : undefined,
    );
    build.onLoad({ filter: /./, namespace: 'first-use' }, ({ path, pluginData }) => ({
      contents: `module.exports = new Proxy({}, { get: (_, key) => key === '__esModule' ? false : require('${path}')[key] });`,
      resolveDir: pluginData,
    }));
  },
};
