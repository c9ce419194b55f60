import { once } from "node:events";
import { text } from "node:stream/consumers";
import { describe, expect, test } from "vitest";
import {
  closeTo,
  expectRefusal,
  folderWith,
  GARDEN_NL,
  jsonLines,
  KARUSH,
  ROSENBROCK,
  timeless,
  WAVY,
} from "./harness.ts";

const WAVY_MOD = "var x >= -7, <= 7 := 3; minimize f: x^2 - 10 * cos(2 * x);";
const ON_THREAD = 'import { isMainThread, threadId } from "node:worker_threads";';

describe("--starts", () => {
  test("finds the best minimum, lists the others, and writes the reports of the best", () => {
    const folder = folderWith({ "wavy.mod": WAVY_MOD });
    const { stdout, status } = folder.run("solve", "wavy.mod", "--starts", "30");
    expect(stdout).toMatch(/^wavy: optimal\n {2}f = -10\n/);
    expect(stdout).toContain("30 starts reached 5 distinct local optima. None is proven global.");
    expect(folder.read("WAVYXXXX.PRO")).toContain("f = -10\n");
    expect(status).toBe(0);
  });

  test("gives the same line on one thread and on several, and another with another seed", () => {
    const folder = folderWith({ "wavy.mjs": `export default { ${WAVY} };` });
    const line = (...flags) => timeless(folder.json("solve", "wavy.mjs", "--starts", "30", "--silent", ...flags)[0]);
    const alone = line();
    expect(alone).toMatchObject({ x: closeTo([0]), starts: 30, errors: [] });
    expect(alone.minima.reduce((sum, { count }) => sum + count, 0)).toBe(30);
    expect(line("--jobs", "3")).toEqual(alone);
    expect(line("--seed", "2").minima).not.toEqual(alone.minima);
  });

  test("runs a module on threads only when asked, and onFinish once, with the best", () => {
    const folder = folderWith({
      "where.mjs": `${ON_THREAD} if (!isMainThread) console.log("on a thread");
        const wavy = { ${WAVY} };
        export default { ...wavy, objective: (x) => new Promise((resolve) => setTimeout(resolve, 1, wavy.objective(x))) };
        export const onFinish = ({ f, history }) => console.log(f.toFixed(3), history.length > 0);`,
    });
    const logged = (...flags) => folder.run("solve", "where.mjs", "--starts", "10", "--json", ...flags).stderr;
    expect(logged()).toBe("-10.000 true\n");
    expect(logged("--jobs", "2")).toBe("on a thread\non a thread\n-10.000 true\n");
  });

  test("answers by name for a Model, also from threads", () => {
    const folder = folderWith({
      "wavy.mjs": `import { Model, math } from ${KARUSH};
        const model = new Model();
        const x = model.variable({ name: "x", lower: -7, upper: 7, start: 3 });
        model.minimize(math\`\${x}^2 - 10 * cos(2 * \${x})\`);
        export default model;
        export const onFinish = (answer) => console.log(answer.value(math\`\${x} + 1\`).toFixed(3));`,
    });
    const { stdout, stderr } = folder.run("solve", "wavy.mjs", "--starts", "20", "--jobs", "2", "--json");
    expect([jsonLines(stdout)[0].values, stderr]).toEqual([{ x: expect.closeTo(0) }, "1.000\n"]);
  });

  test("goes on past exceptions, and ends at the time limit with what it has", () => {
    const folder = folderWith({
      "edge.mjs": `export default { x0: [1], lower: [-2], upper: [2], objective([x]) {
        if (x < 0) throw new RangeError("negative");
        return (x - 1.5) ** 2;
      } };`,
    });
    const [line] = folder.json("solve", "edge.mjs", "--starts", "1e9", "--jobs", "2", "--max-seconds", "1.5");
    expect(line).toMatchObject({ success: true, x: closeTo([1.5]) });
    expect(line.errors[0].message).toBe("negative");
  });
});

