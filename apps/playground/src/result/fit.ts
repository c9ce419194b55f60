import * as Plot from "@observablehq/plot";
import { formatNumber } from "../format.ts";
import type { FitPicture } from "../solver/fit-picture.ts";
import { type Chart, drawCharts, SMALL_CHART } from "./charts.ts";

/** Beyond this many points, error bars and large dots hide each other. */
const CROWDED = 200;
/** Labels of this size leave space for only a few. */
const LONG_LABEL = 1e6;

/** Draws the data with the fitted curve, and under them the residuals. */
export function drawFit(parent: HTMLElement, { points, curve, count }: FitPicture): void {
  const isCrowded = points.length > CROWDED;
  const dots = { x: "at", fill: "var(--text)", fillOpacity: isCrowded ? 0.4 : 0.8, r: isCrowded ? 1.25 : 2.5 };
  const bars = isCrowded
    ? []
    : points.flatMap(({ at, y = 0, sigma }) => (sigma ? { at, low: y - sigma, high: y + sigma } : []));
  // Inputs far from their origin, such as times, differ only in their last digits.
  const isLong = points.length > 0 && points.every(({ at }) => Math.abs(at) >= LONG_LABEL);
  const label = (value: number): string => (isLong ? String(value) : formatNumber(value));
  const axes: Plot.PlotOptions = {
    x: { ticks: isLong ? 2 : 6, tickSize: 3, label: null, tickFormat: label, inset: 6 },
    y: { ...SMALL_CHART.y, label: null },
  };
  const sample = points.length < count ? `; ${points.length} of ${count} points` : "";
  const data: Chart = {
    title: "Data and fitted curve",
    note: `${bars.length > 0 ? "bars: ± sigma" : "by input"}${sample}`,
    options: {
      ...axes,
      ariaLabel: "The data and the fitted curve",
      marks: [
        Plot.ruleX(bars, { x: "at", y1: "low", y2: "high", stroke: "var(--muted)" }),
        Plot.dot(points, { ...dots, y: "y" }),
        Plot.line(curve, { stroke: "var(--accent)", strokeWidth: 2.25 }),
      ],
    },
  };
  const residuals: Chart = {
    title: "Residuals",
    note: curve.length > 0 ? "the model less the data" : `by index${sample}`,
    options: {
      ...axes,
      ariaLabel: "The residuals",
      marks: [Plot.ruleY([0], { stroke: "var(--accent)" }), Plot.dot(points, { ...dots, y: "residual" })],
    },
  };
  drawCharts(parent, curve.length > 0 ? [data, residuals] : [residuals]);
}
