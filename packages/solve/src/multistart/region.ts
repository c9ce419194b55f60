import type { CheckedVariables } from "@karush/problem/internal";
import { ScrambledHalton } from "./halton.ts";

/** Bounds that are this many times a variable's size apart stand for "no bound", and say nothing of where x lies. */
const HUGE_WIDTH = 1e4;
/** Without telling bounds, a start lies within this many sizes of x0. The radii between are even on a log scale. */
const RADIUS = { least: 0.3, most: 30 };
/** A flat minimum is located only roughly, so points that agree to this share of each variable's range are one. */
const SAME_POINT = 1e-2;

/** Where the starts are drawn from. */
export class Region {
  private readonly centre: number[];
  private readonly sizes: number[];
  /** Its first axis gives the radius, and the others the variables. */
  private readonly sequence: ScrambledHalton;

  constructor(
    private readonly variables: CheckedVariables,
    seed: number,
  ) {
    const { x0, lower, upper, scale } = variables;
    this.centre = x0.map((value, j) => Math.min(Math.max(value, lower[j]), upper[j]));
    this.sizes = this.centre.map((value, j) => scale?.[j] ?? Math.max(1, Math.abs(value)));
    this.sequence = new ScrambledHalton(x0.length + 1, seed);
  }

  /** The first start is x0. */
  start(index: number): number[] {
    const { x0, lower, upper } = this.variables;
    if (index === 0) return x0.slice();
    const { sequence, sizes } = this;
    const radius = RADIUS.least * (RADIUS.most / RADIUS.least) ** sequence.coordinate(index - 1, 0);
    return this.centre.map((centre, j) => {
      const reach = upper[j] - lower[j] < HUGE_WIDTH * sizes[j] ? Infinity : radius * sizes[j];
      const from = Math.max(lower[j], centre - reach);
      const to = Math.min(upper[j], centre + reach);
      return from + (to - from) * sequence.coordinate(index - 1, j + 1);
    });
  }

  areClose(a: readonly number[], b: readonly number[]): boolean {
    const { lower, upper } = this.variables;
    return a.every((value, j) => {
      const range = Math.min(upper[j] - lower[j], Math.max(this.sizes[j], Math.abs(value)));
      return Math.abs(value - b[j]) <= SAME_POINT * range;
    });
  }
}
