// The pendulum in a fresh process, where a large model is met: run-model-probe REQUEST.
import { readFileSync } from "node:fs";
import { readNl } from "@karush/model";
import { prepare, sparseModelOf } from "@karush/problem/internal";
import { solve } from "@karush/solve";
import { pendulumModel } from "./pendulum.ts";
import type { ModelProbe, ModelRequest } from "./sections/models.ts";

const { variables, file, solves }: ModelRequest = JSON.parse(process.argv[2]);
const began = performance.now();
const { problem } = prepare<unknown>(file ? readNl(readFileSync(file)) : pendulumModel(variables));
sparseModelOf(problem)?.functions().hessian();
const built = performance.now();
const result = solves ? solve(problem) : undefined;
const probe: ModelProbe = {
  building: (built - began) / 1000,
  seconds: (performance.now() - began) / 1000,
  megabytes: (1024 * process.resourceUsage().maxRSS) / 1e6,
  status: result?.status,
  iterations: result?.iterations,
};
console.log(JSON.stringify(probe));
