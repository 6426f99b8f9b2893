// Dies with as many dead cores as spares, as in table I of Zhang et al. (2009).
import { sumOf, upTo } from '../../server/src/engine/math/numbers';
import { seededRandom, shuffle } from '../../server/src/engine/math/random';
import { checkSpec, report } from './report.mjs';

/** A square mesh with spares down its right side. */
function reconfigure({ side, spares = side, dies, method = 'best', effort }) {
  const random = seededRandom(2009);
  const columns = side + 1;
  const cores = upTo(columns * side).filter((router) => router % columns < side || router / columns < spares);
  const listed = cores.filter((router) => router % columns === side);
  const blocks = upTo(dies).map((die) => {
    const faults = shuffle([...cores], random).slice(0, spares);
    return `reconfiguration r${die} { noc: n, virtual: mesh(${side}, ${side}), spares: [${listed.join(', ')}], faults: [${faults.join(', ')}], method: ${method} }`;
  });
  const text = [`noc n { topology: mesh(${columns}, ${side}) }`, ...blocks].join('\n');
  const { results, milliseconds } = checkSpec(text, { effort });
  const mean = (factor) => sumOf(upTo(dies), (die) => results[`r${die}`][factor]) / dies;
  return { df: mean('df'), cf: mean('cf'), um: mean('um'), seconds: milliseconds / 1000 / dies };
}

function reportMean(label, { df, cf, um }, target) {
  report(`${label}: DF ${df.toFixed(3)}, CF ${cf.toFixed(3)}, mean UM`, um, '', target);
}

export function run() {
  const best = reconfigure({ side: 8, dies: 100 });
  reportMean('8 × 8 + 8, best', best, { atMost: 1.24 });
  report('8 × 8 + 8, best: time for a die', best.seconds, 's', { atMost: 0.3 });
  for (const method of ['gsa', 'annealing', 'rrcs'])
    reportMean(`8 × 8 + 8, ${method}`, reconfigure({ side: 8, dies: 100, method }));
  // The paper's gSA has a DF of 1.319 and a CF of 0.977 here.
  reportMean('6 × 6 + 5, best', reconfigure({ side: 6, spares: 5, dies: 100 }), { atMost: 1.285 });

  const large = reconfigure({ side: 32, dies: 1 });
  reportMean('32 × 32 + 32, best', large);
  report('32 × 32 + 32, best: time for a die', large.seconds, 's');

  const { milliseconds } = checkSpec(`noc n { topology: mesh(9, 8) }
chip c { process: thesis65, cores main { type: thesis_sm, count: 64, spare_cores: 8, sparing: [] } }
reconfiguration r { noc: n, virtual: mesh(8, 8), chip: c }`);
  report('8 × 8 + 8: time for 100 sampled dies', milliseconds / 1000, 's');
}
