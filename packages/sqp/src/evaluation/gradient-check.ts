import { contradicts } from "@karush/numdiff/internal";
import type { GradientMismatch } from "../api/gradient-check.ts";
import { valuePrecision } from "../input/check-options.ts";
import { variableName } from "../input/checked-problem.ts";
import type { Context } from "../iteration/context.ts";
import { Selection } from "./caller.ts";
import { type DerivativeTable, Differences } from "./differences.ts";
import type { Task } from "./pending.ts";

class Table implements DerivativeTable {
  private readonly data: Float64Array;

  constructor(
    places: number,
    private readonly n: number,
  ) {
    this.data = new Float64Array(places * n);
  }

  get(place: number, variable: number): number {
    return this.data[place * this.n + variable];
  }

  set(place: number, variable: number, value: number): void {
    this.data[place * this.n + variable] = value;
  }

  receive(place: number, gradient: Float64Array): void {
    this.data.set(gradient, place * this.n);
    gradient.fill(0);
  }
}

/** Compares every given gradient with differences at the current point. */
export function* findMismatches(context: Context): Task<GradientMismatch[]> {
  const { n, m, problem, settings, setup, current, scaling } = context;
  const { caller } = context.evaluator;
  const places = [m, ...problem.rows.keys()].filter((place) => caller.functions[place].gradient !== undefined);
  if (places.length === 0) return [];
  const selection = new Selection(Int32Array.from(places));
  selection.count = places.length;

  const [given, fine, coarse] = [new Table(m + 1, n), new Table(m + 1, n), new Table(m + 1, n)];
  const central = new Differences(setup, caller, "central");
  yield caller.gradients(current.point as number[], selection, given);
  yield* new Differences(setup, caller, "richardson").take(current, selection, scaling.variables, fine);
  yield* central.take(current, selection, scaling.variables, coarse);

  return places.flatMap((place) => {
    // A value may be the small difference of large terms, whose size shows in the slopes.
    const terms = current.x.reduce((sum, x, j) => sum + (Math.abs(x * fine.get(place, j)) || 0), 0);
    const noise = valuePrecision(settings) * (Math.abs(current.values[place]) + terms);
    return Array.from(current.x.keys())
      .filter((j) => central.noiseGain[j] > 0)
      .filter((j) =>
        contradicts(given.get(place, j), fine.get(place, j), coarse.get(place, j), noise * central.noiseGain[j]),
      )
      .map((index) => ({
        name: caller.functions[place].name,
        variable: variableName(problem, index),
        index,
        given: given.get(place, index),
        estimate: fine.get(place, index),
      }));
  });
}

/** The mismatches as advice. */
export function describeMismatches([first, ...others]: GradientMismatch[]): string {
  const { name, variable, given, estimate } = first;
  const more = others.length > 0 ? ` checkGradients lists ${others.length} more at this x.` : "";
  return `The gradient of ${name} is wrong: for ${variable} it gives ${given}, but differences give ${estimate.toPrecision(8)}.${more}`;
}
