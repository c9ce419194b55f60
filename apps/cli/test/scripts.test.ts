import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { digestOf } from "../src/parallel/digest.ts";
import { expectRefusal, folderWith, GARDEN_NL } from "./harness.ts";

const MODEL = "set S; param p {S}; var x {S}; minimize f: sum {s in S} (x[s] - p[s])^2;";

test("a script opens files from its own folder and the current one, and writes none", () => {
  const folder = folderWith({
    "job/go.run":
      "model parts\\m.mod;\ndata d.dat;\nprintf 'x' > out.txt;\nsolve;\nshell 'touch ran';\nlet x['a'] := 0;",
    "job/parts/m.mod": "include body.mod;",
    "job/parts/body.mod": MODEL,
    "d.dat": "param: S: p := a 2;",
  });
  const { stdout, stderr } = folder.run("solve", "job/go.run", "--json", "--silent");
  expect(JSON.parse(stdout)).toMatchObject({ name: "go", values: { x: { a: expect.closeTo(2) } } });
  expect(stderr).toMatch(/^karush: job\/go\.run:6: notice: only the first solve/);
  expect([folder.list(), folder.list("job")]).toEqual([
    ["d.dat", "job"],
    ["go.run", "parts"],
  ]);
});

test("a script opens nothing outside, by a path or by a link, and an error names the file as it was found", () => {
  const outside = join(folderWith({ "m.mod": MODEL }).cwd, "m.mod");
  const folder = folderWith({
    "a.run": `model "${outside}";`,
    "b.run": "model link.mod;",
    "in/c.run": "model m.mod;",
    "in/m.mod": "var;",
  });
  symlinkSync(outside, join(folder.cwd, "link.mod"));
  expect(folder.json("solve", "a.run", "b.run", "in/c.run").map(({ error }) => error)).toEqual([
    expect.stringMatching(/^a\.run:1:1: cannot open .*outside/),
    expect.stringMatching(/^b\.run:1:1: cannot open link\.mod: it lies outside/),
    expect.stringMatching(/^in\/m\.mod:1:4: expected a name/),
  ]);
});

test("a notice is told once, however many threads read the file", () => {
  const hinted = "var x; minimize f: x^2; let x.hint := 1;";
  const folder = folderWith({ "a.mod": hinted, "b.mod": hinted });
  const count = (...args) => folder.run("solve", ...args, "--jobs", "2", "--silent").stderr.match(/notice/g).length;
  expect([count("a.mod", "--starts", "4"), count("a.mod", "b.mod")]).toEqual([1, 2]);
});

test("workers tell scripts apart by the files that they name", () => {
  const digestWith = (data) => {
    const { cwd } = folderWith({ "go.run": `${MODEL} data d.dat;`, "d.dat": `param: S: p := ${data};` });
    return digestOf({ file: join(cwd, "go.run") });
  };
  expect(digestWith("a 1")).toBe(digestWith("a 1"));
  expect(digestWith("a 1")).not.toBe(digestWith("a 2"));
});

test("--data takes JSON", () => {
  const folder = folderWith({
    "m.mod": MODEL,
    "d.json": '{ "S": ["a"], "p": { "a": 2 } }',
    "bad.json": '{ "S": [], "p": { "b": 2 } }',
  });
  expect(folder.json("solve", "m.mod", "--data", "d.json", "--silent")).toMatchObject([
    { values: { x: { a: expect.closeTo(2) } } },
  ]);
  expectRefusal(folder.run("solve", "m.mod", "--data", "bad.json"), /bad\.json: p\['b'\] does not exist/);
});

test("a .nl file gets a notice for a second objective", () => {
  const two = GARDEN_NL.replace(" 2 1 1 0 0", " 2 1 2 0 0").replace("x2\n", "O1 0\nv0\nx2\n");
  expect(folderWith({ "two.nl": two }).run("solve", "two.nl", "--silent")).toMatchObject({
    status: 0,
    stderr: "karush: two.nl: notice: of the 2 objectives only the first counts\n",
  });
});

test("crossed bounds make a model infeasible", () => {
  const files = {
    "v.mod": "var x >= 2, <= 1;",
    "r.mod": "var x; s.t. c: 2 <= x <= 1;",
    "g.nl": GARDEN_NL.replace("b\n2 0", "b\n0 2 1"),
  };
  const folder = folderWith(files);
  const answers = folder.json("solve", ...Object.keys(files), "--silent");
  expect(answers.map(({ status, termination }) => [status, termination.message])).toEqual(
    ["x", "c", "x[0]"].map((name) => ["infeasible", `the lower bound of ${name}, 2, is above its upper bound, 1`]),
  );
  expect(folder.run("g", "-AMPL").status).toBe(0);
  expect(folder.read("g.sol")).toContain("objno 0 200");
});
