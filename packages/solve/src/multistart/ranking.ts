import type { SolveResult } from "../api.ts";
import type { Region } from "./region.ts";
import type { Minimum } from "./types.ts";

/** Two solves that reach one minimum give values of f that agree to this share, or differ by less than the floor. */
const SAME_VALUE = { share: 1e-6, floor: 1e-8 };

interface Entry<Answer> {
  start: number;
  answer: Answer;
}

type Point = Pick<Minimum, "x" | "f">;

function isSameValue(a: number, b: number): boolean {
  return Math.abs(a - b) <= SAME_VALUE.share * Math.min(Math.abs(a), Math.abs(b)) + SAME_VALUE.floor;
}

/**
 * The answers of the starts, of which only the leaders are kept whole. Ties go to the earlier start, so the order in
 * which answers arrive changes nothing.
 */
export class Ranking<Answer extends SolveResult> {
  private readonly leaders: { any?: Entry<Answer>; success?: Entry<Answer>; optimal?: Entry<Answer> } = {};
  private readonly successes: Entry<Point>[] = [];

  constructor(
    private readonly region: Region,
    /** −1 for maximising. */
    private readonly sense: number,
    private readonly feasibilityTolerance: number,
  ) {}

  add(start: number, answer: Answer): void {
    const { leaders } = this;
    const entry = { start, answer };
    leaders.any = this.better(entry, leaders.any);
    if (!answer.success) return;
    leaders.success = this.better(entry, leaders.success);
    if (answer.status === "optimal") leaders.optimal = this.better(entry, leaders.optimal);
    this.successes.push({ start, answer: { x: answer.x, f: answer.f } });
  }

  /** The last digits of f are noise, so they do not outweigh a better status. */
  get best(): Answer | undefined {
    const { any, success, optimal } = this.leaders;
    const asGood = [optimal, success].find((entry) => entry && any && isSameValue(entry.answer.f, any.answer.f));
    return (asGood ?? any)?.answer;
  }

  minima(): Minimum[] {
    const { best, sense } = this;
    const minima: Minimum[] = best?.success ? [{ x: best.x.slice(), f: best.f, count: 0 }] : [];
    const ordered = this.successes.toSorted((a, b) => sense * (a.answer.f - b.answer.f) || a.start - b.start);
    for (const { answer } of ordered) {
      const known = minima.findLast((minimum) => this.isSameMinimum(minimum, answer));
      if (known) known.count++;
      else minima.push({ ...answer, count: 1 });
    }
    return minima;
  }

  private isSameMinimum(a: Point, b: Point): boolean {
    return isSameValue(a.f, b.f) && this.region.areClose(a.x, b.x);
  }

  private better(a: Entry<Answer>, b: Entry<Answer> | undefined): Entry<Answer> {
    if (b === undefined) return a;
    // The difference of two equal infinities is NaN, which passes on to the next test as 0 does.
    const order =
      this.infeasibility(a.answer) - this.infeasibility(b.answer) ||
      this.sense * (a.answer.f - b.answer.f) ||
      a.start - b.start;
    return order < 0 ? a : b;
  }

  /** 0 for every point that counts as feasible, and Infinity outside the functions' domain. */
  private infeasibility({ status, success, f, violation }: Answer): number {
    if (success || status === "unbounded") return 0;
    if (!Number.isFinite(f) || Number.isNaN(violation)) return Infinity;
    return violation <= this.feasibilityTolerance ? 0 : violation;
  }
}
