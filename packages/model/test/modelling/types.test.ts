import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { folderWith, fromRoot } from "../../../../apps/cli/test/harness.ts";
import { tool } from "../../../../scripts/setup.mjs";

const PROGRAM = `
import { Model, math, sum } from "@karush/model";
import { solve } from "@karush/solve";

const model = new Model();
const u = model.variables(3);
const row = model.constrain(math\`\${sum(u)} >= \${model.parameter(1)}\`);
const answer = solve(model, { warmStart: solve(model) });
export const numbers: number[] = [answer.value(u[0]), answer.multiplier(row), answer.f];
export const arrays: number[][] = [answer.value(u), answer.multiplier(u), ...answer.value(u.map(() => u))];
export const pair: [number, number[]] = answer.value([u[0], u]);
// @ts-expect-error: an expression is no relation
model.constrain(sum(u));
// @ts-expect-error: a constraint is no expression
model.minimize(row);
// @ts-expect-error: text cannot fill a slot
math\`\${"u"}\`;
// @ts-expect-error: the value of an array is an array
export const one: number = answer.value(u);
// @ts-expect-error: a plain problem has no names
solve({ x0: [0], objective: () => 0 }).value;
`;

test("the types tell expressions, relations and constraints apart, and follow arrays", () => {
  const compilerOptions = { typeRoots: [fromRoot("node_modules/@types")], isolatedDeclarations: false };
  const config = { extends: fromRoot("tsconfig.json"), compilerOptions, include: ["program.ts"] };
  const { cwd } = folderWith({ "program.ts": PROGRAM, "tsconfig.json": JSON.stringify(config) });
  const [command, ...args] = tool("typescript", "-p", cwd);
  const { status, stdout } = spawnSync(command, args, { encoding: "utf8" });
  expect({ status, stdout }).toEqual({ status: 0, stdout: "" });
});
