import { existsSync, readFileSync } from "node:fs";
import { type FullQp, list } from "./problems.ts";

type Triplets = { rows: number[]; cols: number[]; values: number[] };

function dense({ rows, cols, values }: Triplets, m: number, n: number): number[][] {
  const matrix = list(m, () => new Array<number>(n).fill(0));
  for (const [k, value] of values.entries()) matrix[rows[k]][cols[k]] += value;
  return matrix;
}

/** The problems of a folder with a reference.csv, each with its optimal f; none if the folder is absent. */
export function readCorpus(folder: string) {
  if (!existsSync(`${folder}/reference.csv`)) return [];
  const lines = readFileSync(`${folder}/reference.csv`, "utf8").trim().split(/\r?\n/).slice(1);
  return lines.map((line) => {
    const [name, , , , best] = line.split(",");
    const load = (): FullQp & { constant: number } => {
      const file = JSON.parse(readFileSync(`${folder}/${name}.json`, "utf8"));
      const bounds = (field: string, absent: number) => file[field].map((bound: number | null) => bound ?? absent);
      return {
        ...file,
        H: dense(file.H, file.n, file.n),
        A: dense(file.A, file.m, file.n),
        lowerA: bounds("lowerA", -Infinity),
        upperA: bounds("upperA", Infinity),
        lower: bounds("lower", -Infinity),
        upper: bounds("upper", Infinity),
      };
    };
    return { name, best: Number(best), load };
  });
}
