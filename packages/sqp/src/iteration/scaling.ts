import { Workspace } from "@karush/linalg/internal";
import type { Tuning } from "../api/options.ts";
import type { Derivatives } from "../evaluation/derivatives.ts";
import type { Iterate } from "../evaluation/iterate.ts";
import type { Box } from "../input/box.ts";
import { K } from "./knobs.ts";

/**
 * The units in which the solver measures. Nothing is ever transformed: x, the functions and the multipliers stay as
 * the caller has them, and these sizes enter only norms, first guesses and tolerances. So they can change at any time.
 */
export class Scaling {
  /** The typical size of each variable. */
  readonly variables: Float64Array;
  /** How much each row changes over a step of scaled length 1, as last known. */
  readonly rows: Float64Array;
  /** The largest that each row's size has been. */
  readonly rowPeaks: Float64Array;
  /** The same for the objective: 1 / s. */
  objective: number = NaN;
  objectivePeak = 0;
  private firstObjective: number = NaN;

  static room(n: number, m: number): number {
    return Workspace.room(1, n) + Workspace.room(2, m);
  }

  constructor(
    workspace: Workspace,
    n: number,
    m: number,
    private readonly given: number[] | undefined,
    private readonly tuning: Tuning,
  ) {
    this.variables = workspace.vector(n);
    this.rows = workspace.vector(m);
    this.rowPeaks = workspace.vector(m);
    for (let i = 0; i < m; i++) this.rows[i] = 1;
  }

  /** A first guess at the variables' sizes, from the start and the bounds. */
  guessVariables(x: Float64Array, { lower, upper }: Box): void {
    const { variables, given } = this;
    for (let j = 0; j < x.length; j++) {
      const reach = Math.max(Math.abs(lower[j]), Math.abs(upper[j]));
      const size = Math.abs(x[j]);
      let typical = Math.max(size, reach > 0 && reach < 1 ? reach : 1);
      if (size > 0 && size < (K.tiny ?? 0)) typical = size;
      variables[j] = given ? given[j] : typical;
    }
  }

  /** ‖v / scale‖ */
  length(v: Float64Array): number {
    const { variables } = this;
    let sum = 0;
    for (let j = 0; j < v.length; j++) sum += (v[j] / variables[j]) ** 2;
    return Math.sqrt(sum);
  }

  /** ‖scale · g‖, for the gradient that starts at `first`. */
  slope(g: Float64Array, first: number): number {
    const { variables } = this;
    let sum = 0;
    for (let j = 0; j < variables.length; j++) sum += (g[first + j] * variables[j]) ** 2;
    return Math.sqrt(sum);
  }

  measureRow(i: number, { jacobian }: Derivatives, at: Iterate): void {
    const slope = this.slope(jacobian.data, i * jacobian.stride);
    const size = Math.max(slope, (K.missShare ?? 0.01) * at.misses[i]);
    if (size > 0) this.rows[i] = size;
    this.rowPeaks[i] = Math.max(this.rowPeaks[i], size);
  }

  measureObjective({ gradient }: Derivatives): void {
    const slope = this.slope(gradient, 0);
    this.objectivePeak = Math.max(this.objectivePeak, slope);
    if (Number.isNaN(this.firstObjective)) this.firstObjective = slope > 0 ? slope : 1;
    const { firstObjective } = this;
    const range = this.tuning.maxObjectiveScale;
    this.objective =
      slope > 0 ? Math.min(Math.max(slope, firstObjective / range), firstObjective * range) : firstObjective;
  }
}
