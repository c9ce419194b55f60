import { expect, test } from "vitest";
import { readMps, readQpJson } from "../../src/index.ts";
import { DENSE, denseQp, FREE, SPARSE } from "./samples.ts";

const changed = (base, changes) => JSON.stringify({ ...base, ...changes });

test.each([
  ["rows", changed(DENSE)],
  ["triplets", changed(SPARSE)],
  ["triplets with a shape", changed(DENSE, { A: { ...SPARSE.A, shape: [1, 2] } })],
  ["triplets that add up", changed(SPARSE, { A: { rows: [0, 0, 0], cols: [1, 0, 1], values: [3, 1, -2] } })],
  ["data with a shape", changed(DENSE, { H: { shape: [2, 2], data: [2, 1, 1, 2] } })],
  ["Fortran's and Python's numbers", changed(DENSE).replace("-4", "-0.4D+1").replace("null", "-Infinity")],
])("%s give the problem of the MPS file", (_, text) => {
  expect(denseQp(readQpJson(text))).toEqual(denseQp(readMps(FREE)));
  expect(readQpJson(text).constant).toBe(10);
});

test.each(
  [
    [changed(DENSE, { uper: [1, 1] }), /unknown field "uper"/],
    [changed(DENSE, { c: [1, null] }), /c\[1\] must be a finite number, not null/],
    [changed(DENSE, { upper: [1, "2"] }), /upper\[1\] must be a number or null/],
    [changed(DENSE, { upperA: [1, 2] }), /upperA has 2 entries, but must have 1/],
    [changed(DENSE, { A: [[1]] }), /A\[0\] has 1 entries/],
    [changed(DENSE, { H: [[1, 0]] }), /H has 1 rows/],
    [changed(DENSE, { H: 2 }), /H must be an array of rows/],
    [changed(DENSE, { A: { shape: [1, 3], data: [1, 1, 1] } }), /A\.shape is \[1,3\]/],
    [changed(SPARSE, { n: 1e9 }), /n is 1000000000, but c has 2/],
    [changed(SPARSE, { m: 1e9 }), /too large/],
    [changed(SPARSE, { m: undefined }), /m must be/],
    [changed(SPARSE, { A: { rows: [1], cols: [0], values: [1] } }), /A\.rows\[0\]/],
    [changed(DENSE).slice(0, 30), /cut off/],
    ['{ "c": [1], "c": [2] }', /"c" is given twice/],
    ['{\n"c": [\u22121] }', /typographic minus/],
    ["{ \u201cc\u201d: [1] }", /typographic quote/],
    ["[".repeat(1e6), /nested/],
    [`[${"[],".repeat(4e6)}[]]`, /over 4000000 arrays/],
    [`[${",".repeat(5e7)},]`, /over 50000000 values/],
  ].map(([text, cause]) => [cause, () => text]),
)("refuses with %s", (cause, text) => {
  expect(() => readQpJson(text())).toThrow(cause);
});
