import type { Step } from "../api/result.ts";

/**
 * A step in which nothing has a meaning yet: each field is 0, or 1 for a factor. Every record starts as a copy of it.
 * V8 would move a plain literal to its old generation after one long solve, and slow all later small ones by a tenth.
 */
export const BLANK_STEP: Readonly<Step> = {
  iteration: 0,
  f: 0,
  violation: 0,
  objectiveScale: 0,
  penalty: 0,
  infeasibility: 0,
  bindingThreshold: 0,
  optimality: 0,
  projectedGradient: 0,
  workingSetSize: 0,
  singular: false,
  negativeMultiplier: 0,
  gradientCondition: 1,
  hessianCondition: 1,
  damping: 0,
  xNorm: 0,
  directionNorm: 0,
  phase: -1,
  weightDecreases: 0,
  largestWeight: 1,
  stepSize: 1,
  searchEvaluations: 0,
  slope: 0,
  directionScale: 1,
  cosine: 0,
  constraintsHit: 0,
  update: "skipped",
  curvatureRatio: 0,
  curvatureCorrection: 0,
  qpOutcome: 0,
  slackPenalty: 0,
  slackNorm: 0,
};
