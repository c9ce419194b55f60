import type { Allocator } from "@karush/linalg/internal";
import type { GradientMismatch } from "@karush/problem";
import {
  Code,
  type Doubt,
  findMismatches,
  Grade,
  isFarOut,
  isFeasibleAtItsScale,
  resolution,
  type Task,
} from "@karush/problem/internal";
import { Confirmation, needsConfirmation } from "../confirmation/confirmation.ts";
import { Irregular } from "../evaluation/irregular.ts";
import type { Parts } from "../iteration/parts.ts";
import { seemsKinked } from "../kinks/detection.ts";
import { KinkSearch } from "../kinks/kink-search.ts";
import { FeasibilityRecovery } from "./feasibility.ts";
import { Nudge } from "./nudge.ts";
import { StationarityRecovery } from "./stationarity.ts";

/** How far x is nudged, as a share of the variables' sizes, when it lies on the edge of a function's domain. */
const OFF_THE_EDGE = 1e-3;

/** In one solve: answers that values refute, searches along kinks, and nudges off an edge. */
const MOST = { refutations: 8, measurements: 4, kinkSearches: 4, edges: 4 };

/** A measurement is cheap when it adds no more than this share to the gradients taken so far. */
const CHEAP = 0.2;

/** The scaled distance at which rows are looked for, ahead of a huge fall. Any f that falls so fast overflows sooner. */
const AHEAD = 1e6;

/** Chooses the remedy for each stop of the iteration. Each is set up when first needed, and most solves need none. */
export class Recovery {
  /** What a check of the given gradients found, once every remedy had failed. */
  mismatches: GradientMismatch[] | undefined = undefined;
  doubt: Doubt | undefined = undefined;
  private readonly irregular = new Irregular();
  private readonly nudge: Nudge;
  private forFeasibility: FeasibilityRecovery | undefined = undefined;
  private forStationarity: StationarityRecovery | undefined = undefined;
  private forConfirmation: Confirmation | undefined = undefined;
  private searchFailed = false;
  private refutations = 0;
  /** f at the last answer that values refuted. */
  private refutedF: number = Infinity;
  private measurements = 0;
  private kinkSearches = 0;
  private edges = 0;

  constructor(
    private readonly memory: Allocator,
    private readonly parts: Parts,
    private readonly isWarm: boolean,
  ) {
    const { box, iterates, scaling, gradients, settings } = parts;
    this.nudge = new Nudge({ irregular: this.irregular, box, iterates, scaling, gradients, settings });
  }

  /** Sets up every remedy at once, as the dry run that sizes the workspace must. */
  setUpAll(): unknown {
    return [this.feasibility, this.stationarity, this.confirmation];
  }

  get feasibility(): FeasibilityRecovery {
    this.forFeasibility ??= new FeasibilityRecovery(this.memory, this.parts, this.nudge);
    return this.forFeasibility;
  }

  private get stationarity(): StationarityRecovery {
    this.forStationarity ??= new StationarityRecovery(this.memory, this.parts);
    return this.forStationarity;
  }

  private get confirmation(): Confirmation {
    this.forConfirmation ??= new Confirmation(this.memory, this.parts, this.irregular);
    return this.forConfirmation;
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
    return !isSolved || this.needsConfirmation;
  }

  private get needsConfirmation(): boolean {
    return this.refutations > 0 || needsConfirmation(this.parts, this.isWarm);
  }

  /** Applies the remedy that suits the point. Returns the reason with which the solve ends, unless it goes on. */
  *respond(reason: Code): Task<Code | undefined> {
    const { settings, iterates, derivatives, scaling, gradients, termination, incumbent, journal } = this.parts;
    if (reason === Code.unbounded || termination.isHaltedOnSlope) return yield* this.confirmUnbounded();
    if (derivatives.failure >= 0) return (yield* this.leaveEdge()) ? undefined : reason;
    this.searchFailed ||= reason === Code.noStep;

    const { apparentGrade: grade, slopeUnit } = incumbent.latest;
    const isStuck = grade === Grade.feasible && incumbent.best.grade === Grade.feasible && !journal.reasonToStop;
    if (grade === Grade.feasible || grade === Grade.acceptable)
      yield* derivatives.noise.measure(iterates.current, scaling.variables);
    if (isStuck && this.kinkSearches < MOST.kinkSearches && (yield* seemsKinked(this.parts, this.irregular))) {
      return yield* this.followKinks(reason);
    }
    if (this.doubtsGradients(reason)) {
      // What B has learnt from gradients that were quite wrong is of no use.
      if (yield* gradients.calibrate(settings.tolerance * slopeUnit)) this.parts.restart();
      return undefined;
    }
    if (grade !== Grade.optimal) {
      if (journal.reasonToStop !== undefined) return journal.reasonToStop;
      if (yield* (grade === Grade.infeasible ? this.feasibility : this.stationarity).recover()) return undefined;
    }
    return incumbent.best.grade >= Grade.acceptable ? yield* this.confirm(reason) : yield* this.giveUp(reason);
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
    const { derivatives, incumbent } = this.parts;
    const { grade } = incumbent.best;
    if (!derivatives.hasUnprovenDifferences) return false;
    return grade === Grade.infeasible ? reason !== Code.infeasibleStationary : grade === Grade.feasible;
  }

