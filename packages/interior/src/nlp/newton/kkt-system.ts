import { SparseLdl } from "@karush/sparse";
import { kernels } from "../../kernels/kernels.ts";
import { scatter, sumNorm } from "../../kernels/vectors.ts";
import type { Direction } from "../form/point.ts";
import type { StandardForm } from "../form/standard-form.ts";
import { type KktLayout, layOut } from "./kkt-layout.ts";

/** What the signs of the factor's pivots show. Only a `convex` system is sure to give a descent direction. */
export type Inertia = "convex" | "indefinite" | "singular";

/** Refinement aims at the first of these backward errors, and one above the second calls for stricter pivoting. */
const REFINED = 1e-9;
const ACCURATE = 1e-7;

/** Lax pivoting keeps the order that was analysed, and is nearly always enough with refinement. */
const PIVOT_TOLERANCES = [1e-6, 1e-4, 1e-2];

/**
 * Newton's equations, with the slacks eliminated:
 *
 *     [ H + Σₓ + δ·I    Aᵀ                ] [dx]     [ gradientₓ                        ]
 *     [ A              −(Σₛ + δ)⁻¹ − ε·I  ] [dy] = − [ residual + (Σₛ + δ)⁻¹·gradientₛ ]
 */
export class KktSystem {
  /** Σ, over v. The caller writes it before `factor`. */
  readonly curvature: Float64Array;
  private readonly layout: KktLayout;
  private readonly ldl: SparseLdl;
  private readonly slots: Float64Array;
  private readonly matrix: Float64Array;
  private readonly hessianDiagonal: Float64Array;
  /** (Σₛ + δ)⁻¹, which is 0 for an equality. */
  private readonly slackInverse: Float64Array;
  private readonly rightSide: Float64Array;
  private readonly solution: Float64Array;
  private strictness = 0;

  constructor(
    private readonly form: StandardForm,
    checkLimits: () => void,
  ) {
    const layout = layOut(form, checkLimits);
    this.layout = layout;
    this.curvature = form.memory.vector(form.n + form.m);
    this.slots = form.memory.vector(layout.spareSlot + 1);
    this.matrix = this.slots.subarray(0, layout.starts[layout.order]);
    this.hessianDiagonal = form.memory.vector(layout.primals);
    this.slackInverse = form.memory.vector(form.m);
    this.rightSide = form.memory.vector(layout.order);
    this.solution = form.memory.vector(layout.order);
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
    kernels.copyDiagonal(starts, slots, hessianDiagonal, layout.primals);
    for (let k = order - lifted; k < order; k++) slots[starts[k + 1] - 2] = -1;
  }

  /** Factors with the primal regularisation δ and the dual one ε. */
  factor(delta: number, epsilon: number): Inertia {
    const { n, m, lower, upper } = this.form;
    const { matrix, curvature } = this;
    const { unknownOf, starts } = this.layout;
    kernels.setPrimalDiagonal(unknownOf, starts, this.hessianDiagonal, curvature, delta, matrix, n);
    kernels.setDualDiagonal(
      unknownOf,
      starts,
      lower,
      upper,
      curvature,
      delta,
      epsilon,
      this.slackInverse,
      matrix,
      n,
      m,
    );
    return this.factorMatrix();
  }

  /** Writes dv and dy. Returns false if the factor is too poor to give them. */
  solve(gradient: Float64Array, residual: Float64Array, direction: Direction): boolean {
    const { ldl, rightSide, solution, slackInverse } = this;
    const { n, m } = this.form;
    const { unknownOf } = this.layout;
    kernels.eliminateSlacks(unknownOf, slackInverse, gradient, residual, rightSide, n, m);
    let error = ldl.refine(rightSide, solution, REFINED);
    while (!(error <= ACCURATE) && this.strictness + 1 < PIVOT_TOLERANCES.length) {
      ldl.pivotTolerance = PIVOT_TOLERANCES[++this.strictness];
      if (this.factorMatrix() !== "convex") return false;
      error = ldl.refine(rightSide, solution, REFINED);
    }
    kernels.recoverSlacks(unknownOf, slackInverse, gradient, solution, direction.v, direction.y, n, m);
    return error <= Math.sqrt(ACCURATE);
  }

  release(): void {
    this.ldl.release();
  }

  private factorMatrix(): Inertia {
    const { order, primals } = this.layout;
    const { positive, negative } = this.ldl.factor(this.matrix, order - primals);
    if (negative > order - primals) return "indefinite";
    return positive === primals && negative === order - primals ? "convex" : "singular";
  }
}
