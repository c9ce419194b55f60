import { formatNumber as formatAsInReports } from "@karush/report/internal";
import type { Failure } from "./solver/messages.ts";

/** A number to so many significant digits, without trailing zeros. A dash stands for one that is not known. */
export function formatNumber(value: number, digits?: number): string {
  return Number.isNaN(value) ? "–" : formatAsInReports(value, digits).replace("Infinity", "∞").replace("e+", "e");
}

export function formatSeconds(seconds: number): string {
  return seconds < 1 ? `${formatNumber(1000 * seconds, 3)} ms` : `${seconds.toFixed(1)} s`;
}

export function describeFailure({ file, line, message }: Failure): string {
  const place = [file, line && `line ${line}`].filter(Boolean).join(", ");
  return place ? `${place}: ${message}` : message;
}
