// Figures that differ from what a release gave, each with the reason. The release's own files are never changed.

const MARGIN = 'Spares are now chosen for the margin where a chip has bins. The cheapest die gave up revenue.';
const TARGET_CLOCK = 'Spares are now chosen for the cost at the target clock. The cheapest die mostly missed it.';
const ROUNDING = 'This share, under 10⁻¹³, was only what rounding left of 1 − Σ. A shorter quadrature leaves none.';

const nothingDropped = (chip) => ({ path: chip, figures: { droppedProbability: 0 }, reason: ROUNDING });

/** By release and spec. `figures` stand in for the stored ones at that path in the results. */
export const CORRECTIONS = {
  '0.1.0': {
    'design-space.chip': [nothingDropped('gpu')],
    'tolerant-network.chip': [nothingDropped('accelerator')],
    'accelerator.chip': [
      nothingDropped('accelerator'),
      {
        path: 'accelerator.spareSearch',
        figures: { objective: 'margin', best: 122086.03414902865, bound: 122086.03414902865 },
        reason: MARGIN,
      },
    ],
    'binned-gpu.chip': [
      {
        path: 'gpu.spareSearch',
        figures: { objective: 'margin', best: 54916.716093609735, bound: 54916.716093609735 },
        reason: MARGIN,
      },
    ],
    'clock-yield.chip': [
      {
        path: 'manycore.spareSearch',
        figures: { best: 59.518787733019764, bound: 59.221193794354654 },
        reason: TARGET_CLOCK,
      },
    ],
  },
};

/**
 * The built-in workloads had a serial share that paid a whole miss for each operation, and so capped any chip near
 * 110 Gop/s. Every figure that rests on them has moved. With these lines added, a spec must still give its old figures.
 */
export const OLD_LIBRARY = {
  '0.1.0': `
workload compute_bound { serial_share: 0.01 %, divergence: 0.5 %, memory_share: 10 %, working_set: 8 KiB }
workload memory_bound { serial_share: 0.01 %, divergence: 0.5 %, memory_share: 30 %, working_set: 16 MiB }
workload barrier_heavy extends compute_bound { barrier_share: 10 % }
workload divergent extends compute_bound { divergence: 10 % }
`,
};
