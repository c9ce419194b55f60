import type { Step } from "@karush/problem";

// A constructor of plain objects. An object literal would be simpler, but after one long solve V8 allocates it in the
// old generation, which slows every later small solve by up to a quarter.
function BlankStep(this: Step): void {
  this.iteration = 0;
  this.f = 0;
  this.violation = 0;
  this.objectiveScale = 0;
  this.penalty = 0;
  this.infeasibility = 0;
  this.bindingThreshold = 0;
  this.optimality = 0;
  this.projectedGradient = 0;
  this.workingSetSize = 0;
  this.singular = false;
  this.negativeMultiplier = 0;
  this.gradientCondition = 1;
  this.hessianCondition = 1;
  this.damping = 0;
  this.xNorm = 0;
  this.directionNorm = 0;
  this.phase = -1;
  this.weightDecreases = 0;
  this.largestWeight = 1;
  this.stepSize = 1;
  this.searchEvaluations = 0;
  this.slope = 0;
  this.directionScale = 1;
  this.cosine = 0;
  this.constraintsHit = 0;
  this.update = "skipped";
  this.curvatureRatio = 0;
  this.curvatureCorrection = 0;
  this.qpOutcome = 0;
  this.slackPenalty = 0;
  this.slackNorm = 0;
}
BlankStep.prototype = Object.prototype;

/** A step in which nothing has a meaning yet: each field is 0, or 1 for a factor. */
export function blankStep(): Step {
  // TypeScript has no type for a function that is called with `new`.
  return new (BlankStep as unknown as new () => Step)();
}
