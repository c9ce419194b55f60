/** Each solver's time on each problem, in one order; Infinity where it failed. */
export type Times = Record<string, number[]>;

/** Dolan and Moré's performance profile: the share of problems that a solver solves within `ratio` of the best time. */
export function shareWithin(times: Times, solver: string, ratio: number): number {
  const all = Object.values(times);
  const within = times[solver].filter(
    (time, k) => time < Infinity && time <= ratio * Math.min(...all.map((others) => others[k])),
  );
  return within.length / times[solver].length;
}
