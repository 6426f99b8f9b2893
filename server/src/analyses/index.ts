import type { Analysis } from './analysis';
import { chipAnalysis } from './die/chip';
import { coreAnalysis } from './die/core';
import { coreSizingAnalysis } from './die/core-sizing';
import { processAnalysis } from './die/process';
import { variationAnalysis } from './die/variation';
import { workloadAnalysis } from './die/workload';
import { exploreAnalysis } from './exploration/explore';
import { reconfigurationAnalysis } from './faults/reconfiguration';
import { reliabilityAnalysis } from './faults/reliability';
import { spareRoutersAnalysis } from './faults/spare-routers';
import { appAnalysis } from './network/app';
import { mappingAnalysis } from './network/mapping';
import { nocAnalysis } from './network/noc';
import { synthesisAnalysis } from './network/synthesis';
import { throughputAnalysis } from './network/throughput';
import { wiringAnalysis } from './network/wiring';
import { carrierAnalysis } from './product/carrier';
import { componentAnalysis } from './product/component';
import { familyAnalysis } from './product/family';
import { productAnalysis } from './product/product';
import { allocationAnalysis } from './runtime/allocation';
import { channelsAnalysis } from './runtime/channels';
import { isolationAnalysis } from './runtime/isolation';
import { scheduleAnalysis } from './runtime/schedule';
import { tdmAnalysis } from './runtime/tdm';

/** Every kind of top-level block. The reference and the messages that list kinds follow this order. */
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
  carrierAnalysis,
  componentAnalysis,
  productAnalysis,
  familyAnalysis,
];
