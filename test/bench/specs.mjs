// Generated specs for benchmarks.

/** About `lines` lines of designs, each with a core, a chip, an app, a network and a mapping. */
export function longSpec(lines) {
  const design = (index) => `// Design ${index}
let lanes${index} = ${8 + (index % 57)}
core sm${index} {
  lanes: lanes${index}
  lane_area: 0.0${11 + (index % 80)} mm2
  skeleton_area: 1.2 mm2 + 0.01 mm2 * lanes${index}
  block l1 { area: 0.4 mm2, critical: 10 % }
}
chip gpu${index} {
  process: n5
  cores main {
    type: sm${index}
    count: ${4 + (index % 29)}
    spare_cores: 1
  }
  block l2 { area: 20 mm2, critical: 0 % }
  require cost <= 500 USD
}
app work${index} {
  a -> b: 70 MB/s
  b -> c: ${10 + (index % 300)} MB/s { max_hops: 3 }
  c <-> d: 1.5 GB/s
}
noc grid${index} { topology: mesh(2, 2), link_bandwidth: 4 GB/s }
mapping placed${index} { app: work${index}, noc: grid${index} }
`;
  return Array.from({ length: lines / 25 }, (_, index) => design(index)).join('');
}
