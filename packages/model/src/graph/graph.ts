import { ModelError } from "../errors.ts"; // JavaScript only
import { LIMITS, tooMany } from "../limits.ts";
import { applyOperator } from "../portable/host.ts";
import { asReals, type Int, ints, larger, mix, smaller, toInt } from "../portable/prelude.ts";
import { NODE_WORDS, type Node, Nodes } from "./nodes.ts";
import { arity, Op, type Operator } from "./operators.ts";

export type { Node } from "./nodes.ts";

const FIRST_CAPACITY = 64;
/** Few nodes are hashed, and unlike the other arrays the table is touched all over. So it starts much smaller. */
const NODES_PER_SLOT = 8;
/** Growing the table takes a pass over all nodes, so it happens seldom. */
const TABLE_GROWTH = 4;
/** The bits of a table entry that hold node + 1. The rest keep part of its hash, so a probe seldom fetches a node. */
const NODE_BITS: Int = -1 >>> toInt(Math.clz32(LIMITS.operations));
/** Up to here, products are many times faster than `**` and lose only a few units in the last place. */
const MAX_MULTIPLIED_POWER = 32;

const scratchWords = /* @__PURE__ */ ints(2);
const scratchNumber = /* @__PURE__ */ asReals(scratchWords);

/**
 * The expressions of one model. Equal expressions are one node, and an operator on constants is a constant, so a
 * reader can build without care for either.
 */
export class Graph extends Nodes {
  /** For each node, the first one that has it as its newest operand, or 0. */
  private firstUser: Int32Array;
  /** For each variable, its node + 1, or 0. */
  private variables: Int32Array;
  /** All other nodes, by open addressing, at most half full. An empty slot holds 0. */
  private table: Int32Array;
  private hashed: Int = 0;

  /** A generous guess at the number of nodes spares the copying as the graph grows. */
  constructor(capacity: Int = FIRST_CAPACITY) {
    super(ints(capacity * NODE_WORDS), 0);
    this.firstUser = ints(capacity);
    this.variables = ints(capacity);
    let slots: Int = FIRST_CAPACITY;
    while (NODES_PER_SLOT * slots < capacity) slots *= 2;
    this.table = ints(slots);
  }

  /** A graph with the same nodes in the same places, to build on. */
  static copyOf(nodes: Nodes): Graph {
    const graph = new Graph(FIRST_CAPACITY + 2 * nodes.size);
    for (let node = 0; node < nodes.size; node++) {
      const op = nodes.op(node);
      if (op === Op.variable) graph.variable(nodes.operand(node, 0));
      else if (arity(op) === 0)
        graph.intern(op, nodes.operand(node, 0), nodes.operand(node, 1), nodes.operand(node, 2));
      else graph.operation(op, nodes.operand(node, 0), nodes.operand(node, 1), nodes.operand(node, 2));
    }
    return graph;
  }

  constant(value: number): Node {
    scratchNumber[0] = value;
    return this.intern(Op.constant, 0, scratchWords[0], scratchWords[1]);
  }

  /** x[index]. */
  variable(index: Int): Node {
    if (index >= this.variables.length) this.variables = lengthened(this.variables, 2 * index);
    if (this.variables[index] === 0) this.variables[index] = this.append(Op.variable, index, 0, 0) + 1;
    return this.variables[index] - 1;
  }

  /** A number that does not depend on x, and may change after the graph is built. */
  parameter(index: Int): Node {
    return this.intern(Op.parameter, index, 0, 0);
  }

  unary(op: Operator, a: Node): Node {
    if (this.isConstant(a)) return this.constant(applyOperator(op, this.value(a), 0));
    return this.operation(op, a, 0, 0);
  }

  binary(op: Operator, a: Node, b: Node): Node {
    if (this.isConstant(a) && this.isConstant(b)) return this.constant(applyOperator(op, this.value(a), this.value(b)));
    if (op === Op.multiply) {
      if (this.equals(a, 1)) return b;
      if (this.equals(b, 1)) return a;
      return this.operation(op, smaller(a, b), larger(a, b), 0);
    }
    if (op === Op.add && this.equals(a, 0)) return b;
    if ((op === Op.add || op === Op.subtract) && this.equals(b, 0)) return a;
    if (op === Op.power && this.isConstant(b)) {
      const exponent = this.value(b);
      if (exponent === 0.5) return this.unary(Op.sqrt, a);
      if (Number.isInteger(exponent) && Math.abs(exponent) <= MAX_MULTIPLIED_POWER)
        return this.wholePower(a, toInt(exponent));
    }
    return this.operation(op, a, b, 0);
  }

