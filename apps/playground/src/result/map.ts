import * as Plot from "@observablehq/plot";
import { html } from "../dom.ts";
import { formatNumber } from "../format.ts";
import type { Landscape, Range } from "../solver/landscape.ts";
import type { Start } from "../solver/messages.ts";
import { caption } from "./charts.ts";

const LEVELS = 14;
/** Taller than this, in pixels, the map would push the tables off the screen. */
const MAX_HEIGHT = 440;
/** More dots than this would hide the path. */
const MAX_DOTS = 200;
const LEGEND = { start: "start", path: "iterates", answer: "result", equality: "equality", outside: "infeasible" };

/** Levels by rank, so that contours fill the map at any scale of f. They crowd towards the best values. */
function chooseLevels(merit: Float64Array): number[] {
  const sorted = merit.filter(Number.isFinite).sort();
  const rank = (k: number): number => Math.floor((1 - ((k + 1) / (LEVELS + 1)) ** 2) * sorted.length);
  return sorted.length === 0 ? [] : [...new Set(Array.from({ length: LEVELS }, (_, k) => sorted[rank(k)]))].reverse();
}

/** Draws the contours of f, the feasible region and the path of the iterates. */
export function drawMap(parent: HTMLElement, landscape: Landscape, { variables }: Start): void {
  const { size, x, y, merit, violation, equalities, boundaries, path } = landscape;
  const grid = { width: size, height: size, x1: x[0], x2: x[1], y1: y[0], y2: y[1], clip: true };
  const contour = (values: Float64Array, thresholds: number[], style: Plot.ContourOptions): Plot.Markish =>
    Plot.contour(values, { ...grid, value: Plot.identity, thresholds, ...style });
  // Contours close along the grid's edge, so the outermost cells stay out of sight.
  const axis = ([from, to]: Range, label: string): Plot.ScaleOptions => ({
    domain: [from + (to - from) / size, to - (to - from) / size],
    label,
    labelAnchor: "center",
    labelArrow: "none",
    ticks: 5,
    tickSize: 3,
    tickFormat: (value: number) => formatNumber(value, 5),
  });
  const map = Plot.plot({
    ariaLabel: "Contours of the objective, the feasible region and the path of the iterates",
    width: parent.clientWidth,
    height: Math.min(parent.clientWidth - 8, MAX_HEIGHT),
    marginTop: 6,
    marginRight: 6,
    marginBottom: 36,
    marginLeft: 48,
    x: axis(x, variables[0].name),
    y: axis(y, variables[1].name),
    marks: [
      // The translucent layers add up, so the colour deepens towards better values in either theme.
      contour(merit, chooseLevels(merit), {
        fill: "var(--accent)",
        fillOpacity: 0.045,
        stroke: "var(--accent)",
        strokeOpacity: 0.45,
        strokeWidth: 0.7,
      }),
      contour(violation, [0], { fill: "var(--outside)", stroke: "var(--muted)", strokeWidth: 1.25 }),
      ...boundaries.map((values) => contour(values, [0], { stroke: "var(--muted)", strokeDasharray: "3 3" })),
      ...equalities.map((values) => contour(values, [0], { stroke: "var(--equality)", strokeWidth: 2 })),
      Plot.frame({ stroke: "var(--line)" }),
      Plot.line(path, { stroke: "var(--mark)", strokeWidth: 1.75 }),
      path.length <= MAX_DOTS ? Plot.dot(path, { fill: "var(--mark)", r: 2.5 }) : null,
      Plot.dot(path.slice(0, 1), { fill: "var(--card)", stroke: "var(--mark)", strokeWidth: 2, r: 4.5 }),
      Plot.dot(path.slice(-1), { fill: "var(--text)", stroke: "var(--card)", r: 5.5 }),
    ],
  });
  const keys = Object.entries(LEGEND)
    .filter(([key]) => key !== "equality" || equalities.length > 0)
    .map(([key, label]) => html("li", { class: key }, label));
  parent.replaceChildren(caption("Path", "stronger colour is better"), map, html("ul", { class: "legend" }, ...keys));
}
