import { readMod } from "@karush/model";
import { describe, expect, test } from "vitest";
import { refusal } from "./helpers.ts";

const noticesOf = (problem) => problem.notices.map(({ message }) => message);
const BASE = "param a default 5; var x := a; minimize f: x^2; s.t. c: x >= 0;";

describe("what follows the first solve", () => {
  test.each([
    ["display x; data; param a := 3; end;"],
    ["printf 'a;b' > 'out'; param r := x + c.dual; check: x > 0; data; param a := 3;"],
    ["set S; param w {S}; data; param: S: w := p 1 q 2; param a := 3;"],
    ["for {i in 1..2: c.dual > 0} { printf 'x'; if x > 0 then { display x; } } data; param a := 3;"],
    ["for {i in 1..2: c.dual > 0} { printf 'x' } data; param a := 3;"],
    ["table t {i in 1..2} OUT 'CSV' 'r.csv': i ~ I, x; data; param a := 3; end; # done"],
  ])("a data section counts after %s", (rest) => {
    expect(readMod(`${BASE} solve; ${rest}`)).toMatchObject({ x0: [3], notices: [] });
  });

  test.each([
    ["let a := 3; solve;"],
    ["data other.dat; solve;"],
    ["include other.run;"],
    ["reset data; data; param a := 3;"],
    ["s.t. more: x >= 1;"],
    ["for {1..2} { let a := c.dual; }"],
    ["what is this?"],
    ["param a := 3;"],
  ])("%s is neither run nor refused", (rest) => {
    const { x0, constraints, notices } = readMod(`${BASE}\nsolve;\ndisplay x;\n${rest}`, { file: "m.mod" });
    expect([x0, constraints.length]).toEqual([[5], 1]);
    expect(notices).toEqual([{ message: expect.stringMatching(/are not run/), file: "m.mod", line: 4 }]);
  });

  test("a solve in a loop ends the commands, and one that is not reached does not", () => {
    const loop = "repeat { let a := a + 1; solve; let a := c.dual; } until c.slack < 1;";
    const ended = readMod(`${BASE} ${loop} var y; data; param a := 1;`);
    expect([ended.x0, noticesOf(ended)]).toEqual([[2], [expect.stringMatching(/are not run/)]]);
    expect(readMod(`${BASE} if a < 0 then solve; var y := 2; let a := 1;`)).toMatchObject({ x0: [1, 2], notices: [] });
    expect(refusal(`${BASE} if a < 0 then solve; let b := 1;`).message).toContain("b is not declared");
  });

  test("given data wins over the section, name by name", () => {
    const text = "param a; param b; var x := a + b; solve; data; param a := 1; param b := 2;";
    for (const data of ["param a := 10;", { a: 10 }]) {
      const problem = readMod(text, { data });
      expect([problem.x0, noticesOf(problem)]).toEqual([[12], [expect.stringMatching(/overrides a/)]]);
    }
  });

  test("a solve in the data file ends the model's commands too", () => {
    const problem = readMod(`${BASE} data a.dat; let a := 1;`, { data: "param a := 2; solve;", dataFile: "a.dat" });
    expect([problem.x0, noticesOf(problem)]).toEqual([[2], [expect.stringMatching(/are not run/)]]);
  });

  test("solve may name the objective", () => {
    expect(readMod(`${BASE} maximize g: x; solve g;`)).toMatchObject({ maximize: true, notices: [] });
  });
});

test.each([
  ["end; data; param a := 3;", /after end is ignored/],
  ["solve; it's over\ndata; param a := 3;", /rest of the file is ignored/],
  ["maximize g: x;", /only the first, f, counts/],
  ["suffix zL, IN; let x.zL := 2;", /suffix \.zL is a hint/],
  ["let c.scaling_factor := 2; let f.scaling_factor := 3;", /suffix \.scaling_factor is a hint/],
  ["var y := 5, suffix priority 3;", /suffix \.priority is a hint/],
])("%s gets a notice", (rest, message) => {
  const problem = readMod(`${BASE} ${rest}`);
  expect([problem.x0[0], noticesOf(problem)]).toEqual([5, [expect.stringMatching(message)]]);
});

test("an alias without subject to, card with braces, and within on a param", () => {
  const text = "set S := 1..3; param k within S := card {i in S: i > 1}; var x; cap 'the most' {S}: x <= k;";
  expect(readMod(text).constraints.map(({ upper }) => upper)).toEqual([2, 2, 2]);
});