describe("--jobs", () => {
  test("names the violated rows at the time limit", () => {
    const folder = folderWith({
      "a.mjs": `export default { x0: [1], equalities: [{ name: "far", value: ([x]) => x - 9 }],
        objective: ([x]) => (x === 1 ? 0 : new Promise(() => {})) };`,
    });
    expect(folder.json("solve", "a.mjs", "--jobs", "2", "--max-seconds", "3")[0]).toMatchObject({
      status: "limit",
      termination: { advice: "Most violated: far by 8.00. Raise --max-seconds, or go on from this x." },
    });
  });

  test("shares the files, and prints them in order as one thread does", () => {
    const folder = folderWith({
      "valley.mjs": `export default { ${ROSENBROCK} };`,
      "garden.nl": GARDEN_NL,
      "bad.mod": "var x;\nminimize f: y;",
    });
    const run = (...flags) => folder.run("solve", "valley.mjs", "bad.mod", "garden.nl", "--json", ...flags);
    const [shared, reports, alone] = [run("--jobs", "2"), folder.list(), run()];
    expect(jsonLines(shared.stdout).map(timeless)).toEqual(jsonLines(alone.stdout).map(timeless));
    expect([shared.stderr, shared.status]).toEqual([alone.stderr, 2]);
    expect(reports).toEqual(expect.arrayContaining(["GARDENXX.PRO", "VALLEYXX.MES"]));
  });

  test.each([
    ["process.exit(3)", /process\.exit\(3\)/],
    ['new Promise(() => setTimeout(() => { throw new Error("stray"); }))', /stray/],
  ])("makes an error of %s, which would end only its thread", (body, cause) => {
    const folder = folderWith({ "a.mjs": `export default { x0: [1], objective: () => ${body} };` });
    expectRefusal(folder.run("solve", "a.mjs", "--jobs", "2"), cause);
  });

  test.each([
    [
      "changes x",
      `x0: [1, 1], inequalities: [([a]) => 1.5 - a, ([, b]) => b - 1],
        objective(x) { const [a, b] = x.splice(0, 2, 99, 99); return (a - 2) ** 2 + b ** 2; }`,
    ],
    [
      "reuses its array of rows",
      `x0: [1, 1], objective: ([a, b]) => (a - 2) ** 2 + b ** 2,
        inequalities: [([a]) => rows.fill(1.5 - a), ([, b]) => rows.fill(b - 1)]`,
    ],
    [
      "leaves behind what its gradient needs",
      `x0: [1, 1], inequalities: [([a]) => 1.5 - a, ([, b]) => b - 1], objective: {
        value(x) { slopes.set(x, [2 * x[0] - 4, 2 * x[1]]); return (x[0] - 2) ** 2 + x[1] ** 2; },
        gradient: (x) => slopes.get(x) }`,
    ],
    [
      "returns an instance with its own data",
      `x0: [1, 1], evaluate: ([a, b]) => new (class {
        self = this;
        constraints = [{ value: a, upper: 1.5, serial: 1n }];
        inequalities = [b - 1];
        get objective() { return (a - 2) ** 2 + b ** 2; }
      })()`,
    ],
  ])("is not misled by a function that %s", (_, fields) => {
    const folder = folderWith({ "a.mjs": `const rows = [0], slopes = new Map(); export default { ${fields} };` });
    expect(folder.json("solve", "a.mjs", "--jobs", "2")).toMatchObject([{ success: true, x: closeTo([1.5, 1]) }]);
  });

  test("still refuses a misspelt field of a black box's answer", () => {
    const folder = folderWith({
      "a.mjs": "export default { x0: [1], evaluate: ([x]) => ({ objective: x, inequalites: [x] }) };",
    });
    expectRefusal(folder.run("solve", "a.mjs", "--jobs", "2"), /did you mean inequalities/);
  });

  test.each([
    [[], "true"],
    [["--ignore-gradients"], "false"],
  ])("with %j, calls a function that has a gradient on the main thread: %s", (flags, onMain) => {
    const folder = folderWith({
      "a.mjs": `${ON_THREAD} export default { x0: [1], inequalities: [([x]) => x - 2], objective: {
        value([x]) { console.log(isMainThread); return x * x; }, gradient: ([x]) => [2 * x] } };`,
    });
    const { stderr } = folder.run("solve", "a.mjs", "--jobs", "2", "--json", ...flags);
    expect(new Set(stderr.trim().split("\n"))).toEqual(new Set([onMain]));
  });

  test("shares the points of a single problem", () => {
    const folder = folderWith({
      "a.mjs": `${ON_THREAD} const threads = new Set();
        export default { ${ROSENBROCK}, inequalities: [([x]) => {
          if (!threads.has(threadId)) console.log(isMainThread ? "main" : "thread");
          threads.add(threadId);
          return 0.5 - x;
        }] };`,
    });
    const { stdout, stderr } = folder.run("solve", "a.mjs", "--jobs", "2", "--json");
    expect(stderr).toBe("thread\nthread\n");
    expect(timeless(jsonLines(stdout)[0])).toEqual(timeless(folder.json("solve", "a.mjs")[0]));
  });
});

test("bad values are refused by their flags", () => {
  const { run } = folderWith({ "garden.nl": GARDEN_NL });
  expectRefusal(run("solve", "garden.nl", "--starts", "2.5"), /--starts must be a whole number from 1 up, not 2.5/);
  expectRefusal(run("solve", "garden.nl", "--jobs", "0"), /--jobs/);
  expectRefusal(run("solve", "garden.nl", "--seed", "2"), /--seed goes with --starts/);
  expectRefusal(run("solve", "garden.nl", "--starts", "9", "--jobs", "2", "--min-step", "4"), /: --min-step must be/);
});

describe.skipIf(process.platform === "win32")("Ctrl-C", () => {
  test("stops the threads, and keeps their best point", async () => {
    const folder = folderWith({
      "slow.mjs": `let calls = 0; export default { x0: [1], async objective([x]) {
        if (++calls === 2) console.error("under way");
        return calls < 2 ? x * x : new Promise(() => {});
      } };`,
    });
    const child = folder.start("solve", "slow.mjs", "--starts", "9", "--jobs", "2", "--json");
    const [stdout, closed] = [text(child.stdout), once(child, "close")];
    await once(child.stderr, "data");
    child.kill("SIGINT");
    expect(await closed).toEqual([1, null]);
    expect(jsonLines(await stdout)).toMatchObject([{ status: "stopped", f: expect.any(Number), starts: 0 }]);
  });

  test("pressed again, ends a function that never returns", async () => {
    const folder = folderWith({
      "stuck.mjs": `export default { x0: [1], objective() {
        console.error("stuck");
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
      } };`,
    });
    const child = folder.start("solve", "stuck.mjs");
    await once(child.stderr, "data");
    const presses = setInterval(() => child.kill("SIGINT"), 600);
    expect(await once(child, "close").finally(() => clearInterval(presses))).toEqual([null, "SIGINT"]);
  });
});
