import { expect, it } from "vitest";
import { Graph } from "../src/graph/graph.ts";
import { Op } from "../src/graph/operators.ts";

it("finds every kind of node again after its table has grown", () => {
  const graph = new Graph();
  const build = () =>
    Array.from({ length: 5000 }, (_, j) => {
      const [x, k] = [graph.variable(j), graph.constant(j + 1.5)];
      return [x, k, graph.binary(Op.add, x, k), graph.binary(Op.multiply, x, k), graph.unary(Op.sin, x)];
    }).flat();
  const nodes = build();
  expect(new Set(nodes).size).toBe(25_000);
  expect(build()).toEqual(nodes);
  expect(graph.size).toBe(25_000);
});
