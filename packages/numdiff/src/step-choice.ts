import { fitParabolas, type Parabolas, type Section, stencilFor } from "./parabola.ts";

/** Each step on the ladder is this many times the last, so its truncation error is the square of this times. */
const RATIO = 10;

/** The ladder has this many rungs in either direction. */
const RUNGS = 20;

/** A change within this many standard deviations of the noise is no change. */
const NOISE_MARGIN = 4;

/** Once the functions change by this many times their noise, a longer step has nothing to add. */
const AMPLE_SIGNAL = 1e10;

/** A function that does not change over this share of the variable's size does not depend on it. */
const FAR = 0.1;

/** A step for central differences in one variable, with what it shows of each function. */
export interface StepChoice {
  step: number;
  slopes: number[];
  errors: number[];
  /** The error in a slope for a unit error in the values. */
  noiseGain: number;
  /** The noise along this variable, which is more than was given where a function rounds it. */
  noise: number[];
}

/**
 * Chooses a variable's step by what the functions show, and not by |x|: down a ladder of steps while those of two rungs
 * disagree by more than noise explains, and up while noise is all that parts them. Each rung takes two points.
 */
export class StepLadder<Wait> {
  private readonly fitted = new Map<number, Parabolas | undefined>();
  private noise: number[] = [];
  /** As given, but 0 for a function that does not depend on the variable. */
  private weights: number[] = [];

  constructor(
    private readonly section: Section<Wait>,
    readonly first: number,
    private readonly size: number,
  ) {}

  /** The points that any climb begins with, for a sampler that gains by knowing them ahead. */
  get firstNodes(): number[] {
    return [0, 1].flatMap((rung) => {
      const { nodes, count } = stencilFor(this.section, this.first * RATIO ** rung);
      return count === 2 ? [nodes[0], nodes[1]] : [];
    });
  }

  /** The first step, if its weighted error is at most `sufficient` and it is blind to no function. */
  *confirmFirst(noise: ArrayLike<number>, sufficient: number): Generator<Wait, StepChoice | undefined, void> {
    this.begin(noise);
    const [fine, coarse] = [yield* this.fit(0), yield* this.fit(1)];
    if (fine === undefined || coarse === undefined || !(coarse.step > fine.step)) return undefined;
    const errors = fine.slopes.map((_, i) => disagreement(fine, coarse, i) + this.noiseInSlope(fine, i));
    if (!(this.weigh(errors) <= sufficient) || (yield* this.hiddenFrom(fine)).length > 0) return undefined;
    return this.choice(fine, errors);
  }

  /** The step with the least weighted error, or the first within `sufficient`. Nothing, if the variable cannot move. */
  *choose(noise: ArrayLike<number>, sufficient: number): Generator<Wait, StepChoice | undefined, void> {
    this.begin(noise);
    let rung = yield* this.firstToRespond();
    let last: StepChoice | undefined;
    for (let heading = 0; Math.abs(rung) < RUNGS; rung += heading) {
      const [fine, coarse] = [yield* this.fit(rung), yield* this.fit(rung + 1)];
      if (fine === undefined || coarse === undefined || !(coarse.step > 2 * fine.step)) {
        // The bounds or the domain leave no room for these two.
        if (heading > 0 || (heading < 0 && last !== undefined)) break;
        heading = -1;
        continue;
      }
      const noisy = fine.slopes.map((_, i) => this.noiseInSlope(fine, i));
      const apart = fine.slopes.map((_, i) => disagreement(fine, coarse, i));
      const truncation = apart.map((gap, i) => Math.max(0, gap - NOISE_MARGIN * noisy[i]) / RATIO ** 2);
      const isTooLong = this.weigh(truncation) > this.weigh(noisy);
      const isTooShort = RATIO ** 2 * this.weigh(truncation) < this.weigh(noisy);
      if (isTooLong && heading > 0) break;
      last = this.choice(
        fine,
        noisy.map((error, i) => error + truncation[i]),
      );
      if (isTooLong) heading = -1;
      else if (isTooShort && heading >= 0 && this.weigh(noisy) > sufficient && !this.isAmple(fine)) heading = 1;
      else break;
    }
    return last;
  }

