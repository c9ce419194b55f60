/** How far a step went: α, and its share of the longest step that the bounds allowed. */
export interface Stride {
  stepSize: number;
  shortening: number;
}

/** The error has fallen when it is below this share of its least value, and is steady after so many steps without. */
const ERROR = { fall: 0.9, steadyAfter: 6 };

/** The iteration has stalled after this many steps that change neither the error, nor f and θ by these shares. */
const STALL = { steps: 15, f: 1e-11, infeasibility: 1e-6 };

/** Infeasible iterates are jammed after so many steps in a row that the search, or anything, has cut this short. */
const JAM = { bySearch: { share: 0.05, steps: 3 }, byBounds: { share: 0.01, steps: 30 } };

/** Watches for steps that lead nowhere. */
export class StallWatch {
  private leastError: number = Infinity;
  private last = { f: Infinity, infeasibility: Infinity };
  private steadySteps = 0;
  /** f when the present run of steady steps began, and the share by which it has changed since. */
  private steadyF = 0;
  private steadyChange = 0;
  private idleSteps = 0;
  /** Doubles with each jam, in case restoration does no better. */
  private patience = 1;
  private cutSteps = 0;
  private shortSteps = 0;

  /** True now and then, while the error does not fall and f changes by no more than this share. */
  isSteady(share: number): boolean {
    return this.steadySteps > 0 && this.steadySteps % ERROR.steadyAfter === 0 && this.steadyChange <= share;
  }

  get hasStalled(): boolean {
    return this.idleSteps >= STALL.steps;
  }

  /** Newton's direction is of no use so far from the rows, and restoration should take over. */
  get isJammed(): boolean {
    return this.cutSteps >= JAM.bySearch.steps * this.patience || this.shortSteps >= JAM.byBounds.steps;
  }

  /** Without a stride, the watch begins afresh. */
  note({ f, infeasibility }: StallWatch["last"], error: number, isFeasible: boolean, stride: Stride | undefined): void {
    const { last } = this;
    if (stride === undefined && this.isJammed) this.patience *= 2;
    const hasFallen = stride === undefined || error < ERROR.fall * this.leastError;
    if (hasFallen) this.leastError = error;
    this.steadySteps = hasFallen ? 0 : this.steadySteps + 1;
    this.steadyChange = Math.abs(f - this.steadyF) / Math.abs(f) || 0;
    if (this.steadySteps % ERROR.steadyAfter === 0) this.steadyF = f;

    const hasMoved =
      Math.abs(f - last.f) > STALL.f * Math.abs(f) ||
      (!isFeasible && Math.abs(infeasibility - last.infeasibility) > STALL.infeasibility * infeasibility);
    if (hasFallen || hasMoved) this.last = { f, infeasibility };
    this.idleSteps = hasFallen || hasMoved ? 0 : this.idleSteps + 1;

    const mayJam = stride !== undefined && !isFeasible;
    this.cutSteps = mayJam && stride.shortening < JAM.bySearch.share ? this.cutSteps + 1 : 0;
    this.shortSteps = mayJam && stride.stepSize < JAM.byBounds.share ? this.shortSteps + 1 : 0;
  }
}
