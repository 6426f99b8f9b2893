import type { Language } from '../language/check';
import { parse } from '../syntax/parser';
import type { Analysis } from './analysis';
import { appAnalysis } from './app';
import { chipAnalysis } from './chip';
import { coreAnalysis } from './core';
import libraryText from './library.chip?raw';
import { mappingAnalysis } from './mapping';
import { nocAnalysis } from './noc';
import { processAnalysis } from './process';
import { workloadAnalysis } from './workload';

export const ANALYSES: Analysis[] = [
  processAnalysis,
  coreAnalysis,
  workloadAnalysis,
  chipAnalysis,
  nocAnalysis,
  appAnalysis,
  mappingAnalysis,
];

export const LIBRARY_URI = 'dielens:/library.chip';

let language: Language | undefined;

export function chipLanguage(): Language {
  const schemas = ANALYSES.map(({ schema }) => schema);
  return (language ??= { schemas, library: { uri: LIBRARY_URI, tree: parse(libraryText) } });
}
