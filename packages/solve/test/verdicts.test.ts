import { describe, expect, test } from "vitest";
import { byInterior } from "./support/models.ts";

describe("the interior method", () => {
  test.each([
    "var x; minimize f: x; s.t. c: x^2 <= -1;",
    "var x; var y; minimize f: -x; s.t. c: y^2 <= -1;",
    "var x; var y; minimize f: x * y; s.t. a: x^2 + y^2 <= 1; b: x + y >= 3;",
    "var x; var y; minimize f: cosh(x); s.t. a: x + y = 1; b: x + y = 2;",
    "var x >= 0, <= 1; minimize f: x; s.t. c: exp(x) >= 5;",
    "var x; minimize f: x^2; s.t. c: 1e-12 * x^2 <= -1e-12;",
    "var x; minimize f: x^2; s.t. a: 1e-9 * x >= 2e-9; b: 1e-9 * x <= 1e-9;",
    "var x; var y; minimize f: -x; s.t. a: x - y >= 1; b: x - y <= 0;",
    "var x >= 2, <= 2; minimize f: x; s.t. c: x^2 <= 3;",
  ])("calls infeasible: %s", (text) => {
    expect(byInterior(text)).toMatchObject({ status: "infeasible", success: false });
  });

  test.each([
    "var x; maximize f: x;",
    "var x := 1; minimize f: -x^2;",
    "var x >= 0; var y; minimize f: cosh(y) - x; s.t. c: x >= y;",
    "var x; var y; minimize f: -x - y; s.t. c: x = 2 * y;",
  ])("calls unbounded: %s", (text) => {
    expect(byInterior(text)).toMatchObject({ status: "unbounded", success: false });
  });

  test.each([
    "var x >= 0, := 1; minimize f: log(x);",
    "var x >= 0, := 1; minimize f: -1 / x;",
    "var x >= 1000, := 2000; minimize f: log(x - 1000);",
    "var x >= 1, := 2; minimize f: 1e-9 * log(x - 1);",
    "var x := 0.5; minimize f: -1 / (x - 1)^2;",
    "var x; var y; minimize f: x * y;",
    "var x; var y; minimize f: 1e-12 * x * y;",
    "var x; minimize f: x^3;",
    "var x; minimize f: -x^4;",
    "var x := 1; minimize f: -tan(x);",
    "var x >= 3, := 4; minimize f: -log(log(x));",
    "var x >= 0; minimize f: 1e12 - x;",
    "var x; var y; minimize f: (y - 1)^2 - 1e-9 * x;",
    "var x := 1; var y := 1; minimize f: -x; s.t. c: x * y = 1;",
  ])("claims neither a minimum nor infeasibility where f falls for ever: %s", (text) => {
    expect(byInterior(text, { maxIterations: 500 }).status).toBeOneOf(["unbounded", "failed", "limit"]);
  });

  test.each([
    ["var x >= 0, <= 10; minimize f: 1e-14 * (x - 3)^2;", 3],
    ["var x >= 0, <= 10; minimize f: 1e14 * (x - 3)^2;", 3],
    ["var x >= 0, <= 10; minimize f: 1e9 + (x - 3)^2;", 3],
    ["var x >= 0; minimize f: (x / 1e13 - 3)^2;", 3e13],
    ["var x >= 0, <= 1e-8; minimize f: cosh(x * 1e9 - 3);", 3e-9],
    ["var x; minimize f: 1e-16 * x^2 - x;", 5e15],
    ["var x := 1; var y; minimize f: x + y; s.t. c: 1e-12 * (x^2 + y^2) = 2e-12;", -1],
    ["var x := 1; var y; minimize f: x + y; s.t. c: 1e14 * (x^2 + y^2) = 2e14;", -1],
    ["var x; minimize f: x^2; s.t. c: 1e-10 * x >= 1e-10;", 1],
    ["var x; minimize f: x; s.t. c: 1e-14 * x >= 1e-14;", 1],
    ["var x; minimize f: x^2; s.t. c: exp(x - 40) >= 1;", 40],
    ["var x; maximize f: x; s.t. c: x / 1e15 <= 1;", 1e15],
    ["var x >= 0, <= 10; minimize f: 1e-25 * (x - 3)^2;", 3],
    ["var x >= 0; minimize f: (x * 1e6 - 3)^2;", 3e-6],
    ["var x; minimize f: x^2; s.t. c: x / 1e5 >= 1;", 1e5],
    ["var k >= 0, := 2e-4; minimize f: sum {t in 1..5} (exp(-k * t * 1e4) - exp(-t))^2;", 1e-4],
    ["var x >= 1000, := 1001; minimize f: 1 - exp(-(x - 1001.5)^2);", 1001.5],
    ["var x >= 0, := 5; var y := 50; minimize f: cosh(y) + (x - 1)^2;", 1],
  ])("succeeds in extreme units: %s", (text, first) => {
    const { success, x } = byInterior(text);
    expect([success, x[0] / first]).toEqual([true, expect.closeTo(1, 3)]);
  });

  test.each([
    ["var x >= -1, <= 1; minimize f: -x^2;", -1],
    ["var x >= -1e6, <= 1e6; minimize f: -(x / 1e6)^2;", -1],
    ["var x; var y; minimize f: x^2 + (y^2 - 1)^2;", 0],
    ["var x; var y := 2; minimize f: x^2 + y^2; s.t. c: 4 * x^2 + y^2 >= 4;", 1],
  ])("leaves a maximum or a saddle: %s", (text, f) => {
    expect(byInterior(text)).toMatchObject({ success: true, f: expect.closeTo(f, 5) });
  });

  test.each([
    ["var x := 3; var y := 3; minimize f: sqrt(1 + 10 * abs(x - y) + (x + y - 2)^2);", 1],
    ["var x := 3; var y := 2; minimize f: log(1 + 10 * abs(x - y) + (x + y - 2)^2);", 1],
    ["var x; var y; minimize f: (x - 2)^2 + y^2; s.t. a: (1 - x)^3 >= y; b: y >= 0;", 1],
    ["var x := 8; minimize f: 1 - exp(-(x - 1)^2);", 1],
  ])("on a kink, a cusp or a plateau, succeeds at the minimum or claims nothing: %s", (text, first) => {
    const { status, x } = byInterior(text, { maxIterations: 300 });
    const isAtMinimum = Math.abs(x[0] - first) < 0.01;
    expect(status).toBeOneOf(["failed", "limit", ...(isAtMinimum ? ["optimal", "acceptable"] : [])]);
  });
});
