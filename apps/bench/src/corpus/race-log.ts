import type { Times } from "./profile.ts";

const RUN = /\| (\w+): (solved|NOT SOLVED|FALSE SUCCESS), ([\d.]+) s/g;
const TITLES: Record<string, string> = { ours: "Karush", ipopt: "Ipopt" };
/** The log has hundredths of a second, and a time of 0 would give no ratio. */
const SHORTEST = 0.005;

function timesIn(line: string): Map<string, number> {
  return new Map(
    Array.from(line.matchAll(RUN), ([, solver, verdict, seconds]) => [
      TITLES[solver] ?? solver,
      verdict === "solved" ? Math.max(Number(seconds), SHORTEST) : Infinity,
    ]),
  );
}

/**
 * The times in a log that has a line `PROBLEM | SOLVER: VERDICT, SECONDS s | …` for each problem. A solver that is
 * missing from a line has failed there. Other lines are passed over.
 */
export function readRaceLog(text: string): Times {
  const problems = text
    .split("\n")
    .map(timesIn)
    .filter((times) => times.size > 0);
  const solvers = [...new Set(problems.flatMap((times) => [...times.keys()]))];
  return Object.fromEntries(solvers.map((solver) => [solver, problems.map((times) => times.get(solver) ?? Infinity)]));
}
