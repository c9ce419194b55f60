// Convex kinks as rows. Where a smaller max(a, b) can only help, a new variable t with t ≥ a and t ≥ b may take its
// place: the problem keeps its minima and its multipliers, and becomes smooth. So it is for abs, and for min in reverse.
import type { FlatModel } from "./flat-model.ts";
import { Graph } from "./graph.ts";
import type { Node, Nodes } from "./nodes.ts";
import { arity, Op } from "./operators.ts";

/** Which way the objective and the rows would have a node's value move. The two are bits, and both may be set. */
const DOWN = 1;
const UP = 2;

export interface Epigraph {
  /** The new variables and rows follow the given ones. The new variables have no start yet. */
  model: FlatModel;
  /** The node of the given graph for which each new variable stands. */
  kinks: Node[];
}

export function hasKinks(nodes: Nodes): boolean {
  for (let node = 0; node < nodes.size; node++) {
    const op = nodes.op(node);
    if (op === Op.max || op === Op.min || op === Op.abs) return true;
  }
  return false;
}

/** The model with a variable for each kink that is convex where it stands; or nothing, if there is none. */
export function epigraphOf(model: FlatModel): Epigraph | undefined {
  const { nodes, bodies } = model;
  const [n, m] = [model.start.length, model.rowLower.length];
  const { pressures, isInner } = survey(model);
  const graph = new Graph();
  const image = new Int32Array(nodes.size);
  const kinks: Node[] = [];
  const [lower, upper] = [Array.from(model.lower), Array.from(model.upper)];
  const rows: { name: string; body: Node }[] = [];

  for (let node = 0; node < nodes.size; node++) {
    const op = nodes.op(node);
    const isConvex =
      op === Op.min ? pressures[node] === UP : (op === Op.max || op === Op.abs) && pressures[node] === DOWN;
    if (!isConvex || isInner[node]) {
      image[node] = copy(nodes, node, image, graph);
      continue;
    }
    const j = n + kinks.push(node) - 1;
    const t = graph.variable(j);
    const pieces = piecesOf(nodes, node, isInner).map((piece) => image[piece]);
    if (op === Op.abs) pieces.push(graph.unary(Op.negate, pieces[0]));
    [lower[j], upper[j]] = [-Infinity, Infinity];
    for (const piece of pieces) {
      if (!graph.isConstant(piece)) {
        const body = op === Op.min ? graph.binary(Op.subtract, piece, t) : graph.binary(Op.subtract, t, piece);
        rows.push({ name: `a piece of ${nameOfKink(j - n)}`, body });
      } else if (op === Op.min) upper[j] = Math.min(upper[j], graph.value(piece));
      else lower[j] = Math.max(lower[j], graph.value(piece));
    }
    image[node] = t;
  }
  if (kinks.length === 0) return undefined;

  const withRows = <T>(own: ArrayLike<T>, added: T[]): T[] => {
    const all = Array.from(own);
    return all.slice(0, m).concat(added, all.slice(m));
  };
  return {
    kinks,
    model: {
      ...model,
      nodes: graph,
      start: Array.from(lower, (_, j) => (j < n ? model.start[j] : 0)),
      lower,
      upper,
      variableNames: model.variableNames?.concat(kinks.map((_, k) => nameOfKink(k))),
      bodies: new Int32Array(
        withRows(
          bodies.map((body) => image[body]),
          rows.map(({ body }) => body),
        ),
      ),
      bodyNames:
        model.bodyNames &&
        withRows(
          model.bodyNames,
          rows.map(({ name }) => name),
        ),
      rowLower: new Float64Array(
        withRows(
          model.rowLower,
          rows.map(() => 0),
        ),
      ),
      rowUpper: new Float64Array(
        withRows(
          model.rowUpper,
          rows.map(() => Infinity),
        ),
      ),
    },
  };
}

function nameOfKink(k: number): string {
  return `piecewise term ${k + 1}`;
}

/** The pressure on each node, and whether it is only an inner link of a longer max or min. */
function survey({ nodes, bodies, rowLower, rowUpper, maximize }: FlatModel): {
  pressures: Uint8Array;
  isInner: Uint8Array;
} {
  const pressures = new Uint8Array(nodes.size);
  const isInner = new Uint8Array(nodes.size);
  for (let i = 0; i < rowLower.length; i++) {
    pressures[bodies[i]] |= (rowUpper[i] < Infinity ? DOWN : 0) | (rowLower[i] > -Infinity ? UP : 0);
  }
  pressures[bodies[rowLower.length]] |= maximize ? UP : DOWN;
  for (let node = nodes.size - 1; node >= 0; node--) {
    const [op, pressure] = [nodes.op(node), pressures[node]];
    for (let position = 0; pressure !== 0 && position < arity(op); position++) {
      const operand = nodes.operand(node, position);
      isInner[operand] = Number(
        pressures[operand] === 0 && nodes.op(operand) === op && (op === Op.max || op === Op.min),
      );
      const sign = monotonicity(nodes, node, position);
      const isOneWay = sign !== 0 && pressure !== (DOWN | UP);
      pressures[operand] |= !isOneWay ? DOWN | UP : sign > 0 ? pressure : DOWN + UP - pressure;
    }
  }
  return { pressures, isInner };
}

/** 1 if a node never falls as this operand rises, −1 if it never rises, and 0 if it may do either. */
function monotonicity(nodes: Nodes, node: Node, position: number): number {
  const op = nodes.op(node);
  if (op === Op.add || op === Op.max || op === Op.min) return 1;
  if (op === Op.negate) return -1;
  if (op === Op.subtract) return position === 0 ? 1 : -1;
  if (op !== Op.multiply && (op !== Op.divide || position !== 0)) return 0;
  const factor = nodes.operand(node, 1 - position);
  return nodes.isConstant(factor) ? Math.sign(nodes.value(factor)) : 0;
}

/** The operands of a kink, with those of its inner links in their place. */
function piecesOf(nodes: Nodes, kink: Node, isInner: Uint8Array): Node[] {
  const pieces: Node[] = [];
  const links = [kink];
  for (const link of links) {
    for (let position = 0; position < arity(nodes.op(link)); position++) {
      const operand = nodes.operand(link, position);
      (isInner[operand] ? links : pieces).push(operand);
    }
  }
  return pieces;
}

function copy(nodes: Nodes, node: Node, image: Int32Array, graph: Graph): Node {
  const op = nodes.op(node);
  const a = nodes.operand(node, 0);
  if (op === Op.constant) return graph.constant(nodes.value(node));
  if (op === Op.variable) return graph.variable(a);
  if (op === Op.parameter) return graph.parameter(a);
  if (arity(op) === 1) return graph.unary(op, image[a]);
  const b = image[nodes.operand(node, 1)];
  return op === Op.choose ? graph.choose(image[a], b, image[nodes.operand(node, 2)]) : graph.binary(op, image[a], b);
}
