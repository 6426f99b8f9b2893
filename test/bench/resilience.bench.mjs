// Core sizing, clock yield and flow bounds through the command, start-up included.
import { checkSpec, report } from './report.mjs';

const PROCESS = 'process p { wafer_cost: 1250 USD, defect_density: 0.2 /cm2, clustering: 3 }';

function timedResult(name, text, seconds) {
  const { results, milliseconds } = checkSpec(text);
  report(name, milliseconds / 1000, 's', { atMost: seconds });
  return results.x;
}

export function run() {
  for (const [overhead, seconds] of [
    [1, 1],
    [0.01, 4],
  ]) {
    const name = `core size for 400 mm², overhead ${overhead} mm²`;
    const spec = `${PROCESS}\ncore_sizing x { process: p, useful_area: 400 mm2, core_overhead: ${overhead} mm2 }`;
    const { cost, lowerBound } = timedResult(name, spec, seconds);
    report(`${name}: above its bound`, 100 * (cost / lowerBound - 1), '%', { atMost: 0.5 });
  }

  const cores = 'cores main { type: thesis_sm, count: 100, spare_cores: 4, shared_lanes: 1, repair_slowdown: 1 % }';
  const gates = 'gate_delay: 25 ps, gate_variation: 10 %, paths logic { depth: 16, count: 100 }';
  const chip = `${PROCESS}\nchip g { process: p, ${cores} }`;
  timedResult('clock yield of 104 cores', `${chip}\nvariation x { chip: g, target_clock: 2.3 GHz, ${gates} }`, 2);

  const throughput = (noc, more = '') => `noc n { topology: ${noc} }\nthroughput x { noc: n, ${more} }`;
  for (const [side, traffic, seconds] of [
    [8, 'uniform', 3],
    [8, 'transpose', 3],
    [16, 'uniform', 8],
    [16, 'transpose', 8],
    [32, 'uniform', 8],
  ]) {
    const name = `flow bounds of a ${side} × ${side} mesh, ${traffic}`;
    const { adaptive } = timedResult(name, throughput(`mesh(${side}, ${side}), traffic: ${traffic}`), seconds);
    report(`${name}: gap of the adaptive R1`, 100 * (adaptive.r1 / adaptive.r1Reached - 1), '%');
  }
  for (const routing of ['xy', 'minimal_adaptive']) {
    const name = `8 × 8 mesh, ${routing}, links varying by 21 %`;
    const noc = `mesh(8, 8), routing: ${routing}, virtual_channels: 2`;
    const { dies, meanRate, r1 } = timedResult(name, throughput(noc, 'link_variation: 21 %'), 8);
    report(`${name}: dies sampled`, dies, '', { atLeast: 30 });
    report(`${name}: share of R1 kept`, (100 * meanRate) / r1, '%');
  }
}
