// What check-install.mjs runs in the projects that it installs.

/** Each x[i] is held at 1 by its row, so f = 300. */
export const LARGE_MODEL = `var x {1..300} := 0.5;
  minimize miss: sum {i in 1..300} (x[i] - 2)^2;
  s.t. cube {i in 1..300}: x[i]^3 <= 1;`;

const DISC = "{ x0: [0, 0], objective: ([a, b]) => -3 * a - 4 * b, inequalities: [([a, b]) => 1 - a * a - b * b] }";
const QP = "c: [0, 0], lowerA: [3]";
const sparse = (shape, rows, values) => `{ shape: [${shape}], rows: [${rows}], cols: [0, 1], values: [${values}] }`;

/** At least one use of each package, with its closed-form value. `karush` exports the same names, unless `inRoot` is false. */
export const USES = [
  ["linalg", "cholesky", "cholesky([[9]]).data[0]", 3, false],
  ["numdiff", "gradient", "gradient(([x]) => x * x, [2])[0]", 4, false],
  [
    "sparse",
    "compress, multiply",
    `multiply(compress(${sparse([1, 2], [0, 0], [2, 3])}), Float64Array.of(1, 1))[0]`,
    5,
    false,
  ],
  ["problem", "ProblemError", 'Number(new ProblemError("") instanceof Error)', 1],
  ["qp", "solveQp", `solveQp({ H: [[2, 0], [0, 2]], A: [[1, 1]], ${QP} }).f`, 4.5],
  ["sqp", "minimize", `minimize(${DISC}).f`, -5],
  [
    "interior",
    "solveSparseQp",
    `solveSparseQp({ H: ${sparse([2, 2], [0, 1], [2, 2])}, A: ${sparse([1, 2], [0, 0], [1, 1])}, ${QP} }).f`,
    4.5,
  ],
  ["fit", "leastSquares", "leastSquares({ x0: [0], residuals: ([a]) => [a - 1, a - 3] }).x[0]", 2],
  ["solve", "solve", `solve(${DISC}).f`, -5],
  ["solve", "multistart", "multistart({ x0: [3], objective: ([x]) => (x * x - 1) ** 2 }).minima.length", 2],
  ["model", "readMod", 'readMod("var x; minimize f: x^3;").objective.value([2])', 8],
  ["report", "reportName", 'reportName("disc").length', 8],
].map(([of, names, expression, expected, inRoot]) => ({ of, names, expression, expected, inRoot }));

/** A sparse solve where, as under a page's Content-Security-Policy, neither WebAssembly nor a string may become code. */
export const WITHOUT_WEBASSEMBLY = `
  import assert from "node:assert/strict";
  import { readFileSync } from "node:fs";
  import { createContext, runInContext, SourceTextModule } from "node:vm";
  const globals = { performance, TextDecoder, TextEncoder };
  const context = createContext(globals, { codeGeneration: { strings: false, wasm: false } });
  const emptyModule = "new WebAssembly.Module(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0))";
  assert.throws(() => runInContext(emptyModule, context), /disallowed/);
  const read = (file) => new SourceTextModule(readFileSync("node_modules/karush/dist/" + file, "utf8"), { context });
  const modules = {};
  const load = (file) => (modules[file] ??= read(file));
  const karush = load("./index.js");
  await karush.link(load);
  await karush.evaluate();
  const { solve, readMod } = karush.namespace;
  const { status, method, f } = solve(readMod(readFileSync("large.mod", "utf8")));
  assert.deepEqual([status, method, f.toFixed(2)], ["optimal", "interior", "300.00"]);
`;
