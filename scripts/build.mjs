// Builds `dist` for a release: minified, and without source maps.
import { join } from 'node:path';
import { build } from 'esbuild';
import { BUILDS, DIST, resetDist } from './support/bundles.mjs';
import { writeDeclarations } from './support/declarations.mjs';
import { writeLicences } from './support/licences.mjs';

resetDist();
const builds = await Promise.all(BUILDS.map((options) => build({ ...options, minify: true, metafile: true })));
const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
writeLicences(['node_modules/highs', ...inputs], join(DIST, 'third-party-licences.txt'));
writeDeclarations(join(DIST, 'types'));
