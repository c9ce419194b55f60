// What the compiler makes of a newcomer's code, under the settings that `tsc --init` writes.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { folderWith, fromRoot } from "../apps/cli/test/harness.ts";
import { tool } from "../scripts/setup.mjs";

const FORMS = `
import { checkGradients, minimize, minimizeAsync, type Problem, type ProblemInput, solve } from "karush";

minimize({
  x0: [1, 2],
  objective: { value: ([a, b]) => a * b, gradient: ([a, b]) => [b, a] },
  lower: 0,
  upper: [null, 4],
  equalities: [([a, b]) => [a - b, a + b]],
  constraints: [{ value: (x) => Float64Array.of(x[0], x[1]), gradient: () => [[1, 0], [0, 1]], lower: [0, null] }],
});
minimize({ x0: [1], evaluate: ([a]) => ({ objective: a, constraints: [{ value: a * a, upper: 2 }] }) });
minimizeAsync({ x0: [1, 2], objective: async ([a, b]) => a * b, inequalities: [async ([a]) => [a]] });
solve({ x0: [1, 2], objective: ([a, b]) => a * b, lower: 0 });
checkGradients({ x0: [1, 2], objective: ([a, b]) => a * b });

const declared: ProblemInput<[number, number]> = { x0: [1, 2], objective: ([a, b]) => a * b };
const plain: Problem = { x0: new Float64Array(3), objective: (x: number[]) => x.length };
const answers: number[][] = [minimize(declared).x, minimize(plain).x];
minimize({ x0: answers.flat(), objective: (x) => x.reduce((sum, entry) => sum + entry) });

// @ts-expect-error: there is no third variable
minimize({ x0: [1, 2], objective: ([a, b, c]) => a * b * c });
// @ts-expect-error: only minimizeAsync waits
minimize({ x0: [1], objective: async ([a]) => a });
// @ts-expect-error: the objective is one number
minimize({ x0: [1], objective: ([a]) => [a] });
`;

test("the README's first sample compiles, and so does each form of a problem", () => {
  const [, sample] = /```js\n(.*?)```/s.exec(readFileSync(fromRoot("README.md"), "utf8"));
  const { paths } = JSON.parse(readFileSync(fromRoot("tsconfig.json"), "utf8")).compilerOptions;
  const entries = Object.entries({ ...paths, karush: ["src/index.ts"] });
  const compilerOptions = {
    paths: Object.fromEntries(entries.map(([name, [path]]) => [name, [fromRoot(path)]])),
    typeRoots: [fromRoot("node_modules/@types")],
    noUncheckedIndexedAccess: true,
    exactOptionalPropertyTypes: true,
    noUnusedLocals: false,
  };
  const config = JSON.stringify({ extends: fromRoot("tsconfig.json"), compilerOptions, include: ["*.ts"] });
  const control = "export const entry: number = [1].slice()[0];";
  const { cwd } = folderWith({
    "sample.ts": sample,
    "forms.ts": FORMS,
    "control.ts": control,
    "tsconfig.json": config,
  });
  const [node, ...compile] = tool("typescript", "-p", ".");
  const { stdout } = spawnSync(node, compile, { cwd, encoding: "utf8", maxBuffer: 2 ** 26 });
  // The library's own sources are not written for these settings; a user sees only their declarations.
  expect(stdout.match(/^(sample|forms|control)\.ts.*/gm)).toEqual([expect.stringContaining("control.ts(1,14)")]);
});
