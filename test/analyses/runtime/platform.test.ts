import { describe, expect, test } from 'vitest';
import { expectNear } from '../../support/numbers';
import { resultsOf } from '../../support/specs';

describe('on a chip with faults', () => {
  const all = (platform, cores) => `
    noc n { topology: mesh(4, 2), link_bandwidth: 1 GB/s }
    reconfiguration r { noc: n, virtual: mesh(3, 2), faults: [(1, 0)] }
    app x { default_time: 1 us, ${Array.from({ length: 8 }, (_, task) => `task t${task} {}`).join(', ')} }
    schedule s { app: x, ${platform} }
    allocation a { pillars: [1], threads: ${cores}, ${platform} }
    isolation i { ${platform}, ${Array.from({ length: 8 }, (_, tenant) => `tenant t${tenant} { rows: 1 }`).join(', ')} }`;

  function routersUsed({ s, a, i }) {
    const lists = [
      Object.values(s.tasks).map(({ router }) => router),
      a.cores,
      Object.values(i.tenants).flatMap((one) => one?.routers ?? []),
    ];
    return lists.map((routers) => [...new Set(routers)].sort());
  }

  test('all three keep off faulty and busy cores', () =>
    expect(routersUsed(resultsOf(all('noc: n, faults: [(1, 0), 6], busy: [0, 7]', 4)))).toEqual(
      new Array(3).fill([2, 3, 4, 5]),
    ));

  test('all three keep to a virtual mesh', () => {
    const results = resultsOf(all('noc: r', 6));
    const [scheduled, ...others] = routersUsed(results);
    expect(others).toEqual([results.r.map.toSorted(), results.r.map.toSorted()]);
    expect(results.r.map).toEqual(expect.arrayContaining(scheduled));
    expectNear(results.s.utilisation, 8 / 12);
  });

  test('a region lies on the virtual mesh, and its flows take the physical links', () => {
    const { r, i } = resultsOf(`noc n { topology: mesh(3, 1) }
      reconfiguration r { noc: n, virtual: mesh(2, 1), faults: [1] }
      isolation i { noc: r, controllers { m: 0 }, tenant t { rows: 2, at: (0, 0), memory { m: 1 % } } }`);
    expect(i.tenants.t).toMatchObject({ routers: r.map, regionDistance: 1 });
  });
});
