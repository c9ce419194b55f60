import { readMod } from "@karush/model";
import { describe, expect, onTestFinished, test } from "vitest";
import { MOD_LIMITS } from "../../src/mod/limits.ts";
import { refusal } from "./helpers.ts";

/** Each model has § just before the place that the error must point to. */
function expectRefusal(marked: string, message: string) {
  const error = refusal(marked.replace("§", ""));
  expect(error.message).toContain(message);
  expect(error.column).toBe(marked.indexOf("§") + 1);
}

test("an error has its file, line, column and text, and the nearest name", () => {
  expect(refusal("var height;\n\nminimize f: 2 * hieght;\n", { file: "tank.mod" })).toMatchObject({
    message: "hieght is not declared; did you mean height?",
    file: "tank.mod",
    line: 3,
    column: 17,
    sourceLine: "minimize f: 2 * hieght;",
  });
});

test("an error in the data names the data file", () => {
  const error = refusal("param p {1..2}; var x;", { data: "param p :=\n1 5\n3 6;", file: "a.mod", dataFile: "a.dat" });
  expect(error).toMatchObject({ file: "a.dat", line: 3, column: 3, sourceLine: "3 6;" });
});

describe("mistakes", () => {
  test.each([
    ["var x§", "the file ends here"],
    ["var x §var y;", 'expected ";"'],
    ["var x; §minimise f: x;", "did you mean minimize?"],
    ["var x; minimize f: §sqr(x);", "did you mean sqrt?"],
    ["var x; minimize f: 2§x;", 'expected ";", but found "x"; if this is a product, write *'],
    ["var x; minimize f: (x + 1)§(x - 1);", "write * between"],
    ["var x; s.t. c: x =§> 1;", "write <= or >="],
    ["var x; §// a remark", "a comment starts with #"],
    ["var x; minimize f: §ln(x);", "the natural logarithm is log"],
    ["var x >= §pi;", "param pi := 4 * atan(1)"],
    ["var x; var §x;", "already declared"],
    ["var x {1..2}; minimize f: §x;", "takes 1 subscript"],
    ["var x {1..2}; minimize f: §x[3];", "x[3] does not exist"],
    ["var x {{'north'}}; minimize f: §x['nroth'];", "did you mean 'north'?"],
    ["var x {1..2}; minimize f: sum {i in 1..2} x[i] + x[§i];", "i is not declared"],
    ["var x {1..2}; minimize f: x[§x[1]];", "depends on a variable"],
    ["param p; var x >= §p;", "no value is given for p"],
    ["param p := §p + 1; var x >= p;", "in terms of itself"],
    ["var x; param p := §x;", "a param cannot depend on x"],
    ["var x; var y <= §x;", "a bound cannot depend on x"],
    ["var x = 1, >= §0;", "cannot have bounds"],
    ["var §x >= 2, <= 1;", "between its bounds"],
    ["var x; s.t. c: §x <= 1 <= 2;", "outer sides"],
    ["var x; s.t. c: 0 <= x §>= 1;", "double inequality"],
    ["var x >= 1§/0;", "divides by zero"],
    ["var x >= §sqrt(-1);", "sqrt(-1) has no value"],
    ["var x >= §'a';", "the string 'a'"],
    ["set S := 1..2; var x >= §S;", "this is a set"],
    ["var x {(i, j) in §1..2};", "1 place, not 2"],
    ["var x {i in 1..3: 1 < i §< 3};", "cannot chain"],
    ["param p := 1; let §p := 2;", "declare it with default"],
    ["param p := 1; data; param §p := 2;", "declare it with default"],
    ["param p > 0; var x; data; param p := §-1;", "p is -1, but it is declared to be > 0"],
    ["param §p integer := 1.5; var x >= p;", "an integer"],
    ["set S within 1..2; var x; data; set §S := 3;", "S has 3"],
    ["set S; data; set S := §1..5;", "cannot hold a range"],
    ["set S; data; set S := a b §a;", "already in S"],
    ["param p {1..2}; data; param p := 1 5 1 §6;", "a second time"],
    ["param p {1..2}; data; param p := 1 5 2§;", "a number for p[2]"],
    ["var x; §check {i in 1..3}: i < 3;", "fails for 3"],
    ["var x; §break;", "not inside a loop"],
    ["var x; §/* open", "no closing */"],
    ["var x; §data more.dat;", "option open"],
  ])("%s", expectRefusal);

  test("a model needs a variable", () => {
    expect(refusal("# nothing\n", { file: "a.mod" })).toMatchObject({
      message: "the model has no variables",
      file: "a.mod",
    });
  });
});

