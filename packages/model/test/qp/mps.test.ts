import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { ModelError, readMps } from "../../src/index.ts";
import { LIMITS } from "../../src/limits.ts";
import { denseQp, FIXED, FREE, rowsOf } from "./samples.ts";

const [LINEAR, HESSIAN] = [FREE.replace(/QUADOBJ.*(?=ENDATA)/s, ""), FREE.slice(FREE.indexOf("QUADOBJ"))];
const withSection = (section) => FREE.replace("QUADOBJ", `${section}\nQUADOBJ`);

test("the two layouts, and the two forms of the Hessian, give one problem", () => {
  const { qp, constant } = readMps(FREE);
  expect([rowsOf(qp.H).flat(), [...qp.c], rowsOf(qp.A).flat(), constant]).toEqual([[2, 1, 1, 2], [-4, 0], [1, 1], 10]);
  expect(readMps(FIXED)).toMatchObject({
    name: "BOWL",
    constant,
    variableNames: ["X 1", "X 2"],
    rowNames: ["MY ROW"],
    notices: [],
  });
  expect(denseQp(readMps(FIXED))).toEqual(denseQp({ qp }));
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
  ["comments after $", FREE.replace(" L budget", " L budget $ a b\n $ c").replace("y budget 1", "y budget 1 $none 1")],
  ["names that begin with $", FREE.replaceAll("budget", "$budget").replaceAll(" y", " $y")],
  ["a comment after $ in fixed columns", FIXED.replace(".1D+01", ".1D+01   $ which is longer than the field")],
  ["a blank for the last column's name", FIXED.replace("-4.   MY ROW", `-4.\n${" ".repeat(14)}MY ROW`)],
  ["card numbers", FIXED.replace(/.+/g, (line) => `${line.padEnd(72)}00000010`)],
  ["a Hessian after the first ENDATA", `${LINEAR}NAME bowl\n${HESSIAN}`],
  ["OBJSENSE over PuLP's comment", `*SENSE:Maximize\n${FREE.replace("ENDATA", "OBJSENSE\n MIN\nENDATA")}`],
  ["names of Object's members", FREE.replaceAll("budget", "__proto__").replaceAll(" y", " constructor")],
])("reads %s", (_, text) => {
  expect(denseQp(readMps(text))).toEqual(denseQp(readMps(FREE)));
});

test.each([
  ["L", 3, [-2, 1]],
  ["L", -3, [-2, 1]],
  ["G", -3, [1, 4]],
  ["E", 3, [1, 4]],
  ["E", -3, [-2, 1]],
  ["E", 1e30, [1, Infinity]],
])("a row of kind %s with the range %d lies in %j", (kind, range, sides) => {
  const { qp } = readMps(withSection(`RANGES\n r budget ${range}`).replace(" L ", ` ${kind} `));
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
  [" LO b x 2\n UP b x 1", [2, 1]],
  [" UP b x 5\n UP other x 1\n LO x 1", [0, 5]],
  [" PL b x", [0, Infinity]],
])("the bounds %j are %j", (records, bounds) => {
  const { qp } = readMps(withSection(`BOUNDS\n${records}`));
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
  [FREE.replace("QUADOBJ", "QMATRIX"), /no mirror image; QUADOBJ/, 13],
  [FREE.replace("ROWS", "VARIABLES"), /SIF/, 3],
  [`${FREE}NAME\nQCMATRIX budget`, /quadratic constraints/, 17],
  [`${LINEAR}QUADOBJ\n x x 2`, /cut off/, undefined],
  [FREE.replace("QUADOBJ", "QCMATRIX budget"), /quadratic constraints/, 11],
  [FREE.replace("QUADOBJ", "QSECTION budget"), /quadratic constraints/, 11],
  [FREE.replace("QUADOBJ", "QUADS"), /not a section/, 11],
  [withSection("BOUNDS\n BV b x"), /integer/, 12],
  [withSection("BOUNDS\n FR b z"), /no column "z"/, 12],
])("refusal %# names its cause and its line", (text, message, line) => {
  expect(() => readMps(text)).toThrow(expect.objectContaining({ message: expect.stringMatching(message), line }));
});

