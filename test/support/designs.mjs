// Builders for the engine's plain data.
export const block = (more) => ({ kind: 'block', area: 10, count: 1, spares: 0, critical: 1, ...more });

export const core = (more) => ({
  lanes: 32,
  laneArea: 0.1319,
  skeletonArea: 1.5801,
  clock: 1e9,
  warps: 16,
  cache: 65536,
  blocks: [],
  ...more,
});

export const coreSet = (more) => ({
  kind: 'cores',
  core: core(),
  count: 6,
  spareCores: 0,
  spareLanes: 0,
  sharedLanes: 0,
  sharedBy: 2,
  hostFailure: 'tolerated',
  mode: 'cold',
  repairSlowdown: 0,
  ...more,
});

/** 132 of 144 cores with 128 lanes each, as in a large GPU. */
export const largeCoreSet = (more) =>
  coreSet({
    core: core({ lanes: 128, laneArea: 0.018, skeletonArea: 0.9 }),
    count: 132,
    spareCores: 12,
    sharedLanes: 1,
    ...more,
  });

export const defects = (more) => ({
  density: 0.025,
  distribution: 'negative_binomial',
  clustering: 4,
  scope: 'die',
  ...more,
});

export const wafer = (more) => ({
  cost: 3000,
  diameter: 300,
  edgeExclusion: 0,
  scribe: 0,
  dieCount: 'formula',
  yield: 1,
  ...more,
});

/** Its parts get the ids `cores.0`, `block.0` and so on. With `tolerance`, it has a network that can lose routers. */
export function design({ coreSets = [], blocks = [], tolerance, ...more } = {}) {
  const parts = [...withIds(coreSets, 'cores'), ...withIds(blocks, 'block')];
  if (tolerance) {
    const area = tolerance.areas.reduce((total, own) => total + own);
    parts.push({ ...block({ area }), kind: 'network', id: 'network', tolerance });
  }
  return { wafer: wafer(), defects: defects(), parts, ...more };
}

function withIds(parts, prefix) {
  return parts.map((part, index) => {
    const id = `${prefix}.${index}`;
    if (part.kind !== 'cores') return { ...part, id };
    const within = (own, role) => own && { ...own, blocks: withIds(own.blocks, `${id}.${role}`) };
    return { ...part, id, core: within(part.core, 'core'), host: within(part.host, 'host') };
  });
}

export const grid = (...sizes) => ({ type: 'grid', sizes, wrapped: false });

export const network = (more) => ({
  shape: grid(4, 4),
  routing: 'xy',
  virtualChannels: 1,
  deadRouters: [],
  deadLinks: [],
  ...more,
});

export const mapping = (more) => ({
  network: network(),
  placesPerRouter: 1,
  bandwidths: { own: {} },
  pins: {},
  ...more,
});
