import fc from "fast-check";
import { describe, expect, it, onTestFinished } from "vitest";
import { formatSol, ModelError, readNl } from "../src/index.ts";
import { LIMITS } from "../src/limits.ts";
import { describeAt, gradientOf, refusalOf } from "./support/functions.ts";
import { header, objectiveFile, SAMPLE, toBinary } from "./support/nl-files.ts";

const X = [0.5, 2, -0.5, 1];
const read = (contents) => describeAt(readNl(contents), X);

describe("readNl", () => {
  it("reads every kind of segment", () => {
    const u = 0.25;
    const slope = Math.exp(u) + 3 * u * u;
    const near = (value) => expect.closeTo(value, 12);
    expect(read(SAMPLE)).toEqual({
      x0: [0.5, 0, -1.25, 0],
      lower: [-Infinity, 0, -2, 1],
      upper: [Infinity, Infinity, 2, 1],
      maximize: true,
      functions: [
        { linear: false, value: 1.5, gradient: [1, 0, 0, 1] },
        {
          linear: false,
          lower: -1,
          upper: 8,
          value: near(Math.exp(u) + u ** 3 - 1500),
          gradient: [2.5 * slope, -0.5 * slope, 2 * slope, -1500].map(near),
        },
        { linear: true, lower: -Infinity, upper: 3, value: -17497.875, gradient: [0.25, 1, 0, 0] },
        { linear: true, lower: 2, upper: 2, value: -1.5, gradient: [0, 0, 3, 0] },
      ],
    });
  });

  it.each([true, false])("reads the binary form (little-endian: %s), also from inside a larger buffer", (little) => {
    const bytes = Buffer.concat([Buffer.from("pad"), toBinary(SAMPLE, little)]).subarray(3);
    expect(read(bytes)).toEqual(read(SAMPLE));
  });

  it("gives a constant 0 for no objective", () => {
    const { objective } = readNl(`${header({ variables: 1, objectives: 0 })}b\n3\n`);
    expect([objective.value([3]), gradientOf(objective, [3]), objective.linear]).toEqual([0, [0], true]);
  });

  it.each([
    ["o4 v0 v1", 1],
    ["o6 v0 v1", 4],
    ["o6 v1 v0", 0],
    ["o55 v0 v1", 2],
    ["o11 3 v0 v1 n5", 3],
    ["o13 o3 v0 v1", 2],
    ["o14 o3 v0 v1", 3],
    ["o35 o21 o29 v0 v1 o30 v0 v1 v0 v1", 7],
    ["o35 o20 o23 v0 v1 o24 v0 v1 v0 v1", 3],
    ["o35 o34 o22 v0 v1 v0 v1", 7],
    ["o70 3 v0 v1 n0", 0],
    ["o71 3 n0 n0 v1", 1],
    ["o73 v0 o28 v0 v1", 1],
    ["o76 v0 n3", 343],
    ["o77 v1", 9],
    ["o78 n2 v1", 8],
  ])("evaluates %s at (7, 3)", (prefix, value) => {
    expect(readNl(objectiveFile(2, prefix)).objective.value([7, 3])).toBe(value);
  });

  it("takes names as text", () => {
    const columnNames = Buffer.from("\ufeff__proto__\r\nx['a b'] \r\n\r\nhöhe\r\nd", "utf16le");
    const problem = readNl(SAMPLE, { name: "sample", columnNames, rowNames: "p\nq\nr\ngain\nother\n" });
    expect(problem.name).toBe("sample");
    expect(problem.variableNames).toEqual(["__proto__", "x['a b']", "höhe", "d"]);
    expect([...problem.constraints, problem.objective].map((f) => f.name)).toEqual(["p", "q", "r", "gain"]);
    expect(refusalOf(() => readNl(SAMPLE, { columnNames: "a\nb" })).message).toMatch(/\.col file names 2 of .* 4/);
  });

  it("reads and differentiates sums 100,000 operators deep, to the left and to the right", () => {
    const terms = Array.from({ length: 100_000 }, (_, k) => `o2 v1 o2 v0 n${k + 1}`);
    const total = (100_000 * 100_001) / 2;
    for (const prefix of [`${"o0 ".repeat(100_000)}n0 ${terms.join(" ")}`, `o0 ${terms.join(" o0 ")} n0`]) {
      const { objective } = readNl(objectiveFile(2, prefix));
      expect([objective.value([2, 3]), ...gradientOf(objective, [2, 3])]).toEqual([6 * total, 3 * total, 2 * total]);
    }
  });
});

