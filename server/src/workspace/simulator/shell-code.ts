// Where a command hands its arguments to a shell after all, so that a spec's text would be code.

const SHELL = /(^|\/)(a|ba|c|da|fi|k|mk|tc|z)?sh$/;
const REMOTE_SHELL = /(^|\/)ssh$/;

/** Whether a shell reads it as one word, unchanged. */
export const isPlainWord = (text: string): boolean => /^[\p{L}\p{M}\p{N}_.,+=:/@%-]+$/u.test(text);

/** The script of each `sh -c` or the like, and all that follows `ssh`. */
export function shellCodeIn(words: readonly string[]): string[] {
  return words.flatMap((word, at) => {
    const rest = words.slice(at + 1);
    if (REMOTE_SHELL.test(word)) return rest;
    if (!SHELL.test(word)) return [];
    // The option `-o` takes a value, as in `bash -eo pipefail -c`.
    const script = rest.findIndex((one, index) => !/^[-+]/.test(one) && !/^[-+][a-z]*o$/i.test(rest[index - 1] ?? ''));
    return script > 0 && rest.slice(0, script).some((option) => /^-[a-z]*c/i.test(option)) ? [rest[script]] : [];
  });
}
