import { type Allocator, MAX_WORKSPACE_BYTES, ReusableWorkspace } from "@karush/linalg/internal";
import type { QpStatus } from "../api/result.ts";
import { DualActiveSet } from "../engine/dual-active-set.ts";
import { Program, type Size } from "../input/program.ts";
import { QpError } from "../input/qp-error.ts";
import type { Budget } from "./budget.ts";
import { firstDamping, nextDamping, RETRY_FACTORS } from "./damping.ts";
import { FaceSearch } from "./face-search.ts";
import { AIM, Iterate } from "./iterate.ts";
import { Metric } from "./metric.ts";
import { Progress } from "./progress.ts";
import { Scaling } from "./scaling.ts";
import { Subproblem } from "./subproblem.ts";

/** What a solver holds outside its workspace. */
export interface SolverState {
  readonly activeCount: number;
  readonly damping: number;
  readonly shift: number;
  readonly dataError: number;
  readonly isFactored: boolean;
}

const INITIAL_STATE: SolverState = { activeCount: 0, damping: 0, shift: 0, dataError: 0, isFactored: false };

type Parts = Pick<ProximalSolver, "program" | "engine" | "scaling" | "iterate" | "subproblem" | "face">;

function buildParts(memory: Allocator, { n, m }: Size): Parts & { metric: Metric } {
  const program = new Program(memory, n, m);
  const engine = new DualActiveSet(memory, program.A);
  const scaling = new Scaling(memory, program);
  const metric = new Metric(memory, program, scaling, engine.factor);
  const iterate = new Iterate(memory, program, scaling, engine.constraints);
  const subproblem = new Subproblem(memory, program, scaling, engine);
  const face = new FaceSearch(memory, program, scaling, metric, engine);
  return { program, engine, scaling, metric, iterate, subproblem, face };
}

/** The solver released last. Making the objects of another would be a tenth of a small solve. */
let spare: ProximalSolver | undefined;

/**
 * Proximal-point rounds around the dual active-set engine. A safely definite H needs no proximal term: its first round
 * finds the answer, and any more refine it. The factors and the active set outlive a solve.
 */
export class ProximalSolver {
  readonly workspace: ReusableWorkspace;
  readonly program: Program;
  readonly engine: DualActiveSet;
  readonly scaling: Scaling;
  readonly iterate: Iterate;
  readonly subproblem: Subproblem;
  readonly face: FaceSearch;
  private readonly metric: Metric;
  private isFactored = false;

  /** The bytes of its workspace. */
  static bytes(size: Size): number {
    return 8 * ReusableWorkspace.capacityFor((memory) => buildParts(memory, size));
  }

  /** A solver with no problem in it. The caller must release it. */
  static borrow(size: Size): ProximalSolver {
    const solver = spare;
    spare = undefined;
    if (solver?.program.n !== size.n || solver.program.m !== size.m || !solver.workspace.renew()) {
      return new ProximalSolver(size);
    }
    solver.engine.constraints.initialize();
    solver.state = INITIAL_STATE;
    return solver;
  }

  private constructor(size: Size) {
    const bytes = ProximalSolver.bytes(size);
    if (bytes >= MAX_WORKSPACE_BYTES) {
      const needed = (bytes / 2 ** 30).toFixed(1);
      throw new QpError(
        `${size.n} variables and ${size.m} rows need ${needed} GiB as dense matrices; the limit is 2 GiB`,
      );
    }
    this.workspace = new ReusableWorkspace(bytes / 8);
    const parts = buildParts(this.workspace, size);
    this.program = parts.program;
    this.engine = parts.engine;
    this.scaling = parts.scaling;
    this.metric = parts.metric;
    this.iterate = parts.iterate;
    this.subproblem = parts.subproblem;
    this.face = parts.face;
  }

  release(): void {
    this.workspace.release();
    if (this.workspace.isRenewable) spare = this;
  }

  get state(): SolverState {
    const { damping, shift, dataError } = this.metric;
    return { activeCount: this.engine.factor.size, damping, shift, dataError, isFactored: this.isFactored };
  }

  set state(state: SolverState) {
    this.engine.factor.size = state.activeCount;
    this.metric.damping = state.damping;
    this.metric.shift = state.shift;
    this.metric.dataError = state.dataError;
    this.isFactored = state.isFactored;
  }

