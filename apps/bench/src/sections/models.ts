import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Model, ModelAnswer, Parameter, Variable } from "@karush/model";
import { type SolveResult, solve } from "@karush/solve";
import { scratchFolder } from "../measure/scratch.ts";
import { printTable } from "../measure/table.ts";
import { median, timeCalls } from "../measure/timing.ts";
import { fromRoot } from "../paths.ts";
import { pendulumNl } from "../pendulum.ts";
import type { Plan } from "../plan.ts";

/** The pendulum from this file, or else written in code. */
export interface ModelRequest {
  variables: number;
  file?: string;
  solves: boolean;
}

export interface ModelProbe {
  /** Seconds until the model and its first and second derivatives are built, and in all. */
  building: number;
  seconds: number;
  /** The peak of the whole process. */
  megabytes: number;
  status?: string;
  iterations?: number;
}

const BUILD_REPEATS = 3;
const CONTROL_STEPS = 50;

function probe(request: ModelRequest): ModelProbe {
  const args = [fromRoot("apps/bench/dist/run-model-probe.js"), JSON.stringify(request)];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" }));
}

function sizesAndFiles({ quick }: Plan): { variables: number; file: string }[] {
  const folder = scratchFolder();
  return (quick ? [1e3, 1e4] : [1e4, 1e5, 1e6]).map((variables) => {
    const file = join(folder, `${variables}.nl`);
    writeFileSync(file, pendulumNl(variables));
    return { variables, file };
  });
}

export function printControlGrowth(plan: Plan): void {
  const probes = sizesAndFiles(plan).map((size) => ({ ...size, ...probe({ ...size, solves: true }) }));
  printTable(
    probes.map(({ variables, status = "", iterations = NaN, building, seconds, megabytes }, k) => ({
      Variables: variables,
      Status: status,
      Iterations: iterations,
      "Reading and derivatives, s": building,
      "In all, s": seconds,
      "Growth in time": seconds / probes[k - 1]?.seconds,
      "Peak MB": megabytes,
      "Growth in memory": megabytes / probes[k - 1]?.megabytes,
    })),
  );
}

export function printModelBuilding(plan: Plan): void {
  const fastest = (request: Omit<ModelRequest, "solves">): number =>
    Math.min(...Array.from({ length: BUILD_REPEATS }, () => probe({ ...request, solves: false }).building));
  const times = sizesAndFiles(plan).map(({ variables, file }) => ({
    variables,
    inCode: fastest({ variables }),
    fromFile: fastest({ variables, file }),
  }));
  printTable(
    times.map(({ variables, inCode, fromFile }, k) => ({
      Variables: variables,
      "In code, s": inCode,
      "From .nl, s": fromFile,
      Ratio: inCode / fromFile,
      "Growth in code": inCode / times[k - 1]?.inCode,
    })),
  );
}

/** Along the example's closed loop, each state is solved from the model's own start, and from the last plan. */
export async function printWarmControl({ quick }: Plan): Promise<void> {
  const load = (name: string): Promise<unknown> => import(pathToFileURL(fromRoot(`examples/cart-pole/${name}`)).href);
  const controller = (await load("controller.mjs")) as { default: Model; measured: Parameter[]; force: Variable[] };
  const { advance } = (await load("plant.mjs")) as { advance(state: number[], force: number): number[] };
  const { default: model, measured, force } = controller;
  let plan: SolveResult & ModelAnswer = solve(model);
  const steps = Array.from({ length: quick ? 5 : CONTROL_STEPS }, () => {
    const state = advance(plan.value(measured), plan.value(force[0]));
    for (const [i, parameter] of measured.entries()) parameter.set(state[i]);
    const timings = { cold: timeCalls(() => solve(model)), warm: timeCalls(() => solve(model, { warmStart: plan })) };
    plan = timings.warm.result;
    return timings;
  });
  const secondsOf = (start: "cold" | "warm"): number => median(steps.map((step) => step[start].warm));
  printTable(
    (["cold", "warm"] as const).map((start) => ({
      Start: start,
      Solved: `${steps.filter((step) => step[start].result.success).length} of ${steps.length}`,
      "Median iterations": median(steps.map((step) => step[start].result.iterations)),
      "Median ms": 1000 * secondsOf(start),
      "Share of cold": secondsOf(start) / secondsOf("cold"),
    })),
  );
}
