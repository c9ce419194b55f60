import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { solveQp } from "../src/index.ts";
import { readCorpus } from "./support/corpus.ts";
import { disguise, dot, objective } from "./support/problems.ts";
import { Random } from "./support/random.ts";

// The dense subset of Maros and Mészáros's problems is not part of the project.
const corpus = readCorpus(fileURLToPath(new URL("../../../../shared/corpus/qp", import.meta.url)));

test.skipIf(corpus.length === 0)("the standard problems are solved as given, and permuted in other units", () => {
  for (const { name, best, load } of corpus) {
    const qp = load();
    for (const { problem, point } of [{ problem: qp, point: (x: number[]) => x }, disguise(new Random(1), qp, 2)]) {
      const result = solveQp(problem);
      const x = point(result.x);
      const misses = qp.A.map((row, i) => {
        const nearest = Math.min(Math.max(dot(row, x), qp.lowerA[i]), qp.upperA[i]);
        return Math.abs(dot(row, x) - nearest) / Math.max(1, Math.abs(nearest));
      });
      expect(result.status, name).toBe("optimal");
      expect(Math.max(...misses), name).toBeLessThan(1e-6);
      expect(Math.abs(objective(qp, x) + qp.constant - best) / Math.max(1, Math.abs(best)), name).toBeLessThan(1e-6);
    }
  }
});
