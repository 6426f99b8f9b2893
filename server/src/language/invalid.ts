// An error is reported once, where it is. All that depends on it is then invalid too, without a message of its own.

/** Thrown, after the cause has been reported, to give up on a value and on all that needs it. */
export const INVALID = new Error('invalid through an error that has been reported');

/** The value, or undefined if it is invalid. */
export function ifValid<T>(compute: () => T): T | undefined {
  try {
    return compute();
  } catch (error) {
    if (error === INVALID) return undefined;
    throw error;
  }
}

/** Whether a step meets nothing invalid. */
export function succeeds(step: () => unknown): boolean {
  try {
    step();
    return true;
  } catch (error) {
    if (error === INVALID) return false;
    throw error;
  }
}

/** Converts every item, so that each reports its own error. It then throws `INVALID` if any did. */
export function mapAll<T, R>(items: readonly T[], convert: (item: T, index: number) => R): R[] {
  const results: R[] = [];
  items.forEach((item, index) => succeeds(() => results.push(convert(item, index))));
  if (results.length < items.length) throw INVALID;
  return results;
}
