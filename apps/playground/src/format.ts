import type { Failure } from "./solver/messages.ts";

/** Outside this range, a number is easier to read with an exponent. */
const PLAIN = { from: 1e-3, to: 1e7 };

/** A number to so many significant digits, without trailing zeros. A dash stands for one that is not known. */
export function formatNumber(value: number, digits = 7): string {
  if (Number.isNaN(value)) return "–";
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const plain = size === 0 || (size >= PLAIN.from && size < PLAIN.to);
  return (plain ? String(rounded) : rounded.toExponential()).replace("Infinity", "∞").replace("e+", "e");
}

export function formatSeconds(seconds: number): string {
  return seconds < 1 ? `${formatNumber(1000 * seconds, 3)} ms` : `${seconds.toFixed(1)} s`;
}

export function describeFailure({ file, line, message }: Failure): string {
  const place = [file, line && `line ${line}`].filter(Boolean).join(", ");
  return place ? `${place}: ${message}` : message;
}
