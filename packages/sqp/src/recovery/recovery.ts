import type { Allocator } from "@karush/linalg/internal";
import type { GradientMismatch } from "@karush/problem";
import { Code, findMismatches, Grade, type Task } from "@karush/problem/internal";
import type { Parts } from "../iteration/parts.ts";
import { FeasibilityRecovery } from "./feasibility.ts";
import { Nudge } from "./nudge.ts";
import { isAtStart, mayBeSaddle, SaddleSearch } from "./saddle.ts";
import { StationarityRecovery } from "./stationarity.ts";

/** How far x is nudged, as a share of the variables' sizes, when it lies on the edge of a function's domain. */
const OFF_THE_EDGE = 1e-3;

/** In one solve: searches for a way down from a stationary point, and nudges off an edge. */
const MOST = { looks: 8, edges: 4 };

/** A feasible point with f below this is evidence enough of an unbounded objective. */
const TELLING_FALL = -1e6;

/** Chooses the remedy for each stop of the iteration. Each is set up when first needed, and most solves need none. */
export class Recovery {
  /** What a check of the given gradients found, once every remedy had failed. */
  mismatches: GradientMismatch[] | undefined = undefined;
  private readonly nudge: Nudge;
  private forFeasibility: FeasibilityRecovery | undefined = undefined;
  private forStationarity: StationarityRecovery | undefined = undefined;
  private searchFailed = false;
  private looks = 0;
  private edges = 0;

  constructor(
    private readonly memory: Allocator,
    private readonly parts: Parts,
    private readonly isWarm: boolean,
  ) {
    const { box, iterates, scaling, gradients, settings } = parts;
    this.nudge = new Nudge({ box, iterates, scaling, gradients, settings });
  }

  /** Sets up every remedy at once, as the dry run that sizes the workspace must. */
  setUpAll(): unknown {
    return [this.feasibility, this.stationarity];
  }

  get feasibility(): FeasibilityRecovery {
    this.forFeasibility ??= new FeasibilityRecovery(this.memory, this.parts, this.nudge);
    return this.forFeasibility;
  }

  private get stationarity(): StationarityRecovery {
    this.forStationarity ??= new StationarityRecovery(this.memory, this.parts, this.nudge);
    return this.forStationarity;
  }

  /** The solve ended at a local minimum of the violation, above the tolerance. */
  get foundInfeasible(): boolean {
    return this.forFeasibility?.infeasible ?? false;
  }

  /** Whether a stop for this reason needs a second look. */
  isCalledFor(reason: Code): boolean {
    const { incumbent } = this.parts;
    const grade = incumbent.latest.apparentGrade;
    if (reason === Code.stopped || reason === Code.iterationLimit) return false;
    const isSolved = grade === Grade.optimal && incumbent.best.grade === Grade.optimal && reason !== Code.unbounded;
    return !isSolved || this.mayLookAround();
  }

  /** Applies the remedy that suits the point. Returns the reason with which the solve ends, unless it goes on. */
  *respond(reason: Code): Task<Code | undefined> {
    const { setup, evaluator, iterates, derivatives, scaling, gradients, termination, incumbent, journal } = this.parts;
    if (reason === Code.unbounded || termination.isHaltedOnSlope) return yield* this.confirmUnbounded();
    if (derivatives.failure >= 0) return (yield* this.leaveEdge()) ? undefined : reason;
    this.searchFailed ||= reason === Code.noStep;

    if (this.doubtsGradients(reason) && (yield* gradients.refineDifferences())) return undefined;
    if (incumbent.latest.apparentGrade === Grade.optimal) return (yield* this.lookAround()) ? undefined : reason;
    if (journal.reasonToStop !== undefined) return journal.reasonToStop;
    const remedy = incumbent.latest.apparentGrade === Grade.infeasible ? this.feasibility : this.stationarity;
    if (yield* remedy.recover()) return undefined;

    if (incumbent.best.grade < Grade.acceptable)
      this.mismatches = yield* findMismatches(setup, evaluator.caller, iterates.current, scaling.variables);
    // With a wrong gradient, whatever the remedies ran into only followed from the search that failed.
    return this.mismatches?.length && this.searchFailed ? Code.noStep : reason;
  }

  /** Moves off a point where a value or a gradient is not finite. Returns whether that worked. */
  *leaveEdge(): Task<boolean> {
    const { notices, journal } = this.parts;
    if (this.edges++ >= MOST.edges || !(yield* this.nudge.apply(OFF_THE_EDGE))) return false;
    const kind = journal.history.length === 0 ? "corrected-start" : "recovery";
    notices?.send(kind, "a value or a gradient is not finite here, so x is moved a little");
    return true;
  }

  /** Rows that conflict do so by far more than the error of any differences. */
  private doubtsGradients(reason: Code): boolean {
    const { grade } = this.parts.incumbent.best;
    return grade === Grade.infeasible ? reason !== Code.infeasibleStationary : grade !== Grade.optimal;
  }

  /** A point that was reached again after a look needs no other, and nor does one that steps from a warm start found. */
  private mayLookAround(): boolean {
    const { journal, incumbent } = this.parts;
    const isKnown = incumbent.isDefended || (this.isWarm && journal.history.length > 0);
    return !isKnown && this.looks < MOST.looks && journal.reasonToStop === undefined && mayBeSaddle(this.parts);
  }

  private *lookAround(): Task<boolean> {
    if (!this.mayLookAround()) return false;
    const isStart = this.looks++ === 0 && !this.isWarm && isAtStart(this.parts);
    return yield* new SaddleSearch(this.parts, this.nudge).leave(isStart);
  }

  /** Far out, a small conflict between rows is lost in rounding; so the claim also needs a feasible point. */
  private *confirmUnbounded(): Task<Code | undefined> {
    const { incumbent } = this.parts;
    const { best } = incumbent;
    if (best.grade === Grade.infeasible) {
      return (yield* this.feasibility.recoverFromBest()) ? undefined : Code.infeasibleStationary;
    }
    // The answer should show the fall, even if only the current point does.
    if (!(incumbent.iterate.f < TELLING_FALL)) this.parts.offerCurrent(true);
    return Code.unbounded;
  }
}
