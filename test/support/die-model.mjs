// A die as a list of parts that are each dead or not, and the repair rules applied to one such die.
// It shares no code with the engine.

/** The critical area of every part, and the parts that make up each core, host and block. */
export function layOut(die) {
  const coreSets = die.parts.filter(({ kind }) => kind === 'cores');
  const blocks = die.parts.filter(({ kind }) => kind !== 'cores');
  const areas = [];
  const parts = (count, area) => Array.from({ length: count }, () => areas.push(area) - 1);
  const units = ({ area, count, spares, critical }) => ({ count, units: parts(count + spares, area * critical) });
  const body = (core) => [{ count: 1, units: parts(1, core.skeletonArea) }, ...core.blocks.map(units)];
  const clustersOf = ({ core, count, spareCores, spareLanes, sharedLanes, sharedBy, host }) => {
    const clusters = [];
    for (let left = count + spareCores; left > 0; left -= sharedBy) {
      const cores = Array.from({ length: Math.min(left, sharedBy) }, () => ({
        body: body(core),
        main: parts(core.lanes, core.laneArea),
        spare: parts(spareLanes, core.laneArea),
      }));
      clusters.push({ cores, shared: parts(sharedLanes, core.laneArea), host: host ? body(host) : [] });
    }
    return clusters;
  };
  return {
    coreSets: coreSets.map((coreSet) => ({ ...coreSet, clusters: clustersOf(coreSet) })),
    blocks: blocks.map(units),
    areas,
  };
}

/** Undefined if the die does not work; else its class, and the working units of each core set and block. */
export function repair(layout, dead) {
  const good = (parts) => {
    let count = 0;
    for (const part of parts) if (!dead[part]) count++;
    return count;
  };
  const alive = (body) => body.every(({ count, units }) => good(units) >= count);
  if (!alive(layout.blocks)) return undefined;

  const dieClass = [];
  const units = [];
  for (const coreSet of layout.coreSets) {
    let working = 0;
    let repaired = 0;
    let helpers = 0;
    let helperLanes = 0;
    for (const cluster of coreSet.clusters) {
      const hosted = alive(cluster.host);
      if (!hosted && coreSet.hostFailure === 'fatal') return undefined;
      let shared = hosted ? good(cluster.shared) : 0;
      let free = shared;
      const damaged = [];
      for (const core of cluster.cores) {
        const spare = hosted ? good(core.spare) : 0;
        const deadLanes = core.main.length - good(core.main);
        free += spare;
        if (!alive(core.body)) continue;
        if (deadLanes === 0) working++;
        else damaged.push({ need: Math.max(0, deadLanes - spare), deadLanes });
      }
      for (const { need, deadLanes } of damaged.sort((a, b) => a.need - b.need || a.deadLanes - b.deadLanes)) {
        if (need > shared) break;
        shared = shared - need;
        free = free - deadLanes;
        working = working + 1;
        repaired = repaired + 1;
      }
      if (coreSet.host && free > 0) [helpers, helperLanes] = [helpers + 1, helperLanes + 2 ** (31 - Math.clz32(free))];
    }
    if (working < coreSet.count) return undefined;
    units.push(working);
    if (coreSet.mode === 'hot') dieClass.push(working, repaired, helpers, helperLanes);
    else dieClass.push(coreSet.count, Math.max(0, coreSet.count - (working - repaired)), 0, 0);
  }
  return { dieClass, units: [...units, ...layout.blocks.map((block) => good(block.units))] };
}
