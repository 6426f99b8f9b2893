// How a task ended, kept as data so that a failure can be cached too.

export type Ending = { value: unknown } | { error: unknown };

export const endingOf = (output: Promise<unknown>, finish = (ending: Ending) => ending): Promise<Ending> =>
  output.then(
    (value) => finish({ value }),
    (error: unknown) => finish({ error }),
  );

export function valueOf(ending: Ending): unknown {
  if ('error' in ending) throw ending.error;
  return ending.value;
}
