import { ProblemError, type SparseModel } from "@karush/problem/internal";
import type { AsyncSolveOptions } from "./api.ts";
import { earlierResult, optionOfSqp } from "./options.ts";

/** `interior` passes an LP or a convex QP on to the sparse QP solver, unless it was asked for by name. */
export type Method = "sqp" | "interior";

/** Up to this many entries in its dense matrices, SQP is the quicker method. */
const SMALL = 1e4;

/** Beyond this many, it is too slow to be worth a try. */
const SQP_IS_VIABLE = 4e6;

/** Where the Jacobian fills this share of those matrices, there is no sparsity to use. SQP's must still fit. */
const DENSE = { share: 0.25, mostEntries: 2e7 };

function hasDenseRows(model: SparseModel, denseEntries: number): boolean {
  return (
    denseEntries <= DENSE.mostEntries && model.functions().jacobianPattern.indices.length >= DENSE.share * denseEntries
  );
}

/** The methods to try, in order, for a problem with n variables. */
export function chooseMethods(model: SparseModel | undefined, n: number, options: AsyncSolveOptions): Method[] {
  const { method = "auto" } = options;
  const ofSqp = optionOfSqp(options);
  if (method === "interior") {
    if (model === undefined) {
      throw new ProblemError(
        "the interior method needs the second derivatives of a model, which plain functions do not have: " +
          "use Model, readMod or readNl and keep their functions, or use the method sqp",
      );
    }
    if (ofSqp !== undefined) throw new ProblemError(`${ofSqp} is an option of the method sqp, not of interior`);
    return ["interior"];
  }
  if (method === "sqp" || model === undefined || ofSqp !== undefined) return ["sqp"];

  const denseEntries = n * (n + model.rowLower.length);
  const isSqpQuicker = denseEntries <= SMALL || hasDenseRows(model, denseEntries);
  if (!isSqpQuicker && denseEntries > SQP_IS_VIABLE) return ["interior"];
  const earlier = earlierResult(options)?.method;
  return (earlier === undefined ? isSqpQuicker : earlier === "sqp") ? ["sqp", "interior"] : ["interior", "sqp"];
}
