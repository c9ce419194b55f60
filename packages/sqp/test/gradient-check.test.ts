import { checkGradients } from "@karush/sqp";
import { expect, test } from "vitest";

test("gradients are checked where no dense workspace would fit", () => {
  // Fixed variables are not differenced, which keeps this quick.
  const x0 = new Float64Array(12_000).fill(2);
  const upper = x0.with(0, 9).with(11_999, 9);
  const gradient = (x, out) => {
    out[0] = x[11_999];
    out[11_999] = -x[0];
  };
  const { mismatches } = checkGradients({
    x0,
    lower: x0,
    upper,
    objective: { value: (x) => x[0] * x[11_999], gradient },
  });
  expect(mismatches).toMatchObject([{ index: 11_999, given: -2, estimate: expect.closeTo(2) }]);
});

test("a Jacobian of several blocks has each wrong entry named, by row and then by column", () => {
  const [n, m] = [3000, 400];
  const x0 = new Float64Array(n).fill(1);
  const free = [0, 2614, 2615, n - 1];
  const upper = x0.map((x, j) => (free.includes(j) ? 9 : x));
  const wrong = ["3,0", `3,${n - 1}`, "7,2614", "399,2615"];
  const equalities = Array.from({ length: m }, (_, i) => ({
    value: (x) => free.reduce((sum, j) => sum + (i + j + 1) * x[j], 0),
    gradient(_, out) {
      for (const j of free) out[j] = wrong.includes(`${i},${j}`) ? -1 : i + j + 1;
    },
  }));
  const { mismatches } = checkGradients({ x0, lower: x0, upper, objective: () => 0, equalities });
  expect(mismatches.map(({ name, index }) => `${/\d+/.exec(name)},${index}`)).toEqual(wrong);
});

test("a slope that is lost between large terms is not called wrong", () => {
  const objective = { value: ([a, b, c]) => 1e17 * a + c - 1e17 * b, gradient: () => [1e17, -1e17, 1] };
  expect(checkGradients({ x0: [1, 1, 1], objective }).mismatches).toEqual([]);
});
