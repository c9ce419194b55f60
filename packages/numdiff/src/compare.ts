/** Truncation is judged by two formulas, which can agree by chance; so their gap counts this many times. */
const SAFETY = 10;
/** A given derivative within this relative distance of the estimate is right for any solver's purposes. */
const CLOSE_ENOUGH = 1e-5;

/**
 * Whether a given derivative is wrong beyond doubt. `fine` and `coarse` are estimates by formulas of high and low
 * order, and `noise` is what the noise in the values can do to them.
 */
export function contradicts(given: number, fine: number, coarse: number, noise: number): boolean {
  if (!Number.isFinite(fine) || !Number.isFinite(coarse)) return false;
  const doubt = SAFETY * (Math.abs(fine - coarse) + noise) + CLOSE_ENOUGH * Math.abs(fine);
  return !(Math.abs(given - fine) <= doubt);
}
