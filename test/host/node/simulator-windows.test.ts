import fc from 'fast-check';
import { join as joinForPosix } from 'shlex';
import { describe, expect, test } from 'vitest';
import { templateOf } from '../../../server/src/host/node/simulator/template';

const { raw } = String;

function wordsOn(platform, command, name = 'a & b') {
  const axes = [
    { name: 'n', unit: '', values: [{ text: '25 %', number: 0.25 }] },
    { name: 'name', unit: '', values: [{ text: JSON.stringify(name) }] },
  ];
  return templateOf(command, axes, platform).wordsFor([0, 0]);
}
const onWindows = (command, name?) => wordsOn('win32', command, name);
const textOf = (characters) => fc.string({ unit: fc.constantFrom(...characters), minLength: 1, maxLength: 8 });

describe('a path on Windows', () => {
  test.each([
    [raw`C:\tools\sim.exe {n}`, [raw`C:\tools\sim.exe`, '0.25']],
    [raw`"C:\Program Files (x86)\sim.exe" {name}`, [raw`C:\Program Files (x86)\sim.exe`, 'a & b']],
    [raw`'C:\my tools\sim.exe' {n}`, [raw`C:\my tools\sim.exe`, '0.25']],
    [raw`\\host\c$\sim.exe {n}`, [raw`\\host\c$\sim.exe`, '0.25']],
    [raw`"\\host\my share\sim.exe" {n}`, [raw`\\host\my share\sim.exe`, '0.25']],
    [raw`\\?\C:\sim.exe {n}`, [raw`\\?\C:\sim.exe`, '0.25']],
    [raw`.\sim.exe ..\runs\{n}\ out\ -v`, [raw`.\sim.exe`, '..\\runs\\0.25\\', 'out\\', '-v']],
    [raw`sim "C:\" --out="D:\my runs\" {n}`, ['sim', 'C:\\', '--out=D:\\my runs\\', '0.25']],
    [raw`sim C:\O'Neil\a O'Neil\b {n}`, ['sim', raw`C:\O'Neil\a`, raw`O'Neil\b`, '0.25']],
    [raw`C:\sim.exe "{\"n\":{n}}"`, [raw`C:\sim.exe`, '{"n":0.25}']],
  ])('%s keeps its backslashes', (command, words) => expect(onWindows(command)).toEqual(words));

  test('is read back whole, whatever its folders are called', () => {
    const path = fc
      .tuple(fc.constantFrom('C:', raw`\\host`), fc.array(textOf("ané1 '$&(.-"), { minLength: 1 }), fc.boolean())
      .map(([start, names, isFolder]) => [start, ...names, ...(isFolder ? [''] : [])].join('\\'));
    fc.assert(
      fc.property(fc.array(path, { minLength: 1 }), (paths) => {
        const written = paths.map((one) => (one.includes(' ') ? `"${one}"` : one));
        expect(onWindows(`${written.join(' ')} {n}`)).toEqual([...paths, '0.25']);
      }),
    );
  });

  test.each([raw`"C:\my tools\sim.exe {n}`, raw`'C:\tools\sim.exe {n}`, "sim it's {n}"])(
    '%s has an open quote',
    (command) => expect(() => onWindows(command)).toThrow('within a quote'),
  );
});

describe('POSIX quoting', () => {
  test.each([
    [raw`C:\\tools\\sim.exe {n}`, [raw`C:\tools\sim.exe`, '0.25']],
    [raw`"\\\\host\\share\\sim.exe" {n}`, [raw`\\host\share\sim.exe`, '0.25']],
    [raw`sim 'it'\''s' "" {n}`, ['sim', "it's", '', '0.25']],
    [raw`sim "a\n \"b\"" $'\t' {n}`, ['sim', raw`a\n "b"`, '\t', '0.25']],
    ['sim \\\n {n}', ['sim', '0.25']],
  ])('of %j means the same on every platform', (command, words) => {
    for (const platform of ['win32', 'linux', 'darwin']) expect(wordsOn(platform, command)).toEqual(words);
  });

  test('of any words means the same on Windows', () =>
    fc.assert(
      fc.property(fc.array(textOf('C:a \'"\\$')), (words) => {
        const command = `sim ${joinForPosix(words)} {n}`;
        expect(onWindows(command)).toEqual(wordsOn('linux', command));
      }),
    ));

  test('elsewhere lets a backslash escape anything, and knows no batch files', () =>
    expect(wordsOn('linux', raw`my\ sim.cmd \a {name}`)).toEqual(['my sim.cmd', 'a', 'a & b']));
});

describe("Windows' shells", () => {
  test('cmd runs a batch file', () => {
    const [shell, ...words] = onWindows('"./my tools/SIM.BAT" {n:%} {name}', raw`traces\a.trc`);
    expect(shell).toMatch(/cmd\.exe$/i);
    expect(words).toEqual(['/d', '/c', 'call', raw`.\my tools\SIM.BAT`, '25', raw`traces\a.trc`]);
  });

  test.each([raw`C:\R&D\sim.cmd {n}`, 'sim.cmd {n} 50%', `sim.cmd '{"n":{n}}'`, 'sim.bat {n} | more'])(
    '%s is refused, since cmd would change it',
    (command) => expect(() => onWindows(command)).toThrow('cmd runs a batch file'),
  );

  test.each(['a&b', '%PATH%', '!a!', 'a^b', '"', 'a b', 'a,b', 'a=b', ''])('a batch file is not given %j', (name) =>
    expect(() => onWindows('sim.cmd {name}', name)).toThrow('a shell would read {name} as code'),
  );

  test.each([
    ['"sim.cmd. " {name}', 'without cmd'],
    ['mpiexec -n 2 sim.bat {name}', 'without cmd'],
    [raw`C:\Windows\System32\CMD.EXE /c sim {name}`, 'without cmd'],
    [raw`powershell .\sim.ps1 {name}`, '-File'],
    ['pwsh -Command sim -File {name}', '-File'],
    ['wsl ./sim -e {name}', '--exec'],
    ['wsl -e sh -c "sim {name}"', 'sh -c'],
    [raw`"C:\Program Files\Git\bin\bash.exe" -c "sim {name}"`, 'sh -c'],
    ['ssh.exe node sim {name}', 'sh -c'],
    ['plink node sim {name}', 'sh -c'],
  ])('%s takes only plain values', (command, advice) => {
    expect(() => onWindows(command)).toThrow(new RegExp(`as code.*${advice}`));
    expect(onWindows(command, 'plain').at(-1)).toMatch(/plain$/);
  });

  test.each([
    raw`powershell.exe -NoProfile -ExecutionPolicy Bypass -File .\sim.ps1 {name}`,
    'wsl -d Debian --exec ./sim {name}',
    raw`python C:\tools\sim.py {name}`,
  ])('%s takes any value', (command) => expect(onWindows(command).at(-1)).toBe('a & b'));
});
