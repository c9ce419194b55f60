import type { GradientMismatch } from "../api/gradient-check.ts";
import type { Status } from "../api/result.ts";
import { Code } from "../evaluation/codes.ts";
import { Grade } from "./assessment.ts";

/** `fall`: lower values kept turning up where the gradients showed no way down. */
export type Doubt = "kink" | "noise" | "fall";

/** How a solve ended, apart from the grade of its best point. */
export interface Ending {
  code: Code;
  /** The violation is at a local minimum above the tolerance. */
  infeasible: boolean;
  /** What kept the best point from success, if the solver could tell. */
  doubt?: Doubt | undefined;
  /** What a check of the given gradients found, if there was one. */
  mismatches?: GradientMismatch[] | undefined;
}

/** The status of a solve whose best point has that grade. No reason to stop makes a success. */
export function statusOf(grade: Grade, { code, infeasible, mismatches }: Ending): Status {
  if (infeasible && !mismatches?.length) return "infeasible";
  if (code === Code.unbounded) return "unbounded";
  if (grade === Grade.optimal) return "optimal";
  if (grade === Grade.acceptable) return "acceptable";
  if (code === Code.stopped) return "stopped";
  return code === Code.iterationLimit || code === Code.evaluationLimit || code === Code.timeLimit ? "limit" : "failed";
}

/** The result's `success`. */
export function isSuccess(status: Status): boolean {
  return status === "optimal" || status === "acceptable";
}
