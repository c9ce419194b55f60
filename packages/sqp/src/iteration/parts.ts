import type { Allocator, DenseMatrix } from "@karush/linalg/internal";
import type { Options, Settings } from "@karush/problem";
import {
  type Box,
  type CheckedProblem,
  type Evidence,
  Incumbent,
  type Iterate,
  type Notices,
  type Prediction,
  relativeMove,
  type Setup,
  type Task,
} from "@karush/problem/internal";
import { QpSequence } from "@karush/qp/internal";
import { Derivatives } from "../evaluation/derivatives.ts";
import { Evaluator } from "../evaluation/evaluator.ts";
import { Iterates } from "../evaluation/iterates.ts";
import { Scaling } from "../scaling/scaling.ts";
import { ActiveSet } from "../step/active-set.ts";
import { Arc } from "../step/arc.ts";
import { Direction } from "../step/direction.ts";
import { Gradients } from "../step/gradients.ts";
import { Hessian } from "../step/hessian.ts";
import { LineSearch } from "../step/line-search.ts";
import { Merit } from "../step/merit.ts";
import { Subproblem } from "../step/subproblem.ts";
import { WorkingSet } from "../step/working-set.ts";
import { Journal } from "./journal.ts";
import { StallWatch } from "./stall-watch.ts";
import { StoppingTests } from "./termination.ts";
import { Trace } from "./trace.ts";

/** The scaled distance within which x has not left its start. */
const NEAR_START = 0.01;

/** The parts of one solve, and the wiring that gives each what it uses. Only the loop and the remedies see them all. */
export class Parts {
  readonly problem: CheckedProblem;
  readonly settings: Settings;
  readonly box: Box;
  readonly notices: Notices | undefined;
  readonly evaluator: Evaluator;
  readonly derivatives: Derivatives;
  readonly iterates: Iterates;
  readonly scaling: Scaling;
  readonly qp: QpSequence;
  readonly workingSet: WorkingSet;
  readonly gradients: Gradients;
  readonly subproblem: Subproblem;
  readonly activeSet: ActiveSet;
  readonly direction: Direction;
  readonly merit: Merit;
  readonly lineSearch: LineSearch;
  readonly hessian: Hessian;
  readonly incumbent: Incumbent;
  readonly stallWatch: StallWatch;
  readonly termination: StoppingTests;
  readonly journal: Journal;
  readonly trace: Trace | undefined;
  /** Filled in afresh at each step, which then allocates nothing for it. */
  private readonly prediction: Prediction = { gain: NaN, move: NaN, noise: NaN, variation: NaN, basis: "guess" };
  private sharedScratch: DenseMatrix | undefined = undefined;

  constructor(
    private readonly memory: Allocator,
    readonly setup: Setup<Settings>,
    options: Options,
  ) {
    const { problem, settings, box, budget, notices } = setup;
    const { n } = problem;
    const m = problem.rows.length;
    this.problem = problem;
    this.settings = settings;
    this.box = box;
    this.notices = notices;

    // The point, and what is known there.
    this.evaluator = new Evaluator(memory, setup);
    this.derivatives = new Derivatives(memory, setup, this.evaluator);
    this.iterates = new Iterates(memory, this.evaluator);
    this.scaling = new Scaling(memory, this.derivatives, problem.scale, settings.tuning);
    const { derivatives, iterates, scaling } = this;
    const { jacobian, rowBounds } = this.evaluator;

    // The direction.
    const qp = new QpSequence(memory, jacobian);
    this.qp = qp;
    this.workingSet = new WorkingSet(memory, { problem, settings, derivatives, scaling, qp });
    const { workingSet } = this;
    const { rows } = workingSet;
    const trace = options.observer?.details ? new Trace({ problem, iterates, derivatives, scaling, qp }) : undefined;
    this.trace = trace;
    this.gradients = new Gradients({ setup, iterates, derivatives, scaling, workingSet, multipliers: qp.multipliers });
    this.subproblem = new Subproblem(memory, {
      qp,
      jacobian,
      rows,
      box,
      rowBounds,
      derivatives,
      scaling,
      settings,
      budget,
    });
    this.activeSet = new ActiveSet(memory, { qp, problem, box, derivatives });
    const { subproblem, activeSet } = this;
    this.direction = new Direction({ qp, subproblem, activeSet, scaling, settings, budget, notices, trace });

    // The step along it.
    this.merit = new Merit(memory, m, scaling, settings);
    const { direction, merit } = this;
    const arc = new Arc(memory, { qp, problem, box, iterates, scaling });
    this.lineSearch = new LineSearch(memory, n, {
      iterates,
      arc,
      merit,
      direction,
      subproblem,
      activeSet,
      workingSet,
      scaling,
      settings,
      notices,
      trace,
    });
    this.hessian = new Hessian(memory, { factor: qp.hessian, derivatives, scaling, settings, notices });

    // When to stop.
    this.incumbent = new Incumbent(memory, scaling, settings);
    const { incumbent } = this;
    const watch = new StallWatch({ merit, incumbent, scaling, settings });
    this.stallWatch = watch;
    this.termination = new StoppingTests({
      setup,
      iterates,
      derivatives,
      scaling,
      direction,
      d: qp.x,
      merit,
      incumbent,
      watch,
    });
    this.journal = new Journal(setup, options);
  }

