import { expect, test } from "vitest";
import { formatSol, readNl } from "../src/index.ts";
import { SAMPLE } from "./support/nl-files.ts";

const box = { ...readNl(SAMPLE), lower: [0, 0, -Infinity, -Infinity], upper: [1, Infinity, 1, Infinity] };
const solOf = (problem, bounds) =>
  formatSol(problem, { status: "optimal", x: [1, 2, 3, 4], multipliers: { constraints: [5, 6, 7], bounds } }).split(
    "\n",
  );

test.each([
  [false, [-2, 3, 0, 0]],
  [true, [2, -3, 0, 0]],
])("with maximize = %s, each multiplier goes to the suffix of its bound", (maximize, bounds) => {
  const [atUpper, atLower] = bounds;
  const lines = solOf({ ...box, maximize }, bounds);
  expect(lines.slice(lines.indexOf("objno 0 0") + 1)).toEqual([
    ...["suffix 4 2 13 0 0", "ipopt_zL_out", "0 0", `1 ${atLower}`],
    ...["suffix 4 2 13 0 0", "ipopt_zU_out", `0 ${atUpper}`, "2 0"],
    ...["suffix 4 4 3 0 0", "rc", `0 ${atUpper}`, `1 ${atLower}`, "2 0", "3 0", ""],
  ]);
});

test("a .nl file without options gets neither options nor counts back", () => {
  expect(solOf(readNl(SAMPLE.replace("g3 1 1 0", "g"))).join("|")).toBe("karush: optimal||5|6|7|1|2|3|4|objno 0 0|");
});
