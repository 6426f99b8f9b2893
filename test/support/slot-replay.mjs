// Plays exported slot tables, slot by slot. It reads nothing else, and shares no code with what made them.
import assert from 'node:assert/strict';

/**
 * Every source keeps to its guaranteed rate, with its first flit ready at `phase`. Flits carry serial numbers only so
 * that the order in which the sink releases them can be checked. Gives what was seen, in slots and flits.
 */
export function replay({ slots, links, flows }, phase = 0.001) {
  const slowest = Math.max(0, ...flows.flatMap(({ sequences }) => sequences.map(({ release }) => release)));
  const end = slowest + 4 * slots + Math.ceil(phase);
  const seen = flows.map(() => ({ sent: 0, released: 0, latency: 0, hops: 0, reorder: 0, waiting: [] }));
  const held = new Map();
  const arriving = new Map();
  const buffers = {};
  const readyAt = (flow, serial) => phase + (serial * slots) / flows[flow].sequences.length;
  const bookings = flows.map(() => 0);
  for (const { table, lanes, from } of links) {
    assert.equal(table.length, slots);
    for (const row of table) assert.equal(row.length, lanes, 'a slot holds more flits than the link has lanes');
    for (const [flow] of table.flat().filter(Boolean)) if (from === flows[flow].sourceRouter) bookings[flow]++;
  }

  for (let time = 0; time < end; time++) {
    for (const { router, flit } of arriving.get(time) ?? []) {
      const { flow, sequence, left, hops } = flit;
      if (router === flows[flow].targetRouter) {
        const { departure, release } = flows[flow].sequences[sequence];
        seen[flow].waiting.push({ ...flit, due: left - departure + release });
        seen[flow].hops = Math.max(seen[flow].hops, hops);
      } else {
        const key = JSON.stringify([router, flow, sequence]);
        assert(!held.has(key), 'a flit is overwritten before it is sent on');
        held.set(key, flit);
      }
    }
    const counts = {};
    for (const key of held.keys()) counts[JSON.parse(key)[0]] = (counts[JSON.parse(key)[0]] ?? 0) + 1;
    for (const [router, count] of Object.entries(counts)) buffers[router] = Math.max(buffers[router] ?? 0, count);

    seen.forEach((own, flow) => {
      const due = own.waiting
        .filter((flit) => flit.due <= time)
        .sort((a, b) => a.left - b.left || a.sequence - b.sequence);
      for (const { serial, due: at } of due) {
        assert.equal(at, time, 'a flit arrives after its release');
        assert.equal(serial, own.released++, 'flits are released out of order');
        own.latency = Math.max(own.latency, time - readyAt(flow, serial));
      }
      own.waiting = own.waiting.filter((flit) => flit.due > time);
      own.reorder = Math.max(own.reorder, own.waiting.length);
    });

    const entries = links.flatMap((link) =>
      link.table[time % slots].filter(Boolean).map(([flow, sequence]) => ({ link, flow, sequence })),
    );
    for (const { link, flow, sequence } of entries.sort((a, b) => a.sequence - b.sequence)) {
      const key = JSON.stringify([link.from, flow, sequence]);
      const fresh = link.from === flows[flow].sourceRouter && readyAt(flow, seen[flow].sent) <= time;
      const flit = fresh ? { flow, sequence, serial: seen[flow].sent++, left: time, hops: 0 } : held.get(key);
      held.delete(key);
      if (!flit) continue;
      if (!arriving.has(time + link.cycles)) arriving.set(time + link.cycles, []);
      arriving.get(time + link.cycles).push({ router: link.to, flit: { ...flit, hops: flit.hops + 1 } });
    }
  }
  seen.forEach(({ released }, flow) => assert(released >= 2 * bookings[flow], 'flits are lost'));
  return {
    buffers,
    flows: seen.map(({ latency, hops, reorder }, flow) => ({ latency, hops, reorder, slots: bookings[flow] })),
  };
}