  /** The best point is an answer by the model. Ends the solve unless the functions' values say otherwise. */
  private *confirm(reason: Code): Task<Code | undefined> {
    const { parts, confirmation } = this;
    const { notices, iterates, derivatives, gradients, direction, hessian, incumbent } = parts;
    // The Lagrangian can fall where the problem offers nothing, and the steps then lead back.
    const hasReturned = this.refutations > 0 && incumbent.iterate.f >= this.refutedF - confirmation.significant;
    if (hasReturned || !this.needsConfirmation) return reason;
    if (!iterates.current.coincidesWith(incumbent.iterate) || incumbent.latest !== incumbent.best) {
      yield* parts.goTo(incumbent.iterate);
      yield* direction.compute(iterates.current);
    }
    if (this.isWorthMeasuring()) return yield* this.measure();

    // Where a kink has been seen, curvature that explains away a slope is the kink's.
    const isKinked = this.kinkSearches > 0 && incumbent.best.basis !== "guess" && incumbent.best.grade < Grade.optimal;
    const finding = isKinked ? "kink" : yield* confirmation.test();
    if (finding !== "fall" && finding !== "kink") return reason;
    incumbent.refute();
    if (finding === "kink") return this.kinkSearches < MOST.kinkSearches ? yield* this.followKinks(reason) : reason;
    if (derivatives.hasDifferences && incumbent.best.basis === "guess" && this.measurements < MOST.measurements) {
      // On a plateau, Newton's step finds a better way down than a single line does.
      return yield* this.measure();
    }
    this.doubt = "fall";
    this.refutedF = incumbent.iterate.f;
    if (this.refutations++ === MOST.refutations || !(yield* gradients.moveOrStay())) return Code.noStep;
    notices?.send("recovery", "values show a way down that the model does not, so x is moved along it");
    hessian.restart();
    return undefined;
  }

  private *measure(): Task<undefined> {
    this.measurements++;
    yield* this.stationarity.measure();
    return undefined;
  }

  /**
   * A guess at the curvature is measured where no step has taught it anything, since a saddle may lead down along a
   * narrow valley only, and once values have refuted it. Differences leave it in more doubt, so with them it is also measured wherever that is cheap.
   */
  private isWorthMeasuring(): boolean {
    const { setup, derivatives, scaling, qp, hessian, incumbent, journal } = this.parts;
    const free = qp.hessian.order - qp.activeCount;
    if (free === 0 || incumbent.best.basis !== "guess" || this.measurements === MOST.measurements) return false;
    if (this.refutations > 0 || (hessian.isGuess && journal.history.length === 0 && !this.isWarm)) return true;
    return derivatives.hasDifferences && scaling.objectivePeak > 0 && free <= CHEAP * setup.budget.gradientPoints;
  }

  private *followKinks(reason: Code): Task<Code | undefined> {
    const { notices, derivatives, incumbent } = this.parts;
    notices?.send("recovery", "a function seems to have a kink here, so the gradients around it are combined");
    this.doubt = "kink";
    if (derivatives.calibration) derivatives.differences?.use("central");
    yield* new KinkSearch(this.parts, this.irregular, this.kinkSearches++).run();
    if (incumbent.best.grade >= Grade.acceptable) return reason;
    this.parts.restart();
    return undefined;
  }

  /** Finds out what to blame. At a kink no gradient agrees with differences, so a wrong one must show beside it too. */
  private *giveUp(reason: Code): Task<Code> {
    const { setup, evaluator, iterates, scaling, incumbent } = this.parts;
    const { remainder } = incumbent.latest;
    const check = (): Task<GradientMismatch[]> =>
      findMismatches(setup, evaluator.caller, iterates.current, scaling.variables);
    if (remainder.noise > resolution(remainder)) this.doubt = "noise";
    this.mismatches = yield* check();
    if (this.mismatches.length > 0 && (yield* this.nudge.apply(OFF_THE_EDGE)) && (yield* check()).length === 0) {
      this.mismatches = [];
      this.doubt = "kink";
    }
    // With a wrong gradient, whatever the remedies ran into only followed from the search that failed.
    return this.mismatches.length > 0 && this.searchFailed ? Code.noStep : reason;
  }

  /** Whether a row stands in the way of the last direction. */
  private *hasRowsAhead(): Task<boolean> {
    const { settings, box, iterates, scaling, qp } = this.parts;
    const { current, trial } = iterates;
    const step = AHEAD / scaling.length(qp.x);
    trial.x.set(current.x.map((x, j) => box.project(j, x + step * qp.x[j])));
    yield iterates.evaluateTrial();
    return !isFeasibleAtItsScale(trial, { rows: scaling.rows.map((size) => AHEAD * size) }, settings);
  }

  /** Far out, a small conflict between rows is lost in rounding; so the claim also needs a feasible point. */
  private *confirmUnbounded(): Task<Code | undefined> {
    const { problem, iterates, termination, incumbent } = this.parts;
    const { best } = incumbent;
    if (problem.rows.length > 0 && !isFarOut(iterates.current.x) && (yield* this.hasRowsAhead())) {
      termination.hasRowsAhead = true;
      return undefined;
    }
    if (best.grade === Grade.infeasible) {
      return (yield* this.feasibility.recoverFromBest()) ? undefined : Code.infeasibleStationary;
    }
    // The answer should show the fall, even if only the current point does.
    if (incumbent.iterate.f > (termination.firstF + iterates.current.f) / 2) this.parts.offerCurrent(undefined, true);
    return Code.unbounded;
  }
}
