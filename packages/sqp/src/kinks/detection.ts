import type { Box, Sizes, Task } from "@karush/problem/internal";
import type { Derivatives } from "../evaluation/derivatives.ts";
import type { Irregular } from "../evaluation/irregular.ts";
import type { Iterates } from "../evaluation/iterates.ts";

/** Second differences are taken over this scaled distance, and if noise hides them over so many multiples of the last. */
const DISTANCE = { first: 3e-7, factor: 8, count: 4 };

/** That of a smooth function grows by the square of the factor, and that of a kink by the factor, give or take this much. */
const LEEWAY = 2;

/** A second difference counts when it is this many times the noise. */
const NOISE_MARGIN = 100;

interface Needs {
  box: Box;
  iterates: Iterates;
  derivatives: Pick<Derivatives, "noise">;
  scaling: Pick<Sizes, "variables">;
}

/** Whether some function bends near the current point as at a kink: by the distance, and not by its square. */
export function* seemsKinked({ box, iterates, derivatives, scaling }: Needs, irregular: Irregular): Task<boolean> {
  const { current, trial } = iterates;
  const line = current.x.map((x, j) => {
    const step = irregular.step(box, j, x, scaling.variables[j], DISTANCE.first * DISTANCE.factor ** DISTANCE.count);
    return box.project(j, x - step) === x - step && box.project(j, x + step) === x + step ? step : 0;
  });
  const open = new Set(current.values.keys());
  let last = new Float64Array(open.size);
  for (let k = -DISTANCE.count; k <= 0 && open.size > 0; k++) {
    const bends = new Float64Array(last.length);
    for (const t of [DISTANCE.factor ** k, -(DISTANCE.factor ** k)]) {
      trial.x.set(current.x.map((x, j) => x + t * line[j]));
      yield iterates.evaluateTrial();
      for (let i = 0; i < bends.length; i++) bends[i] += trial.values[i] - current.values[i];
    }
    // Only the shortest distance that shows a bend counts: from afar, any narrow valley looks like a kink.
    for (const i of open) {
      if (!(Math.abs(last[i]) > NOISE_MARGIN * derivatives.noise.at(current, i))) continue;
      if (Math.abs(Math.log(bends[i] / (DISTANCE.factor * last[i]))) < Math.log(LEEWAY)) return true;
      open.delete(i);
    }
    last = bends;
  }
  return false;
}
