/** Calls repeat for this long (in s), and at least so often, for the compiler to settle. */
const REPEAT_FOR = 0.1;
const LEAST_CALLS = 3;
/** A call this long (in s) has warmed itself up, and is not repeated. */
const LONG_CALL = 3;

/** Times in seconds. */
export interface Timing<T> {
  result: T;
  first: number;
  /** The fastest call, since noise only ever adds time. */
  warm: number;
}

export function secondsOf(call: () => unknown): number {
  const began = performance.now();
  call();
  return (performance.now() - began) / 1000;
}

/** Times the first call and repeated ones. `afterFirst` runs between them, off the clock. */
export function timeCalls<T>(call: () => T, afterFirst?: () => void): Timing<T> {
  const began = performance.now();
  const result = call();
  const first = (performance.now() - began) / 1000;
  afterFirst?.();
  let warm = first;
  for (let calls = 1, spent = 0; warm < LONG_CALL && (calls < LEAST_CALLS || spent < REPEAT_FOR); calls++) {
    const seconds = secondsOf(call);
    warm = Math.min(warm, seconds);
    spent += seconds;
  }
  return { result, first, warm };
}

/** NaN when there are no values. */
export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
}

/** NaN when there are no values. */
export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}
