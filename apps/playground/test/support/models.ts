/** The point of the unit disc nearest to (3, 4) is (0.6, 0.8). With r² as the bound, f = (5 − r)² has the slope −4. */
export const DISC = `var a; var b;
minimize gap: (a - 3)^2 + (b - 4)^2;
subject to disc: a^2 + b^2 <= 1;
subject to loose: a + b >= 0;`;

/** Thousands of steps, each with a factor that fills in, so that it far outlasts the grace that a stop allows. */
export const LONG_VALLEY = `param n := 2000; var x {1..n} := -1;
minimize height: sum {i in 1..n-1} (100 * (x[i+1] - x[i]^2)^2 + (1 - x[i])^2)
  + sum {i in 1..n-613} 1e-9 * (x[i] * x[i+400] * x[i+171] * x[i+613] * x[i+29])^2;`;

/** Without the last sum, which is too small to show. */
export const valleyHeight = (x) =>
  x.slice(1).reduce((sum, next, i) => sum + 100 * (next - x[i] ** 2) ** 2 + (1 - x[i]) ** 2, 0);

const NL_HEADER = " 1 0 1 0 0\n 0 1\n 0 0\n 0 1 0\n 0 0 1 1\n 0 0 0 0 0\n 0 0\n 0 0\n 0 0 0 0 0\n";

/** Minimise (x − 2.7)², as a text file. */
export const TEXT_NL = `g3 1 1 0\n${NL_HEADER}O0 0\no5\no0\nv0\nn-2.7\nn2\nb\n3\n`;

const int = (value) => Buffer.from(Int32Array.of(value).buffer);
const real = (value) => Buffer.from(Float64Array.of(value).buffer);
const records = ["O", int(0), int(0), "o", int(5), "o", int(0), "v", int(0), "n", real(-2.7), "n", real(2), "b3"];

/** The same as a binary file, whose bytes would not survive being read as text. */
export const BINARY_NL = Buffer.concat([`b3 1 1 0\n${NL_HEADER}`, ...records].map((part) => Buffer.from(part)));
