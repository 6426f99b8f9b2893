/** The cause of a failed read or write, in words. */
export function reasonOf(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  const known = {
    EACCES: 'permission is denied',
    EPERM: 'permission is denied',
    ENOENT: 'its folder does not exist',
    ENOTDIR: 'there is no such file',
  };
  return known[code as keyof typeof known] ?? code ?? message;
}
