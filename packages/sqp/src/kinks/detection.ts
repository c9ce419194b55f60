import type { Box, Sizes, Task } from "@karush/problem/internal";
import type { Derivatives } from "../evaluation/derivatives.ts";
import type { Irregular } from "../evaluation/irregular.ts";
import type { Iterates } from "../evaluation/iterates.ts";

/** Second differences are taken over these scaled distances, each a share of the last. */
const DISTANCE = { first: 1e-3, share: 1 / 8, count: 5 };

/** That of a smooth function falls by the square of the share, and that of a kink by the share, give or take this factor. */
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
    const step = irregular.step(box, j, x, scaling.variables[j], DISTANCE.first);
    return box.project(j, x - step) === x - step && box.project(j, x + step) === x + step ? step : 0;
  });
  let last: Float64Array | undefined;
  for (let k = 0; k < DISTANCE.count; k++) {
    const bends = new Float64Array(current.values.length);
    for (const t of [DISTANCE.share ** k, -(DISTANCE.share ** k)]) {
      trial.x.set(current.x.map((x, j) => x + t * line[j]));
      yield iterates.evaluateTrial();
      for (let i = 0; i < bends.length; i++) bends[i] += trial.values[i] - current.values[i];
    }
    const isLinear = (bend: number, i: number): boolean =>
      Math.abs(bend) > NOISE_MARGIN * derivatives.noise.at(current, i) &&
      Math.abs(Math.log(bend / (DISTANCE.share * (last?.[i] ?? NaN)))) < Math.log(LEEWAY);
    if (bends.some(isLinear)) return true;
    last = bends;
  }
  return false;
}
