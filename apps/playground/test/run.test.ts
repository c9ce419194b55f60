import { readFileSync } from "node:fs";
import { readMod } from "@karush/model";
import { solve } from "@karush/solve";
import { expect, test } from "vitest";
import { optimalityByIteration } from "../src/result/history.ts";
import { Recorder } from "../src/solver/recorder.ts";
import { Run } from "../src/solver/run.ts";

test("the plots show the method that gave the answer, though another was tried after it", () => {
  const run = new Run();
  const recorder = new Recorder((update) => run.record(update));
  const text = readFileSync(new URL("../examples/masts.mod", import.meta.url), "utf8");
  const { method, iterations } = solve(readMod(text), { observer: recorder.observer });
  expect([method, run.start.type]).toEqual(["sqp", "interior-start"]);
  run.conclude(recorder.solved());
  expect(run.start.type).toBe("start");
  expect(run.steps).toHaveLength(iterations);
  expect(recorder.path).toHaveLength(iterations);
});

test("each optimality error is plotted at the point that it belongs to", () => {
  const steps = [{ iteration: 1, f: 3, optimality: 0.5 }];
  const result = { f: 3, optimality: 0.25 };
  expect(optimalityByIteration({ type: "start" }, steps, result).flat()).toEqual([0, 0.5, 1, 0.25]);
  expect(optimalityByIteration({ type: "interior-start" }, steps, result).flat()).toEqual([1, 0.5]);
});
