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
import { reconfigurationAnalysis } from './reconfiguration';
import { reliabilityAnalysis } from './reliability';
import { spareRoutersAnalysis } from './spare-routers';
import { coreSizingAnalysis } from './core-sizing';
import { variationAnalysis } from './variation';
import { throughputAnalysis } from './throughput';
import { exploreAnalysis } from './explore';
import { synthesisAnalysis } from './synthesis';
import { channelsAnalysis } from './channels';
import { tdmAnalysis } from './tdm';
import { wiringAnalysis } from './wiring';
import { scheduleAnalysis } from './schedule';
import { isolationAnalysis } from './isolation';
import { allocationAnalysis } from './allocation';
import { SYNONYMS } from './synonyms';
import { workloadAnalysis } from './workload';

export const ANALYSES: Analysis[] = [
  processAnalysis,
  coreAnalysis,
  workloadAnalysis,
  chipAnalysis,
  nocAnalysis,
  appAnalysis,
  mappingAnalysis,
  reconfigurationAnalysis,
  reliabilityAnalysis,
  spareRoutersAnalysis,
  coreSizingAnalysis,
  variationAnalysis,
  throughputAnalysis,
  exploreAnalysis,
  synthesisAnalysis,
  channelsAnalysis,
  tdmAnalysis,
  wiringAnalysis,
  scheduleAnalysis,
  isolationAnalysis,
  allocationAnalysis,
];

export const LIBRARY_URI = 'dielens:/library.chip';

let language: Language | undefined;

export function chipLanguage(): Language {
  const schemas = ANALYSES.map(({ schema }) => schema);
  return (language ??= { schemas, library: { uri: LIBRARY_URI, tree: parse(libraryText) }, synonyms: SYNONYMS });
}
