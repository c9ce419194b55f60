import { Assessment, HEAP } from "@karush/problem/internal";
import { expect, test } from "vitest";
import { StallWatch } from "../../src/iteration/stall-watch.ts";
import { bench } from "./bench.ts";

test("steps that leave Φ or x as they were are counted only while they come in a row", () => {
  const { scaling, settings, current, pointAt } = bench({ x: [1], gradient: [1] });
  const merit = { value: 1, noise: 1e-12, startF: 1 };
  const watch = new StallWatch({ merit, incumbent: { latest: new Assessment(HEAP, 1, 0) }, scaling, settings });
  watch.restart(current);
  const countsAfter = ([x, value]) => {
    watch.noteStep(current, pointAt([x], []), value);
    return [watch.stalled, watch.small];
  };
  const steps = [
    [1, 1],
    [2, 1 - 1e-13],
    [1, 0.5],
    [1 + 1e-12, 1],
  ];
  expect(steps.map(countsAfter)).toEqual([
    [1, 1],
    [2, 0],
    [0, 1],
    [1, 2],
  ]);
});
