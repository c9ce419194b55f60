import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../src/errors.ts";
import { qpFromMps } from "../src/qp/mps-file.ts";
import { FIXED, FREE } from "./qp-samples.ts";

const withSection = (section) => FREE.replace("QUADOBJ", `${section}\nQUADOBJ`);

test("the two layouts, and the two forms of the Hessian, give one problem", () => {
  const { qp, constant } = qpFromMps(FREE);
  expect([[...qp.H.data], [...qp.c], [...qp.A.data], constant]).toEqual([[2, 1, 1, 2], [-4, 0], [1, 1], 10]);
  expect(qpFromMps(FIXED)).toMatchObject({ qp, constant, variableNames: ["X 1", "X 2"], rowNames: ["MY ROW"] });
});

test.each([
  ["tabs", FREE.replaceAll(" ", "\t")],
  ["no indentation", FREE.replace(/^ /gm, "")],
  ["indented headings", FREE.replace(/^/gm, "  ")],
  ["lower case", FREE.toLowerCase()],
  ["no name for the vector", FREE.replace(" rhs", "")],
  ["a second free row", FREE.replace(" L", " N spare\n L").replace(" y budget 1", " y budget 1 spare 5")],
  ["OBJNAME", FREE.replace("ROWS", "OBJNAME\n cost\nROWS\n N spare")],
  ["QSECTION", FREE.replace("QUADOBJ", "QSECTION cost")],
  ["names of Object's members", FREE.replaceAll("budget", "__proto__").replaceAll(" y", " constructor")],
])("reads %s", (_, text) => {
  expect(qpFromMps(text).qp).toEqual(qpFromMps(FREE).qp);
});

test.each([
  ["L", 3, [-2, 1]],
  ["L", -3, [-2, 1]],
  ["G", -3, [1, 4]],
  ["E", 3, [1, 4]],
  ["E", -3, [-2, 1]],
  ["E", 1e30, [1, Infinity]],
])("a row of kind %s with the range %d lies in %j", (kind, range, sides) => {
  const { qp } = qpFromMps(withSection(`RANGES\n r budget ${range}`).replace(" L ", ` ${kind} `));
  expect([qp.lowerA[0], qp.upperA[0]]).toEqual(sides);
});

test.each([
  [" UP b x 5", [0, 5]],
  [" UP x 5", [0, 5]],
  [" UP b x -5", [-Infinity, -5]],
  [" UP b x -5\n LO b x -7", [-7, -5]],
  [" UP b x 1e30\n LO b x -Inf", [-Infinity, Infinity]],
  [" FX b x 2", [2, 2]],
  [" FR x", [-Infinity, Infinity]],
  [" FR b x 0", [-Infinity, Infinity]],
  [" MI b x\n UP b x 1", [-Infinity, 1]],
  [" PL b x", [0, Infinity]],
])("the bounds %j are %j", (records, bounds) => {
  const { qp } = qpFromMps(withSection(`BOUNDS\n${records}`));
  expect([qp.lower[0], qp.upper[0]]).toEqual(bounds);
});

test.each([
  [FREE.replace("ENDATA", ""), /cut off/, undefined],
  [`ROWS\n${Array.from({ length: 2e5 }, (_, i) => ` L r${i}\n`).join("")}`, /cut off/, undefined],
  ["", /empty/, undefined],
  [`ROWS\n\n${" N".repeat(1e4)}`, /too long/, 3],
  [FREE.replace("-4", "-4,5"), /comma/, 7],
  [FIXED.replace("-4.", "-4,"), /comma/, 6],
  [FREE.replace("-4", "\u22124"), /typographic minus/, 7],
  [FREE.replace("y budget", "y budgte"), /no row "budgte"/, 8],
  [FREE.replace(" y budget 1", " y budget 1 budget 2"), /two entries/, 8],
  [FREE.replace(" y budget 1", " m 'MARKER' 'INTORG'"), /integer/, 8],
  [FREE.replace(" y y 2", " y x 1"), /one triangle/, 14],
  [FREE.replace("QUADOBJ", " other budget 2\nQUADOBJ"), /two vectors/, 11],
  [FREE.replace("QUADOBJ", "QCMATRIX budget"), /quadratic constraints/, 11],
  [FREE.replace("QUADOBJ", "QSECTION budget"), /quadratic constraints/, 11],
  [FREE.replace("QUADOBJ", "QUADS"), /not a section/, 11],
  [withSection("BOUNDS\n BV b x"), /integer/, 12],
  [withSection("BOUNDS\n LO b x 2\n UP b x 1"), /lower bound of "x"/, undefined],
])("refusal %# names its cause and its line", (text, message, line) => {
  expect(() => qpFromMps(text)).toThrow(expect.objectContaining({ message: expect.stringMatching(message), line }));
});

test("a column's entries may come in any order, and a repeat is found among many", () => {
  const rows = Array.from({ length: 40 }, (_, i) => i);
  const entries = rows.toReversed().flatMap((i) => [` x r${i} ${i + 1}`, ` y r${i} ${-i - 1}`]);
  const file = (...more) => ["ROWS", " N f", ...rows.map((i) => ` L r${i}`), "COLUMNS", ...entries, ...more, "ENDATA"];
  expect([...qpFromMps(file().join("\n")).qp.A.data]).toEqual(rows.flatMap((i) => [i + 1, -i - 1]));
  expect(() => qpFromMps(file(" x r17 1").join("\n"))).toThrow('two entries in the row "r17"');
});

test("damage to a file gives a problem or our own error", () => {
  const damage = fc.tuple(fc.constantFrom(FREE, FIXED), fc.nat(400), fc.nat(12), fc.string({ maxLength: 4 }));
  const property = fc.property(damage, ([text, at, cut, insert]) => {
    try {
      return qpFromMps(text.slice(0, at) + insert + text.slice(at + cut)).qp.c.every(Number.isFinite);
    } catch (error) {
      return error instanceof InputError;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