describe("a file as people save it", () => {
  const commented = SAMPLE.replace("problem sample", "Größe");
  it.each([
    ["a byte-order mark", Buffer.from(`\ufeff${SAMPLE}`)],
    ["UTF-16", Buffer.from(`\ufeff${commented}`, "utf16le")],
    ["big-endian UTF-16 without a mark", Buffer.from(commented, "utf16le").swap16()],
    ["Latin-1", Buffer.from(commented, "latin1")],
    ["CRLF", SAMPLE.replaceAll("\n", "\r\n")],
    ["CR", SAMPLE.replaceAll("\n", "\r")],
    ["tabs", SAMPLE.replaceAll(" ", "\t")],
    ["blanks and empty lines", `\n${SAMPLE.replaceAll("\n", "  \n\n ")}`],
    ["no final newline", SAMPLE.trimEnd()],
    ["Fortran's exponent", SAMPLE.replace("3 -1500", "3 -1.5D+3")],
    ["infinite bounds spelt out", SAMPLE.replace("b\n3", "b\n0 -Infinity inf")],
  ])("may have %s", (_, contents) => {
    expect(read(contents)).toEqual(read(SAMPLE));
  });
});

describe("a large file, which WebAssembly reads,", () => {
  const padded = (text) => `${text}d5000\n${"0 0\n".repeat(5000)}`;

  it("reads as a small one does, in every form", () => {
    const large = padded(SAMPLE);
    const forms = [
      large,
      Buffer.from(large),
      Buffer.from(large.replaceAll("\n", " \r\n")),
      Buffer.from(`\ufeff${large}`),
    ];
    for (const form of [...forms, toBinary(large, true), toBinary(large, false)])
      expect(read(form)).toEqual(read(SAMPLE));
  });

  it("has its mistakes named and placed as well", () => {
    const damaged = SAMPLE.replace("0 2.5\n", "0 2,5\n");
    const [small, large] = [damaged, padded(damaged)].map((text) => refusalOf(() => readNl(Buffer.from(text))));
    expect(large).toMatchObject({ message: small.message, line: small.line, column: 3, sourceLine: "0 2,5" });
  });

  it("gives each number the same bits as JavaScript does", () => {
    const written = fc.oneof(
      fc.double({ noNaN: true }).map(String),
      fc.tuple(fc.double({ min: -1e6, max: 1e6, noNaN: true }), fc.nat(30)).map(([v, digits]) => v.toFixed(digits)),
      fc.stringMatching(/^-?\d{1,20}\.\d{0,20}([eE][+-]?\d{1,2})?$/),
    );
    // The first lie halfway between two doubles, or just beside.
    const hard = [
      "9007199254740993",
      "9007199254740993.00000000001",
      "1e23",
      "4.5035996273704965e15",
      "-0",
      ".5",
      "5.",
    ];
    const texts = [...hard, ...fc.sample(written, { seed: 3, numRuns: 5000 })];
    const starts = `x${texts.length}\n${texts.map((text, j) => `${j} ${text}\n`).join("")}`;
    const { x0 } = readNl(Buffer.from(objectiveFile(texts.length, "n0") + starts));
    expect(texts.filter((text, j) => !Object.is(x0[j], Number(text)))).toEqual([]);
  });
});

