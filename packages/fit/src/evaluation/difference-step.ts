import type { Magnitudes } from "./magnitudes.ts";

/** A step that changed nothing grows by this factor, up to the second share of the variable's size. */
const BLIND_GROWTH = 1e3;
const LONGEST_STEP = 0.1;

/** A step that left the domain on both sides, or straddled a whole feature of the residuals, shrinks by this factor. */
const RETREAT = 1e-2;

/** A difference counts as seen from this many times the noise. */
const VISIBLE = 4;

/** Where no curvature shows, the residuals are taken to be straight for this many times the variable's reach. */
const STRAIGHT = 100;

/** A column is taken again only if a better step would divide its error by this. */
const WORTHWHILE = 1e3;

/** What a difference saw. */
export interface Observation {
  step: number;
  /** The lengths of the first and the second derivative of the residuals. */
  slope: number;
  curvature: number;
  /** The error in the slope for a unit of noise. */
  noiseGain: number;
  /** 1 or −1 if the residuals were not finite on that side of x alone. */
  edge: number;
}

/**
 * The difference step of one variable. It balances the noise in the residuals against their curvature, and both are
 * observed, so neither the variable's unit nor its origin matters. Its reach is the change in it that moves the
 * residuals by as much as the terms that they are made of.
 */
export class DifferenceStep {
  /** ‖r′‖ / ‖r″‖, the distance over which the column changes, or 0 while that is unknown. */
  span = 0;
  /** The reach when the span was observed. */
  reach = 0;
  /** Of the search for a step at one point. */
  private tooShort = 0;
  private tooLong: number = Infinity;

  /** `precision` is the noise in the residuals, relative to their terms. */
  forward(precision: number): number {
    return 2 * Math.sqrt(precision * this.reach * this.span);
  }

  central(precision: number): number {
    return Math.cbrt(3 * precision * this.reach * this.span ** 2);
  }

  /** The first central step at a new point. */
  begin(size: number, precision: number): number {
    this.tooShort = 0;
    this.tooLong = Infinity;
    return this.span > 0 ? this.central(precision) : Math.cbrt(precision) * size;
  }

  /** Learns from a central difference, and returns a step that is worth another, if there is one. */
  revise(seen: Observation, size: number, { terms, precision, noise }: Magnitudes): number | undefined {
    const { step, slope, curvature } = seen;
    this.span = 0;
    if (!Number.isFinite(slope)) return this.shorter(step, RETREAT * step);
    const bend = curvature * step ** 2;
    if (slope * step <= VISIBLE * noise && bend <= VISIBLE * noise) {
      // A variable that is nearly zero says nothing of its own size.
      const longest = LONGEST_STEP * Math.max(size, 1);
      const next = Math.min(Math.max(BLIND_GROWTH * step, Math.cbrt(precision)), longest);
      return step < longest ? this.longer(step, next) : undefined;
    }
    if (bend >= slope * step) return this.shorter(step, RETREAT * step);

    this.reach = terms / slope;
    this.span = Math.min((slope * step ** 2) / Math.max(bend, noise), STRAIGHT * this.reach);
    const best = this.central(precision);
    if (step < best / WORTHWHILE) return this.longer(step, best);
    return best > 0 && step > best * Math.sqrt(WORTHWHILE) ? this.shorter(step, best) : undefined;
  }

  private longer(step: number, wanted: number): number | undefined {
    this.tooShort = step;
    return this.within(wanted);
  }

  private shorter(step: number, wanted: number): number | undefined {
    this.tooLong = step;
    return this.within(wanted);
  }

  private within(wanted: number): number | undefined {
    const { tooShort, tooLong } = this;
    if (wanted > tooShort && wanted < tooLong) return wanted;
    return tooLong * RETREAT > tooShort ? Math.sqrt(tooShort * tooLong) : undefined;
  }
}