test("a column's entries may come in any order, and a repeat is found among many", () => {
  const rows = Array.from({ length: 40 }, (_, i) => i);
  const entries = rows.toReversed().flatMap((i) => [` x r${i} ${i + 1}`, ` y r${i} ${-i - 1}`]);
  const file = (...more) => ["ROWS", " N f", ...rows.map((i) => ` L r${i}`), "COLUMNS", ...entries, ...more, "ENDATA"];
  expect(rowsOf(readMps(file().join("\n")).qp.A).flat()).toEqual(rows.flatMap((i) => [i + 1, -i - 1]));
  expect(() => readMps(file(" x r17 1").join("\n"))).toThrow('two entries in the row "r17"');
});

test("damage to a file gives a problem or our own error", () => {
  const damage = fc.tuple(fc.constantFrom(FREE, FIXED), fc.nat(400), fc.nat(12), fc.string({ maxLength: 4 }));
  const property = fc.property(damage, ([text, at, cut, insert]) => {
    try {
      return readMps(text.slice(0, at) + insert + text.slice(at + cut)).qp.c.every(Number.isFinite);
    } catch (error) {
      return error instanceof ModelError;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test.each([`*SENSE:Maximize\n${FREE}`, FREE.replace("ENDATA", "OBJSENSE\n MAX\nENDATA")])("maximising %#", (text) => {
  const file = readMps(text);
  expect(file).toMatchObject({ maximize: true, constant: 10 });
  expect(denseQp(file)).toMatchObject({
    c: [4, 0],
    H: [
      [-2, -1],
      [-1, -2],
    ],
  });
});

test("the objective's constant is no bound, so 1e20 is not infinite there", () => {
  expect(readMps(FREE.replace("cost -10", "cost 1e20")).constant).toBe(-1e20);
});

test("a variable that is only in quadratic terms need not be in COLUMNS", () => {
  const file = readMps(withSection("BOUNDS\n FR b z").replace("ENDATA", " z z 6\nENDATA"));
  expect(file).toMatchObject({ variableNames: ["x", "y", "z"], notices: [] });
  expect(denseQp(file)).toMatchObject({
    lower: [0, 0, -Infinity],
    H: [
      [2, 1, 0],
      [1, 2, 0],
      [0, 0, 6],
    ],
  });
});

test.each([
  [withSection(" other budget 2"), /RHS has several vectors.*"rhs"/, 11],
  [`${FREE}\n${FREE}`, /after ENDATA/, 19],
  [FREE.replace(" L", " N spare\n L"), /"spare", are dropped/, undefined],
  [withSection("BOUNDS\n UP b x -5"), /"x", has no lower bound/, undefined],
  [FREE.replace("y y 2", "y y 2\n z z 2"), /"z" is in neither/, 15],
])("notice %# says what was skipped or assumed", (text, message, line) => {
  const { qp, notices } = readMps(text);
  expect(notices).toEqual([{ message: expect.stringMatching(message), line }]);
  expect([...qp.upperA]).toEqual([1]);
});

test("a large file is counted before it is read", () => {
  const { rows, variables } = LIMITS;
  onTestFinished(() => Object.assign(LIMITS, { rows, variables }));
  const slip = FREE.replace("NAME", "NMAE");
  Object.assign(LIMITS, { rows: 1, variables: 2 });
  expect(readMps(FREE).variableNames).toEqual(["x", "y"]);
  expect(() => readMps(slip.replace(" L", " G more\n L"))).toThrow("more than 1 rows");
  expect(() => readMps(slip.replace("RHS", " z cost 1\nRHS"))).toThrow("more than 2 variables");
});
