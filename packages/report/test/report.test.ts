import { createReport, formatProgress, reportName } from "@karush/report";
import { minimize } from "@karush/sqp";
import { describe, expect, test } from "vitest";

/** The point of the unit disc nearest to (3, 4) is (0.6, 0.8), where f = 16 and the disc's multiplier is 4. */
const DISC = {
  name: "nearest point",
  variableNames: ["east", "north"],
  x0: [0.1, 0.2],
  lower: [-2, -Infinity],
  objective: { name: "distance", value: ([x, y]) => (x - 3) ** 2 + (y - 4) ** 2 },
  inequalities: [
    { name: "disc", value: ([x, y]) => 1 - x * x - y * y },
    { name: "far", value: ([x, y]) => 10 + x * y },
  ],
};

function reportOn(problem, reportOptions = {}, options = {}) {
  const report = createReport(reportOptions);
  const result = minimize(problem, { ...options, observer: report.observer });
  return { result, pro: report.pro(), mes: report.mes(), summary: report.summary() };
}

const headings = (pro) => [...pro.matchAll(/^(.+)\n-+$/gm)].map(([, heading]) => heading);
const numbersAfter = (text, label) =>
  new RegExp(`^ *${label} .*`, "m").exec(text)[0].split(/ +/).filter(Boolean).map(Number).filter(Number.isFinite);
const sectionOf = (pro, heading) => pro.split(`\n${heading}\n`)[1].split(/\n\n(?=\S)/)[0];
const near = (...values) => values.map((value) => expect.closeTo(value, 2));

