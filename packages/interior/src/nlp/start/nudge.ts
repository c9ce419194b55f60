import { kernels } from "../../kernels/kernels.ts";
import type { PrimalDual } from "../form/primal-dual.ts";
import { COLD_MARGIN, goTo, tryPoint } from "./placement.ts";

/** Each nudge goes to the least violated of this many points. Values are cheap, and one in two may lead back. */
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
    const { iterate } = this;
    const { m, lower, upper, program } = iterate.form;
    const { rowLower, rowUpper } = program;
    const from = Float64Array.from(x);
    const candidates = Array.from({ length: CANDIDATES }, () => {
      const to = from.map((value, j) => {
        const step = reach * irregular(++this.draws) * Math.min(Math.max(1, Math.abs(value)), upper[j] - lower[j]);
        return value + step > lower[j] && value + step < upper[j] ? value + step : value - step;
      });
      const isInDomain = tryPoint(iterate, to, COLD_MARGIN);
      return { to, violation: isInDomain ? kernels.violation(iterate.trial.rows, rowLower, rowUpper, m) : NaN };
    });
    return candidates
      .filter(({ violation }) => violation >= 0)
      .sort((a, b) => a.violation - b.violation)
      .some(({ to }) => goTo(iterate, to, COLD_MARGIN));
  }
}
