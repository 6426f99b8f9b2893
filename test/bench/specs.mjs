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

/** The same sort of content as JSON of at least `length` characters, and a schema that checks all of it. */
export function longJson(length) {
  const object = (properties) => ({
    type: 'object',
    properties,
    required: Object.keys(properties),
    additionalProperties: false,
  });
  const [text, count, amount] = [{ type: 'string' }, { type: 'integer', minimum: 0 }, { type: 'number', minimum: 0 }];
  const block = object({ name: text, area: amount, critical: { ...amount, maximum: 1 } });
  const design = object({
    core: object({ lanes: count, lane_area: amount, skeleton_area: amount, block }),
    chip: object({
      process: { enum: ['n3', 'n5', 'n7'] },
      cores: object({ type: text, count, spare_cores: count }),
      block,
    }),
    flows: { type: 'array', items: object({ from: text, to: text, rate: amount }) },
    noc: object({ topology: { type: 'array', items: count }, link_bandwidth: amount }),
  });
  const valueAt = (index) => ({
    core: {
      lanes: 8 + (index % 57),
      lane_area: 0.011,
      skeleton_area: 1.2,
      block: { name: 'l1', area: 0.4, critical: 0.1 },
    },
    chip: {
      process: 'n5',
      cores: { type: `sm${index}`, count: 4, spare_cores: 1 },
      block: { name: 'l2', area: 20, critical: 0 },
    },
    flows: ['ab', 'bc', 'cd'].map(([from, to]) => ({ from, to, rate: 70 })),
    noc: { topology: [2, 2], link_bandwidth: 4000 },
  });
  const each = JSON.stringify([valueAt(0)], undefined, 2).length - 2;
  const values = Array.from({ length: Math.ceil(length / each) }, (_, index) => valueAt(index));
  return { json: JSON.stringify(values, undefined, 2), schema: { type: 'array', items: design } };
}
