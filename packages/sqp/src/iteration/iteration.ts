import type { Step } from "@karush/problem";
import { type Code, Grade, type Task } from "@karush/problem/internal";
import { blankStep } from "./blank-step.ts";
import type { Parts } from "./parts.ts";

/** Spellucci's SQP iteration: steps on from the current point, whose gradients are known, until it must stop. */
export function* iterate(parts: Parts): Task<Code> {
  const { iterates, derivatives, workingSet, gradients, direction, subproblem, merit, lineSearch, hessian } = parts;
  const { stallWatch, termination, journal } = parts;
  stallWatch.restart(iterates.current);
  for (;;) {
    const trouble = yield* direction.compute(iterates.current);
    merit.updateWeights(iterates.current, derivatives.gradient, subproblem);
    parts.offerCurrent(parts.predict());
    stallWatch.notePoint(iterates.current);
    const reason = termination.check(derivatives.failure, trouble) ?? journal.reasonToStop;
    if (reason !== undefined) return reason;

    const outcome = yield* lineSearch.search();
    if (outcome === "failed") return termination.failedSearch;
    if (outcome === "hit") {
      yield* gradients.fetch() ?? [];
      continue;
    }
    move(parts);

    workingSet.select(iterates.current);
    const fetching = gradients.fetch();
    if (fetching) yield* fetching;
    if (derivatives.failure >= 0) yield* lineSearch.retreat(gradients);

    hessian.update(subproblem.multipliers, lineSearch);
    record(parts);
    if (parts.setup.asynchronous) yield journal.pending;
  }
}

/** Goes to the point that the search found. */
function move(parts: Parts): void {
  const { iterates, workingSet, gradients, direction, subproblem, merit, lineSearch, hessian, trace } = parts;
  const stepLength = lineSearch.stepSize * direction.length;
  trace?.noteStep(merit, workingSet);
  // A measurement goes on holding only beside a point that it has confirmed.
  if (parts.incumbent.latest.grade < Grade.acceptable) hessian.basis = "guess";
  hessian.prepare(subproblem.multipliers);
  iterates.move();
  workingSet.narrow(stepLength);
  gradients.follow(stepLength);
}

function record(parts: Parts): void {
  const { iterates, workingSet, lineSearch, stallWatch, journal, trace } = parts;
  stallWatch.noteStep(iterates.trial, iterates.current, lineSearch.value);
  journal.record(describeStep(parts), iterates.current.x, trace?.take());
  workingSet.hits = 0;
}

/** Call after the move, with the gradients at the new point. */
function describeStep(parts: Parts): Step {
  const { scaling, workingSet, direction, activeSet, subproblem, merit, lineSearch, hessian } = parts;
  const { current } = parts.iterates;
  const step = blankStep();
  step.iteration = parts.journal.history.length + 1;
  step.f = current.values[current.objectiveIndex];
  step.violation = current.violation;
  step.objectiveScale = 1 / scaling.objective;
  step.penalty = merit.penalty(current.violations);
  step.infeasibility = current.infeasibility;
  step.bindingThreshold = workingSet.threshold;
  step.optimality = parts.incumbent.latest.optimality;
  step.projectedGradient = Math.sqrt(direction.curvature);
  step.workingSetSize = workingSet.rows.count + activeSet.bounds;
  step.singular = direction.singular;
  step.negativeMultiplier = direction.negativeMultiplier;
  step.gradientCondition = activeSet.condition;
  step.hessianCondition = hessian.condition;
  step.damping = direction.damping;
  step.xNorm = lineSearch.xNorm;
  step.directionNorm = direction.length;
  step.phase = lineSearch.isShort ? 2 : activeSet.steady ? 1 : 0;
  step.weightDecreases = merit.decreases;
  step.largestWeight = merit.largestWeight;
  step.stepSize = lineSearch.stepSize;
  step.searchEvaluations = lineSearch.evaluations;
  step.slope = merit.slope;
  step.directionScale = lineSearch.directionScale;
  step.cosine = lineSearch.cosine;
  step.constraintsHit = workingSet.hits;
  step.update = hessian.kind;
  step.curvatureRatio = hessian.curvatureRatio;
  step.curvatureCorrection = hessian.curvatureCorrection;
  step.qpOutcome = direction.outcome;
  step.slackPenalty = direction.slackPenalty;
  step.slackNorm = subproblem.slackNorm;
  return step;
}
