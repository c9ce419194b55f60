import { Stencil } from "@karush/numdiff/internal";
import type { Task } from "@karush/problem/internal";
import type { Setup } from "../input/setup.ts";
import type { Observation } from "./difference-step.ts";
import type { Magnitudes } from "./magnitudes.ts";
import type { Point } from "./point.ts";
import { Sampler } from "./sampler.ts";

/** The noise is sought at these spacings, as shares of each variable's size, until the change stands out from it. */
const SPACINGS = [1e-7, 1e-5, 1e-3];

/** A change stands out from this many times the noise. */
export const CONTRAST = 10;

/** The weights of the fourth difference at one to four steps from x. With the 1 at x, they have this length. */
const FOURTH = [-4, 6, -4, 1];
const FOURTH_LENGTH = Math.hypot(1, ...FOURTH);

/** A difference to take. */
export interface Plan {
  variable: number;
  step: number;
  /** 1 or −1 to keep to that side of x, since the domain ends on the other; otherwise 0. */
  side: number;
}

/** One evaluation, and what its change adds to the first and the second derivative. */
interface Node {
  plan: number;
  value: number;
  first: number;
  second: number;
}

/**
 * Differences of all residuals at once. The residuals are so many samples that one formula shows their noise or their
 * curvature, where a single function needs a table; and no step of it keeps more than a vector of them.
 */
export class Differences {
  private readonly stencils: Record<"forward" | "central", Stencil>;
  private readonly sampler: Sampler;
  private readonly scratch: Float64Array;

  constructor(
    private readonly setup: Setup,
    private readonly magnitudes: Magnitudes,
    private readonly columns: readonly Float64Array[],
  ) {
    const { precision, residuals, concurrency } = setup;
    const m = columns[0].length;
    this.stencils = { forward: new Stencil("forward", precision), central: new Stencil("central", precision) };
    this.sampler = new Sampler(residuals, m, concurrency);
    this.scratch = new Float64Array(m);
  }

  /** Fills the columns of the plans, and says what each showed. */
  *take(at: Point, method: "forward" | "central", plans: readonly Plan[]): Task<Observation[]> {
    const { columns, magnitudes, scratch: bend } = this;
    const nodes: Node[] = [];
    const seen = plans.map((plan, k) => this.lay(at.x[plan.variable], this.stencils[method], plan, k, nodes));
    const points = nodes.map(({ plan, value }) => at.x.with(plans[plan].variable, value));
    yield* this.sampler.sample(points, (values, l) => {
      const { plan, value, first, second } = nodes[l];
      const j = plans[plan].variable;
      const isFirst = nodes[l - 1]?.plan !== plan;
      const isDefined = addChange(values, at.residuals, isFirst ? columns[j].fill(0) : columns[j], first);
      if (!isDefined) seen[plan].edge += Math.sign(value - at.x[j]);
      if (second !== 0) addChange(values, at.residuals, isFirst ? bend.fill(0) : bend, second);
      if (nodes[l + 1]?.plan === plan) return;
      seen[plan].slope = magnitudes.length(columns[j]);
      if (second !== 0) seen[plan].curvature = magnitudes.length(bend);
    });
    return seen;
  }

  /** Sets the precision from a fourth difference along a line so short that nothing smooth is left in it. */
  *measureNoise(at: Point, sizes: readonly number[]): Task {
    const { magnitudes, scratch: fourth } = this;
    const { box, precision } = this.setup;
    for (const spacing of SPACINGS) {
      const direction = at.x.map((x, j) => {
        const [below, above] = [x - box.lower[j], box.upper[j] - x];
        const step = Math.min(spacing * sizes[j], Math.max(below, above) / FOURTH.length);
        // A step that x holds exactly adds no noise of its own.
        return x + (above >= below ? step : -step) - x;
      });
      const points = FOURTH.map((_, k) => at.x.map((x, j) => box.project(j, x + (k + 1) * direction[j])));
      let change = 0;
      fourth.fill(0);
      yield* this.sampler.sample(points, (values, k) => {
        addChange(values, at.residuals, fourth, FOURTH[k]);
        if (k < FOURTH.length - 1) return;
        for (let i = 0; i < values.length; i++) values[i] -= at.residuals[i];
        change = magnitudes.length(values);
      });
      const noise = magnitudes.length(fourth) / FOURTH_LENGTH;
      if (change <= CONTRAST * noise) continue;
      if (noise < magnitudes.terms) magnitudes.precision = Math.max(precision, noise / magnitudes.terms);
      return;
    }
  }

  private lay(x: number, stencil: Stencil, { variable, step, side }: Plan, plan: number, nodes: Node[]): Observation {
    const { lower, upper } = this.setup.box;
    const least = 2 * Number.EPSILON * Math.abs(x);
    stencil.place(x, Math.max(step, least), side > 0 ? x : lower[variable], side < 0 ? x : upper[variable]);
    for (let l = 0; l < stencil.count; l++) {
      const value = stencil.nodes[l];
      const second = stencil.count > 1 ? 2 / ((value - x) * (value - stencil.nodes[1 - l])) : 0;
      nodes.push({ plan, value, first: stencil.weights[l], second });
    }
    const taken = stencil.count > 0 ? Math.abs(stencil.nodes[0] - x) : step;
    return { step: taken, slope: NaN, curvature: 0, noiseGain: stencil.noiseGain / 2, edge: 0 };
  }
}

/** out += weight·(values − centre). Returns whether all of that is finite. */
function addChange(values: Float64Array, centre: Float64Array, out: Float64Array, weight: number): boolean {
  let sum = 0;
  for (let i = 0; i < out.length; i++) {
    const change = values[i] - centre[i];
    out[i] += weight * change;
    sum += change;
  }
  return Number.isFinite(sum);
}
