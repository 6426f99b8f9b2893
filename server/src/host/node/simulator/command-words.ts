// Splitting a simulator's command into the program and its arguments.
import { split } from 'shlex';
import { Refusal } from './options';

/** A drive or a server with single backslashes, as in `C:\sim`, `"\\host\share"` or `--in=D:\traces`. */
const ABSOLUTE_PATH = /^[^\s"'\\]*"?(?:[a-z]:|\\\\[^\s"\\]+)\\(?!\\)/i;
/** Outside quotes, a backslash comes only before another, a quote or a line end. */
const POSIX_WORD =
  /^(?:\$'(?:[^'\\]|\\.)*'|\$(?!')|[^ \t\r\n"'\\$]|\\[\\"'\n]|'[^']*'|"(?:[^"\\]|\\.)*")+(?![^ \t\r\n])/s;
/** Only double quotes group. No path holds one, so a backslash before it is the end of a folder's name. */
const WINDOWS_WORD = /^(?!')(?:[^ \t\r\n"]|"[^"]*")+(?![^ \t\r\n])/;

/** A command's words, with quotes as in a POSIX shell. On Windows, a path keeps its backslashes. Throws a `Refusal`. */
export function wordsOf(command: string, platform: NodeJS.Platform): string[] {
  const words = platform === 'win32' ? windowsWordsOf(command) : posixWordsOf(command);
  if (!words[0]) throw new Refusal('--simulator names no program', true);
  return words;
}

function posixWordsOf(command: string): string[] {
  try {
    return split(command);
  } catch {
    throw new Refusal('--simulator ends within a quote, or with a backslash', true);
  }
}

/** Each word is read on its own, so a path can stand beside JSON with escaped quotes. */
function windowsWordsOf(command: string): string[] {
  const words: string[] = [];
  let rest = command.trimStart();
  while (rest !== '') {
    const posixWord = ABSOLUTE_PATH.test(rest) ? undefined : POSIX_WORD.exec(rest)?.[0];
    const written = posixWord ?? WINDOWS_WORD.exec(rest)?.[0];
    if (written === undefined || (posixWord === undefined && !written.includes('\\')))
      throw new Refusal('--simulator ends within a quote', true);
    words.push(...(posixWord === undefined ? [written.replaceAll('"', '')] : posixWordsOf(posixWord)));
    rest = rest.slice(written.length).trimStart();
  }
  return words;
}
