import type { PrimalDual } from "../form/primal-dual.ts";
import { COLD_MARGIN, placeSlacks, tryPoint } from "../form/start.ts";

/** A nudge tries this many points for one in the functions' domain. */
const CANDIDATES = 6;

/** Park and Miller's generator, whose products stay exact in a double. */
const GENERATOR = { multiplier: 48271, modulus: 2147483647 };

/** Moves off a point at which derivatives give no guidance. The moves are irregular, but always the same. */
export class Nudge {
  private seed = 1;

  constructor(private readonly iterate: PrimalDual) {}

  /** Goes to a point about `reach` of each variable's size from x. Returns false if it finds none in the domain. */
  apply(x: ArrayLike<number>, reach: number): boolean {
    const { iterate } = this;
    const { n, lower, upper } = iterate.form;
    const moved = new Float64Array(n);
    for (let k = 0; k < CANDIDATES; k++) {
      for (let j = 0; j < n; j++) {
        const step = reach * this.draw() * Math.min(Math.max(1, Math.abs(x[j])), upper[j] - lower[j]);
        moved[j] = x[j] + step > lower[j] && x[j] + step < upper[j] ? x[j] + step : x[j] - step;
      }
      if (!(tryPoint(iterate, moved, COLD_MARGIN) && iterate.acceptTrial())) continue;
      placeSlacks(iterate, COLD_MARGIN);
      return true;
    }
    return false;
  }

  /** A number between ½ and 1, of either sign. */
  draw(): number {
    this.seed = (this.seed * GENERATOR.multiplier) % GENERATOR.modulus;
    const uniform = this.seed / GENERATOR.modulus;
    return uniform < 0.5 ? uniform - 1 : uniform;
  }
}