describe("PRO", () => {
  test("has the 17 parts in order, with the values of the closed form", () => {
    let clock = 0;
    const options = {
      version: "1.2.3",
      date: new Date(Date.UTC(2030, 0, 2, 3, 4, 5)),
      cpuClock: () => (clock += 0.25),
    };
    const { pro, result } = reportOn(DISC, options, { tolerance: 1e-7 });
    expect(pro).toMatch(/^Karush 1\.2\.3, .*MIT.*\n\nDate +2030-01-02 03:04:05 UTC\nProblem +nearest point\n/);
    expect(headings(pro).join()).toBe(
      "Parameters,Start,Termination,Final point,Objective,Variables,Constraints,Evaluations,Condition estimates,Run statistics",
    );
    expect(numbersAfter(pro, "tolerance")).toEqual([1e-7]);
    expect(numbersAfter(sectionOf(pro, "Start"), "east")).toEqual([0.1, -2]);
    expect(pro).toContain(`Status optimal, code ${result.termination.code}`);
    expect(numbersAfter(pro, "Scale on f")[0]).toBeGreaterThan(0);
    expect(numbersAfter(pro, "Norm of the objective's gradient")).toEqual(near(6.4));
    for (const label of ["Norm of the Lagrangian's gradient", "Sum of violations", "Most negative multiplier"]) {
      expect(numbersAfter(pro, label)).toEqual(near(0));
    }
    expect(pro).toMatch(/CPU time +0\.25 s/);
    expect(numbersAfter(pro, "f =")).toEqual(near(16));
    expect(numbersAfter(sectionOf(pro, "Variables"), "north")).toEqual(near(0.8, 0));
    expect(numbersAfter(sectionOf(pro, "Constraints"), "disc")).toEqual(near(0, 0, 4, 2));
    expect(numbersAfter(sectionOf(pro, "Evaluations"), "distance")).toEqual([
      result.evaluations.objective.values,
      result.evaluations.objective.gradients,
    ]);
    expect(numbersAfter(pro, "Binding gradients")).toEqual([1]);
    expect(numbersAfter(pro, "Iterations")).toEqual([result.iterations]);
  });

  test("each level adds its part", () => {
    const parts = ["History", "Step size accepted", "Hessian approximation, row 2"];
    for (const verbose of [0, 1, 2, 3]) {
      const { pro, result } = reportOn(DISC, { verbose });
      expect(parts.filter((part) => pro.includes(part))).toEqual(parts.slice(0, verbose));
      expect(headings(pro).filter((heading) => /^Step/.test(heading))).toHaveLength(
        verbose < 2 ? 0 : result.iterations,
      );
      expect(pro).not.toMatch(/undefined|\[object/);
    }
  });

  test("the history has 32 columns, and comes by itself after a failure", () => {
    const { pro, result } = reportOn(DISC, {}, { maxIterations: 2 });
    const history = sectionOf(pro, "History");
    const columns = new Set([...history.matchAll(/(\d+):/g)].map(([, number]) => Number(number)));
    expect([...columns]).toEqual(Array.from({ length: 32 }, (_, index) => index + 1));
    expect(numbersAfter(history, "2").slice(0, 2)).toEqual(near(2, result.history[1].f));
  });

  test("thousands of rows are all listed, with the binding ones first and a short summary", () => {
    const sides = Array.from({ length: 3618 }, (_, k) => (2 * Math.PI * k) / 3618);
    const inequalities = sides.map(
      (angle) =>
        ([x, y]) =>
          1 - (x * Math.cos(angle) + y * Math.sin(angle)) ** 3,
    );
    const { pro, summary } = reportOn({ ...DISC, inequalities });
    expect(sectionOf(pro, "Constraints").match(/inequalities\[/g)).toHaveLength(3618);
    expect(pro).toMatch(/Binding or violated constraints \(\d+\)\n.*\nConstraints\n/s);
    expect(sectionOf(pro, "Evaluations").split("\n").length).toBeLessThan(3618 / 4);
    expect(summary.split("\n").length).toBeLessThan(40);
  });

  test("is written for a solve that fails at its start", () => {
    const { pro, summary } = reportOn({ ...DISC, objective: () => NaN });
    expect(pro).toMatch(/Status failed, code -9.*No step was taken/s);
    expect(pro + summary).not.toContain("undefined");
  });
});

test("MES has a line for each abnormal event", () => {
  const { mes } = reportOn({ ...DISC, x0: [-5, 0] });
  expect(mes).toMatch(/Problem +nearest point/);
  expect(mes).toMatch(/^ +0 +corrected start +\S/m);
  expect(
    reportOn({ x0: [0], objective: { value: ([x]) => (x - 1) ** 2, gradient: ([x]) => [2 * x - 2] } }).mes,
  ).toContain("Nothing abnormal");
});

describe("the summary", () => {
  test("lists the variables and the binding constraints alone", () => {
    const { summary } = reportOn(DISC);
    expect(summary).toMatch(/^nearest point: optimal\n {2}f = 16\n/);
    expect(numbersAfter(summary, "east")).toEqual(near(0.6));
    expect(numbersAfter(summary, "disc")).toEqual(near(0, 4));
    expect(summary).not.toContain("far");
  });

  test("gives the advice and the violated constraints after a failure", () => {
    const { summary, result } = reportOn({ ...DISC, lower: [2, 0] });
    expect(summary.replace(/\s+/g, " ")).toContain(result.termination.advice);
    expect(summary).toMatch(/Violated constraint.*\n +disc +-3/);
  });
});

test("names stay on their line and cannot steer a terminal", () => {
  const name = "a\x1b[2J\n\x9b\u202eb";
  const inequalities = [{ name, value: ([x]) => -1 - x * x }];
  const { pro, mes, summary } = reportOn({ ...DISC, name, variableNames: [name, "y"], inequalities }, { verbose: 3 });
  for (const text of [pro, mes, summary]) {
    expect(text).toContain("a\\u001b[2J\\u000a\\u009b\\u202eb");
    expect(text.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
  }
});

test("a report refuses to speak before a solve, and follows the latest", () => {
  const report = createReport();
  expect(() => report.pro()).toThrow(/observer/);
  for (const name of ["first", "second"]) minimize({ ...DISC, name }, { observer: report.observer });
  expect(report.summary()).toMatch(/^second/);
  expect(() => createReport({ verbose: 4 })).toThrow(/verbose/);
});

test("progress lines stand under their headings", () => {
  const { history } = minimize(DISC);
  const [heading, ...lines] = history.map(formatProgress).join("\n").split("\n");
  expect(lines.map((line) => line.length)).toEqual(history.map(() => heading.length));
  expect(numbersAfter(lines[1], "2").slice(0, 3)).toEqual(near(2, history[1].f, history[1].infeasibility));
});

test.each([
  ["alkylation", "ALKYLATI"],
  ["hs 71", "HSX71XXX"],
  ["", "XXXXXXXX"],
  ["../..\\a", "XXXXXXAX"],
  ["größe😀1", "GRXXEX1X"],
])("the reports of %j are named %s", (name, expected) => {
  expect(reportName(name)).toBe(expected);
});