  /** Leaves an assessed point in `iterate`, whatever the status. */
  solve(tolerance: number, budget: Budget): QpStatus {
    this.iterate.dataError = 0;
    const status = this.tryMetrics(tolerance, budget);
    if (status === "optimal" || status === "unbounded") return status;
    const { iterate, engine } = this;
    if (status === "failed" || status === "nonconvex" || !engine.x.every(Number.isFinite)) {
      this.isFactored = false;
      this.subproblem.clearActiveSet();
      engine.x.fill(0);
    }
    if (!iterate.x.every(Number.isFinite)) iterate.reset();
    iterate.advance(engine.x);
    iterate.y.fill(0);
    iterate.assess(tolerance, this.metric.damping);
    return status;
  }

  /** Tries the last solve's factors, then H as it is, then H with more and more damping. */
  private tryMetrics(tolerance: number, budget: Budget): QpStatus {
    const { metric, scaling, subproblem } = this;
    let status: QpStatus = "failed";
    if (this.isFactored) {
      subproblem.reuseActiveSet();
      status = this.attempt(tolerance, budget);
      if (status !== "failed") return status;
      subproblem.clearActiveSet();
    }
    this.isFactored = metric.factorPlain();
    if (this.isFactored) {
      subproblem.holdEqualities();
      status = this.attempt(tolerance, budget);
      if (status !== "failed") return status;
    }

    scaling.balance();
    const damping = firstDamping(scaling, this.program.c);
    for (let k = 0; k < RETRY_FACTORS.length && status === "failed"; k++) {
      subproblem.clearActiveSet();
      this.isFactored = metric.factorDamped(RETRY_FACTORS[k] * damping);
      if (!this.isFactored) return "nonconvex";
      subproblem.holdEqualities();
      status = this.attempt(tolerance, budget);
    }
    return status;
  }

  /** Rounds from the origin, with the present metric and active set. */
  private attempt(tolerance: number, budget: Budget): QpStatus {
    const { iterate, engine, subproblem, metric } = this;
    const progress = new Progress(metric.damping > 0);
    iterate.reset();
    for (let round = 0; ; round++) {
      const outcome = subproblem.solve(iterate, progress.strictness, tolerance, budget);
      if (outcome !== "optimal") return outcome === "stuck" ? "failed" : outcome;
      // The first damped steps are long, and so are their errors; solving afresh leaves only those of the answer.
      if (round === 0 && metric.damping > 0) engine.solveEqualities();
      iterate.advance(engine.x);
      iterate.assess(tolerance, metric.damping);

      // Normals that are dependent but for rounding meet far away, where any violation would pass for rounding too.
      if (iterate.dwarfsBounds() && subproblem.isRefutedBy(iterate.y, tolerance)) {
        iterate.reset();
        engine.x.fill(0);
        return "infeasible";
      }
      const verdict = progress.judge(iterate);
      if (verdict !== undefined && this.face.hasRunAway(iterate)) {
        if (this.face.findRay(iterate.x)) return this.findBaseOfRay(tolerance, budget);
        if (!iterate.isLevelAlongX()) return "failed";
      }
      if (verdict !== undefined) return verdict;
      if (metric.damping === 0 || iterate.dualError <= AIM || iterate.dataError > 0) continue;
      const found = this.face.descend(iterate, budget);
      if (found === "ray") return this.findBaseOfRay(tolerance, budget);
      if (found === "open" && metric.shift > 0) {
        // f falls for ever only by the errors in H, so a point that is stationary up to those errors is the answer.
        iterate.dataError = metric.dataError;
        return this.attempt(tolerance, budget);
      }
      iterate.assess(tolerance, metric.damping);
      const damping = nextDamping(metric.damping, round, this.scaling, this.program.c, iterate.x);
      if (damping < metric.damping) subproblem.keepActiveSet(() => metric.factorDamped(damping));
    }
  }

  /** A ray proves nothing without a feasible point. Without c the problem is bounded, and its answer is one. */
  private findBaseOfRay(tolerance: number, budget: Budget): QpStatus {
    const { c } = this.program;
    const kept = c.slice();
    const ray = this.face.ray.slice();
    c.fill(0);
    const status = this.attempt(tolerance, budget);
    c.set(kept);
    this.face.ray.set(ray);
    if (status !== "optimal") return status;
    this.iterate.y.fill(0);
    this.iterate.assess(tolerance, this.metric.damping);
    return "unbounded";
  }
}
