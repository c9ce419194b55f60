import { Op } from "../../graph/operators.ts";
import { count, Mistake } from "../mistake.ts";
import type { ExpressionOf, Repeated } from "../syntax/tree.ts";
import type { Value } from "./arithmetic.ts";
import type { Frame } from "./context.ts";
import { evaluate, evaluateNumber } from "./expressions.ts";
import { iterate } from "./iteration.ts";

/** With breakpoints b and slopes s, f(x) = g(x) − g(zero), where g(x) = s₀·x + Σ (sₖ₊₁ − sₖ)·max(x − bₖ, 0). */
export function evaluatePiecewise(term: ExpressionOf<"piecewise">, frame: Frame): Value {
  const { at } = term;
  const { arithmetic } = frame.context;
  const breakpoints = evaluateList(term.breakpoints, frame);
  const slopes = evaluateList(term.slopes, frame);
  if (slopes.length !== breakpoints.length + 1) {
    const found = `${count(breakpoints.length, "breakpoint")} and ${count(slopes.length, "slope")}`;
    throw new Mistake(at, `a piecewise-linear term needs one more slope than breakpoints, but has ${found}`);
  }
  if (breakpoints.some((breakpoint, k) => k > 0 && breakpoint < breakpoints[k - 1])) {
    throw new Mistake(at, "the breakpoints of a piecewise-linear term must not decrease");
  }
  const g = (x: Value): Value =>
    breakpoints.reduce(
      (total: Value, breakpoint, k) => {
        const bend = arithmetic.binary(
          Op.multiply,
          slopes[k + 1] - slopes[k],
          arithmetic.apply("less", x, breakpoint, at),
          at,
        );
        return arithmetic.binary(Op.add, total, bend, at);
      },
      arithmetic.binary(Op.multiply, slopes[0], x, at),
    );
  const zero = term.zero ? evaluateNumber(term.zero, frame) : 0;
  return arithmetic.binary(Op.subtract, g(evaluate(term.operand, frame)), g(zero), at);
}

function evaluateList(list: Repeated[], frame: Frame): number[] {
  const numbers: number[] = [];
  for (const { indexing, value } of list)
    iterate(indexing, frame, () => void numbers.push(evaluateNumber(value, frame)));
  return numbers;
}
