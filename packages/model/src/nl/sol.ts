import type { Result, Status } from "@karush/problem";
import type { NlProblem } from "./read.ts";

/** The first of the hundred codes that AMPL keeps for each outcome. */
const SOLVE_CODES: Record<Status, number> = {
  optimal: 0,
  acceptable: 100,
  infeasible: 200,
  unbounded: 300,
  limit: 400,
  stopped: 401,
  failed: 500,
};

/** The kind of a suffix that gives variables real numbers. */
const REAL_VARIABLE_SUFFIX = 4;

/**
 * The text of the .sol file that answers a .nl file, for AMPL, Pyomo or JuMP to read. Each dual is the derivative of
 * the optimal objective, as written, with respect to its row's bound. The multipliers of the variables' bounds follow
 * as the suffixes `ipopt_zL_out`, `ipopt_zU_out` and `rc`, where the modelling systems look for them.
 *
 * @param message What the modelling system shows to its user, on one line or more.
 */
export function formatSol(
  problem: NlProblem,
  result: Pick<Result, "status" | "x"> & { multipliers: { constraints: number[]; bounds?: number[] } },
  message = `karush: ${result.status}`,
): string {
  const { constraints: duals, bounds } = result.multipliers;
  const sizes = [problem.constraints.length, duals.length, problem.x0.length, result.x.length];
  return [
    ...messageLines(message),
    "",
    ...optionLines(problem.source, sizes),
    ...duals,
    ...result.x,
    `objno 0 ${SOLVE_CODES[result.status]}`,
    ...(bounds ? boundSuffixes(problem, bounds) : []),
    "",
  ].join("\n");
}

/** Whoever wrote a .nl file without options expects none back, and no sizes either. */
function optionLines({ options, boundTolerance }: NlProblem["source"], sizes: number[]): (string | number)[] {
  if (options.length === 0) return [];
  // A tolerance counts as two options, and comes after the sizes.
  const tolerance = boundTolerance === undefined ? [] : [boundTolerance];
  return ["Options", options.length + 2 * tolerance.length, ...options, ...sizes, ...tolerance];
}

/** Every finite bound gets an entry, since Pyomo raises an error for one that has none. */
function boundSuffixes({ lower, upper, maximize }: NlProblem, multipliers: readonly number[]): string[] {
  const isOfLower = (multiplier: number): boolean => (maximize ? multiplier < 0 : multiplier > 0);
  const suffix = (name: string, entryOf: (multiplier: number, j: number) => number | undefined): string[] => {
    const entries = multipliers.flatMap((multiplier, j) => {
      const value = entryOf(multiplier, j);
      return value === undefined ? [] : `${j} ${value}`;
    });
    if (entries.length === 0) return [];
    return [`suffix ${REAL_VARIABLE_SUFFIX} ${entries.length} ${name.length + 1} 0 0`, name, ...entries];
  };
  return [
    ...suffix("ipopt_zL_out", (z, j) => (lower[j] === -Infinity ? undefined : isOfLower(z) ? z : 0)),
    ...suffix("ipopt_zU_out", (z, j) => (upper[j] === Infinity ? undefined : isOfLower(z) ? 0 : z)),
    ...suffix("rc", (z) => z),
  ];
}

/** Readers take an empty line, or the word that follows it, for the end of the message. */
function messageLines(message: string): string[] {
  return message
    .split("\n")
    .map((line) => line.replace(/\p{Cc}/gu, " ").trim())
    .filter((line) => line !== "")
    .map((line) => (line === "Options" ? `"${line}"` : line));
}
