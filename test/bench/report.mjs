/** Prints one measurement. A missed target makes the run fail, once all have been measured. */
export function report(name, value, unit, target = {}) {
  const { atMost = Infinity, atLeast = -Infinity } = target;
  const wanted = 'atMost' in target ? `at most ${atMost}` : 'atLeast' in target ? `at least ${atLeast}` : '';
  const met = value <= atMost && value >= atLeast;
  if (!met) process.exitCode = 1;
  const figure = `${Number(value.toPrecision(3))} ${unit}`;
  console.log(
    `${name.padEnd(72)} ${figure.padStart(12)}  ${wanted && `${met ? 'met' : 'MISSED'}: ${wanted}`}`.trimEnd(),
  );
}

export const percentile = (values, share) => values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];

/** The median time of a call, in milliseconds. */
export function timed(call, repeats = 1) {
  const times = Array.from({ length: repeats }, () => {
    const start = performance.now();
    call();
    return performance.now() - start;
  });
  return percentile(times, 0.5);
}