describe("files that a model names", () => {
  const files = {
    "m.mod": "param n; param a {1..n}; var x {i in 1..n} := a[i]; end;",
    "my data.dat": "param n := 2; param a := include a.txt;",
    "a.txt": "1 7\ninclude 'more'",
    more: "2 8",
    script: "model m.mod; data 'my data.dat'; solve;",
    "self.run": "include ./self.run;",
    "./self.run": "include ./self.run;",
    "bad.dat": "param n := 2;\nparam a := 1 one;",
  };
  const open = (name) => files[name];

  test.each([
    "reset; reset options; model m.mod; data my data.dat; solve;",
    'model "m.mod" # the model\ndata "my data.dat"\n',
    "include m.mod\ndata;\ninclude 'my data.dat';",
    "commands script; let x[1] := 0;",
    "include script;",
  ])("%s", (script) => {
    expect(readMod(script, { open }).x0).toEqual([7, 8]);
  });

  test("given data takes the place of the first data file, with a notice", () => {
    const problem = readMod(files.script, { open, data: { n: 1, a: [4] } });
    expect([problem.x0, noticesOf(problem)]).toEqual([[4], [expect.stringMatching(/place of my data\.dat/)]]);
  });

  test("include is a name like any other where no file follows it", () => {
    expect(
      readMod("set S; param include {S}; var x {s in S} := include[s]; data; param: S: include := include 4;").x0,
    ).toEqual([4]);
  });

  test.each([
    ["model self.run;", /form a cycle/, "self.run", 1],
    ["\nmodel lost.mod;", /cannot open lost\.mod: there is no such file/, "first.run", 2],
    ["model m.mod; data bad.dat;", /a number for a\[1\]/, "bad.dat", 2],
    ['data ("a" & 1);', /computed name/, "first.run", 1],
    ["model m.mod; data m.json;", /cannot name JSON data/, "first.run", 1],
  ])("%s is refused at its place", (script, message, file, line) => {
    expect(refusal(script, { open, file: "first.run" })).toMatchObject({
      message: expect.stringMatching(message),
      file,
      line,
    });
  });
});

describe("pasted tables", () => {
  const model = "set P; set Q; param a {1..4} default 0; param b {1..2, 1..2} default 0; var x := a[3] + b[2, 1];";

  test.each([
    ["param a :=\n1\t\n2\t\n3\t5\n;", /cell is empty/, 2],
    ["param a :=\n1, 2\n2,\n4,\n3, 5\n;", /cell is empty/, 3],
    ["param a :=\n1\t2\n3\t\n;", /cell is empty/, 3],
    ["param a :=\n1 #N/A\n2 #DIV/0!\n3 5;", /holds #N\/A/, 2],
    ["param b:\t1\t2 :=\n1\t\t2\n2\t3\t4\n;", /cell is empty/, 2],
    ["param b:\t1\t2 :=\n1\t1\t2\n2\t#VALUE!\t4\n;", /holds #VALUE!/, 3],
    ["param a :=\n1;2\n3;5\n;", /separate the cells by blanks/, 2],
    ["set P := p q\nset Q := r;", /";" is missing before this set/, 2],
    ["set P := p q\nparam: a := 1 2;", /";" is missing before this param/, 2],
  ])("%j is refused in the data file", (data, message, line) => {
    const error = refusal(model, { data, dataFile: "d.dat" });
    expect(error).toMatchObject({ message: expect.stringMatching(message), file: "d.dat", line });
  });

  test.each([
    "param a :=\n1\t\t2\t\n3\t5\t#N/A\n;",
    "param a := 1 2 3\n5 4 6;",
    "param b: 1 2 :=\n1 1\n  2\n2 5\n  4;",
    "set P := set param\nvar; param a := 3 5;",
  ])("%j is read", (data) => {
    expect(readMod(model, { data })).toMatchObject({ x0: [5], notices: [] });
  });

  test("short lines among whole ones get a notice", () => {
    expect(readMod(model, { data: "param a :=\n1\n2\n3 5\n;" }).notices).toMatchObject([{ line: 2 }]);
  });

  test("a value that is missing points at its statement in the data", () => {
    const options = { data: "\nparam a := 1 2;", dataFile: "d.dat" };
    expect(refusal("param a {1..2}; var x := a[2];", options)).toMatchObject({ file: "d.dat", line: 2 });
  });
});
