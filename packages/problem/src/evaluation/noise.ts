import { measureNoise } from "@karush/numdiff/internal";
import { valuePrecision } from "../input/common-options.ts";
import { type Caller, Selection } from "./caller.ts";
import type { Iterate } from "./iterate.ts";
import type { Task } from "./pending.ts";
import { Sampling } from "./sampling.ts";
import type { Setup } from "./setup.ts";

/** Along the line of the measurement a variable moves in proportion to |x| plus this share of its typical size. */
const SIZE_AT_ZERO = 1e-3;

/** Multiples of the golden ratio, modulo 1, keep the line from running along a symmetry or in step with a rounding. */
const GOLDEN = 0.6180339887498949;

/** The noise in each function's values near the latest point where it was measured. */
export class Noise {
  /** Standard deviations: of the rows, and last of the objective. All are 0 until they are measured. */
  readonly levels: Float64Array;
  /** How much the objective changes over a step of the typical size. Noise is small or large beside that. */
  variation = 0;
  private point: number[] | undefined = undefined;

  constructor(
    private readonly setup: Setup,
    private readonly caller: Caller,
    levels: Float64Array,
  ) {
    this.levels = levels;
  }

  get isKnown(): boolean {
    return this.point !== undefined;
  }

  isKnownAt({ point }: Iterate): boolean {
    return this.point === point;
  }

  /** The noise in function i at a point: as measured, or at least as declared. */
  at({ values }: Iterate, i: number): number {
    return Math.max(this.levels[i], valuePrecision(this.setup.settings) * Math.abs(values[i]));
  }

  /** It takes some ten points, unless it was last measured at this one. */
  *measure(at: Iterate, typical: Float64Array): Task {
    if (this.isKnownAt(at)) return;
    const { functions } = this.caller;
    const { box } = this.setup;
    const indices = Array.from(functions.keys()).filter((i) => functions[i].value !== undefined);
    const selection = Selection.of(indices);
    const line = Array.from(at.x, (x, j) => {
      const length = (0.5 + ((GOLDEN * (j + 1)) % 1) / 2) * (Math.abs(x) + SIZE_AT_ZERO * typical[j]);
      const [below, above] = [x - box.lower[j], box.upper[j] - x];
      return above >= Math.min(length, below) ? Math.min(length, above) : -Math.min(length, below);
    });
    const sampling = new Sampling(this.setup, this.caller);
    const along = (t: number): number[] => line.map((length, j) => box.project(j, at.x[j] + t * length));
    const levels = yield* measureNoise(
      (places) => sampling.valuesAt(places.length, (k) => along(places[k]), selection),
      indices.map((i) => at.values[i]),
    );
    // A row of A has no function, and its noise is the rounding of its terms.
    functions.forEach(({ coefficients = [] }, i) => {
      this.levels[i] = Number.EPSILON * Array.from(coefficients).reduce((sum, a, j) => sum + Math.abs(a * at.x[j]), 0);
    });
    for (const [k, i] of indices.entries()) this.levels[i] = levels[k];
    const distant = line.map((length, j) => box.project(j, at.x[j] + Math.sign(length) * typical[j]));
    const [[far]] = yield* sampling.valuesAt(1, () => distant, Selection.of([at.objectiveIndex]));
    this.variation = Number.isFinite(far) ? Math.abs(far - at.values[at.objectiveIndex]) : 0;
    this.point = at.point;
  }
}
