import { spawnSync } from "node:child_process";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { DENSE, FREE } from "../../../packages/model/test/qp/samples.ts";
import { CLI, expectRefusal, folderWith, GARDEN_NL, jsonLines } from "./harness.ts";

const MOD = "var x; minimize f: (x - 1)^2 + 3;";
const solved = (name, f) => ({ name, success: true, f: expect.closeTo(f, 5) });

test("a packed file is read as its format, and named without both extensions", () => {
  const files = { "a.nl.gz": GARDEN_NL, "a.col.gz": "x\ny\n", "b.MOD.GZ": MOD, "c.SIF.gz": FREE, "d.gz": FREE };
  const folder = folderWith(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, gzipSync(text)])));
  expect(folder.json("solve", "a.nl.gz", "b.MOD.GZ", "--silent")).toMatchObject([solved("a", 8), solved("b", 3)]);
  expect(folder.json("qp", "c.SIF.gz", "d.gz")).toMatchObject([solved("c", 7), solved("d", 7)]);
});

test.each([
  ["solve", 8, GARDEN_NL],
  ["solve", 3, gzipSync(MOD)],
  ["qp", 7, FREE],
  ["qp", 7, JSON.stringify(DENSE)],
])("%s knows the format of standard input, case %#", (command, f, input) => {
  const { stdout } = spawnSync(process.execPath, [CLI, command, "-", "--json", "--silent"], {
    input,
    encoding: "utf8",
  });
  expect(jsonLines(stdout)).toMatchObject([solved("stdin", f)]);
});

test.each([
  ["large.mps.gz", () => Buffer.concat(Array(20).fill(gzipSync(Buffer.alloc(2 ** 24)))), /too large: the limit/],
  ["cut.mps.gz", () => gzipSync(FREE).subarray(0, 40), /gzip file is damaged/],
  ["zipped.mps", () => "PK\x03\x04", /packed by zip/],
  ["pulp", () => "\\* diet *\\\nMinimize\nOBJ: x\nEnd\n", /\.lp format is not supported/],
  ["renamed.mps", () => "Maximize\n obj: x\nEnd\n", /\.lp format is not supported/],
  ["model.mod", () => "var x;", /solved by `karush solve`/],
  ["model.lp", () => "Minimize", /\.lp format is not supported/],
])("%s is refused by its cause", (name, contents, cause) => {
  expectRefusal(folderWith({ [name]: contents() }).run("qp", name), cause);
});

test("a notice goes to standard error, with its place", () => {
  const { status, stderr } = folderWith({ "two.mps": `${FREE}more` }).run("qp", "two.mps", "--json");
  expect([status, stderr]).toEqual([0, "karush: two.mps:16: notice: the text after ENDATA is ignored\n"]);
});
