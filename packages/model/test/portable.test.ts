// WebAssembly that fails hands its work to JavaScript without a word, so these tests call the two apart.
import { describe, expect, it } from "vitest";
import { Graph } from "../src/graph/graph.ts";
import { Op } from "../src/graph/operators.ts";
import { Counts, NlContents, readSegments, Segments } from "../src/nl/segments.ts";
import { accelerate } from "../src/portable/accelerate.ts";
import { Expressions, Layout, layOut } from "../src/sparse/layout/layout.ts";
import { SAMPLE } from "./support/nl-files.ts";

const ROOM = 2 ** 22;

function sample(edit = (text) => text) {
  const declared = { variables: 4, rows: 3, objectives: 2, definedVariables: 2, rowEntries: 6, objectiveEntries: 2 };
  const bytes = new TextEncoder().encode(edit(SAMPLE));
  return Object.assign(new Segments(), {
    bytes,
    start: SAMPLE.indexOf("S0"),
    counts: Object.assign(new Counts(), declared),
  });
}

/** Rows sin(x₀ + … + xⱼ)·xⱼ, of which the later ones have lifted sums within lifted sums. */
function runningSums(n) {
  const graph = new Graph();
  let total = graph.constant(0);
  const bodies = Int32Array.from({ length: n }, (_, j) => {
    total = graph.binary(Op.add, total, graph.variable(j));
    return graph.binary(Op.multiply, graph.unary(Op.sin, total), graph.variable(j));
  });
  return Object.assign(new Expressions(), { words: graph.view(), bodies, variableCount: n });
}

describe("portable code as WebAssembly", () => {
  it("reads a file as its JavaScript does", () => {
    expect(accelerate("readSegments", sample(), new NlContents(), ROOM)).toEqual(readSegments(sample()));
  });

  it("lays out derivatives as its JavaScript does", () => {
    const expected = layOut(runningSums(70));
    expect(expected.levelStarts.length).toBeGreaterThan(3);
    expect(accelerate("layOut", runningSums(70), new Layout(), ROOM)).toEqual(expected);
  });

  it("gives up on a mistake, and when its memory is full and it may not ask for more", () => {
    const damaged = sample((text) => text.replace("C2", "C1"));
    expect(accelerate("readSegments", damaged, new NlContents(), ROOM)).toBeUndefined();
    expect(accelerate("layOut", runningSums(200), new Layout(), 2 ** 17)).toBeUndefined();
    expect(accelerate("layOut", runningSums(200), new Layout(), 2 ** 17, 2)).toBeDefined();
  });
});
