/** A point must beat an entry by these shares of the entry's θ: in θ, or else in φ. */
const MARGIN = { infeasibility: 1e-5, merit: 1e-8 };

/** What rounding may add to a merit function of this size. */
export function roundingIn(merit: number): number {
  return 10 * Number.EPSILON * Math.abs(merit);
}

/** Whether (θ, φ) is clearly better than (θ₀, φ₀) in one of the two. */
export function improvesOn(theta: number, phi: number, theta0: number, phi0: number): boolean {
  return theta < (1 - MARGIN.infeasibility) * theta0 || phi - phi0 <= roundingIn(phi0) - MARGIN.merit * theta0;
}

/** Fletcher and Leyffer's filter: pairs of infeasibility θ and merit φ, on each of which a point must improve. */
export class Filter {
  /** No point may be more infeasible. */
  ceiling: number = Infinity;
  private entries: { theta: number; phi: number }[] = [];

  accepts(theta: number, phi: number): boolean {
    return theta <= this.ceiling && this.entries.every((entry) => improvesOn(theta, phi, entry.theta, entry.phi));
  }

  add(theta: number, phi: number): void {
    this.entries = this.entries.filter((entry) => entry.theta < theta || entry.phi < phi);
    this.entries.push({ theta, phi });
  }

  clear(): void {
    this.entries = [];
  }
}
