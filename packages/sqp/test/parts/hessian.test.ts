import { expect, test } from "vitest";
import { Hessian } from "../../src/step/hessian.ts";
import { bench, near } from "./bench.ts";

/** Updates B = I in the plane after the step p, along which ∇L changed by y. Returns B⁻¹ times a vector. */
function updated(p, y, { isGuess = false, holdsFirst = false } = {}) {
  const needs = bench({ x: [0, 0], gradient: [0, 0] });
  const { memory, qp, derivatives, vector } = needs;
  const hessian = new Hessian(memory, { ...needs, factor: qp.hessian });
  hessian.isGuess = isGuess;
  if (holdsFirst) qp.hold(0, false);
  hessian.prepare(qp.multipliers);
  derivatives.gradient.set(y);
  hessian.update(qp.multipliers, { writeStep: (out) => qp.hessian.multiplyTransposed(vector(p), out) });
  const inverseTimes = (v) => {
    const [half, whole] = [memory.vector(2), memory.vector(2)];
    qp.hessian.multiplyTransposed(vector(v), half);
    qp.hessian.multiply(half, whole);
    return Array.from(whole);
  };
  return { hessian, inverseTimes, qp };
}

test("BFGS meets the secant equation, and keeps B across the step", () => {
  // B = I − ppᵀ/pᵀp + yyᵀ/pᵀy = [[2, 1], [1, 1.5]]
  const { hessian, inverseTimes } = updated([1, 0], [2, 1]);
  expect(hessian).toMatchObject({ kind: "bfgs", curvatureRatio: 2 });
  expect([inverseTimes([2, 1]), inverseTimes([1, 1.5])]).toEqual([near([1, 0]), near([0, 1])]);
});

test("the first step sizes the guess in every direction, and later ones only shrink B", () => {
  expect(updated([1, 0], [100, 0], { isGuess: true }).inverseTimes([0, 1])).toEqual(near([0, 0.01]));
  expect(updated([1, 0], [100, 0]).inverseTimes([0, 1])).toEqual(near([0, 1]));
  expect(updated([1, 0], [0.5, 0]).inverseTimes([0, 1])).toEqual(near([0, 2]));
});

test("against negative curvature, Powell's damping takes θy + (1 − θ)Bp, with a fifth of the old curvature", () => {
  const { hessian, inverseTimes } = updated([1, 0], [-1, 1]);
  expect(hessian).toMatchObject({ kind: "damped-bfgs", curvatureCorrection: expect.closeTo(0.4) });
  expect(inverseTimes([0.2, 0.4])).toEqual(near([1, 0]));
});

test("across an active constraint, Pantoja and Mayne's update takes y + ξ(t·p + NNᵀp)", () => {
  const [p, y] = [
    [2, 1],
    [-1, 0],
  ];
  const { hessian, inverseTimes, qp } = updated(p, y, { holdsFirst: true });
  // With t = ½ and N = e₁, pᵀy goes from −2 to 2 for ξ = 4 / (2.5 + 4).
  const xi = 4 / 6.5;
  expect(hessian).toMatchObject({ kind: "pantoja-mayne", curvatureCorrection: expect.closeTo(xi) });
  expect(inverseTimes([-1 + xi * (1 + 2), xi * 0.5])).toEqual(near(p));
  expect(qp.activeCount).toBe(0);
});

test("a constraint that the step did not move stays in the factor", () => {
  expect(updated([0, 1], [1, 2], { holdsFirst: true }).qp.activeCount).toBe(1);
});

test("no step is no update, and a step nearly orthogonal to a huge y is a restart", () => {
  const still = updated([0, 0], [1, 1]);
  expect([still.hessian.kind, still.inverseTimes([1, 2])]).toEqual(["skipped", [1, 2]]);
  expect(updated([1, 0], [1, 1e12]).hessian).toMatchObject({ kind: "restart", isGuess: true });
});
