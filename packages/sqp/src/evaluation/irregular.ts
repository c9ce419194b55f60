import type { Box } from "@karush/problem/internal";

/** Park and Miller's generator, whose products stay exact in a double. */
const GENERATOR = { multiplier: 48271, modulus: 2147483647 };

/** Steps that follow no symmetry of the problem, but are the same in every solve. */
export class Irregular {
  private seed = 1;

  /** A step for variable j from x, of about `reach` of its size or of the width of its bounds, and within them. */
  step(box: Box, j: number, x: number, size: number, reach: number): number {
    const step = reach * this.draw() * Math.min(size, box.upper[j] - box.lower[j]);
    return box.project(j, x + step) === x + step ? step : -step;
  }

  /** A number between ½ and 1, of either sign. */
  private draw(): number {
    this.seed = (this.seed * GENERATOR.multiplier) % GENERATOR.modulus;
    const uniform = this.seed / GENERATOR.modulus;
    return uniform < 0.5 ? uniform - 1 : uniform;
  }
}
