import { readMod } from "@karush/model";
import { solve } from "@karush/solve";
import { expect, test, vi } from "vitest";

// A factor that really exceeds the memory would take too long to order.
vi.mock("@karush/sparse", async (original) => {
  const sparse = await original();
  class SmallLdl extends sparse.SparseLdl {
    constructor(analysis, options) {
      super(analysis, { ...options, maxBytes: 2 ** 16 });
    }
  }
  return { ...sparse, SparseLdl: SmallLdl };
});

test.each([
  ["a nonlinear model", "cosh(x[i] - 1)"],
  ["an LP", "i * x[i]"],
])("%s whose factor would not fit is refused with its size, before any step", (_, term) => {
  const problem = readMod(`var x {1..3000} >= 0; minimize f: sum {i in 1..3000} ${term};
    s.t. c {i in 1..2998}: x[i] + 2 * x[i + 1] + x[i + 2] >= 1;`);
  const onIteration = vi.fn();
  expect(() => solve(problem, { onIteration })).toThrow(/a sparse factor of [\d,]+ entries.* MiB/);
  expect(onIteration).not.toHaveBeenCalled();
});
