import type { Problem } from "./api/problem.ts";
import type { Multipliers } from "./api/result.ts";

/** The part of a result that belongs to the variables and rows of its problem. */
export interface Solution {
  x: number[];
  multipliers: Multipliers;
}

/** One solve of a model: the problem that the methods see, and the way back from their result to the model's terms. */
export interface Preparation<Extra> {
  /** It may have more variables and rows than the model, after the model's own. */
  problem: Problem;
  /** How many are the model's own, if there are more. */
  ownSize?: { variables: number; rows: number };
  /** Gives an earlier answer whatever `finish` cut from it, for a warm start. */
  resume?<S extends Solution>(answer: S): S;
  /** May be called for any number of results of `problem`, and may change the one that it is given. */
  finish<S extends Solution>(result: S): S & Extra;
}

/** A registered symbol, so that a model from one bundle of the library is understood by another. */
export const PREPARE: unique symbol = Symbol.for("karush.prepare");

/** A model, or a problem that came from one. `Extra` is what its answers have beyond a plain result. */
export interface Preparable<Extra> {
  /** Is given the model or the problem as it stands, which may be a changed copy. */
  [PREPARE]?: (given: object) => Preparation<Extra>;
}

/** Whatever `solve` takes: a problem, or a model that can turn itself into one. */
export type Solvable<Extra = unknown, P = Problem> = (P & Preparable<Extra>) | Required<Preparable<Extra>>;

/** An ordinary problem, well formed or not, passes through unchanged. */
export function prepare<Extra>(given: Solvable<Extra, Problem<unknown>>): Preparation<Extra> {
  const own = given?.[PREPARE]?.(given);
  return own ?? { problem: given as Problem, finish: <S>(result: S) => result as S & Extra };
}
