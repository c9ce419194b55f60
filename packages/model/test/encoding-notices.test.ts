import { expect, test } from "vitest";
import { readMod, readMps, readQpJson } from "../src/index.ts";
import { FREE } from "./qp/samples.ts";

const withData = (data) => readMod("set S; var x {S};", { data });

test.each([
  [readMod, "# é\nvar café;", [2]],
  [readMod, "var x; # é", []],
  [withData, "set S :=\n\ncafé;", [3]],
  [withData, '{ "S": ["café"] }', [1]],
  [readMps, FREE.replaceAll("budget", "café"), [5]],
  [readMps, FREE.replace("A comment", "café"), []],
  [readQpJson, '{ "c": [1], "name": "café" }', [1]],
])("a guess at the encoding gets a notice where it decides a name, case %#", (read, text, lines) => {
  expect(read(Buffer.from(text, "latin1")).notices).toEqual(
    lines.map((line) => ({ line, message: expect.stringMatching(/Latin-1/) })),
  );
  expect(read(Buffer.from(text)).notices).toEqual([]);
});
