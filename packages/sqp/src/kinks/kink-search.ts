import { Workspace } from "@karush/linalg/internal";
import {
  isFeasible,
  isNegligible,
  type Remainder,
  relativeMove,
  resolution,
  sizeOfObjective,
  type Task,
} from "@karush/problem/internal";
import type { Irregular } from "../evaluation/irregular.ts";
import type { Parts } from "../iteration/parts.ts";
import { type Aggregate, Bundle } from "./bundle.ts";
import { type PenaltyCut, PenaltyFunction } from "./penalty-function.ts";

/** The scaled length of the first step, and the most that a step along the steepest cut may have. One is too long if its cut errs by so many of its falls. */
const STEP = { first: 1e-4, longest: 1e3, errors: 10 };

/** The factor by which t changes. */
const RESIZE = 4;

/** A step is serious if it gains the first share of its predicted fall; beyond the second, t grows. */
const GAINED = { serious: 0.1, good: 0.5 };

/** In tolerances: the aggregate gradient is zero beside the gradients that it averages, or beside f. */
const ZERO = { ofGradients: 1, ofObjective: 100 };

/** The search aims at this share of the gain that the verdict allows. */
const AIM = 0.1;

/** The search gives up after so many rounds in all, or in a row without a serious step, or raises of the weights. */
const MOST = { raises: 3, rounds: { base: 200, perVariable: 50 }, idle: { base: 30, perVariable: 4 } };

/**
 * Finishes a solve whose steps have stalled on a kink, by a bundle method on the exact penalty function. There no
 * gradient is small, but the hull of the nearby ones holds zero (Goldstein; Lewis and Overton).
 */
export class KinkSearch {
  private readonly phi: PenaltyFunction;
  private t = 0;

  constructor(
    private readonly parts: Parts,
    irregular: Irregular,
    attempt: number,
  ) {
    this.phi = new PenaltyFunction(parts, irregular, attempt);
  }

  /** Moves the current point as far as it can, and puts it before the verdict if it is stationary. */
  *run(): Task {
    const { problem, gradients } = this.parts;
    const workspace = new Workspace(Workspace.capacityFor((memory) => new Bundle(memory, problem.n)));
    try {
      const aggregate = yield* this.descend(new Bundle(workspace, problem.n));
      yield* gradients.refresh();
      if (aggregate) this.offer(aggregate);
    } finally {
      workspace.release();
    }
  }

  private *descend(bundle: Bundle<PenaltyCut>): Task<Aggregate<PenaltyCut> | undefined> {
    const { problem, settings, box, iterates, scaling } = this.parts;
    const { phi } = this;
    const [lower, upper] = [phi.coordinates(box.lower), phi.coordinates(box.upper)];
    const limit = ({ base, perVariable }: typeof MOST.idle): number => base + perVariable * problem.n;
    let settledAt = Infinity;
    yield* phi.weigh();
    for (let round = 0, idle = 0, raises = 0; round < limit(MOST.rounds) && idle++ < limit(MOST.idle); round++) {
      const { current } = iterates;
      if (bundle.isEmpty && !(yield* this.begin(bundle))) return undefined;
      const aggregate = bundle.solve(
        phi.coordinates(current.x),
        phi.at(current),
        resolution({ f: current.f, range: Infinity, noise: phi.noise }),
        this.t,
        lower,
        upper,
      );
      if (aggregate === undefined) {
        this.t /= RESIZE;
        continue;
      }
      const remainder = this.remainder(aggregate);
      const isFlat = this.isFlat(aggregate, remainder);
      if (isFlat && isNegligible({ ...remainder, gain: remainder.gain / AIM }, settings.tolerance)) {
        if (isFeasible(current, scaling, settings)) {
          // Far cuts of a concave stretch can close the hull by chance, so a fresh bundle must find no more.
          const gain = settledAt - phi.at(current);
          if (remainder.move <= settings.tolerance || isNegligible({ ...remainder, gain }, settings.tolerance))
            return aggregate;
          settledAt = phi.at(current);
          bundle.clear();
          continue;
        }
        // A minimum of Φ that violates the rows shows that they weigh too little.
        if (AIM * phi.penalty(current) > aggregate.fall) {
          if (raises++ === MOST.raises) return undefined;
          phi.raiseWeights();
          bundle.clear();
          continue;
        }
      }
      if (aggregate.fall > resolution(remainder)) {
        if (yield* this.tryStep(bundle, aggregate)) idle = 0;
      } else this.t *= RESIZE;
    }
    return undefined;
  }

