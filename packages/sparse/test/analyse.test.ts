import { useBackend } from "@karush/linalg/internal";
import { analyse, FactorTooLargeError, SparseLdl, transpose } from "@karush/sparse";
import { beforeEach, describe, expect, test } from "vitest";
import { BACKENDS, fromEntries, grid, randomGraph, randomSource } from "./support.ts";

/** The entries of L and its multiply-adds, by eliminating in a graph of sets. */
function countByElimination({ starts, rows }, order) {
  const graph = Array.from(order, () => new Set());
  for (let j = 0; j < order.length; j++) {
    for (const i of rows.slice(starts[j], starts[j + 1])) if (i !== j) graph[i].add(j) && graph[j].add(i);
  }
  const counts = { factorEntries: 0, operations: 0 };
  for (const v of order) {
    const { size } = graph[v];
    counts.factorEntries += size + 1;
    counts.operations += (size * (size + 1)) / 2;
    for (const u of graph[v]) {
      graph[u].delete(v);
      for (const w of graph[v]) if (w !== u) graph[u].add(w);
    }
  }
  return counts;
}

const isPermutation = (order) => order.toSorted().every((v, k) => v === k);

describe.each(BACKENDS)("on %s", (backend) => {
  beforeEach(() => useBackend(backend));

  test("the counts are those of eliminating in the order found, whatever the hints", () => {
    for (let seed = 0; seed < 60; seed++) {
      const random = randomSource(seed);
      const size = 1 + Math.floor(90 * random());
      const A = randomGraph(random, size, 4 * size * random());
      const flags = Uint8Array.from({ length: size }, () => Number(random() < 0.3));
      const hints = [{}, { zeroDiagonal: flags, values: A.values }, { first: flags }][seed % 3];
      const analysis = analyse(seed % 2 ? A : transpose(A), hints);
      expect(isPermutation(analysis.order)).toBe(true);
      expect(analysis).toMatchObject(countByElimination(A, analysis.order));
    }
  });

  test("a tree has no fill, and neither has an arrow with dense rows", () => {
    const random = randomSource(1);
    const branches = Array.from({ length: 1999 }, (_, k) => [k + 1, Math.floor((k + 1) * random()), 1]);
    expect(analyse(fromEntries(2000, branches)).factorEntries).toBe(3999);
    const arrow = fromEntries(
      2000,
      branches.flatMap(([i]) => [
        [i, 0, 1],
        [i, 1, 1],
      ]),
    );
    expect(analyse(arrow).factorEntries).toBe(3 * 2000 - 3);
  });

  test("a cube is dissected, also beside a separate part and a dense row", () => {
    const side = 20;
    const { starts, rows } = grid([side, side, side]);
    const size = side ** 3 + 500;
    const entries = Array.from(starts.subarray(1), (end, j) =>
      Array.from(rows.subarray(starts[j], end), (i) => [i, j, 1]),
    ).flat();
    for (let i = 0; i < size; i++) entries.push([size - 1, i, 1]);
    const { order, operations } = analyse(fromEntries(size, entries));
    expect(isPermutation(order)).toBe(true);
    // A band takes side⁷/2, or 10·side⁶, and minimum degree over 2·side⁶.
    expect(operations).toBeLessThan(1.5 * side ** 6);
  });

  test("a row marked first is eliminated before its neighbours, though that fills the factor", () => {
    const star = fromEntries(
      800,
      Array.from({ length: 800 }, (_, i) => [i, 0, 1]),
    );
    expect(analyse(star).factorEntries).toBe(1599);
    const { order, factorEntries } = analyse(star, { first: new Uint8Array(800).fill(1, 0, 1) });
    expect([order[0], factorEntries]).toEqual([0, (800 * 801) / 2]);
  });

  test("a factor that would not fit is refused with its size", () => {
    const analysis = analyse(grid([60, 60]));
    const refusal = expect.objectContaining({ name: "FactorTooLargeError", bytes: analysis.bytes });
    expect(() => new SparseLdl(analysis, { maxBytes: analysis.bytes - 1 })).toThrow(refusal);
    expect(() => new SparseLdl(analysis, { maxBytes: 1 })).toThrow(FactorTooLargeError);
    new SparseLdl(analysis, { maxBytes: analysis.bytes }).release();
  });

  test("a long analysis can be interrupted", () => {
    const onProgress = () => {
      throw new Error("out of time");
    };
    expect(() => analyse(grid([10000]), { onProgress })).toThrow("out of time");
  });

  test("a listener may itself analyse", () => {
    const A = grid([3000]);
    expect(analyse(A, { onProgress: () => analyse(grid([4, 4])) })).toEqual(analyse(A));
  });

  test.each([
    [[0, 2, 4], [0, 1, 0, 1], "entry (0, 1) is given twice"],
    [[0, 2, 3], [0, 0, 1], "entry (0, 0) is given twice"],
    [[0, 1, 2], [0, 2], "rows[1] is 2"],
    [[0, 3, 2], [0, 1], "starts[2] is less than starts[1]"],
    [[1, 1, 2], [0, 1], "starts[0] is 1"],
    [[0, 1, 3], [0, 1], "rows has 2 entries, not 3"],
  ])("a malformed pattern names its cause: %j %j", (starts, rows, message) => {
    expect(() => analyse({ starts: Int32Array.from(starts), rows: Int32Array.from(rows) })).toThrow(message);
  });
});
