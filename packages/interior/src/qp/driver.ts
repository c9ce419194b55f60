import type { Task } from "@karush/problem/internal";
import type { QpResult, QpStatus } from "@karush/qp";
import type { Settings } from "@karush/qp/internal";
import { Budget, type QpWatcher } from "./budget.ts";
import { certificateFrom, rayFrom } from "./outcome/certificates.ts";
import { OptimalityCheck } from "./outcome/optimality.ts";
import { type Outcome, resultOf, summarize } from "./outcome/result.ts";
import { CentralPath, type Patience } from "./path.ts";
import { leastViolation, steepestRay } from "./program/auxiliary.ts";
import { convexifyingShift } from "./program/convexity.ts";
import { Presolve } from "./program/presolve.ts";
import { clamp, origin, type PrimalDual, type Program } from "./program/program.ts";
import { equilibrate, type ScaledProgram } from "./program/scaling.ts";

/** Until the problem is known to have an answer, the first signs that it has none are looked into. */
const WARY: Patience = { idleIterations: 8, divergence: 1e2 };
const PATIENT: Patience = { idleIterations: 25, divergence: Infinity };
/** Where those signs could not be explained, no far point is trusted. */
const NEAR: Patience = { idleIterations: PATIENT.idleIterations, divergence: 1e4 };
/** Enough to keep x from running out to where rounding makes rows that conflict meet. */
const FAINT_CURVATURE = 1e-15;

/** Takes one problem to its verdict. */
export class Driver {
  private readonly program: ScaledProgram;
  private readonly tolerance: number;
  private readonly budget: Budget;
  private path: CentralPath | undefined;
  /** Whether a search for a certificate or for a ray has failed to settle its question. */
  private isInDoubt = false;

  constructor(
    settings: Settings,
    private readonly given: Program,
    watch: QpWatcher | undefined,
  ) {
    this.tolerance = settings.tolerance;
    this.budget = new Budget(settings, watch && ((iteration) => this.report(iteration, watch)));
    this.program = equilibrate(given);
  }

  *solve(): Task<QpResult> {
    const { program, tolerance, budget } = this;
    const shift = convexifyingShift(this.given.H, budget.checkClock);
    if (shift === Infinity) return this.conclude("nonconvex");
    const shifts = shift > 0 ? program.units.map((unit) => (shift * unit ** 2) / program.objectiveUnit) : undefined;
    const presolve = new Presolve(program);
    const evident = this.refutation(presolve.conflict());
    if (evident) return this.resultOf(evident);

    const path = new CentralPath(presolve, tolerance, budget, { shifts });
    this.path = path;
    if (yield* path.follow(WARY)) return this.conclude("optimal");

    const reason = yield* this.whyNoAnswer();
    if (reason) return this.resultOf(reason);
    const patience = this.isInDoubt ? NEAR : PATIENT;
    if (yield* path.follow(patience)) return this.conclude("optimal");

    const second = new CentralPath(presolve, tolerance, budget, { shifts, pivoting: true });
    path.release();
    this.path = second;
    return this.conclude((yield* second.follow(patience)) ? "optimal" : "failed");
  }

  /** The result with the best point so far. A limit that only cut short its improvement takes nothing from an answer. */
  conclude(status: QpStatus): QpResult {
    const { path, program } = this;
    const point = path?.best ?? origin(program);
    for (let j = 0; j < program.n; j++) point.x[j] = clamp(program, j, point.x[j]);
    return this.resultOf({ status: path?.isSolved ? "optimal" : status, point });
  }

  release(): void {
    this.path?.release();
  }

  /** A proof that the problem is infeasible or unbounded, if one can be found. */
  private *whyNoAnswer(): Task<Outcome | undefined> {
    const { program, tolerance } = this;
    let closest = yield* this.solveAuxiliary(leastViolation(program, 0));
    if (!closest.isSolved && !this.refutation(closest.best)) {
      closest = yield* this.solveAuxiliary(leastViolation(program, FAINT_CURVATURE));
    }
    const infeasible = this.refutation(closest.best);
    if (infeasible) return infeasible;

    const search = equilibrate(steepestRay(program));
    const steepest = yield* this.solveAuxiliary(search);
    const direction = steepest.best.x.map((entry, j) => entry * search.units[j]);
    const ray = rayFrom(program, direction);
    const point = { ...origin(program), x: closest.best.x.subarray(0, program.n) };
    const isFeasible = new OptimalityCheck(program, tolerance).isFeasible(point);
    this.isInDoubt = !(isFeasible && steepest.isSolved);
    return ray && isFeasible ? { status: "unbounded", point, ray } : undefined;
  }

  /** The outcome `infeasible`, if the rows' multipliers prove it. The point may have more variables than the problem. */
  private refutation(candidate: PrimalDual | undefined): Outcome | undefined {
    if (candidate === undefined) return undefined;
    const { x, y } = candidate;
    const certificate = certificateFrom(this.program, y.subarray(x.length), this.tolerance);
    return certificate && { status: "infeasible", point: { x: x.subarray(0, this.program.n), y }, certificate };
  }

  private *solveAuxiliary(auxiliary: ScaledProgram): Task<CentralPath> {
    const path = new CentralPath(new Presolve(auxiliary), this.tolerance, this.budget);
    try {
      yield* path.follow(NEAR);
      return path;
    } finally {
      path.release();
    }
  }

  private resultOf(outcome: Outcome): QpResult {
    return resultOf(this.program, outcome, this.budget.iterations);
  }

  private report(iteration: number, watch: QpWatcher): unknown {
    const { x, error } = (this.path as CentralPath).latest;
    const unscaled = (): Float64Array => x.map((entry, j) => entry * this.program.units[j]);
    return watch({ iteration, ...summarize(this.program, x), error, x: unscaled });
  }
}
