import { SparseLdl } from "@karush/sparse";
import type { Direction } from "../form/point.ts";
import type { StandardForm } from "../form/standard-form.ts";
import { scatter, sumNorm } from "../form/vectors.ts";
import { type KktLayout, layOut } from "./kkt-layout.ts";

/** What the signs of the factor's pivots show. Only a `convex` system is sure to give a descent direction. */
export type Inertia = "convex" | "indefinite" | "singular";

/** Refinement aims at the first of these backward errors, and one above the second calls for stricter pivoting. */
const REFINED = 1e-10;
const ACCURATE = 1e-7;

/** Lax pivoting keeps the order that was analysed, and is nearly always enough with refinement. */
const PIVOT_TOLERANCES = [1e-8, 1e-4, 1e-2];

/** Cuts off a term of the diagonal, so that it is finite and no product of two overflows. */
function limited(term: number): number {
  return Math.min(term, 1e100) || 0;
}

/**
 * Newton's equations, with the slacks eliminated:
 *
 *     [ H + Σₓ + δ·I    Aᵀ                ] [dx]     [ gradientₓ                        ]
 *     [ A              −(Σₛ + δ)⁻¹ − ε·I  ] [dy] = − [ residual + (Σₛ + δ)⁻¹·gradientₛ ]
 */
export class KktSystem {
  factorisations = 0;
  /** Σ, over v. The caller writes it before `factor`. */
  readonly curvature: Float64Array;
  private readonly layout: KktLayout;
  private readonly ldl: SparseLdl;
  private readonly slots: Float64Array;
  private readonly matrix: Float64Array;
  private readonly hessianDiagonal: Float64Array;
  /** (Σₛ + δ)⁻¹, which is 0 for an equality. */
  private readonly compliance: Float64Array;
  private readonly rightSide: Float64Array;
  private readonly solution: Float64Array;
  private strictness = 0;

  constructor(
    private readonly form: StandardForm,
    checkLimits: () => void,
  ) {
    const layout = layOut(form, checkLimits);
    this.layout = layout;
    this.curvature = new Float64Array(form.n + form.m);
    this.slots = new Float64Array(layout.spareSlot + 1);
    this.matrix = this.slots.subarray(0, layout.entries);
    this.hessianDiagonal = new Float64Array(layout.primals);
    this.compliance = new Float64Array(form.m);
    this.rightSide = new Float64Array(layout.order);
    this.solution = new Float64Array(layout.order);
    this.ldl = new SparseLdl(layout.analysis, { pivotTolerance: PIVOT_TOLERANCES[0], onProgress: checkLimits });
  }

  /** Takes A at the current point, and H = ∇²(objectiveWeight·f + yᵀc). Without y, or if it is not finite, H = 0. */
  load(objectiveWeight: number, y: Float64Array | undefined): void {
    const { form, layout, slots, hessianDiagonal } = this;
    const { starts, order, lifted } = layout;
    slots.fill(0);
    if (y !== undefined) {
      form.evaluateHessian(objectiveWeight, y);
      scatter(form.hessianEntries, layout.hessianSlots, slots);
      scatter(form.liftedEntries, layout.liftedSlots, slots);
      if (!Number.isFinite(sumNorm(this.matrix))) slots.fill(0);
    }
    scatter(form.jacobian, layout.jacobianSlots, slots);
    for (let k = 0; k < hessianDiagonal.length; k++) hessianDiagonal[k] = slots[starts[k + 1] - 1];
    for (let k = order - lifted; k < order; k++) slots[starts[k + 1] - 2] = -1;
  }

  /** Factors with the primal regularisation δ and the dual one ε. */
  factor(delta: number, epsilon: number): Inertia {
    const { n, m, lower, upper } = this.form;
    const { matrix, curvature, compliance, hessianDiagonal } = this;
    const { unknownOf, starts } = this.layout;
    for (let j = 0; j < n; j++) {
      const k = unknownOf[j];
      if (k >= 0) matrix[starts[k + 1] - 1] = hessianDiagonal[k] + limited(curvature[j] + delta);
    }
    for (let i = 0, j = n; i < m; i++, j++) {
      const k = unknownOf[j];
      if (k < 0) continue;
      compliance[i] = lower[j] === upper[j] ? 0 : limited(1 / (curvature[j] + delta));
      matrix[starts[k + 1] - 1] = -compliance[i] - epsilon;
    }
    return this.factorMatrix();
  }

  /** Writes dv and dy. Returns false if the factor is too poor to give them. */
  solve(gradient: Float64Array, residual: Float64Array, direction: Direction): boolean {
    const { ldl, rightSide, solution } = this;
    this.gather(gradient, residual);
    let error = ldl.refine(rightSide, solution, REFINED);
    while (!(error <= ACCURATE) && this.strictness + 1 < PIVOT_TOLERANCES.length) {
      ldl.pivotTolerance = PIVOT_TOLERANCES[++this.strictness];
      if (this.factorMatrix() !== "convex") return false;
      error = ldl.refine(rightSide, solution, REFINED);
    }
    this.spread(gradient, direction);
    return error <= Math.sqrt(ACCURATE);
  }

  release(): void {
    this.ldl.release();
  }

  private factorMatrix(): Inertia {
    const { order, primals } = this.layout;
    this.factorisations++;
    const { positive, negative } = this.ldl.factor(this.matrix, order - primals);
    if (negative > order - primals) return "indefinite";
    return positive === primals && negative === order - primals ? "convex" : "singular";
  }

  private gather(gradient: Float64Array, residual: Float64Array): void {
    const { n, m } = this.form;
    const { rightSide, compliance } = this;
    const { unknownOf } = this.layout;
    for (let j = 0; j < n; j++) if (unknownOf[j] >= 0) rightSide[unknownOf[j]] = -gradient[j];
    for (let i = 0, j = n; i < m; i++, j++) {
      if (unknownOf[j] >= 0) rightSide[unknownOf[j]] = -residual[i] - compliance[i] * gradient[j];
    }
  }

  private spread(gradient: Float64Array, { v: dv, y: dy }: Direction): void {
    const { n, m } = this.form;
    const { solution, compliance } = this;
    const { unknownOf } = this.layout;
    for (let j = 0; j < n; j++) dv[j] = unknownOf[j] < 0 ? 0 : solution[unknownOf[j]];
    for (let i = 0, j = n; i < m; i++, j++) {
      dy[i] = unknownOf[j] < 0 ? 0 : solution[unknownOf[j]];
      dv[j] = compliance[i] * (dy[i] - gradient[j]);
    }
  }
}