describe("what is not supported", () => {
  test.each([
    ["var x >= 0 §integer;", "x is integer"],
    ["var x {1..2}, §binary;", "x is binary"],
    ["var x §in {1, 3};", "only continuous"],
    ["var x §in integer [1, 3];", "only continuous"],
    ["var x; s.t. c: x §< 1;", "strict"],
    ["var x; s.t. c: x <= 1 §or x >= 2;", "logical"],
    ["var x; s.t. c: x §!= 1;", "logical"],
    ["var x; s.t. c: x >= 0 §complements x >= 1;", "complementarity"],
    ["var x; s.t. c: §alldiff {i in 1..2} x;", "counting"],
    ["§function erf;", "imported functions"],
    ["§node n: net_in = 0;", "network"],
    ["§include other.mod;", "cannot open other.mod"],
    ["var x; §reset data;", "taken back"],
    ["var x; let x.§sosno := 1;", "special ordered sets are not supported"],
    ["minimize §cost; var x;", "columnwise models"],
    ["s.t. c: §to_come >= 1;", "columnwise models"],
    ["var x; §shell 'ls';", "cannot run programs"],
  ])("%s", expectRefusal);
});

describe("what a word processor or a spreadsheet leaves", () => {
  test.each([
    ["var x >= §−1;", "typographic minus"],
    ["param p; data; param p := §–1;", "typographic minus"],
    ["set S := {§‘a’};", "typographic quote"],
    ["var x §≥ 1;", "type >="],
    ["var x; minimize f: x§ˆ2;", "with ^"],
    ["var x >= 0,§5;", "decimal comma"],
    ["var x; minimize f: 1§,5 * x;", "decimal comma"],
    ["var x; minimize f: §(1,5 * x);", "decimal comma"],
    ["param p {1..5}; data; param p := 1 §1,5 2 2,5;", "decimal comma"],
    ["param p {1..5}; data; param p := 1 §1,234.5;", "thousands"],
    ["param p {1..5}; data; param p := 1 §1,000,000;", "thousands"],
    ["set S; data; set S := §0,5 1;", "decimal comma"],
    ["param p {1..5}; data; param p := 1 §2\u00a0500;", "no-break space"],
  ])("%s", expectRefusal);
});

test("names keep their text, without what could steer a terminal", () => {
  const { variableNames } = readMod(`var x {{"\u001b[2J", "it's", '__proto__', '\u202e'}};`);
  expect(variableNames).toEqual(["x['\\u{1b}[2J']", "x['it''s']", "x['__proto__']", "x['\\u{202e}']"]);
  const { message, sourceLine } = refusal("var \u001b[2J;");
  expect(message + sourceLine).not.toContain("\u001b");
});

describe("limits", () => {
  test.each([
    ["set S := 1..1e12; var x {S};", "members in one set"],
    ["var x {1..1e5, 1..1e5};", "variables"],
    ["var x; s.t. c {1..1e5, 1..1e5}: x >= 0;", "rows"],
    ["var x; minimize f: sum {1..1e6, 1..1e6} 1;", "steps"],
    [`var x >= ${"(".repeat(1e4)}`, "nesting"],
    [`var x >= ${"-".repeat(1e4)}`, "nesting"],
    [`var x >= ${"2^".repeat(1e4)}`, "nesting"],
    [`var x >= (1${" in {1}".repeat(1e4)}`, "nesting"],
    [`var x ${"{".repeat(1e4)}`, "nesting"],
    ["for {1..1} ".repeat(1e4), "nesting"],
    [`var x {1..1${" cross 1..1".repeat(30)}};`, "20 places"],
    ["param s symbolic default 'a'; repeat { let s := s & s; }", "string is too long"],
  ])("case %#", (model, message) => {
    expect(refusal(model).message).toContain(message);
  });

  test.each([
    ["a loop", "var x; repeat {}"],
    ["a text", ";".repeat(1e5)],
    ["mistakes after solve", `var x; solve; ${"x;".repeat(1e3)}`],
  ])("%s spends steps", (_, model) => {
    const { steps } = MOD_LIMITS;
    onTestFinished(() => Object.assign(MOD_LIMITS, { steps }));
    Object.assign(MOD_LIMITS, { steps: 1e6 });
    expect(refusal(model).message).toContain("1000000 steps");
  });

  test("a chain of 100,000 operators reads and differentiates", () => {
    const terms = Array.from({ length: 100_001 }, (_, i) => (i % 2 ? "x * y" : "x"));
    const { objective } = readMod(`var x; var y; minimize f: ${terms.join(" + ")};`);
    const gradient = new Float64Array(2);
    objective.gradient([2, 3], gradient);
    expect([objective.value([2, 3]), ...gradient]).toEqual([400_002, 200_001, 100_000]);
  }, 60_000);

  test("the deepest nesting fits on the call stack, inside a recursion too", () => {
    const sums = `sum {${Array(20).fill("1..1")}} `.repeat(190);
    const model = `param a {i in 1..5} := if i = 1 then 7 else ${sums} a[i-1]; var x := a[5];`;
    expect(readMod(model).x0).toEqual([7]);
  });
});
