import { Workspace } from "@karush/linalg/internal";
import type { Options, Step } from "@karush/problem";
import { type Code, Incumbent, type Task } from "@karush/problem/internal";
import { blankStep } from "../outcome/blank-step.ts";
import { Journal } from "../outcome/journal.ts";
import { Trace } from "../outcome/trace.ts";
import type { Context } from "./context.ts";
import { Direction } from "./direction.ts";
import { Gradients } from "./gradients.ts";
import { Hessian } from "./hessian.ts";
import { LineSearch } from "./line-search.ts";
import { Merit } from "./merit.ts";
import { Termination } from "./termination.ts";
import { WorkingSet } from "./working-set.ts";

/** Spellucci's SQP iteration. Each part owns its state; they share only the context. */
export class Iteration {
  readonly workingSet: WorkingSet;
  readonly gradients: Gradients;
  readonly direction: Direction;
  readonly merit: Merit;
  readonly lineSearch: LineSearch;
  readonly hessian: Hessian;
  readonly incumbent: Incumbent;
  readonly termination: Termination;
  readonly journal: Journal;
  private readonly trace: Trace | undefined;

  static room(n: number, m: number): number {
    return Direction.room(n, m) + Merit.room(m) + LineSearch.room(n) + Hessian.room(n) + Workspace.room(8, n + m + 1);
  }

  constructor(
    readonly context: Context,
    options: Options,
  ) {
    this.trace = options.observer?.details ? new Trace(context) : undefined;
    this.workingSet = new WorkingSet(context);
    this.gradients = new Gradients(context, this.workingSet);
    this.direction = new Direction(context, this.trace);
    this.merit = new Merit(context);
    this.lineSearch = new LineSearch(context, this.workingSet, this.direction, this.merit, this.trace);
    this.hessian = new Hessian(context);
    this.incumbent = new Incumbent(context.workspace, context.scaling, context.settings);
    this.termination = new Termination(context, this.direction, this.merit, this.incumbent);
    this.journal = new Journal(context, options);
  }

  /** Steps on from the current point, whose gradients are known, until there is a reason to stop. */
  *run(): Task<Code> {
    const { context, workingSet, gradients, direction, merit, lineSearch, hessian, termination, journal } = this;
    termination.watch.restart();
    for (;;) {
      const trouble = direction.compute();
      merit.updateWeights(direction);
      const reason = termination.check(trouble) ?? journal.reasonToStop;
      if (reason !== undefined) return reason;

      const outcome = yield* lineSearch.search();
      if (outcome === "failed") return termination.failedSearch;
      if (outcome === "hit") {
        yield* gradients.fetch() ?? [];
        continue;
      }
      this.move();

      workingSet.select();
      const fetching = gradients.fetch();
      if (fetching) yield* fetching;
      if (context.derivatives.failure >= 0) yield* lineSearch.retreat(gradients);

      hessian.update(lineSearch);
      this.record();
      if (context.setup.asynchronous) yield journal.pending;
    }
  }

  /** Forgets what the steps so far have taught. */
  restart(): void {
    this.hessian.restart();
    this.direction.activeSet.guess();
    this.merit.restart();
  }

  /** Goes to the point that the search found. */
  private move(): void {
    const { context, workingSet, direction, lineSearch } = this;
    const stepLength = lineSearch.stepSize * direction.length;
    this.trace?.noteStep(this.merit, workingSet.hits);
    this.hessian.prepare();
    context.move();
    workingSet.narrow(stepLength);
    this.gradients.follow(stepLength);
  }

  private record(): void {
    this.termination.watch.noteStep(this.lineSearch.value);
    this.journal.record(this.describeStep(), this.trace?.take());
    this.workingSet.hits = 0;
  }

  /** Call after the move, with the gradients at the new point. */
  private describeStep(): Step {
    const { m, current, scaling, qp } = this.context;
    const { workingSet, direction, merit, lineSearch, hessian } = this;
    const step = blankStep();
    step.iteration = this.journal.history.length + 1;
    step.f = current.values[m];
    step.violation = current.violation;
    step.objectiveScale = 1 / scaling.objective;
    step.penalty = merit.penalty(current.violations);
    step.infeasibility = current.infeasibility;
    step.bindingThreshold = workingSet.threshold;
    step.optimality = this.incumbent.latest.optimality;
    step.projectedGradient = Math.sqrt(direction.curvature);
    step.workingSetSize = qp.constraints.rowCount + direction.activeSet.bounds;
    step.singular = direction.singular;
    step.negativeMultiplier = direction.negativeMultiplier;
    step.gradientCondition = direction.activeSet.condition;
    step.hessianCondition = hessian.condition;
    step.damping = direction.damping;
    step.xNorm = lineSearch.xNorm;
    step.directionNorm = direction.length;
    step.phase = lineSearch.isShort ? 2 : direction.activeSet.steady ? 1 : 0;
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
    step.slackNorm = direction.subproblem.slackNorm;
    return step;
  }
}
