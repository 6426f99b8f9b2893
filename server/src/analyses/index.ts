import type { Language } from '../language/check';
import { parse } from '../syntax/parser';
import type { Analysis } from './analysis';
import { appAnalysis } from './network/app';
import { chipAnalysis } from './die/chip';
import { coreAnalysis } from './die/core';
import libraryText from './library.chip?raw';
import { mappingAnalysis } from './network/mapping';
import { nocAnalysis } from './network/noc';
import { processAnalysis } from './die/process';
import { reconfigurationAnalysis } from './faults/reconfiguration';
import { reliabilityAnalysis } from './faults/reliability';
import { spareRoutersAnalysis } from './faults/spare-routers';
import { coreSizingAnalysis } from './die/core-sizing';
import { variationAnalysis } from './die/variation';
import { throughputAnalysis } from './network/throughput';
import { exploreAnalysis } from './exploration/explore';
import { synthesisAnalysis } from './network/synthesis';
import { channelsAnalysis } from './runtime/channels';
import { tdmAnalysis } from './runtime/tdm';
import { wiringAnalysis } from './network/wiring';
import { scheduleAnalysis } from './runtime/schedule';
import { isolationAnalysis } from './runtime/isolation';
import { allocationAnalysis } from './runtime/allocation';
import { SYNONYMS } from './synonyms';
import { workloadAnalysis } from './die/workload';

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