  private *begin(bundle: Bundle<PenaltyCut>): Task<boolean> {
    const cut = yield* this.phi.cutNear(this.parts.iterates.current.x);
    if (cut === undefined) return false;
    bundle.add(cut);
    this.t = STEP.first / (Math.hypot(...cut.gradient) || 1);
    return true;
  }

  /** A serious step moves the centre, and a null step only adds a cut. Returns whether it was serious. */
  private *tryStep(bundle: Bundle<PenaltyCut>, { step, fall }: Aggregate<PenaltyCut>): Task<boolean> {
    const { settings, box, iterates } = this.parts;
    const { phi } = this;
    const before = phi.at(iterates.current);
    const x = iterates.current.x.map((value, j) => box.advance(j, value, step[j] * phi.units[j]));
    iterates.trial.x.set(x);
    yield iterates.evaluateTrial();
    const gained = iterates.trialKeepsWithin(settings.maxViolation) ? (before - phi.at(iterates.trial)) / fall : NaN;
    const isSerious = gained >= GAINED.serious;
    if (isSerious) iterates.move();
    const cut = Number.isNaN(gained) ? undefined : yield* phi.cutNear(x);
    if (cut) bundle.add(cut);

    if (gained >= GAINED.good && cut) this.t = Math.min(RESIZE * this.t, STEP.longest / Math.hypot(...cut.gradient));
    else if (!isSerious && !(cut && this.excludes(bundle, cut, step, fall))) this.t /= RESIZE;
    return isSerious;
  }

  /** Whether a new cut keeps the model from proposing the same step again. */
  private excludes(bundle: Bundle<PenaltyCut>, cut: PenaltyCut, step: Float64Array, fall: number): boolean {
    const { current } = this.parts.iterates;
    const error = bundle.errorOf(cut, this.phi.coordinates(current.x), this.phi.at(current));
    return (
      error < STEP.errors * fall &&
      cut.gradient.reduce((sum, slope, j) => sum + slope * step[j], -error) > -GAINED.good * fall
    );
  }

  /** x is as uncertain as the step, and as the cuts are far. */
  private remainder({ members, step, fall }: Aggregate<PenaltyCut>): Remainder {
    const { problem, iterates, scaling, incumbent } = this.parts;
    const { x, f } = iterates.current;
    const centre = this.phi.coordinates(x);
    const spread = step.map((length, j) => {
      const distance = members.reduce((sum, { cut, weight }) => sum + weight * Math.abs(cut.point[j] - centre[j]), 0);
      return (Math.abs(length) + distance) * this.phi.units[j];
    });
    const move = relativeMove(spread, x, problem.x0, scaling.variables);
    return { gain: fall, move, f, range: incumbent.range, noise: this.phi.noise };
  }

  /** Each variable is judged alone, so that a steep kink in one does not excuse a slope in another. */
  private isFlat({ members, gradient }: Aggregate<PenaltyCut>, remainder: Remainder): boolean {
    const { tolerance } = this.parts.settings;
    return gradient.every((slope, j) => {
      const averaged = members.reduce((sum, { cut, weight }) => sum + weight * Math.abs(cut.gradient[j]), 0);
      return (
        Math.abs(slope) <=
        tolerance * Math.max(ZERO.ofGradients * averaged, ZERO.ofObjective * sizeOfObjective(remainder))
      );
    });
  }

  private offer(aggregate: Aggregate<PenaltyCut>): void {
    const { members } = aggregate;
    const multipliers = this.parts.qp.multipliers;
    this.parts.qp.keepActive(0);
    for (let i = 0; i < multipliers.length; i++) {
      multipliers[i] = members.reduce((sum, { cut, weight }) => sum + weight * cut.multipliers[i], 0);
    }
    this.parts.offerCurrent({ ...this.remainder(aggregate), basis: "hull" }, true);
    multipliers.fill(0);
  }
}
