import { type StepChoice, StepLadder } from "@karush/numdiff/internal";
import { toArray } from "../input/vectors.ts";
import type { Selection } from "./caller.ts";
import type { DerivativeTable, Differences } from "./differences.ts";
import type { Iterate } from "./iterate.ts";
import type { Noise } from "./noise.ts";
import type { Pending, Task } from "./pending.ts";

/** Steps that were measured at one point hold this many of their lengths around it. */
const REACH = 30;

/** The first points of so many variables are evaluated together, which lets them share waves. */
const BLOCK = 32;

/** The ladder begins at this share of the present step, so that no point is evaluated a second time. */
const FIRST_RUNG = 0.7;

/** What the differences of some functions must achieve at a point. */
export interface Demand {
  at: Iterate;
  selection: Selection;
  /** Each variable's typical size. */
  typical: Float64Array;
  /** How much an error in the slope of function i matters. */
  weightOf(i: number): number;
  /** A weighted error that will do, over a step of a variable's typical size. At 0 the best steps are sought. */
  sufficient: number;
}

/** Puts each variable's difference step to the test, and replaces those that the functions show to be wrong. */
export class Calibration {
  /** For each function, the largest error of a derivative times its variable's typical size. */
  readonly errors: Float64Array;
  /** The last calibration changed a step. */
  hasChanged = false;
  private readonly centre: Float64Array;
  private readonly reach: Float64Array;

  constructor(
    private readonly differences: Differences,
    private readonly noise: Noise,
  ) {
    this.errors = new Float64Array(noise.levels.length);
    this.centre = new Float64Array(differences.steps.length).fill(NaN);
    this.reach = new Float64Array(differences.steps.length);
  }

  holdsAt(x: ArrayLike<number>): boolean {
    for (let j = 0; j < x.length; j++) if (!(Math.abs(x[j] - this.centre[j]) <= this.reach[j])) return false;
    return true;
  }

  /** Leaves the central differences in the table. Where the usual steps serve, it takes 4n points. */
  *calibrate(demand: Demand, table: DerivativeTable): Task {
    const { at, typical } = demand;
    const indices = Array.from(demand.selection.indices.subarray(0, demand.selection.count));
    this.hasChanged = false;
    this.errors.fill(0);
    const stairs = new Float64Array(this.errors.length);
    // Steps that suited an earlier point have no claim here.
    this.differences.steps.fill(0);
    this.differences.use("central");
    if (this.noise.isKnown) yield* this.noise.measure(at, typical);
    for (let first = 0; first < at.x.length; first += BLOCK) {
      const variables = Array.from({ length: Math.min(BLOCK, at.x.length - first) }, (_, k) => first + k);
      const ladders = yield* this.raiseLadders(demand, indices, variables);
      for (const [k, j] of variables.entries()) {
        const choice = yield* this.climb(demand, indices, j, ladders[k]);
        this.reach[j] = choice ? REACH * choice.step : 0;
        if (choice === undefined) continue;
        this.differences.noiseGain[j] = choice.noiseGain;
        for (const [s, i] of indices.entries()) {
          table.set(i, j, choice.slopes[s]);
          if (choice.noise[s] > this.noise.at(at, i)) stairs[i] = Math.max(stairs[i], choice.noise[s]);
          this.errors[i] = Math.max(this.errors[i], choice.errors[s] * typical[j]);
        }
      }
    }
    // The stairs of one variable are noise to the search, but not to the differences of another.
    for (const i of indices) this.noise.levels[i] = Math.max(this.noise.levels[i], stairs[i]);
    this.centre.set(at.x);
  }

  /** A ladder for each variable, with the points of its first rungs already evaluated. */
  private *raiseLadders(demand: Demand, indices: number[], variables: number[]): Task<StepLadder<Pending>[]> {
    const { at, selection, typical } = demand;
    const { differences } = this;
    const known = variables.map(() => new Map<number, number[]>());
    const evaluate = function* (points: { k: number; node: number }[]): Task {
      const pointAt = (p: number): number[] => {
        const point = toArray(at.x);
        point[variables[points[p].k]] = points[p].node;
        return point;
      };
      const values = yield* differences.sampling.valuesAt(points.length, pointAt, selection);
      for (const [p, { k, node }] of points.entries()) known[k].set(node, values[p]);
    };
    const values = indices.map((i) => at.values[i]);
    const weights = indices.map((i) => demand.weightOf(i));
    const ladders = variables.map((j, k) => {
      const sample = function* (nodes: number[]): Task<number[][]> {
        yield* evaluate(nodes.filter((node) => !known[k].has(node)).map((node) => ({ k, node })));
        return nodes.map((node) => known[k].get(node) as number[]);
      };
      const section = { x: at.x[j], ...differences.intervalOf(j), sample, values, weights };
      return new StepLadder(section, FIRST_RUNG * differences.stepOf(j, at.x[j], typical[j]), typical[j]);
    });
    yield* evaluate(ladders.flatMap((ladder, k) => ladder.firstNodes.map((node) => ({ k, node }))));
    return ladders;
  }

  private *climb(
    demand: Demand,
    indices: number[],
    j: number,
    ladder: StepLadder<Pending>,
  ): Task<StepChoice | undefined> {
    const { at, typical } = demand;
    const { differences, noise } = this;
    if (ladder.firstNodes.length === 0 && Number.isNaN(differences.noiseGain[j])) return undefined;
    const levels = (): number[] => indices.map((i) => noise.at(at, i));
    const sufficient = demand.sufficient / typical[j];
    const confirmed = sufficient > 0 ? yield* ladder.confirmFirst(levels(), sufficient) : undefined;
    if (confirmed) return confirmed;

    yield* noise.measure(at, typical);
    const choice = yield* ladder.choose(levels(), sufficient);
    if (choice === undefined) return undefined;
    this.hasChanged ||= choice.step !== ladder.first;
    differences.steps[j] = choice.step;
    return choice;
  }
}
