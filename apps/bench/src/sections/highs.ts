import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { solveSparseQp } from "@karush/interior";
import { type QpFile, readMps, readQpJson } from "@karush/model";
import { compress, multiply } from "@karush/sparse";
import loadHighs, { type Highs, type ModelData } from "highs";
import { readColumn } from "../corpus/entries.ts";
import { printTable } from "../measure/table.ts";
import { geometricMean, timeCalls } from "../measure/timing.ts";
import type { Plan } from "../plan.ts";

const QP_FILE = /\.(json|mps|qps)(\.gz)?$/;
/** The relative violation, and error in f, of an answer that counts. */
const TOLERANCE = 1e-6;

interface Answer {
  status: string;
  x: ArrayLike<number>;
}

/** Warm seconds of each solver, or NaN where its answer does not count. */
interface Race {
  set: string;
  ours: number;
  theirs: number;
}

function readQp(path: string): QpFile {
  const bytes = path.endsWith(".gz") ? gunzipSync(readFileSync(path)) : readFileSync(path);
  return /\.json(\.gz)?$/.test(path) ? readQpJson(bytes) : readMps(bytes);
}

/** The arrays that highs takes without parsing any text. Making them is not timed. */
function toHighs({ H, c, A, lowerA, upperA, lower, upper }: QpFile["qp"]): ModelData {
  const [numRows, numCols] = A.shape;
  const [matrix, hessian] = [A, H].map(compress).map(({ starts, rows, values }) => ({ starts, indices: rows, values }));
  return {
    numCols,
    numRows,
    colCost: c,
    colLower: lower,
    colUpper: upper,
    rowLower: lowerA,
    rowUpper: upperA,
    matrix: { format: "csc", numRows, numCols, ...matrix },
    hessian: H.values.length > 0 ? { format: "square", dimension: numCols, ...hessian } : undefined,
  };
}

function solveWithHighs(highs: Highs, data: ModelData, maxSeconds: number): Answer {
  const model = highs.createModel();
  try {
    model.options.set({ output_flag: false, time_limit: maxSeconds });
    model.passModel(data);
    model.run();
    const code = model.getModelStatus();
    const status = Object.entries(highs.constants.modelStatus).find(([, value]) => value === code)?.[0] ?? "unknown";
    return { status, x: model.getSolution().colValue };
  } finally {
    model.dispose();
  }
}

/** Judges from x alone. `best` is the least f, or "infeasible"; without it, only the violation can be checked. */
function isRight({ qp, constant, maximize }: QpFile, best: string | undefined, { status, x }: Answer): boolean {
  if (status !== "optimal") return status === "infeasible" && best === "infeasible";
  const point = Float64Array.from(x);
  const isNear = (miss: number, target: number): boolean => miss <= TOLERANCE * Math.max(1, Math.abs(target));
  const isWithin = (values: Float64Array, lower: Float64Array, upper: Float64Array): boolean =>
    values.every((value, i) => isNear(lower[i] - value, lower[i]) && isNear(value - upper[i], upper[i]));
  const f = multiply(compress(qp.H), point).reduce((sum, entry, j) => sum + (entry / 2 + qp.c[j]) * point[j], 0);
  return (
    isWithin(point, qp.lower, qp.upper) &&
    isWithin(multiply(compress(qp.A), point), qp.lowerA, qp.upperA) &&
    (best === undefined || isNear(Math.abs((maximize ? -f : f) + constant - Number(best)), Number(best)))
  );
}

/** Prints the time of `solveSparseQp` beside that of npm's highs, for each set of the folder's problems. */
export async function printHighsRace({ qpFolder = ".", every, maxSeconds }: Plan): Promise<void> {
  const [bestValues, sets] = ["best", "set"].map((heading) => readColumn(join(qpFolder, "reference.csv"), heading));
  const files = readdirSync(qpFolder).filter((file) => QP_FILE.test(file));
  const races: Race[] = [];
  let highs = await loadHighs();
  for (const base of files.sort().filter((_, k) => k % every === 0)) {
    const name = base.replace(QP_FILE, "");
    const file = readQp(join(qpFolder, base));
    const secondsIfRight = (solve: () => Answer): number => {
      const { result, warm } = timeCalls(solve);
      return isRight(file, bestValues.get(name), result) ? warm : NaN;
    };
    const data = toHighs(file.qp);
    const ours = secondsIfRight(() => solveSparseQp(file.qp, { maxSeconds }));
    let theirs = NaN;
    try {
      theirs = secondsIfRight(() => solveWithHighs(highs, data, maxSeconds));
    } catch (error) {
      console.error(`highs failed on ${name}: ${error}`);
      // An abort leaves its WebAssembly instance unusable.
      highs = await loadHighs();
    }
    races.push({ set: sets.get(name) ?? "all", ours, theirs });
  }
  const rowFor = (set: string): Record<string, string | number> => {
    const all = races.filter((race) => race.set === set);
    const both = all.filter(({ ours, theirs }) => ours >= 0 && theirs >= 0);
    return {
      Set: set,
      Problems: all.length,
      "Karush solves": all.filter(({ ours }) => ours >= 0).length,
      "highs solves": all.filter(({ theirs }) => theirs >= 0).length,
      "Karush, ms": 1000 * geometricMean(both.map(({ ours }) => ours)),
      "highs, ms": 1000 * geometricMean(both.map(({ theirs }) => theirs)),
      "Karush ÷ highs": geometricMean(both.map(({ ours, theirs }) => ours / theirs)),
    };
  };
  printTable([...new Set(races.map(({ set }) => set))].sort().map(rowFor));
}
