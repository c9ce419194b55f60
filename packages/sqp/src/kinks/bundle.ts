import type { Allocator, DenseMatrix } from "@karush/linalg/internal";
import { QpSequence } from "@karush/qp/internal";

/** The bundle holds enough cuts to surround a point twice over, and a few more. */
const CAPACITY = { perVariable: 2, extra: 8 };

/** The QP's variable for the model's value is this many times freer than the steepest cut makes it need to be. */
const FREEDOM = 2;

/** Relative to the largest value that the QP's solution passes through: a violation that is only rounding. */
const ROUNDING = 4 * Number.EPSILON;

/** A QP takes a few steps for each constraint. One that takes this many is going round in rounding errors. */
const STEPS_PER_CONSTRAINT = 20;

/** Concavity counts double, once it shows by more than this relative error in a gradient would explain. */
const CONCAVITY_MARGIN = 2;
const SLOPE_ERROR = 1e-4;

/** A tangent plane of a function: its value and gradient at a point. */
export interface Cut {
  point: Float64Array;
  value: number;
  gradient: Float64Array;
}

/** What the cuts say at a centre. */
export interface Aggregate<C extends Cut> {
  /** The cuts that count, with weights that add up to 1. */
  members: { cut: C; weight: number }[];
  /** Their weighted gradient, less what the bounds hold: nearly the shortest in the hull of the nearby gradients. */
  gradient: Float64Array;
  /** How far below the function their weighted plane passes at the centre. */
  error: number;
  /** The step to the minimum of the model, and the fall that it predicts. */
  step: Float64Array;
  fall: number;
}

/**
 * The proximal bundle method's model of a function with kinks (Lemaréchal, Kiwiel): the largest of some cuts, plus
 * ‖d‖²/2t for a step d from the centre.
 */
export class Bundle<C extends Cut> {
  private cuts: C[] = [];
  /** The most that any cut has passed above the function, over the square of its distance (Hare and Sagastizábal). */
  private concavity = 0;
  private readonly A: DenseMatrix;
  private readonly qp: QpSequence;
  private readonly diagonal: Float64Array;

  constructor(
    memory: Allocator,
    private readonly n: number,
  ) {
    this.A = memory.matrix(CAPACITY.perVariable * n + CAPACITY.extra, n + 1);
    this.qp = new QpSequence(memory, this.A);
    this.diagonal = memory.vector(n + 1);
  }

  /** When the bundle is full, the cut that has gone unused the longest makes way. */
  add(cut: C): void {
    if (this.cuts.push(cut) > this.A.rows) this.cuts.shift();
  }

  get isEmpty(): boolean {
    return this.cuts.length === 0;
  }

  clear(): void {
    this.cuts = [];
    this.concavity = 0;
  }

  /** Minimises the model within the bounds. Returns nothing if rounding prevents that. */
  solve(
    centre: Float64Array,
    value: number,
    noise: number,
    t: number,
    lower: Float64Array,
    upper: Float64Array,
  ): Aggregate<C> | undefined {
    const { n, A, qp, cuts } = this;
    for (const cut of cuts) {
      const distance = squaredDistance(cut, centre);
      const overshoot = -gapBelow(cut, centre, value) - noise;
      if (overshoot > SLOPE_ERROR * Math.hypot(...cut.gradient) * Math.sqrt(distance))
        this.concavity = Math.max(this.concavity, (CONCAVITY_MARGIN * overshoot) / distance);
    }
    const errors = cuts.map((cut) => this.errorOf(cut, centre, value));
    const steepest = Math.max(...cuts.map(({ gradient }) => Math.hypot(...gradient))) || 1;

    // min v + ‖d‖²/2t subject to v ≥ gᵀd − error. A slight curvature in v makes it strictly convex, and only rescales t.
    qp.keepActive(0);
    this.diagonal.fill(1)[n] = FREEDOM * steepest;
    qp.hessian.setDiagonal(Math.sqrt(t), this.diagonal);
    qp.c[n] = 1;
    qp.setBounds(n, -Infinity, Infinity);
    for (let j = 0; j < n; j++) {
      qp.setBounds(j, lower[j] - centre[j], upper[j] - centre[j]);
      qp.setTolerance(j, ROUNDING * t * steepest);
      qp.setPriority(j, steepest);
    }
    qp.useRows(Int32Array.from(cuts.keys()), cuts.length);
    for (const [k, { gradient }] of cuts.entries()) {
      for (let j = 0; j < n; j++) A.data[k * A.stride + j] = -gradient[j];
      A.data[k * A.stride + n] = 1;
      qp.setBounds(n + 1 + k, -errors[k], Infinity);
      qp.setTolerance(n + 1 + k, ROUNDING * t * (FREEDOM * steepest) ** 2);
    }
    qp.solveEqualities();
    return qp.finish(STEPS_PER_CONSTRAINT * (n + cuts.length)) ? this.aggregate(errors) : undefined;
  }

  /** How far below the function a cut counts as passing at x. A concave stretch must not make a far one look near. */
  errorOf(cut: C, x: Float64Array, value: number): number {
    return Math.max(Math.abs(gapBelow(cut, x, value)), this.concavity * squaredDistance(cut, x));
  }

  /** It is formed from the multipliers alone, so that it is true of the cuts however well the QP was solved. */
  private aggregate(errors: number[]): Aggregate<C> | undefined {
    const { n, qp, cuts } = this;
    const weights = cuts.map((_, k) => Math.max(0, qp.multipliers[n + 1 + k]));
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    if (!(total > 0)) return undefined;
    const members = cuts.map((cut, k) => ({ cut, weight: weights[k] / total })).filter(({ weight }) => weight > 0);
    let error = errors.reduce((sum, each, k) => sum + (weights[k] / total) * each, 0);
    const gradient = new Float64Array(n);
    const step = qp.x.slice(0, n);
    let fall = 0;
    for (let j = 0; j < n; j++) {
      const held = qp.multipliers[j] / total;
      gradient[j] = members.reduce((sum, { cut, weight }) => sum + weight * cut.gradient[j], -held);
      error += Math.abs(held * step[j]);
      fall += Math.abs(gradient[j] * step[j]);
    }
    this.cuts = [...cuts.filter((_, k) => weights[k] === 0), ...members.map(({ cut }) => cut)];
    return { members, gradient, error, step, fall: fall + error };
  }
}

function gapBelow({ point, value, gradient }: Cut, x: Float64Array, valueAtX: number): number {
  return gradient.reduce((gap, slope, j) => gap - slope * (x[j] - point[j]), valueAtX - value);
}

function squaredDistance({ point }: Cut, x: Float64Array): number {
  return point.reduce((sum, entry, j) => sum + (entry - x[j]) ** 2, 0);
}
