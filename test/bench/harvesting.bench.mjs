// How the memory of `dielens check` grows with a GPU's clusters and bins.
import { checkSpec, report } from './report.mjs';

/** The bins' lists and counts step down from the flawless die. Areas shrink so that the die keeps its size. */
function gpu(clusters, bins) {
  const products = Array.from({ length: bins }, (_, at) => {
    const list = Array.from({ length: clusters - 1 }, (_entry, rank) => (rank < clusters / 2 - (at % 4) ? 9 : 7));
    const cores = 18 * clusters - 4 - 2 * at;
    return `bin b${at} { price: ${2000 - 10 * at} USD, require gpc.tpc >= [${list}], enable { sms: ${cores} } }`;
  });
  return `core sm { area: ${(3.4 * 8) / clusters} mm2, lanes: 128 }
chip gpu {
  process: n5
  group gpc {
    count: ${clusters - 1}, spares: 1
    group tpc { count: 6, spares: 3, cores sms { type: sm, count: 2, unit_yield: 99.8 %, sparing: [] } }
  }
  block rest { area: 300 mm2, critical: 30 % }
  ${products.join('\n  ')}
}`;
}

export function run() {
  const idle = checkSpec('').megabytes;
  const measure = (clusters, bins) => {
    const { results, megabytes, milliseconds } = checkSpec(gpu(clusters, bins));
    if (Object.keys(results.gpu.bins).length !== bins) throw new Error('The bins have no shares.');
    report(`${clusters} clusters, ${bins} bins: time`, milliseconds / 1000, 's');
    report(`${clusters} clusters, ${bins} bins: peak memory above that for an empty spec`, megabytes - idle, 'MB');
    return megabytes - idle;
  };
  const base = measure(8, 2);
  report('Ten times the clusters: memory', measure(80, 2) / base, 'times', { atMost: 10 });
  report('Ten times the bins: memory', measure(8, 20) / base, 'times', { atMost: 10 });
}
