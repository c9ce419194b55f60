import { type Int, smaller } from "../portable/prelude.ts";

/** So many digits always make an exact integer, and 10 to this power is the last that a double holds exactly. */
export const EXACT_DIGITS: Int = 15;
const EXACT_POWER: Int = 22;
/** Within this, no step below overflows or underflows. */
const MAX_POWER: Int = 200;
/** 2²⁷ + 1, by which Dekker splits a double into halves whose products are exact. */
const SPLITTER: number = 134217729;
/** Far above the error of a few steps in twice the working precision, and far below that of one rounding. */
const DOUBT: number = 1e-27;

const POWERS_OF_TEN: number[] = [
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
];

/**
 * The double nearest to (head·10ᵏ + tail)·10ᵖ, where the tail has k digits and neither part has more than
 * `EXACT_DIGITS`. It is NaN where that is in doubt, as for a number halfway between two doubles.
 */
export function nearestDouble(head: number, tail: number, tailDigits: Int, power: Int): number {
  if (tailDigits === 0 && power >= -EXACT_POWER && power <= EXACT_POWER) {
    return power < 0 ? head / POWERS_OF_TEN[-power] : head * POWERS_OF_TEN[power];
  }
  if (power < -MAX_POWER || power > MAX_POWER) return Number.NaN;
  // The number is high + low throughout, with low tiny beside high.
  const shifted = head * POWERS_OF_TEN[tailDigits];
  let high = shifted + tail;
  let low = tail - (high - shifted) + productError(head, POWERS_OF_TEN[tailDigits]);
  for (let left = power; left > 0; left -= EXACT_POWER) {
    const factor = POWERS_OF_TEN[smaller(left, EXACT_POWER)];
    low = low * factor + productError(high, factor);
    high *= factor;
  }
  for (let left = -power; left > 0; left -= EXACT_POWER) {
    const divisor = POWERS_OF_TEN[smaller(left, EXACT_POWER)];
    const quotient = high / divisor;
    low = (high - quotient * divisor - productError(quotient, divisor) + low) / divisor;
    high = quotient;
  }
  const nearest = high + (low + DOUBT * high);
  return nearest === high + (low - DOUBT * high) ? nearest : Number.NaN;
}

/** What rounding takes from a·b. */
function productError(a: number, b: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}
