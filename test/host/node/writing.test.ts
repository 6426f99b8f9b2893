import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { DISK } from '../../../server/src/host/node/disk';
import { FileStore } from '../../../server/src/workspace/file-store';
import { uriOfPath } from '../../../server/src/workspace/uris';
import { writeWhole } from '../../../server/src/host/node/whole-write';
import { contentsOf } from '../../support/files';
import { folderWith } from '../../support/specs';

/** For the current test, files may grow by only `room` more bytes, and one call writes at most `stride`. */
function crampedDisk() {
  const disk = { room: Infinity, stride: Infinity };
  const { writeSync } = fs;
  fs.writeSync = (descriptor, bytes, offset, _, position) => {
    const { size } = fs.fstatSync(descriptor);
    const overwritten = size - (position ?? size);
    const length = Math.min(bytes.length - offset, disk.stride, overwritten + disk.room);
    if (length === 0) throw Object.assign(new Error('ENOSPC'), { code: 'ENOSPC' });
    disk.room -= Math.max(0, length - overwritten);
    return writeSync(descriptor, bytes, offset, length, position);
  };
  syncBuiltinESMExports();
  onTestFinished(() => {
    fs.writeSync = writeSync;
    syncBuiltinESMExports();
  });
  return disk;
}

test('wherever the room runs out, all files are new or all are old', () => {
  const file = fc.record({
    old: fc.option(fc.string({ maxLength: 20 })),
    text: fc.string({ maxLength: 40, size: 'max' }),
    isLinked: fc.boolean(),
  });
  const disk = crampedDisk();
  const outcomes = new Set();
  fc.assert(
    fc.property(
      fc.array(file, { maxLength: 3 }),
      fc.nat(100),
      fc.integer({ min: 1, max: 9 }),
      (files, room, stride) => {
        disk.room = Infinity;
        const folder = folderWith({});
        const wanted = {};
        const contents = files.map(({ old, text, isLinked }, index) => {
          const path = join(folder, String(index));
          wanted[index] = text;
          if (old !== null) fs.writeFileSync(path, old);
          if (old !== null && isLinked) {
            fs.linkSync(path, `${path} link`);
            wanted[`${index} link`] = text;
          }
          return { path, bytes: Buffer.from(text) };
        });
        const before = contentsOf(folder);
        Object.assign(disk, { room, stride });
        let outcome = 'written';
        try {
          writeWhole(contents);
        } catch (error) {
          outcome = error.message;
        }
        outcomes.add(outcome);
        expect(contentsOf(folder)).toEqual(outcome === 'written' ? wanted : before);
      },
    ),
    { numRuns: 200 },
  );
  expect(outcomes).toEqual(new Set(['written', 'the disk is full']));
});

test('a file that is not plain text is never added to, whatever text the reader makes of it', () => {
  const folder = folderWith({ 'runs.xlsx': 'PK\x03\x04\x14\0\0\0\x08\0and so on' });
  const before = contentsOf(folder);
  const files = new FileStore(DISK);
  files.read = (uri) => ({ uri, text: 'cores,performance\n' });
  expect(files.rewrite(uriOfPath(join(folder, 'runs.xlsx')), (text) => `${text}6,\n`)).toContain('not a plain text');
  expect(contentsOf(folder)).toEqual(before);
});