  private begin(noise: ArrayLike<number>): void {
    this.noise = Array.from(noise);
    this.weights = Array.from(this.section.weights);
  }

  private *fit(rung: number): Generator<Wait, Parabolas | undefined, void> {
    if (!this.fitted.has(rung)) this.fitted.set(rung, yield* fitParabolas(this.section, this.first * RATIO ** rung));
    return this.fitted.get(rung);
  }

  private hasRoomFor(step: number): boolean {
    const { x, lower, upper } = this.section;
    return x - step >= lower && x + step <= upper;
  }

  private get farRung(): number {
    return Math.max(1, Math.round(Math.log((FAR * this.size) / this.first) / Math.log(RATIO)));
  }

  private responds({ changes }: Parabolas, i: number): boolean {
    return Math.max(Math.abs(changes[i][0]), Math.abs(changes[i][1])) > NOISE_MARGIN * this.noise[i];
  }

  /** The functions that depend on the variable, but show nothing over this step. It drops the others' weights. */
  private *hiddenFrom(near: Parabolas): Generator<Wait, number[], void> {
    const silent = Array.from(this.weights.keys()).filter((i) => this.weights[i] > 0 && !this.responds(near, i));
    const far = silent.length > 0 ? yield* this.fit(this.farRung) : undefined;
    const hidden = silent.filter((i) => far !== undefined && this.responds(far, i));
    for (const i of silent) if (!hidden.includes(i)) this.weights[i] = 0;
    return hidden;
  }

  /** The first rung at which every function that slopes along the variable shows it. */
  private *firstToRespond(): Generator<Wait, number, void> {
    const near = yield* this.fit(0);
    let hidden = near ? yield* this.hiddenFrom(near) : [];
    let highest = 0;
    for (let rung = 1; hidden.length > 0 && rung <= this.farRung; rung++) {
      const fit = yield* this.fit(rung);
      if (fit === undefined || (fit.isOneSided && this.hasRoomFor(fit.step))) continue;
      // One side alone may be over the edge of a stair, or up a wall.
      const least = fit.changes.map(([a, b]) => (fit.isOneSided ? Math.abs(b) : Math.min(Math.abs(a), Math.abs(b))));
      const shown = hidden.filter((i) => least[i] > NOISE_MARGIN * this.noise[i]);
      for (const i of shown) {
        const [a, b] = fit.changes[i];
        // From one rung to the next, a smooth function's change grows by no more than the square of the ratio.
        const isJump = least[i] > RATIO ** 2 * NOISE_MARGIN * this.noise[i];
        if (isJump && !fit.isOneSided && a * b > 0) {
          // It rises on both sides of a flat stretch, so it is at its floor, and has no slope to find.
          this.weights[i] = 0;
          continue;
        }
        // A jump shows that it rounds the variable, and a change of those few stairs is its noise.
        if (isJump) this.noise[i] = least[i] / NOISE_MARGIN;
        highest = rung;
      }
      hidden = hidden.filter((i) => !shown.includes(i));
    }
    return highest;
  }

  private noiseInSlope({ changes, noiseGain }: Parabolas, i: number): number {
    return noiseGain * (this.noise[i] + Number.EPSILON * Math.abs(changes[i][0]));
  }

  private isAmple({ changes }: Parabolas): boolean {
    return this.weigh(changes.map(([a]) => Math.abs(a))) >= AMPLE_SIGNAL * this.weigh(this.noise);
  }

  private weigh(amounts: number[]): number {
    return amounts.reduce((sum, amount, i) => sum + this.weights[i] * amount, 0);
  }

  /** A slope that is all noise is zero. */
  private choice(fit: Parabolas, errors: number[]): StepChoice {
    const slopes = fit.slopes.map((slope, i) => (this.responds(fit, i) ? slope : 0));
    return { step: fit.step, slopes, errors, noiseGain: fit.noiseGain, noise: this.noise };
  }
}

/** By how much two parabolas differ in slope, over the shorter step. Their bends count, or symmetry would hide all. */
function disagreement(fine: Parabolas, coarse: Parabolas, i: number): number {
  return Math.abs(fine.slopes[i] - coarse.slopes[i]) + (Math.abs(fine.bends[i] - coarse.bends[i]) * fine.step) / 2;
}
