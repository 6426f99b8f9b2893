// Where a command hands its arguments to a shell after all, so that a spec's text would be code.
import { posix, win32 } from 'node:path';
import { quote } from '../../../syntax/text';
import { Refusal } from './options';

export interface Shell {
  /** What it reads as one word, unchanged. */
  plainWord: RegExp;
  /** How to pass a placeholder that has other values. */
  advice(placeholder: string): string;
}

/** The arguments that a shell reads as code. */
export interface ShellCode {
  shell: Shell;
  words: readonly string[];
}

const POSIX_SHELL: Shell = {
  plainWord: /^[\p{L}\p{M}\p{N}_.,+=:/@%-]+$/u,
  advice: (placeholder) => `Pass it to a script as an argument, as in sh -c 'sim "$1"' sh ${placeholder}`,
};
const WSL: Shell = { ...POSIX_SHELL, advice: (placeholder) => `Write wsl --exec sim ${placeholder}` };
/** It expands `%`, and parts a batch file's arguments at `,` and `=`. */
const CMD: Shell = {
  plainWord: /^[\p{L}\p{M}\p{N}_.+:/\\-]+$/u,
  advice: () => 'Name the program itself, without cmd or a batch file',
};
const POWERSHELL: Shell = {
  ...CMD,
  advice: (placeholder) => `Pass it to a script as an argument, as in powershell -File sim.ps1 ${placeholder}`,
};

const POSIX_SHELL_NAME = /^(a|ba|c|da|fi|k|mk|tc|z)?sh$/;
/** Windows drops the dots and spaces at the end of a name. */
const BATCH_FILE = /\.(bat|cmd)[. ]*$/i;
/** What cmd acts on, in a word that Node may pass without quotes. */
const CMD_OPERATOR = /["%&<>^|\r\n]/;
/** Options, and then a script whose arguments are only text. */
const POWERSHELL_SCRIPT = /^(?:(?:-no\w+|-[ms]ta|-(?:executionpolicy|ep) \w+) )*-f(?:ile)? /i;
/** Options, and then a program that is started without a shell. */
const WSL_PROGRAM = /^(?:(?:-d|--distribution|-u|--user|--cd) \S+ )*(?:-e|--exec) /;

/** The script of each `sh -c` or the like, and all that follows `ssh`. On Windows, also what its own shells read. */
export function shellCodeIn(words: readonly string[], platform: NodeJS.Platform): ShellCode[] {
  return words.flatMap((word, at) => {
    const rest = words.slice(at + 1);
    if (platform !== 'win32') return posixCodeAfter(posix.basename(word), rest);
    const program = win32.basename(word.toLowerCase(), '.exe');
    return [...posixCodeAfter(program, rest), ...windowsCodeAfter(program, rest)];
  });
}

function posixCodeAfter(program: string, rest: readonly string[]): ShellCode[] {
  if (program === 'ssh') return [{ shell: POSIX_SHELL, words: rest }];
  if (!POSIX_SHELL_NAME.test(program)) return [];
  // The option `-o` takes a value, as in `bash -eo pipefail -c`.
  const script = rest.findIndex((one, index) => !/^[-+]/.test(one) && !/^[-+][a-z]*o$/i.test(rest[index - 1] ?? ''));
  const isCode = script > 0 && rest.slice(0, script).some((option) => /^-[a-z]*c/i.test(option));
  return isCode ? [{ shell: POSIX_SHELL, words: [rest[script]] }] : [];
}

function windowsCodeAfter(program: string, rest: readonly string[]): ShellCode[] {
  const line = rest.join(' ');
  if (program === 'cmd' || BATCH_FILE.test(program)) return [{ shell: CMD, words: rest }];
  if (program === 'plink') return [{ shell: POSIX_SHELL, words: rest }];
  if (program === 'wsl' && !WSL_PROGRAM.test(line)) return [{ shell: WSL, words: rest }];
  if (/^(powershell|pwsh)$/.test(program) && !POWERSHELL_SCRIPT.test(line)) return [{ shell: POWERSHELL, words: rest }];
  return [];
}

/**
 * The words that start a command. Only cmd can run a batch file, and Node does not call it unasked. Throws a `Refusal`
 * for text that cmd would change; placeholders are judged by their values, so `text` is each word without them.
 */
export function launchWords(words: readonly string[], text: readonly string[], platform: NodeJS.Platform): string[] {
  const [program, ...rest] = words;
  if (platform !== 'win32' || !BATCH_FILE.test(program)) return [...words];
  const operator = CMD_OPERATOR.exec(text.join(' '))?.[0];
  if (operator !== undefined)
    throw new Refusal(
      `cmd runs a batch file, and would act on the ${quote(operator)} in --simulator. ${CMD.advice('')}`,
      true,
    );
  // `/d` skips the user's start-up commands. Without `call`, cmd would strip the quotes of a path with spaces.
  return [process.env.ComSpec ?? 'cmd.exe', '/d', '/c', 'call', program.replaceAll('/', '\\'), ...rest];
}
