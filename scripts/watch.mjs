// Builds `dist` for debugging, with source maps, and again whenever a source file changes.
// The task in .vscode/tasks.json reads the lines that this prints.
import { context } from 'esbuild';
import { BUILDS, resetDist } from './support/bundles.mjs';

let buildsUnderWay = 0;

/** Tells of a round of builds once, however many bundles it makes, so that a launch waits for all of them. */
const reporter = {
  name: 'reporter',
  setup(build) {
    build.onStart(() => {
      if (buildsUnderWay === 0) console.log('Build started.');
      buildsUnderWay++;
    });
    build.onEnd(({ errors }) => {
      for (const { location, text } of errors) console.log(`${placeOf(location)}error: ${text}`);
      buildsUnderWay--;
      if (buildsUnderWay === 0) console.log('Build finished.');
    });
  },
};

const placeOf = (location) => (location ? `${location.file}:${location.line}:${location.column + 1}: ` : '');

resetDist();
const contexts = await Promise.all(
  BUILDS.map((options) =>
    context({ ...options, sourcemap: true, logLevel: 'silent', plugins: [...options.plugins, reporter] }),
  ),
);
await Promise.all(contexts.map((bundles) => bundles.watch()));
