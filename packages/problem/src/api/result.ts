/** The verdict of the final check, which does not depend on why the iteration stopped. */
export type Status = "optimal" | "acceptable" | "infeasible" | "unbounded" | "limit" | "stopped" | "failed";

/** Each is the derivative of the optimal f with respect to the active bound of its row or variable. */
export interface Multipliers {
  equalities: number[];
  inequalities: number[];
  constraints: number[];
  A: number[];
  /** NaN for a fixed variable when some function has no gradient. */
  bounds: number[];
}

/** Why the iteration stopped. */
export interface Termination {
  /** OPTITE of Spellucci's guide, from −10 to 7; −11 evaluations, −12 time, −13 stopped, −14 unbounded. */
  code: number;
  /** The reason, and what to try next, in plain words. Their wording may change. */
  message: string;
  advice: string;
}

/** How often one function and its gradient were called. */
export interface CallCounts {
  values: number;
  gradients: number;
}

/** What the solve cost. */
export interface Evaluations {
  /** Points at which functions were evaluated, those of differences included. */
  values: number;
  /** Points at which gradients were taken, given or by differences. */
  gradients: number;
  objective: CallCounts;
  equalities: CallCounts[];
  inequalities: CallCounts[];
  constraints: CallCounts[];
}

/** How a step changed the Hessian approximation. */
export type HessianUpdate = "pantoja-mayne" | "skipped" | "restart" | "bfgs" | "damped-bfgs";

/**
 * One step. The fields from `f` to `bindingThreshold`, and the rows in `workingSetSize`, are those of the point that it
 * reached; the rest led there. Penalties, weights, multipliers and slopes are in the units of f, as for s = 1.
 */
export interface Step {
  /** Counted from 1. */
  iteration: number;
  f: number;
  /** As in the result. */
  violation: number;
  /** s, the scale on f in the merit function. It is 0 in phase −1. */
  objectiveScale: number;
  /** Ψ, the weighted sum of violations. */
  penalty: number;
  /** ψ, the plain sum of violations. */
  infeasibility: number;
  /** δ: inequalities this close to their bound are in the working set. */
  bindingThreshold: number;
  /** As in the result, but where the step began: the Lagrangian's gradient, with multipliers on binding rows only. */
  optimality: number;
  /** ‖R⁻ᵀ∇L‖, with multipliers on the whole working set. */
  projectedGradient: number;
  /** Rows in the working set, and bounds that hold the step. */
  workingSetSize: number;
  /** The step came from the regularised QP. */
  singular: boolean;
  /** ‖λ⁻‖∞: the largest multiplier of the wrong sign, before any constraint was released. */
  negativeMultiplier: number;
  /** Condition estimate of the active gradients. */
  gradientCondition: number;
  /** A lower bound on the condition of the Hessian's factor, from the angle between this step and its y. */
  hessianCondition: number;
  /** SCF0, the damping of the tangential part of the direction. */
  damping: number;
  /** ‖x / scale‖. */
  xNorm: number;
  /** ‖d / scale‖. */
  directionNorm: number;
  /** −1 reducing the violation alone; 0 optimising; 1 with a steady active set; 2 with short, corrected steps. */
  phase: -1 | 0 | 1 | 2;
  /** CLOW, how often the weights have fallen. */
  weightDecreases: number;
  largestWeight: number;
  /** σ. */
  stepSize: number;
  /** Points tried in the line search. */
  searchEvaluations: number;
  /** The merit function's directional derivative. */
  slope: number;
  /** The factor by which the direction was shortened before the search. */
  directionScale: number;
  /** The cosine between this direction and the last. */
  cosine: number;
  /** Constraints outside the working set that the search ran into. */
  constraintsHit: number;
  update: HessianUpdate;
  /** pᵀy / pᵀBp: the curvature found along the step, over the curvature expected. */
  curvatureRatio: number;
  /** What the update did to y: Powell's θ, or Pantoja and Mayne's ξ; 0 for plain BFGS. */
  curvatureCorrection: number;
  /** Of the regularised QP: 0 not used, 1 solved, −1 large slacks at the highest penalty, −2 rounding trouble. */
  qpOutcome: 0 | 1 | -1 | -2;
  /** τ, the penalty on a slack. */
  slackPenalty: number;
  /** ‖slacks‖₁. */
  slackNorm: number;
}

/** What a later solve can reuse. Store it as JSON if you like; its other fields are not for reading or editing. */
export interface WarmStartState {
  readonly version: number;
  readonly [field: string]: number | readonly number[];
}

/** The outcome of a solve: plain data, in the caller's units. */
export interface Result {
  status: Status;
  /** True for `optimal` and `acceptable`. */
  success: boolean;
  /** The answer, or without success the best point found. It is always within the bounds. */
  x: number[];
  /** The objective at x. */
  f: number;
  /** The largest violation of a row, over max(1, |its bound|). */
  violation: number;
  /** ‖∇L‖∞ / max(1, ‖∇f‖∞), with multipliers of the right sign on binding rows only. */
  optimality: number;
  multipliers: Multipliers;
  termination: Termination;
  /** The number of steps. */
  iterations: number;
  evaluations: Evaluations;
  /** One entry for each step. */
  history: Step[];
  /** Pass it as `warmStart` to a solve of a nearby problem. */
  state: WarmStartState;
}
