import { once } from "node:events";
import { existsSync, readdirSync } from "node:fs";
import { text } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { DENSE, FIXED, FREE, SPARSE } from "../../../packages/model/test/qp/samples.ts";
import { closeTo, expectRefusal, folderWith, fromRoot, jsonLines, savedForms } from "./harness.ts";

const CORPUS = fromRoot("../shared/corpus");

test("every form of a file gives the answer, with the constant in f", () => {
  const pretty = JSON.stringify(DENSE, null, 1);
  const saved = (text, extension) => Object.entries(savedForms(text)).map(([name, form]) => [name + extension, form]);
  const files = {
    "free.mps": FREE,
    "sparse.json": JSON.stringify(SPARSE),
    "shaped.json": JSON.stringify({ ...DENSE, A: { shape: [1, 2], data: [1, 1] } }),
    "fortran.json": pretty.replace("10", "1.0D+1").replace("null", "-Infinity"),
    ...Object.fromEntries([...saved(FIXED, ".QPS"), ...saved(pretty, ".JSON")]),
  };
  const answer = { status: "optimal", x: closeTo([1, 0]), f: expect.closeTo(7), multipliers: { A: closeTo([-2]) } };
  expect(folderWith(files).json("qp", ...Object.keys(files))).toMatchObject(Object.keys(files).map(() => answer));
});

/** An obstacle problem on a grid: the least energy of a membrane that a load presses down on a floor at −1. */
function membrane(side) {
  const n = side * side;
  const H = { rows: [], cols: [], values: [] };
  for (let j = 0; j < n; j++) {
    const neighbours = [j - side, j + side, j % side > 0 ? j - 1 : -1, (j + 1) % side > 0 ? j + 1 : -1];
    for (const i of [j, ...neighbours.filter((i) => i >= 0 && i < n)]) {
      H.rows.push(i);
      H.cols.push(j);
      H.values.push(i === j ? 4 : -1);
    }
  }
  return JSON.stringify({ n, H, c: Array(n).fill(50 / n), lower: Array(n).fill(-1) });
}

test("the method goes by size or by --method, and both give the same answer", () => {
  const folder = folderWith({ "bowl.mps.gz": gzipSync(FREE), "sheet.json.gz": gzipSync(membrane(16)) });
  const [bowl, sheet] = folder.json("qp", "bowl.mps.gz", "sheet.json.gz");
  expect([bowl, sheet]).toMatchObject([
    { name: "bowl", method: "dense", status: "optimal" },
    { name: "sheet", method: "sparse", status: "optimal" },
  ]);
  expect(folder.json("qp", "bowl.mps.gz", "--method", "sparse")).toMatchObject([
    { method: "sparse", f: expect.closeTo(7, 9), multipliers: { A: closeTo([-2]) } },
  ]);
  expect(folder.json("qp", "sheet.json.gz", "--method", "dense")).toMatchObject([
    { method: "dense", x: closeTo(sheet.x, 9) },
  ]);
});

test("a problem too large for dense matrices is solved, and refused only by --method dense", () => {
  const folder = folderWith({ "wide.json": JSON.stringify({ c: Array(30000).fill(1), lower: Array(30000).fill(2) }) });
  expect(folder.run("qp", "wide.json").stdout).toMatch(/^wide: optimal\n {2}f = 60000\n/);
  expectRefusal(folder.run("qp", "wide.json", "--method", "dense"), /limit is 2 GiB/);
});

test("Ctrl-C ends a sparse solve with its best point, and skips the other files", async () => {
  const folder = folderWith({ "sheet.json": membrane(30) });
  // The signal is raised from within, once the solve listens for it, so that no timing decides the test.
  const press = `process.on("newListener", (name) => name === "SIGINT" && queueMicrotask(() => process.emit("SIGINT")));`;
  const env = { NODE_OPTIONS: `--import data:text/javascript,${encodeURIComponent(press)}` };
  const child = folder.startWith(env, "qp", "sheet.json", "sheet.json", "--json");
  const [stdout, [status]] = await Promise.all([text(child.stdout), once(child, "close")]);
  expect(jsonLines(stdout)).toMatchObject([{ status: "limit", method: "sparse", violation: 0 }]);
  expect(status).toBe(1);
});

test("the summary uses the file's names", () => {
  const { status, stdout } = folderWith({ "bowl.qps": FREE }).run("qp", "bowl.qps");
  expect(stdout).toMatch(/^bowl: optimal\n {2}f = 7\n/);
  expect(stdout).toMatch(/y +0 +at lower +3\n/);
  expect(stdout).toMatch(/budget +1 +at upper +-2\n/);
  expect(status).toBe(0);
});

test.each(["OBJSENSE\n MAX", "OBJSENSE MAXIMIZE"])(
  "under %j, f and the multipliers are those of the maximum",
  (sense) => {
    const negated = FREE.replace(
      /(cost|x x|x y|y y) (-?)(\d)/g,
      (_, key, minus, digit) => `${key} ${minus ? "" : "-"}${digit}`,
    );
    const [answer] = folderWith({ "cap.mps": negated.replace("ROWS", `${sense}\nROWS`) }).json("qp", "cap.mps");
    expect(answer).toMatchObject({ f: expect.closeTo(-7), multipliers: { A: closeTo([2]), bounds: closeTo([0, -3]) } });
  },
);

test("an infeasible problem names the rows in conflict, and exits with 1", () => {
  const { status, stdout } = folderWith({ "none.mps": FREE.replace("rhs budget 1", "rhs budget -1") }).run(
    "qp",
    "none.mps",
  );
  expect(stdout).toMatch(/^none: infeasible\n.*cannot all hold: budget/s);
  expect(status).toBe(1);
});

test("crossed bounds make a file infeasible", () => {
  const folder = folderWith({ "crossed.mps": FREE.replace("QUADOBJ", "BOUNDS\n LO b y 2\n UP b y 1\nQUADOBJ") });
  expect(folder.json("qp", "crossed.mps")).toMatchObject([{ status: "infeasible", conflict: { A: [], bounds: [1] } }]);
});

test.each([
  [JSON.stringify({ ...DENSE, uper: [1, 1] }), /unknown field "uper"/],
  [
    JSON.stringify({
      ...DENSE,
      H: [
        [2, 1],
        [0, 2],
      ],
    }),
    /symmetric/,
  ],

  ['{\n"c": [1]\n"H": [[1]] }', /bad\.json:3: bad JSON/],
])("bad JSON %# is refused in one line", (contents, cause) => {
  expectRefusal(folderWith({ "bad.json": contents }).run("qp", "bad.json"), cause);
});

test.skipIf(!existsSync(CORPUS))("the public QPS files have the optima of their JSON twins", () => {
  const files = readdirSync(`${CORPUS}/qps`);
  const folder = folderWith();
  const twins = folder.json("qp", ...files.map((file) => `${CORPUS}/qp/${file.replace(".qps", ".json")}`));
  const answers = folder.json("qp", ...files.map((file) => `${CORPUS}/qps/${file}`));
  expect(answers.map(({ status }) => status)).toEqual(files.map(() => "optimal"));
  const errors = answers.map(({ f }, i) => Math.abs(f - twins[i].f) / Math.max(1, Math.abs(f)));
  expect(Math.max(...errors)).toBeLessThan(1e-6);
});
