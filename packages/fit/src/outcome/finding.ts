import type { Code } from "@karush/problem/internal";
import type { Point } from "../evaluation/point.ts";
import type { Directions } from "./directions.ts";

/** What is known of a point where the iteration has come to rest. It stays valid when the iteration goes on. */
export interface Finding {
  point: Point;
  /** Half the gradients of f and of the Lagrangian, the latter without the bounds' part. */
  gradient: number[];
  lagrangianGradient: number[];
  /** The bounds, then the rows. */
  multipliers: number[];
  /** The size of each row's terms. */
  rowSizes: number[];
  /** What Newton's step would still take from f, and the largest share by which it would change a variable. */
  gain: number;
  move: number;
  /** The size of f against which gains count, and the least change in it that can be told. */
  spread: number;
  noise: number;
  /** The length of the noise in the residuals. */
  residualNoise: number;
  directions: Directions;
  /** The variables that have no effect here but have one further off, and those that follow an asymptote. */
  onPlateau: number[];
  runaways: number[];
  /** A residual whose weight, and not the data, may be why some directions are undetermined. */
  overweight?: number | undefined;
}

/** How a fit ended. */
export interface Outcome {
  code: Code;
  /** The best point. There is none if an abort came before the first residuals. */
  point: Point | undefined;
  iterations: number;
  /** Of that point, if the iteration came to rest there and no lower ground was found nearby. */
  finding?: Finding;
  /** Why a function could not be evaluated, or how a given Jacobian is wrong. */
  cause?: string;
}
