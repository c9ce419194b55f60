import type { Result, Status } from "@karush/sqp";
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

/**
 * The text of the .sol file that answers a .nl file, for AMPL, Pyomo or JuMP to read. Each dual is the derivative of
 * the optimal objective, as written, with respect to its row's bound.
 *
 * @param message What the modelling system shows to its user, on one line or more.
 */
export function formatSol(
  problem: NlProblem,
  result: Pick<Result, "status" | "x"> & { multipliers: Pick<Result["multipliers"], "constraints"> },
  message = `karush: ${result.status}`,
): string {
  const { options, boundTolerance } = problem.source;
  const duals = result.multipliers.constraints;
  // A tolerance counts as two options, and comes after the sizes.
  const tolerance = boundTolerance === undefined ? [] : [boundTolerance];
  const sizes = [problem.constraints.length, duals.length, problem.x0.length, result.x.length];
  const preamble = ["Options", options.length + 2 * tolerance.length, ...options, ...sizes, ...tolerance];
  const ending = `objno 0 ${SOLVE_CODES[result.status]}`;
  return [...messageLines(message), "", ...preamble, ...duals, ...result.x, ending, ""].join("\n");
}

/** Readers take an empty line, or the word that follows it, for the end of the message. */
function messageLines(message: string): string[] {
  return message
    .split("\n")
    .map((line) => line.replace(/\p{Cc}/gu, " ").trim())
    .filter((line) => line !== "")
    .map((line) => (line === "Options" ? `"${line}"` : line));
}
