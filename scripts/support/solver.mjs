/** An esbuild plugin that leaves HiGHS out of a bundle, which imports it from `path`. */
export const solverAt = (path) => ({
  name: 'solver',
  setup: (build) => build.onResolve({ filter: /^highs$/ }, () => ({ path, external: true })),
});
