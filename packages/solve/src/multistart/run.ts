import type { AsyncProblem } from "@karush/problem";
import {
  COMMON_RULES,
  Code,
  checkOptionRules,
  checkVariables,
  commonSettings,
  FUNCTION,
  finiteVector,
  isRecord,
  numberRule,
  prepare,
  type Rule,
  refuse,
  X0_HAS,
} from "@karush/problem/internal";
import type { AsyncSolveOptions, SolveResult } from "../api.ts";
import { Ranking } from "./ranking.ts";
import { Region } from "./region.ts";
import type { AsyncMultistartOptions, MultistartResult, RunOptions } from "./types.ts";

const DEFAULT_STARTS = 20;

const RULES: Record<keyof RunOptions, Rule> = {
  starts: {
    expected: "a whole number from 1 up, or an array of points",
    allows: (value) => (Array.isArray(value) ? value.length > 0 : Number.isInteger(value) && (value as number) > 0),
  },
  seed: numberRule("a whole number from 0 to 4294967295", (value) => value === value >>> 0),
  maxSeconds: COMMON_RULES.maxSeconds,
  warmStart: { expected: "a result's state", allows: (value) => isRecord(value) && !("x" in value) },
  onProgress: FUNCTION,
};

/** One start, and the time that is left for it. */
export interface Start {
  index: number;
  x0: number[];
  maxSeconds: number;
}

/** The state of a run over many starts. It hands them out and takes in their answers, wherever they are solved. */
export class MultistartRun<Answer extends SolveResult = SolveResult> {
  /** The options that are meant for each solve. */
  readonly solveOptions: AsyncSolveOptions;
  readonly total: number;
  private readonly startAt: (index: number) => number[];
  private readonly ranking: Ranking<Answer>;
  private readonly deadline: number;
  private readonly onProgress: RunOptions["onProgress"];
  private readonly thrown: { start: number; error: unknown }[] = [];
  private next = 0;
  private done = 0;
  private stopped = false;

  constructor(problem: AsyncProblem, options: AsyncMultistartOptions) {
    const began = performance.now();
    const all = checkVariables(problem);
    const n = prepare(problem).ownSize?.variables ?? all.n;
    const checked = { ...all, n, x0: all.x0.slice(0, n) };
    if (!isRecord(options as unknown)) refuse("the options", "an object", options);
    const { starts = DEFAULT_STARTS, seed = 1, maxSeconds = Infinity, onProgress, ...solveOptions } = options;
    checkOptionRules({ starts, seed, maxSeconds, onProgress, warmStart: options.warmStart }, RULES);
    const region = new Region(checked, seed);
    if (typeof starts === "number") {
      this.total = starts;
      this.startAt = (index) => region.start(index);
    } else {
      const given = Array.from(starts, (start, k) => finiteVector(`starts[${k}]`, start, checked.n, X0_HAS));
      this.total = given.length;
      this.startAt = (index) => given[index];
    }
    this.ranking = new Ranking(region, checked.sense, commonSettings(options, 0).feasibilityTolerance);
    this.deadline = began + 1000 * maxSeconds;
    this.onProgress = onProgress;
    this.solveOptions = solveOptions;
  }

  private get secondsLeft(): number {
    return Math.max(0, this.deadline - performance.now()) / 1000;
  }

  /** The first start is always given, so that there is a point to return. */
  get hasMore(): boolean {
    if (this.next === 0) return true;
    return this.next < this.total && !this.stopped && !this.solveOptions.signal?.aborted && this.secondsLeft > 0;
  }

  take(): Start {
    const index = this.next++;
    return { index, x0: this.startAt(index), maxSeconds: this.secondsLeft };
  }

  record({ index }: Start, answer: Answer): void {
    this.ranking.add(index, answer);
    const { code } = answer.termination;
    if (code === Code.stopped) this.stopped = true;
    if (answer.success || (code !== Code.stopped && code !== Code.timeLimit)) this.done++;
    this.tell();
  }

  /** Far from x0 a function may throw where it should return NaN. But a refusal of the first start holds for all. */
  recordError({ index }: Start, error: unknown): void {
    if (index === 0 && error instanceof Error && error.name === "ProblemError") {
      this.stopped = true;
      throw error;
    }
    this.thrown.push({ start: index, error });
    this.done++;
    this.tell();
  }

  /** When no start gave an answer, it throws what the first of them threw. */
  result(): MultistartResult<Answer> {
    const { best } = this.ranking;
    const thrown = this.thrown.toSorted((a, b) => a.start - b.start);
    if (best === undefined) throw thrown[0].error;
    return {
      best,
      minima: this.ranking.minima(),
      starts: this.done,
      errors: thrown.map(({ start, error }) => ({
        start,
        message: error instanceof Error ? error.message : String(error),
      })),
    };
  }

  private tell(): void {
    if (this.onProgress?.({ done: this.done, total: this.total, best: this.ranking.best }) === false) {
      this.stopped = true;
    }
  }
}