  /** if `condition` then `a` else `b`. */
  choose(condition: Node, a: Node, b: Node): Node {
    if (this.isConstant(condition)) {
      const truth = this.value(condition);
      return Number.isNaN(truth) ? condition : truth !== 0 ? a : b;
    }
    return this.operation(Op.choose, condition, a, b);
  }

  /** The sum of any number of terms. */
  sum(terms: readonly Node[]): Node {
    return terms.length === 0 ? this.constant(0) : terms.reduce((total, term) => this.binary(Op.add, total, term));
  }

  private equals(node: Node, value: number): boolean {
    return this.isConstant(node) && this.value(node) === value;
  }

  /** By repeated squaring. */
  private wholePower(base: Node, exponent: Int): Node {
    if (exponent < 0) return this.binary(Op.divide, this.constant(1), this.wholePower(base, -exponent));
    if (exponent === 0) return this.constant(1);
    if (exponent === 1) return base;
    const root = this.wholePower(base, exponent >> 1);
    const square = this.binary(Op.multiply, root, root);
    return exponent & 1 ? this.binary(Op.multiply, square, base) : square;
  }

  /** Finds or adds an operator's node. Most nodes are the first to use their newest operand, and need no hashing. */
  private operation(op: Int, a: Node, b: Node, c: Node): Node {
    const newest = larger(a, larger(b, c));
    const user = this.firstUser[newest];
    if (user !== 0) return this.matches(user, op, a, b, c) ? user : this.intern(op, a, b, c);
    this.firstUser[newest] = this.size;
    return this.append(op, a, b, c);
  }

  /** Finds or adds a node through the hash table. */
  private intern(op: Int, a: Int, b: Int, c: Int): Node {
    const table = this.table;
    const hash = hashOf(op, a, b, c);
    const mask = table.length - 1;
    let slot = hash & mask;
    for (; table[slot] !== 0; slot = (slot + 1) & mask) {
      const found = (table[slot] & NODE_BITS) - 1;
      if (table[slot] === entryOf(found, hash) && this.matches(found, op, a, b, c)) return found;
    }
    const node = this.append(op, a, b, c);
    table[slot] = entryOf(node, hash);
    if (2 * ++this.hashed > this.table.length) this.growTable();
    return node;
  }

  private append(op: Int, a: Int, b: Int, c: Int): Node {
    if (this.size === LIMITS.operations) throw new ModelError(tooMany("operations", LIMITS.operations));
    if (this.size === this.firstUser.length) {
      this.firstUser = lengthened(this.firstUser, 2 * this.size);
      this.words = lengthened(this.words, 2 * this.words.length);
      this.numbers = asReals(this.words);
    }
    const at = this.size * NODE_WORDS;
    this.words[at] = op;
    this.words[at + 1] = a;
    this.words[at + 2] = b;
    this.words[at + 3] = c;
    return this.size++;
  }

  private matches(node: Node, op: Int, a: Int, b: Int, c: Int): boolean {
    const words = this.words;
    const at = node * NODE_WORDS;
    return words[at] === op && words[at + 1] === a && words[at + 2] === b && words[at + 3] === c;
  }

  /** Goes through the nodes in their own order, since that of the old table would miss the cache at each one. */
  private growTable(): void {
    const table = ints(TABLE_GROWTH * this.table.length);
    const mask = table.length - 1;
    for (let node = 0; node < this.size; node++) {
      const op = this.op(node);
      const a = this.operand(node, 0);
      const b = this.operand(node, 1);
      const c = this.operand(node, 2);
      if (op === Op.variable || (arity(op) > 0 && this.firstUser[larger(a, larger(b, c))] === node)) continue;
      const hash = hashOf(op, a, b, c);
      let slot = hash & mask;
      while (table[slot] !== 0) slot = (slot + 1) & mask;
      table[slot] = entryOf(node, hash);
    }
    this.table = table;
  }
}

function entryOf(node: Node, hash: Int): Int {
  return (hash & ~NODE_BITS) | (node + 1);
}

function hashOf(op: Int, a: Int, b: Int, c: Int): Int {
  return mix(mix(mix(op << 24, a), b), c);
}

function lengthened(array: Int32Array, length: Int): Int32Array {
  const longer = ints(length);
  longer.set(array);
  return longer;
}
