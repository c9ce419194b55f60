import { readMod } from "@karush/model";
import { expect, test } from "vitest";
import { refusal, summary } from "./helpers.ts";

const MODEL = `set P; param T; set ARCS within P cross P; set NEAR {P} default {};
  param stock {P} default 9; param need {P, 1..T}; param cost {ARCS}; param open binary default 0;
  var x {p in P, t in 1..T} >= need[p, t], <= stock[p] + card(NEAR[p]) + open;
  var y {(p, q) in ARCS} >= cost[p, q];`;
const TEXT = `set P := a b; param T := 2; set ARCS := (a, b) (b, a); set NEAR[a] := b; param open := 1;
  param stock := a 7; param need: 1 2 := a 1 2 b 3 4; param cost := a b 5 b a 6; var y := a b 8;`;
const DATA = {
  need: { a: { 1: 1, 2: 2 }, b: { 1: 3, 2: 4 } },
  P: ["a", "b"],
  T: 2,
  ARCS: [
    ["a", "b"],
    ["b", "a"],
  ],
  NEAR: { a: ["b"] },
  open: true,
  stock: { a: 7 },
  cost: { a: { b: 5 }, b: { a: 6 } },
  y: { a: { b: 8 } },
};

test.each([
  ["objects", {}],
  [
    "arrays in the order of the sets",
    { need: [[1, 2], new Float64Array([3, 4])], stock: [7, null], NEAR: [["b"], []] },
  ],
  ["flat arrays", { need: [1, 2, 3, 4], cost: [5, 6] }],
  ["arrays over a sparse set", { cost: [[5], [6]] }],
  [
    "a mixture",
    {
      need: [
        { 1: 1, 2: 2 },
        new Map([
          [2, 4],
          [1, 3],
        ]),
      ],
      P: new Set("ab"),
    },
  ],
  [
    "tuples as keys",
    {
      cost: new Map([
        [["b", "a"], 6],
        [["a", "b"], 5],
      ]),
    },
  ],
  ["records that give a set too", { P: [{ name: "a", stock: 7 }, { name: "b" }], stock: undefined }],
  [
    "records of pairs",
    {
      ARCS: [
        { from: "a", to: "b", cost: 5, y: 8 },
        { to: "a", from: "b", cost: 6 },
      ],
      cost: null,
      y: null,
    },
  ],
  [
    "records of one param",
    {
      cost: [
        { p: "b", q: "a", cost: 6 },
        { p: "a", q: "b", cost: 5 },
      ],
      stock: [{ p: "a", value: 7 }],
    },
  ],
])("%s give the model of the .dat file", (_, changes) => {
  expect(summary(readMod(MODEL, { data: { ...DATA, ...changes } }))).toEqual(summary(readMod(MODEL, { data: TEXT })));
});

test("so do a Map of names, and JSON", () => {
  for (const data of [new Map(Object.entries(DATA)), Buffer.from(`\ufeff ${JSON.stringify(DATA)}`, "utf16le")]) {
    expect(summary(readMod(MODEL, { data }))).toEqual(summary(readMod(MODEL, { data: TEXT })));
  }
});

test("a key is a string or a number, as its set has it", () => {
  const data = JSON.parse('{ "S": ["007", 7, "__proto__"], "p": { "007": 1, "7": 2, "__proto__": 3 } }');
  expect(readMod("set S; param p {S}; var x {s in S} := p[s];", { data }).x0).toEqual([1, 2, 3]);
});

test.each([
  [{ j: 2, value: 5, I: 1 }, []],
  [{ b: 2, value: 5, a: 1 }, []],
  [{ to: 2, value: 5, from: 1 }, []],
  [{ row: 1, value: 5, column: 2 }, [{ message: "the subscripts of p are taken in the order row, column" }]],
])("the names of the fields in %j give their order, or else a notice does", (record, notices) => {
  const data = { I: [1], J: [2], p: [record] };
  expect(readMod("set I; set J; param p {a in I, b in J}; var x := p[1, 2];", { data })).toMatchObject({
    x0: [5],
    notices,
  });
});

test.each([
  [{ stok: 1 }, "stok is not declared; did you mean stock?"],
  [{ stock: { c: 1 } }, "stock['c'] does not exist"],
  [{ cost: { a: { b: 5 } } }, "no value is given for cost['b','a']"],
  [{ P: ["a", "b", "\u00e9"], stock: { "e\u0301": 1 } }, "accents in another Unicode form"],
  [{ stock: [1] }, "1 value for stock, but its indexing has 2"],
  [{ need: [[1, 2], [3]] }, "1 value for need['b',…], but its indexing has 2"],
  [{ need: { a: 1 } }, "need['a',…] must be an array, an object or a Map"],
  [{ stock: { a: "7" } }, "stock['a'] must be a number, but the data has the string '7'"],
  [{ stock: { a: NaN } }, "but the data has NaN"],
  [{ stock: { a: [7] } }, "but the data has an array"],
  [{ P: "ab" }, "the set P must be an array"],
  [{ P: ["a", "b", "a"] }, "'a' is already in P"],
  [{ ARCS: ["a"] }, "must have 2 places"],
  [{ P: [{ name: "a", stok: 7 }] }, "need 1 field beside the params with as many subscripts, but have name, stok"],
  [{ P: [{ name: "a" }, {}] }, "name in record 1 of P"],
])("%j is refused by name", (changes, message) => {
  const error = refusal(MODEL, { data: { ...DATA, ...changes }, dataFile: "d.json" });
  expect(error).toMatchObject({ message: expect.stringContaining(message), file: "d.json", line: undefined });
});
