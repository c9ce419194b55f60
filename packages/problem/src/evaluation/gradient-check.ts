import { contradicts } from "@karush/numdiff/internal";
import type { GradientMismatch } from "../api/gradient-check.ts";
import { variableName } from "../input/checked-problem.ts";
import { valuePrecision } from "../input/common-options.ts";
import { type Caller, type GradientSink, Selection } from "./caller.ts";
import { type DerivativeTable, Differences } from "./differences.ts";
import type { Iterate } from "./iterate.ts";
import type { Task } from "./pending.ts";
import type { Setup } from "./setup.ts";

/** The most derivatives that are held at once. A larger Jacobian is checked a block of columns at a time. */
const BLOCK_ENTRIES = 2 ** 20;

/** Some adjacent columns of the derivatives of all functions. */
class Block implements DerivativeTable, GradientSink {
  private readonly data: Float64Array;

  constructor(
    functions: number,
    private readonly first: number,
    private readonly width: number,
  ) {
    this.data = new Float64Array(functions * width);
  }

  get(i: number, variable: number): number {
    return this.data[i * this.width + variable - this.first];
  }

  set(i: number, variable: number, value: number): void {
    this.data[i * this.width + variable - this.first] = value;
  }

  receive(i: number, gradient: Float64Array): void {
    this.data.set(gradient.subarray(this.first, this.first + this.width), i * this.width);
    gradient.fill(0);
  }
}

/** The derivative of function i by variable j: as given, and by differences of high and of low order. */
interface Comparison {
  i: number;
  j: number;
  given: number;
  fine: number;
  coarse: number;
}

/** Compares every given gradient with differences at an evaluated point. `typical` is the size of each variable. */
export function* findMismatches(
  setup: Setup,
  caller: Caller,
  at: Iterate,
  typical: Float64Array,
): Task<GradientMismatch[]> {
  const { problem, settings } = setup;
  const { functions } = caller;
  const indices = [at.objectiveIndex, ...problem.rows.keys()].filter((i) => functions[i].gradient !== undefined);
  if (indices.length === 0) return [];
  const selection = Selection.of(indices);
  const richardson = new Differences(setup, caller, "richardson");
  const central = new Differences(setup, caller, "central");

  // A value may be the small difference of large terms, whose size shows in the slopes.
  const terms = new Float64Array(functions.length);
  const isWrong = ({ i, j, given, fine, coarse }: Comparison): boolean => {
    const noise = valuePrecision(settings) * (Math.abs(at.values[i]) + terms[i]);
    return central.noiseGain[j] > 0 && contradicts(given, fine, coarse, noise * central.noiseGain[j]);
  };

  const suspects: Comparison[][] = functions.map(() => []);
  const widest = Math.ceil(BLOCK_ENTRIES / functions.length);
  for (let first = 0; first < problem.n; first += widest) {
    const columns = Array.from({ length: Math.min(widest, problem.n - first) }, (_, k) => first + k);
    const [given, fine, coarse] = Array.from({ length: 3 }, () => new Block(functions.length, first, columns.length));
    yield caller.gradients(at.point as number[], selection, given);
    yield* richardson.take(at, selection, typical, fine, columns);
    yield* central.take(at, selection, typical, coarse, columns);
    for (const i of indices) {
      for (const j of columns) {
        terms[i] += Math.abs(at.x[j] * fine.get(i, j)) || 0;
        const comparison = { i, j, given: given.get(i, j), fine: fine.get(i, j), coarse: coarse.get(i, j) };
        if (isWrong(comparison)) suspects[i].push(comparison);
      }
    }
  }

  // Later terms can only add to the noise, and so clear a suspect.
  return indices
    .flatMap((i) => suspects[i].filter(isWrong))
    .map(({ i, j, given, fine }) => ({
      name: functions[i].name,
      variable: variableName(problem, j),
      index: j,
      given,
      estimate: fine,
    }));
}