  /** Has the verdict grade the current point, with the last QP's multipliers. `regardless` makes it the answer. */
  offerCurrent(prediction: Prediction | undefined, regardless: boolean = false): void {
    const evidence: Evidence = {
      point: this.iterates.current,
      derivatives: this.derivatives,
      multipliers: this.qp.multipliers,
      bounds: this.box,
      rowBounds: this.evaluator.rowBounds,
      sizes: this.scaling,
      prediction,
    };
    this.incumbent.offer(evidence, regardless);
  }

  /** What the last QP says is left. */
  predict(): Prediction {
    const { problem, derivatives, scaling, qp, hessian } = this;
    const { x: d, z } = qp;
    let decrement = 0;
    for (let k = qp.activeCount; k < z.length; k++) decrement += z[k] * z[k];
    let slope = 0;
    for (let j = 0; j < d.length; j++) slope += derivatives.gradient[j] * d[j];
    // Differences cannot see a gain below the noise.
    const unseen = derivatives.hasDifferences ? derivatives.noise.levels[problem.rows.length] : 0;
    const { prediction } = this;
    prediction.gain = Math.max(decrement, Math.abs(slope), unseen);
    prediction.move = relativeMove(d, this.iterates.current.x, problem.x0, scaling.variables);
    prediction.noise = this.lagrangianNoise();
    prediction.variation = this.variation;
    prediction.basis = hessian.basis;
    return prediction;
  }

  /** Far from the start, the range of f says what is noise; and near a pole, nothing at that point does. */
  get variation(): number {
    const { problem, iterates, derivatives, scaling } = this;
    if (derivatives.noise.variation <= scaling.firstSlope) return scaling.firstSlope;
    const isNear = (x: number, j: number): boolean => Math.abs(x - problem.x0[j]) <= NEAR_START * scaling.variables[j];
    return iterates.current.x.every(isNear) ? derivatives.noise.variation : scaling.firstSlope;
  }

  lagrangianNoise(): number {
    const { current } = this.iterates;
    const { noise } = this.derivatives;
    const { multipliers } = this.qp;
    const { n } = this.problem;
    let sum = noise.at(current, current.objectiveIndex);
    for (let i = 0; n + i < multipliers.length; i++) {
      if (multipliers[n + i] !== 0) sum += Math.abs(multipliers[n + i]) * noise.at(current, i);
    }
    return sum;
  }

  /** Returns to an earlier point, and takes the gradients there. */
  *goTo(iterate: Iterate): Task {
    this.iterates.current.copyFrom(iterate);
    yield* this.gradients.refresh();
  }

  /** Forgets what the steps so far have taught. */
  restart(): void {
    const { current } = this.iterates;
    this.hessian.restart();
    this.activeSet.guess(current.x, this.workingSet.rows);
    this.merit.restart(current);
  }

  /** The remedies take turns with one large matrix, which most solves never need. */
  get scratch(): DenseMatrix {
    const { n, rows } = this.problem;
    this.sharedScratch ??= this.memory.matrix(n, rows.length + 2 * n);
    return this.sharedScratch;
  }
}
