import { once } from "node:events";
import { text } from "node:stream/consumers";
import { describe, expect, onTestFinished, test } from "vitest";
import { closeTo, expectRefusal, folderWith, jsonLines, ROSENBROCK } from "./harness.ts";

test("loads ES, CommonJS and TypeScript modules, with their imports", () => {
  const folder = folderWith({
    "plain.mjs": "export default { x0: [0], objective: ([x]) => (x - 1) ** 2 };",
    "common.cjs": "module.exports = { x0: [0], objective: ([x]) => (x - 2) ** 2 };",
    "target.ts": "export enum Target { X = 3 }",
    "typed.ts": `import { Target } from "./target";
      export const options: object = { tolerance: 1e-4 };
      export default { x0: [0], objective: ([x]: number[]): number => (x - Target.X) ** 2 };`,
    "late.mjs": "const a = await 4; export default { x0: [0], objective: async ([x]) => (x - a) ** 2 };",
  });
  const answers = folder.json("solve", "plain.mjs", "common.cjs", "typed.ts", "late.mjs");
  expect(answers.map(({ x }) => x[0])).toEqual(closeTo([1, 2, 3, 4], 3));
  expect(folder.read("TYPEDXXX.PRO")).toMatch(/tolerance +1e-4/);
});

test("a problem and its functions may be frozen, or instances of classes", () => {
  const folder = folderWith({
    "class.mjs": `class Bowl { #centre = 2; value([x]) { return (x - this.#centre) ** 2; } }
      class Task { objective = Object.freeze(new Bowl()); get x0() { return [0]; } }
      export default Object.freeze(new Task());`,
  });
  expect(folder.json("solve", "class.mjs", "--ignore-gradients")).toMatchObject([{ x: closeTo([2]) }]);
});

test("onFinish gets the whole result, as an export or as a field", () => {
  const hook = 'async (result) => console.log("steps", (await result).history.length === result.iterations)';
  const folder = folderWith({
    "export.mjs": `export const onFinish = ${hook}; export default { ${ROSENBROCK} };`,
    "field.mjs": `export default { ${ROSENBROCK}, onFinish: ${hook} };`,
  });
  expect(folder.run("solve", "export.mjs", "field.mjs").stdout.match(/^steps true$/gm)).toHaveLength(2);
});

test("an exception in onFinish does not lose the answer", () => {
  const folder = folderWith({ "hook.mjs": `export default { ${ROSENBROCK}, onFinish() { throw new Error("no"); } };` });
  const { status, stdout, stderr } = folder.run("solve", "hook.mjs", "--json");
  expect(jsonLines(stdout)).toMatchObject([{ success: true }]);
  expect([status, stderr]).toEqual([2, "karush: hook.mjs: Error: no (at hook.mjs:1)\n"]);
});

test("--concurrency evaluates the points of a gradient together", () => {
  const folder = folderWith({
    "wide.mjs": `let now = 0, most = 0;
      export const onFinish = () => console.error(most);
      export default { x0: [1, 2, 3, 4], objective: async (x) => {
        most = Math.max(most, ++now);
        await new Promise(setImmediate);
        now--;
        return Math.hypot(...x) ** 2;
      } };`,
  });
  expect(folder.run("solve", "wide.mjs", "--concurrency", "3").stderr).toBe("3\n");
});

describe.skipIf(process.platform === "win32")("Ctrl-C", () => {
  async function interrupt(module) {
    const folder = folderWith({ "long.mjs": module });
    const child = folder.start("solve", "long.mjs", "long.mjs", "--json", "--max-iterations", "1e6");
    const [stdout, closed] = [text(child.stdout), once(child, "close")];
    await once(child.stderr, "data");
    child.kill("SIGINT");
    const [status] = await closed;
    return { folder, status, answers: jsonLines(await stdout) };
  }

  /** A long valley, whose function says when the solve is under way and from then on runs `slowly`. */
  const valley = (slowly) => `let calls = 0;
    export default { x0: Array(20).fill(-1), objective(x) {
      if (++calls === 100) console.error("under way");
      if (calls >= 100) { ${slowly} }
      return x.slice(1).reduce((sum, v, i) => sum + 100 * (v - x[i] ** 2) ** 2 + (1 - x[i]) ** 2, 0);
    } };`;

  test.each([
    ["a synchronous solve", "Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);"],
    [
      "a function that throws at once because the signal also ended its external program",
      'process.kill(process.pid, "SIGINT"); throw new Error("killed");',
    ],
    [
      "a function that fails because the signal also ended its external program",
      `return new Promise((_, reject) => {
        const keepAlive = setInterval(() => {}, 1000);
        process.once("SIGINT", () => { clearInterval(keepAlive); reject(new Error("killed")); });
      });`,
    ],
  ])("stops %s with the best point and the reports, and skips the other files", async (_, slowly) => {
    const { folder, status, answers } = await interrupt(valley(slowly));
    expect(answers).toMatchObject([{ status: "stopped", success: false }]);
    expect(answers[0].f).toBeLessThan(19 * 404);
    expect(folder.read("LONGXXXX.PRO")).toContain("Status stopped");
    expect(status).toBe(1);
  });
});

test("TypeScript may be CommonJS too, and a module without a default export is told so", () => {
  const folder = folderWith({
    "common.cts": "module.exports = { x0: [0], objective: ([x]: number[]) => (x - 2) ** 2 };",
    "named.ts": "export const x0: number[] = [0];",
  });
  expect(folder.json("solve", "common.cts", "named.ts")).toMatchObject([
    { x: closeTo([2]) },
    { error: expect.stringContaining("default export") },
  ]);
});

test.each(["slip.mjs", "slip.ts"])("a syntax error in %s comes with its line", (file) => {
  const folder = folderWith({ [file]: "export default {\n  x0: [1],\n  objective: ([x]) => x + * x };" });
  expectRefusal(folder.run("solve", file), new RegExp(`^karush: ${file}:3: SyntaxError`));
});

test("an exception from a module's timer is one line too", () => {
  const folder = folderWith({
    "stray.mjs": `const objective = () => new Promise(() => setTimeout(() => { throw new Error("late"); }));
      export default { x0: [1], objective };`,
  });
  expectRefusal(folder.run("solve", "stray.mjs"), /Error: late \(at stray\.mjs:1\)/);
});

test("the command ends although a module leaves a timer running", async () => {
  const folder = folderWith({ "held.mjs": `setInterval(() => {}, 1000); export default { ${ROSENBROCK} };` });
  const child = folder.start("solve", "held.mjs", "--json", "--max-iterations", "1");
  onTestFinished(() => void child.kill());
  const [stdout, [status]] = await Promise.all([text(child.stdout), once(child, "close")]);
  expect([status, jsonLines(stdout)]).toMatchObject([1, [{ status: "limit" }]]);
});