describe("a refusal", () => {
  const withHeaderLine = (line, text) =>
    SAMPLE.split("\n")
      .with(line - 1, text)
      .join("\n");
  it.each(
    [
      [/integer or binary variables \(3\)/, withHeaderLine(7, "1 0 0 2 0")],
      [/complementarity/, withHeaderLine(3, "1 1 1 0 0 0")],
      [/complementarity/, SAMPLE.replace("1 3\n4 2", "5 1 2\n4 2")],
      [/imported functions/, withHeaderLine(6, "0 1 0 1")],
      [/logical constraints/, withHeaderLine(2, "4 3 2 0 0 1")],
      [/special ordered sets/, SAMPLE.replace("priority", "sosno")],
      [/counting operator count/, objectiveFile(1, "o59 1 v0")],
      [/piecewise-linear/, objectiveFile(1, "o64 2 n1 n0 n2 v0")],
      [/no operator o99/, objectiveFile(1, "o99 v0")],
      [/no variable 1/, objectiveFile(1, "v1")],
      [/variable 5 is used before/, SAMPLE.replace("o44\nv4", "o44\nv5")],
      [/constraint 1 is given twice/, SAMPLE.replace("C2", "C1")],
      [/decimal comma/, SAMPLE.replace("0 2.5\n", "0 2,5\n")],
      [/typographic minus/, SAMPLE.replace("n-1", "n\u22121")],
      [/typographic minus/, Buffer.from(SAMPLE.replace("n-1", "n\x961"), "latin1")],
      [/expected a number/, objectiveFile(1, "n0x10")],
      [/end of the line, found "500"/, SAMPLE.replace("3 -1500", "3 -1 500")],
      [/empty/, ""],
      [/not a \.nl file/, "var x;"],
      [/as unchanged bytes/, toBinary(SAMPLE, true).toString()],
      [/more than 2000000 variables/, header({ variables: 1e9 })],
      [/more than 4000000 constraints/, header({ variables: 1, rows: 1e9 })],
      [/levels of nesting/, objectiveFile(1, "o16 ".repeat(1_000_001))],
      [/256 MiB/, new Uint8Array(2 ** 28 + 1)],
    ].map(([cause, contents]) => ({ cause, contents })),
  )("names the cause $cause", ({ cause, contents }) => {
    expect(refusalOf(() => readNl(contents)).message).toMatch(cause);
  });

  it("names the limit on operations", () => {
    const { operations } = LIMITS;
    onTestFinished(() => Object.assign(LIMITS, { operations }));
    LIMITS.operations = 100;
    expect(() => readNl(objectiveFile(1, `o54 101 ${"v0 ".repeat(101)}`))).toThrow(/more than 100 operations/);
  });

  it("meets contents that are neither text nor bytes", () => {
    for (const contents of [undefined, new ArrayBuffer(8)]) expect(() => readNl(contents)).toThrow(/or a Uint8Array/);
  });

  it("gives the place, and no control character", () => {
    const error = refusalOf(() => readNl(objectiveFile(1, "o16 n\x1b[2J")));
    expect(error).toMatchObject({ line: 13, column: 2, sourceLine: "n\ufffd[2J" });
    expect(error.message).toBe('expected a number, found "\ufffd[2J"');
  });

  it("meets a file that is cut off anywhere", () => {
    for (const whole of [Buffer.from(SAMPLE.trimEnd()), toBinary(SAMPLE, true)]) {
      for (let end = 0; end < whole.length; end++) expect(() => readNl(whole.subarray(0, end))).toThrow(ModelError);
    }
  });

  it("or an answer is all that random damage brings", () => {
    const insertion = fc.oneof(
      fc.uint8Array({ maxLength: 3 }),
      fc.constantFrom("-", "9", "0", "\n", "1e308", "2147483648", "o5", "v5", "n0").map((text) => Buffer.from(text)),
    );
    const edits = fc.array(fc.tuple(fc.nat(1000), fc.nat(3), insertion), { minLength: 1, maxLength: 3 });
    const outcomes = new Set();
    const damage = fc.property(fc.constantFrom(Buffer.from(SAMPLE), toBinary(SAMPLE, false)), edits, (file, list) => {
      let bytes = file;
      for (const [place, removed, inserted] of list) {
        const at = place % bytes.length;
        bytes = Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(at + removed)]);
      }
      try {
        const problem = readNl(bytes);
        describeAt(problem, problem.x0);
        outcomes.add("answer");
      } catch (error) {
        if (!(error instanceof ModelError)) throw error;
        outcomes.add("refusal");
      }
    });
    fc.assert(damage, { seed: 7, numRuns: 5000 });
    expect(outcomes.size).toBe(2);
  });
});

describe("formatSol", () => {
  const result = { status: "optimal", x: [0.1 + 0.2, 2, -1e-300, 1], multipliers: { constraints: [0.5, 0, -3] } };

  it("writes the sizes, the duals and the values in full precision", () => {
    expect(formatSol(readNl(SAMPLE), result, "done\n\nOptions").replaceAll("\n", "|")).toBe(
      'done|"Options"||Options|3|1|1|0|3|3|4|4|0.5|0|-3|0.30000000000000004|2|-1e-300|1|objno 0 0|',
    );
  });

  it("repeats a bound tolerance", () => {
    const problem = readNl(SAMPLE.replace("g3 1 1 0", "g3 1 3 0 1e-7"));
    expect(formatSol(problem, result).replaceAll("\n", "|")).toContain("Options|5|1|3|0|3|3|4|4|1e-7|0.5|");
  });

  it("gives each status its range of codes", () => {
    const ranges = { acceptable: 1, infeasible: 2, unbounded: 3, limit: 4, stopped: 4, failed: 5 };
    for (const [status, hundreds] of Object.entries(ranges)) {
      expect(formatSol(readNl(SAMPLE), { ...result, status })).toMatch(new RegExp(`objno 0 ${hundreds}\\d\\d\n$`));
    }
  });
});
