import { checkGradients } from "@karush/sqp";
import { expect, test } from "vitest";
import { Arm } from "../src/arm/arm.ts";
import { JOINT_LIMIT, jointsOf, OBSTACLES, THICKNESS } from "../src/arm/geometry.ts";
import { frameProblem } from "../src/arm/problem.ts";

/** The least room between the arm and any obstacle, from points along the links. */
function room(angles) {
  const joints = jointsOf(angles);
  const points = joints
    .slice(1)
    .flatMap(([x, y], i) =>
      Array.from({ length: 21 }, (_, k) => [x + (k / 20) * (joints[i][0] - x), y + (k / 20) * (joints[i][1] - y)]),
    );
  const gaps = OBSTACLES.flatMap(({ centre, radius }) =>
    points.map(([x, y]) => Math.hypot(x - centre[0], y - centre[1]) - radius),
  );
  return Math.min(...gaps) - THICKNESS;
}

test("the gradients agree with differences", () => {
  const { mismatches } = checkGradients(frameProblem([0.3, -0.5, 0.2, -0.9, 0.6, 0.1, -0.4], [1, 2]));
  expect(mismatches).toEqual([]);
});

test.each([true, false])("the arm keeps its limits when the target is out of bounds (warm: %s)", (warm) => {
  const arm = new Arm();
  const touched = new Set();
  for (const target of [OBSTACLES[0].centre, [0, 1], [4, -1], [0, 0], OBSTACLES[1].centre]) {
    for (let frame = 0; frame < 100; frame++) {
      arm.advance(target, warm);
      expect(room(arm.angles)).toBeGreaterThan(-1e-5);
      expect(Math.max(...arm.angles.map(Math.abs))).toBeLessThanOrEqual(JOINT_LIMIT);
      for (const [, y] of jointsOf(arm.angles).slice(1)) expect(y).toBeGreaterThan(THICKNESS - 1e-5);
      for (const [k, contact] of arm.contacts.entries()) if (contact) touched.add(k);
    }
  }
  expect([...touched]).toEqual(expect.arrayContaining([0, OBSTACLES.length]));
});
