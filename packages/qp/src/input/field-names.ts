import { QpError } from "./qp-error.ts";

/** What other solvers, or a slip of the hand, call the parts of a QP, and what to write here. */
const MEANT: ReadonlyMap<string, string> = new Map(
  Object.entries({
    H: ["P", "Q", "hessian"],
    A: ["a", "G", "Aeq", "constraints"],
    "lowerA and upperA": ["b", "h", "l", "u", "beq", "lbA", "ubA", "lowera", "uppera"],
    "lower and upper": ["lb", "ub", "bounds"],
  }).flatMap(([meant, names]) => names.map((name): [string, string] => [name, meant])),
);

/** A problem may carry the caller's own data, but one of these fields would drop a part of it in silence. */
export function refuseForeignFields(problem: object): void {
  for (const field in problem) {
    const meant = MEANT.get(field);
    if (meant) throw new QpError(`a problem has no field "${field}"; did you mean ${meant}?`);
  }
}
