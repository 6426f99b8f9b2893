import type { Workload } from '../../../engine/die/performance/simt-model';
import { variablesOf } from '../../../engine/math/formula/formula';
import type { Analysis } from '../../analysis';
import { UNNAMED } from '../../starters';
import { doubtFindings, measuredDetails } from './measured-report';
import { noEffectFindings } from './no-effect';
import { profileDetails, profileFindings } from './profile';
import { HOP_STRETCH, profileIn, workloadSchema, type WorkloadBlock } from './schema';

export { HOP_STRETCH, workloadSchema, type WorkloadBlock };

export const workloadAnalysis: Analysis<typeof workloadSchema.properties> = {
  schema: workloadSchema,
  starters: { workload: { name: 'kernel', lines: ['serial_share: ‹1 %›'] }, profile: UNNAMED },
  report(workload) {
    const profile = profileIn(workload);
    const findings = [
      ...doubtFindings(workload),
      ...noEffectFindings(workload),
      ...(profile ? profileFindings(profile) : []),
    ];
    if (profile)
      return {
        findings,
        notes: [workload, profile].map((block) => ({ block, details: () => profileDetails(profile) })),
      };
    return {
      findings,
      notes: workload.sets('measured') ? [{ block: workload, details: () => measuredDetails(workload) }] : [],
    };
  },
};

export const usesHopStretch = (workload: WorkloadBlock): boolean =>
  variablesOf(workload.get('performance')?.formula ?? 0).includes(HOP_STRETCH);

export function modelOf(workload: WorkloadBlock): Workload {
  return {
    serialFraction: workload.get('serial_share'),
    threads: workload.get('threads'),
    divergence: workload.get('divergence'),
    memoryShare: workload.get('memory_share'),
    accessSize: workload.get('access_size'),
    workingSet: workload.get('working_set'),
    barrierShare: workload.get('barrier_share'),
    imbalance: workload.get('imbalance'),
    networkTraffic: workload.get('traffic_per_operation'),
  };
}
