import { describe, expect, test } from "vitest";
import { closeTo, expectRefusal, folderWith, GARDEN_NL, KARUSH, ROSENBROCK } from "./harness.ts";

/** Each x[i] would be 2, and a row holds it to 1, with the multiplier d(2 − ∛b)²/db = −2/3. */
const cubes = (n) => `param n := ${n}; var x {1..n} := 0.5;
  minimize miss: sum {i in 1..n} (x[i] - 2)^2; s.t. cube {i in 1..n}: x[i]^3 <= 1;`;
const moduleOf = (model, rest = "") =>
  `import { readMod } from ${KARUSH}; export default readMod(\`${model}\`); ${rest}`;

describe("the method", () => {
  test("follows the size, unless --method or an option of SQP chooses, and the fields are the same", () => {
    const folder = folderWith({ "small.mod": cubes(2), "large.mod": cubes(300) });
    const lines = (...args) => folder.json("solve", ...args, "--silent");
    const [small, large] = lines("small.mod", "large.mod");
    expect([small.method, large.method]).toEqual(["sqp", "interior"]);
    expect(Object.keys(large).sort()).toEqual(Object.keys(small).sort());
    expect(large).toMatchObject({ x: closeTo(Array(300).fill(1)), evaluations: { constraints: { length: 300 } } });
    expect(lines("small.mod", "--method", "interior")).toMatchObject([{ method: "interior", x: closeTo([1, 1]) }]);
    expect(lines("large.mod", "--max-step", "9")[0].method).toBe("sqp");
    expect(lines("large.mod", "--save-state", "state.json")[0].method).toBe("sqp");
    expect(lines("large.mod", "--warm-start", "state.json")[0].method).toBe("sqp");
  });

  test("is SQP for a module that watches the solve, unless it asks for another", () => {
    const folder = folderWith({
      "a.mjs": moduleOf(cubes(300)),
      "b.mjs": moduleOf(cubes(300), "export const onFinish = ({ history, state }) => history.length + state.version;"),
      "c.mjs": moduleOf(cubes(300), "export const options = { onIteration() {} };"),
      "d.mjs": moduleOf(cubes(300), 'export const options = { observer() {}, method: "auto" };'),
    });
    const methods = folder.json("solve", ...folder.list(), "--silent").map(({ method }) => method);
    expect(methods).toEqual(["interior", "sqp", "sqp", "interior"]);
  });

  test("is a keyword for AMPL", () => {
    const folder = folderWith({ "garden.nl": GARDEN_NL });
    expect(folder.run("garden", "-AMPL", "method=interior", "out=.").status).toBe(0);
    expect(folder.read("garden.sol")).toMatch(/^objno 0 0$/m);
    expect(folder.read("GARDENXX.PRO")).toContain("interior-point");
  });

  test("is refused where it cannot work, in the words of the flags", () => {
    const { run } = folderWith({ "garden.nl": GARDEN_NL, "plain.mjs": `export default { ${ROSENBROCK} };` });
    expectRefusal(run("solve", "plain.mjs", "--method", "interior"), /second derivatives/);
    expectRefusal(run("solve", "garden.nl", "--method", "interior", "--max-step", "9"), /: --max-step is an option of/);
  });
});

describe("the reports", () => {
  test("of the interior method have its steps and the answer, and the summary stays short", () => {
    const folder = folderWith({ "large.mod": cubes(2000) });
    const { stdout } = folder.run("solve", "large.mod", "--verbose", "1");
    const [progress, summary] = stdout.split("large: optimal\n");
    expect(progress).toMatch(/^ Step +f +Violation +Optimality +Barrier +Step size\n +1 /);
    expect(summary).toMatch(/f = 2000(\.00\d*)?\n.*\n.*\n +by the interior-point method\n/);
    expect(summary.split("\n").length).toBeLessThan(60);
    expect(folder.read("LARGEXXX.PRO")).toMatch(
      /cube\[2000\] .* at upper +-0\.6666.*\nHistory\n-+\n +Step .* Barrier/s,
    );
    expect(folder.read("LARGEXXX.MES")).toContain("2000 variables, 2000 constraints");
  });

  test("name the sparse QP solver where it had a linear model, and leave out the figures that it lacks", () => {
    const folder = folderWith({ "lp.mod": "var x {1..400} >= 1; minimize f: sum {i in 1..400} x[i];" });
    const { stdout } = folder.run("solve", "lp.mod", "--verbose", "1");
    expect(stdout).toMatch(/f = 400\n.*by the sparse QP solver/s);
    expect(stdout + folder.read("LPXXXXXX.PRO")).not.toContain("NaN");
  });

  test("tell of both methods when one was tried after the other", () => {
    const folder = folderWith({ "no.mod": "var x := 1; minimize f: x; s.t. never: x^2 <= -1;" });
    const { stdout } = folder.run("solve", "no.mod");
    expect(stdout).toMatch(/^no: infeasible\n.*the best of 2 methods tried.*never/s);
    expect(folder.read("NOXXXXXX.MES")).toMatch(/recovery .* so interior is tried/);
  });
});
