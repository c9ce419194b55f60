import type { WarmStartState } from "@karush/problem";
import type { AsyncSolveOptions, SolveOptions, SolveResult } from "../api.ts";

/** What `onProgress` gets after each start. */
export interface MultistartProgress {
  /** How many starts have ended, and how many there are in all. */
  done: number;
  total: number;
  /** The best answer so far. There is none while every start has thrown. */
  best: SolveResult | undefined;
}

/** The options that concern the run as a whole. */
export interface RunOptions {
  /** How many starts to try, 20 by default, of which the first is x0. Or the starts themselves. */
  starts?: number | readonly ArrayLike<number>[];
  /** Another seed gives other starts. It is a whole number from 0 to 2³² − 1, and 1 by default. */
  seed?: number;
  /** The most time for all the starts together. The first is always evaluated. */
  maxSeconds?: number;
  /** A `state` for each start. A whole result is refused, since every solve would then begin at its x. */
  warmStart?: WarmStartState;
  /** Called after each start. Return `false` to stop. */
  onProgress?: (progress: MultistartProgress) => unknown;
}

/** Options of `multistart`. Those of `solve` apply to each start, except `maxSeconds`. */
export interface MultistartOptions extends Omit<SolveOptions, keyof RunOptions>, RunOptions {}

/** Options of `multistartAsync`. */
export interface AsyncMultistartOptions extends Omit<AsyncSolveOptions, keyof RunOptions>, RunOptions {}

/** A local minimum, or a maximum when the problem maximises. */
export interface Minimum {
  x: number[];
  f: number;
  /** How many starts ended there with success. */
  count: number;
}

/** The outcome of many starts. None of its minima is proven global. */
export interface MultistartResult<Answer = SolveResult> {
  /** The feasible answer with the best f, or else the least violated one. Of equally good ones, a success. */
  best: Answer;
  /** Each distinct minimum, the best first. */
  minima: Minimum[];
  /** How many starts ran to their end. It is fewer than were asked for only after a stop or at the time limit. */
  starts: number;
  /** The starts, counted from 0, from which one of the problem's functions threw. */
  errors: { start: number; message: string }[];
}
