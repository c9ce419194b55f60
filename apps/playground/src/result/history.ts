import * as Plot from "@observablehq/plot";
import { formatNumber } from "../format.ts";
import type { Finish, Start, Step } from "../solver/messages.ts";
import { type Chart, drawCharts, SMALL_CHART } from "./charts.ts";

type Point = [iteration: number, value: number];

interface Series {
  title: string;
  points: Point[];
  /** An error, which is drawn on a logarithmic scale, has a tolerance. */
  tolerance?: number;
}

/** A logarithmic scale has no zero, so errors at the level of rounding are drawn here and labelled 0. */
const ZERO_LEVEL = 1e-16;
/** With more iterations than this, dots would merge into a thick line. */
const MAX_DOTS = 40;
const TICKS = 4;

function errorScale(values: number[], tolerance: number): Plot.ScaleOptions {
  const lowest = Math.floor(Math.log10(values.reduce((a, b) => Math.min(a, b), tolerance)));
  const highest = Math.ceil(Math.log10(values.reduce((a, b) => Math.max(a, b), 10 * tolerance)));
  const stride = Math.ceil((highest - lowest + 1) / TICKS);
  const ticks = Array.from({ length: TICKS }, (_, k) => lowest + k * stride).filter((power) => power <= highest);
  return {
    type: "log",
    domain: [10 ** lowest, 10 ** highest],
    ticks: ticks.map((power) => Number(`1e${power}`)),
    tickFormat: (value: number) => (value <= ZERO_LEVEL ? "0" : formatNumber(value, 1)),
  };
}

function chart({ title, points, tolerance }: Series, iterations: number): Chart {
  const isError = tolerance !== undefined;
  const shown = points
    .filter(([, value]) => Number.isFinite(value))
    .map(([iteration, value]): Point => [iteration, isError ? Math.max(value, ZERO_LEVEL) : value]);
  const values = shown.map(([, value]) => value);
  const options: Plot.PlotOptions = {
    ariaLabel: `${title} by iteration`,
    x: { domain: [0, iterations], ticks: Math.min(iterations, TICKS), tickFormat: "d", tickSize: 3 },
    y: isError ? { ...errorScale(values, tolerance), grid: true, tickSize: 0 } : SMALL_CHART.y,
    marks: [
      isError ? Plot.ruleY([tolerance], { stroke: "var(--mark)", strokeDasharray: "3 3" }) : null,
      Plot.line(shown, { stroke: "var(--accent)", strokeWidth: 1.75 }),
      iterations <= MAX_DOTS ? Plot.dot(shown, { fill: "var(--accent)", r: 2.25 }) : null,
    ],
  };
  return { title, note: isError ? "dashed: goal" : "by iteration", options };
}

/** SQP's step tells the error of the point that it left, so that of the last point can only come from the result. */
export function optimalityByIteration(start: Start, steps: readonly Step[], result?: Finish["result"]): Point[] {
  if (start.type === "interior-start") return steps.map((step) => [step.iteration, step.optimality]);
  const points = steps.map((step): Point => [step.iteration - 1, step.optimality]);
  return result && result.f === steps.at(-1)?.f ? [...points, [steps.length, result.optimality]] : points;
}

/** Plots f, the violation and the optimality error by iteration. */
export function drawHistory(
  parent: HTMLElement,
  start: Start,
  steps: readonly Step[],
  result?: Finish["result"],
): void {
  const { tolerance, feasibilityTolerance } = start.settings;
  const series: Series[] = [
    { title: "Objective", points: steps.map((step) => [step.iteration, step.f]) },
    {
      title: "Violation",
      points: steps.map((step) => [step.iteration, step.violation]),
      tolerance: feasibilityTolerance,
    },
    { title: "Optimality error", points: optimalityByIteration(start, steps, result), tolerance },
  ];
  drawCharts(
    parent,
    series.map((one) => chart(one, steps.length)),
  );
}
