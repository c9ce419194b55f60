import type { ModelProblem } from "@karush/model";

export type Range = [from: number, to: number];

/** A problem in two variables, sampled at the centres of a square grid's cells, row by row from the bottom. */
export interface Landscape {
  size: number;
  x: Range;
  y: Range;
  /** The objective, with the sign that makes more better. */
  merit: Float64Array;
  /** The largest violation of a bound or an inequality: negative inside the feasible region. */
  violation: Float64Array;
  /** Each equality holds where its grid is zero. */
  equalities: Float64Array[];
  /** Each side of an inequality begins where its grid is zero. */
  boundaries: Float64Array[];
  /** The start, the iterates and the answer. */
  path: number[][];
}

/** Cells along a side: about three pixels each, at which interpolated contours look smooth. */
const GRID_SIZE = 160;
/** A coarser grid keeps a model with very many rows within this many evaluations of a row. */
const MAX_ROW_VALUES = 5e6;
const MIN_GRID_SIZE = 24;
/** More curves of one kind than this only make a tangle. */
const MAX_CURVES = 8;
/** The room on each side of the path, as a share of its extent. */
const PATH_MARGIN = 0.35;
/** The room beyond a bound, as a share of the window: enough to show that the bound is there. */
const BOUND_MARGIN = 0.06;
/** The violation where a function has no value. It is finite, since contours interpolate it. */
const OUTSIDE_DOMAIN = 1e30;

/** Samples the problem around the path that a solve took. */
export function surveyLandscape(problem: ModelProblem, iterates: number[][], answer: number[]): Landscape {
  const { lower, upper, objective, constraints } = problem;
  const start = problem.x0.map((value, j) => Math.min(Math.max(value, lower[j]), upper[j]));
  const path = [start, ...iterates, answer].filter((point) => point.every(Number.isFinite));
  const [x, y] = chooseWindow(path, lower, upper);
  const affordable = Math.floor(Math.sqrt(MAX_ROW_VALUES / (constraints.length + 1)));
  const size = Math.max(MIN_GRID_SIZE, Math.min(GRID_SIZE, affordable));
  const centre = ([from, to]: Range, cell: number): number => from + ((cell + 0.5) / size) * (to - from);
  const sample = (value: (point: number[]) => number): Float64Array =>
    Float64Array.from({ length: size * size }, (_, k) => value([centre(x, k % size), centre(y, Math.floor(k / size))]));

  const inequalities = constraints.filter((row) => row.lower !== row.upper);
  const equalities = constraints.filter((row) => row.lower === row.upper).slice(0, MAX_CURVES);
  const sides = inequalities.flatMap((row) =>
    [row.lower, row.upper].filter(Number.isFinite).map((bound) => ({ row, bound })),
  );
  function violation(point: number[]): number {
    let worst = -OUTSIDE_DOMAIN;
    for (const [j, value] of point.entries()) worst = Math.max(worst, lower[j] - value, value - upper[j]);
    for (const row of inequalities) {
      const value = row.value(point);
      worst = Math.max(worst, row.lower - value, value - row.upper);
    }
    return Number.isFinite(worst + objective.value(point)) ? worst : OUTSIDE_DOMAIN;
  }
  return {
    size,
    x,
    y,
    merit: sample((point) => (problem.maximize ? 1 : -1) * objective.value(point)),
    violation: sample(violation),
    equalities: equalities.map((row) => sample((point) => row.value(point) - row.lower)),
    boundaries: sides.slice(0, MAX_CURVES).map(({ row, bound }) => sample((point) => row.value(point) - bound)),
    path,
  };
}

function chooseWindow(path: number[][], lower: number[], upper: number[]): Range[] {
  const extents = [0, 1].map((j): Range => {
    const values = path.map((point) => point[j]);
    return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  });
  const longest = Math.max(...extents.map(([from, to]) => to - from));
  return extents.map(([from, to], j) => {
    // Variables of like size get windows of like width, so that circles stay round.
    const magnitude = Math.max(1, Math.abs(from), Math.abs(to));
    const width = Math.max(to - from, Math.min(longest, 3 * magnitude)) || 2 * magnitude;
    const middle = (from + to) / 2;
    const reach = (0.5 + PATH_MARGIN) * width;
    const beyond = BOUND_MARGIN * 2 * reach;
    return [Math.max(middle - reach, lower[j] - beyond), Math.min(middle + reach, upper[j] + beyond)];
  });
}
