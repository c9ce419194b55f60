import type { PrimalDual } from "../form/primal-dual.ts";
import { COLD_MARGIN, goTo } from "./placement.ts";

/** A nudge tries this many points for one in the functions' domain. */
const CANDIDATES = 6;

/** Irregular numbers between ½ and 1, of either sign, that are the same in every solve: Weyl's sequence of √2·k². */
export function irregular(k: number): number {
  const uniform = (Math.SQRT2 * ((k * k) % 1000003)) % 1;
  return uniform < 0.5 ? uniform - 1 : uniform;
}

/** Moves off a point at which derivatives give no guidance. */
export class Nudge {
  private draws = 0;

  constructor(private readonly iterate: PrimalDual) {}

  /** Goes to a point about `reach` of each variable's size from x. Returns false if it finds none in the domain. */
  apply(x: ArrayLike<number>, reach: number): boolean {
    const { n, lower, upper } = this.iterate.form;
    const from = Float64Array.from(x);
    const to = new Float64Array(n);
    for (let k = 0; k < CANDIDATES; k++) {
      for (let j = 0; j < n; j++) {
        const step = reach * irregular(++this.draws) * Math.min(Math.max(1, Math.abs(from[j])), upper[j] - lower[j]);
        to[j] = from[j] + step > lower[j] && from[j] + step < upper[j] ? from[j] + step : from[j] - step;
      }
      if (goTo(this.iterate, to, COLD_MARGIN)) return true;
    }
    return false;
  }
}
