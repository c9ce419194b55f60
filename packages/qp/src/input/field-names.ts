import { QpError } from "./qp-error.ts";

/** What other solvers, or a slip of the hand, call the parts of a QP, and what to write here. */
const OTHER_NAMES: readonly [meant: string, written: readonly string[]][] = [
  ["H", ["P", "Q", "hessian"]],
  ["A", ["a", "G", "Aeq", "constraints"]],
  ["lowerA and upperA", ["b", "h", "l", "u", "beq", "lbA", "ubA", "lowera", "uppera"]],
  ["lower and upper", ["lb", "ub", "bounds"]],
];
const MEANT: ReadonlyMap<string, string> = /* @__PURE__ */ new Map(
  /* @__PURE__ */ OTHER_NAMES.flatMap(([meant, names]) => names.map((name): [string, string] => [name, meant])),
);

/** The fields that are long enough to misspell. */
const BOUNDS: readonly string[] = ["lower", "upper", "lowerA", "upperA"];

/** Whether two words begin alike, and but for case differ in one letter at most, or by two that are swapped. */
function isSlip(written: string, meant: string): boolean {
  const [a, b] = [written.toLowerCase(), meant.toLowerCase()];
  let k = 0;
  while (k < b.length && a[k] === b[k]) k++;
  const agreeFrom = (inA: number, inB: number): boolean => a.slice(k + inA) === b.slice(k + inB);
  const isSwap = a[k] === b[k + 1] && a[k + 1] === b[k] && agreeFrom(2, 2);
  return k > 0 && (agreeFrom(1, 1) || agreeFrom(1, 0) || agreeFrom(0, 1) || isSwap);
}

/** A problem may carry the caller's own data, but one of these fields would drop a part of it in silence. */
export function refuseForeignFields(problem: object): void {
  for (const field in problem) {
    const mayBeSlip = field.length > 1 && !BOUNDS.includes(field);
    const meant = MEANT.get(field) ?? (mayBeSlip && BOUNDS.find((name) => !(name in problem) && isSlip(field, name)));
    if (meant) throw new QpError(`a problem has no field ${JSON.stringify(field)}; did you mean ${meant}?`);
  }
}
