import { createRequire } from "node:module";
import { type QpProblem, QpSolver, type QpVectors, solveQp } from "@karush/qp";
import type { solveQP } from "@karush/qp/quadprog";
import { dot, type RandomQp, randomQp, uniformSource } from "./random-qp.ts";

/** How many problems of each size, and how often each is timed. quadprog takes many seconds at the largest. */
const SIZES = [
  { n: 10, problems: 200, passes: 30 },
  { n: 50, problems: 16, passes: 8 },
  { n: 200, problems: 2, passes: 2 },
  { n: 500, problems: 1, passes: 1 },
];
/** Karush's pass is short enough for one interruption to spoil it, so it is tried this often for each of quadprog's. */
const TRIES = 3;
const SEQUENCE_LENGTH = 200;
const SEQUENCE_PASSES = 10;

function milliseconds(work: () => void): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** A figure counts only if the answers are right. */
function checkAnswers(solver: string, answers: number[][], expected: number[][]): void {
  const isRight = expected.every((x, k) => x.every((entry, j) => Math.abs(entry - answers[k][j]) < 1e-6));
  if (!isRight) throw new Error(`${solver} gave a wrong answer`);
}

/** Unboxed 1-based arrays, on which quadprog is fastest. It takes a two-sided row as two constraints. */
function toQuadprog({ H, c, A, lowerA, upperA }: RandomQp): Parameters<typeof solveQP> {
  const vector = (values: number[]): number[] => [0].concat(values);
  const negated = (values: number[]): number[] => values.map((value) => -value);
  const columns = c.map((_, j) => A.map((row) => row[j]));
  const Amat = [[], ...columns.map((column) => vector(column.concat(negated(column))))];
  return [[[], ...H.map(vector)], vector(negated(c)), Amat, vector(lowerA.concat(negated(upperA)))];
}

function raceQuadprog({ n, problems, passes }: (typeof SIZES)[number]): [ours: number, theirs: number] {
  const quadprog: { solveQP: typeof solveQP } = createRequire(import.meta.url)("quadprog");
  const qps = Array.from({ length: problems }, (_, k) => randomQp(n, 2 * n, k + 1));
  const expected = qps.map((qp) => qp.x);
  const answers: number[][] = [];
  let ours = Infinity;
  let theirs = Infinity;
  for (let pass = 0; pass < passes; pass++) {
    // quadprog overwrites its arguments. Making new ones is not timed.
    const converted = qps.map(toQuadprog);
    const time = milliseconds(() => {
      for (let k = 0; k < problems; k++) answers[k] = quadprog.solveQP(...converted[k]).solution;
    });
    theirs = Math.min(theirs, time);
    checkAnswers(
      "quadprog",
      answers.map((x) => x.slice(1)),
      expected,
    );
    for (let tries = 0; tries < TRIES; tries++) {
      const time = milliseconds(() => {
        for (let k = 0; k < problems; k++) answers[k] = solveQp(qps[k]).x;
      });
      ours = Math.min(ours, time);
    }
    checkAnswers("solveQp", answers, expected);
  }
  return [ours / problems, theirs / problems];
}

interface Sequence {
  problem: QpProblem;
  changes: Partial<QpVectors>[];
}

/** c and the bounds of a random QP take a random walk. */
function driftingSequence(n: number): Sequence {
  const problem = randomQp(n, 2 * n, 1);
  const uniform = uniformSource(2);
  let { c, lowerA, upperA } = problem;
  const changes = Array.from({ length: SEQUENCE_LENGTH }, () => {
    const move = c.map(() => 0.01 * (2 * uniform() - 1));
    c = c.map((entry) => entry + 0.1 * (2 * uniform() - 1));
    lowerA = lowerA.map((bound, i) => bound + dot(problem.A[i], move));
    upperA = upperA.map((bound, i) => bound + dot(problem.A[i], move));
    return { c, lowerA, upperA };
  });
  return { problem, changes };
}

/** A mass follows a square wave in closed loop, with limits on its force and its speed over a horizon of n steps. */
function controlSequence(n: number): Sequence {
  const dt = 0.1;
  const steps = Array.from({ length: n }, (_, k) => k);
  const speeds = steps.map((i) => steps.map((j) => (j > i ? 0 : dt)));
  const reaches = steps.map((j) => steps.map((i) => (j > i ? 0 : dt * dt * (i - j + 0.5))));
  const H = reaches.map((a, i) => reaches.map((b, j) => dot(a, b) + (i === j ? 0.01 : 0)));
  const problem = { H, c: steps, A: speeds, lower: steps.map(() => -1), upper: steps.map(() => 1) };
  let position = 0;
  let speed = 0;
  const changes = Array.from({ length: SEQUENCE_LENGTH }, (_, time) => {
    const errors = steps.map((i) => position + (i + 1) * dt * speed - (time < SEQUENCE_LENGTH / 2 ? 5 : 0));
    const c = reaches.map((reach) => dot(reach, errors));
    const change = { c, lowerA: steps.map(() => -1 - speed), upperA: steps.map(() => 1 - speed) };
    const [force] = solveQp({ ...problem, ...change }).x;
    position += dt * (speed + (dt * force) / 2);
    speed += dt * force;
    return change;
  });
  return { problem, changes };
}

function raceFreshSolves({ problem, changes }: Sequence): [warm: number, fresh: number] {
  const problems = changes.map((change) => ({ ...problem, ...change }));
  let warm = Infinity;
  let fresh = Infinity;
  for (let pass = 0; pass < SEQUENCE_PASSES; pass++) {
    const expected: number[][] = [];
    const answers: number[][] = [];
    const freshTime = milliseconds(() => {
      for (const each of problems) expected.push(solveQp(each).x);
    });
    const warmTime = milliseconds(() => {
      const solver = new QpSolver(problem);
      for (const change of changes) answers.push(solver.solve(change).x);
    });
    checkAnswers("QpSolver", answers, expected);
    fresh = Math.min(fresh, freshTime);
    warm = Math.min(warm, warmTime);
  }
  return [warm / changes.length, fresh / changes.length];
}

/** Prints the time of one QP beside quadprog's, and of a warm solve beside a fresh one: means, from the best pass. */
export function benchmarkQp(): void {
  const print = (problem: string, other: string, [ours, theirs]: number[]): void => {
    const times = [ours, theirs].map((time) => Number(time.toPrecision(3)));
    console.log(`| ${problem} | ${times[0]} | ${other} | ${times[1]} | ${(theirs / ours).toFixed(1)} |`);
  };
  console.log("| Problem | Karush, ms | Beside | Its ms | Speed-up |\n|---|--:|---|--:|--:|");
  for (const size of SIZES) print(`random, n = ${size.n}, m = ${2 * size.n}`, "quadprog", raceQuadprog(size));
  print("drifting sequence, n = 50, m = 100", "fresh solves", raceFreshSolves(driftingSequence(50)));
  print("predictive control, n = 50, m = 50", "fresh solves", raceFreshSolves(controlSequence(50)));
}
