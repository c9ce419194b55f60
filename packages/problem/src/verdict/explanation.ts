import type { GradientMismatch } from "../api/gradient-check.ts";
import type { Status, Termination } from "../api/result.ts";
import { Code } from "../evaluation/codes.ts";
import type { Iterate } from "../evaluation/iterate.ts";
import type { CheckedFunction } from "../input/checked-problem.ts";
import { Grade } from "./assessment.ts";
import type { Incumbent } from "./incumbent.ts";
import { type Ending, isSuccess } from "./status.ts";
import { DOUBTS, SUCCESS_ADVICE, TERMINATIONS } from "./terminations.ts";

/** How many of the worst constraints the advice names. */
const NAMED = 3;

/** What messages call the function with an index: a row's, or m for the objective. It is asked for a few at most. */
export type FunctionNamer = (index: number) => Pick<CheckedFunction, "name" | "label">;

function worstRows({ violations }: Iterate, namer: FunctionNamer): string {
  const worst = Array.from(violations.keys())
    .filter((i) => violations[i] > 0)
    .sort((a, b) => violations[b] - violations[a])
    .slice(0, NAMED);
  return `Most violated: ${worst.map((i) => `${namer(i).name} by ${violations[i].toPrecision(3)}`).join(", ")}.`;
}

function describeMismatches([first, ...others]: GradientMismatch[]): string {
  const { name, variable, given, estimate } = first;
  const more = others.length > 0 ? ` checkGradients lists ${others.length} more at this x.` : "";
  return `The gradient of ${name} is wrong: for ${variable} it gives ${given}, but differences give ${estimate.toPrecision(8)}.${more}`;
}

/** Why a solve stopped, and what to try. `gradientFailure` is the index of a gradient that was not finite, or −1. */
export function explain(
  status: Status,
  { code, doubt, mismatches }: Ending,
  { iterate, best }: Pick<Incumbent, "iterate" | "best">,
  gradientFailure: number,
  namer: FunctionNamer,
): Termination {
  const [message, general] = TERMINATIONS[code];
  if (isSuccess(status)) return { code, message, advice: SUCCESS_ADVICE };
  const failure = iterate.failure >= 0 ? iterate.failure : gradientFailure;
  if ((code === Code.objectiveFails || code === Code.constraintFails) && failure >= 0) {
    const { label } = namer(failure);
    const cause =
      iterate.failure >= 0
        ? `${label} is ${iterate.values[failure]} at the start`
        : `the gradient of ${label} is not finite`;
    return { code, message: `${message}: ${cause}`, advice: general };
  }
  const violated = best.grade === Grade.infeasible && iterate.violation > 0 ? `${worstRows(iterate, namer)} ` : "";
  const isInDoubt = status === "failed" || code === Code.iterationLimit;
  const cause = mismatches?.length ? describeMismatches(mismatches) : isInDoubt && doubt && DOUBTS[doubt];
  return { code, message, advice: violated + (cause || general) };
}
