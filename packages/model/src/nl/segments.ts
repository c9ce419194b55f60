import { Graph, type Node } from "../graph/graph.ts";
import type { Model } from "../graph/model.ts";
import { Op } from "../graph/operators.ts";
import { readExpression } from "./expression.ts";
import type { Header } from "./header.ts";
import { readCount, readIndex, readLastCount, type Scanner } from "./scanner.ts";

interface Bounds {
  lower: number;
  upper: number;
}

/** The rows, or the objectives. Each is the sum of an expression and a linear part, which come in separate segments. */
interface Functions {
  what: "constraint" | "objective";
  count: number;
  expressions: Map<number, Node>;
  linearParts: Map<number, Node>;
  /** The entries of linear parts that the header declares and the file has yet to give. */
  entriesDue: number;
}

/** The suffixes through which AMPL and Pyomo state special ordered sets. All others are hints, and safe to skip. */
const SET_SUFFIXES = ["sos", "sosno"];
/** The bit in a suffix's kind that says its values are reals. */
const REAL_SUFFIX = 4;

/** Reads the segments that follow the header. It stores only what the file gives, never what the header claims. */
export class SegmentReader {
  private readonly scanner: Scanner;
  private readonly header: Header;
  private readonly graph = new Graph();
  private readonly rows: Functions;
  private readonly objectives: Functions;
  private readonly definedVariables = new Map<number, Node>();
  private readonly start = new Map<number, number>();
  private variableBounds: Bounds[] = [];
  private rowBounds: Bounds[] = [];
  private maximize = false;

  constructor(scanner: Scanner, header: Header) {
    const functions = (what: Functions["what"], count: number, entriesDue: number): Functions => {
      return { what, count, expressions: new Map(), linearParts: new Map(), entriesDue };
    };
    this.scanner = scanner;
    this.header = header;
    this.rows = functions("constraint", header.rows, header.rowEntries);
    this.objectives = functions("objective", header.objectives, header.objectiveEntries);
  }

  read(): Model {
    while (!this.scanner.atEnd()) this.readSegment(this.scanner.key());
    this.checkComplete();
    return {
      graph: this.graph,
      variables: this.variableBounds.map(({ lower, upper }, j) => ({ start: this.start.get(j) ?? 0, lower, upper })),
      objective:
        this.objectives.count > 0 ? { body: this.body(this.objectives, 0), maximize: this.maximize } : undefined,
      rows: this.rowBounds.map(({ lower, upper }, i) => ({ body: this.body(this.rows, i), lower, upper })),
    };
  }

  private readSegment(key: string): void {
    const { scanner, header } = this;
    switch (key) {
      case "C":
        this.readFunction(this.rows);
        break;
      case "O":
        this.readFunction(this.objectives);
        break;
      case "J":
        this.readLinearPart(this.rows);
        break;
      case "G":
        this.readLinearPart(this.objectives);
        break;
      case "V":
        this.readDefinedVariable();
        break;
      case "r":
        this.rowBounds = this.readBounds(header.rows, this.rowBounds);
        break;
      case "b":
        this.variableBounds = this.readBounds(header.variables, this.variableBounds);
        break;
      case "x":
        this.readRecords(() => this.start.set(readIndex(scanner, header.variables, "variable"), scanner.real()));
        break;
      // First guesses of the multipliers, and the lengths of the Jacobian's columns: neither changes the problem.
      case "d":
        this.readRecords(() => [readIndex(scanner, header.rows, "constraint"), scanner.real()]);
        break;
      case "k":
        this.readRecords(() => scanner.integer());
        break;
      case "S":
        this.skipSuffix();
        break;
      case "F":
        throw scanner.error("imported functions are not supported");
      case "L":
        throw scanner.error("logical constraints are not supported");
      default:
        throw scanner.error(`expected the start of a segment, found "${key}"`);
    }
  }

  private readRecords(readRecord: () => unknown, count: number = readLastCount(this.scanner)): void {
    for (let k = 0; k < count; k++) {
      readRecord();
      this.scanner.endRecord();
    }
  }

  private readFunction(functions: Functions): void {
    const { scanner } = this;
    const index = readIndex(scanner, functions.count, functions.what);
    if (functions.expressions.has(index)) throw scanner.error(`${functions.what} ${index} is given twice`);
    if (functions === this.objectives) {
      const sense = scanner.integer();
      if (sense !== 0 && sense !== 1) throw scanner.error(`expected 0 (minimise) or 1 (maximise), found ${sense}`);
      if (index === 0) this.maximize = sense === 1;
    }
    scanner.endRecord();
    functions.expressions.set(index, readExpression(scanner, this.graph, this.readVariable));
  }

  private readLinearPart(functions: Functions): void {
    const { scanner } = this;
    const index = readIndex(scanner, functions.count, functions.what);
    if (functions.linearParts.has(index))
      throw scanner.error(`the linear part of ${functions.what} ${index} is given twice`);
    const count = readLastCount(scanner);
    functions.entriesDue -= count;
    functions.linearParts.set(index, this.readLinearTerms(count));
  }

  private readLinearTerms(count: number): Node {
    const { scanner, graph } = this;
    let sum = graph.constant(0);
    this.readRecords(() => {
      const variable = this.readVariable();
      const coefficient = scanner.real();
      if (!Number.isFinite(coefficient)) throw scanner.error("a coefficient is infinite");
      // A zero only says that the variable is in the expression.
      if (coefficient === 0) return;
      sum = graph.binary(Op.add, sum, graph.binary(Op.multiply, graph.constant(coefficient), variable));
    }, count);
    return sum;
  }

  private readDefinedVariable(): void {
    const { scanner, header, graph } = this;
    const index = readIndex(scanner, header.variables + header.definedVariables, "variable");
    if (index < header.variables || this.definedVariables.has(index))
      throw scanner.error(`variable ${index} is defined twice`);
    const count = readCount(scanner);
    readLastCount(scanner); // Which functions use it.
    const linearPart = this.readLinearTerms(count);
    this.definedVariables.set(
      index,
      graph.binary(Op.add, linearPart, readExpression(scanner, graph, this.readVariable)),
    );
  }

  private readonly readVariable = (): Node => {
    const { scanner, header } = this;
    const index = readIndex(scanner, header.variables + header.definedVariables, "variable");
    const node = index < header.variables ? this.graph.variable(index) : this.definedVariables.get(index);
    if (node === undefined) throw scanner.error(`variable ${index} is used before it is defined`);
    return node;
  };

  private readBounds(count: number, earlier: Bounds[]): Bounds[] {
    const { scanner } = this;
    if (earlier.length > 0) throw scanner.error("these bounds are given twice");
    scanner.endRecord();
    const bounds: Bounds[] = [];
    this.readRecords(() => bounds.push(readBound(scanner)), count);
    return bounds;
  }

  private skipSuffix(): void {
    const { scanner } = this;
    const kind = scanner.integer();
    const count = readCount(scanner);
    const isSet = SET_SUFFIXES.includes(scanner.word());
    scanner.endRecord();
    this.readRecords(() => {
      scanner.integer();
      const value = kind & REAL_SUFFIX ? scanner.real() : scanner.integer();
      if (isSet && value !== 0) throw scanner.error("special ordered sets (SOS constraints) are not supported");
    }, count);
  }

  /** A file that is cut between two segments shows it only here. */
  private checkComplete(): void {
    const require = (present: boolean, what: string): void => {
      if (!present) throw this.scanner.error(`the file lacks ${what}: it may be cut off`);
    };
    const both = [this.rows, this.objectives];
    for (const { what, count, expressions } of both)
      require(expressions.size === count, `the expression of some ${what}`);
    require(this.rowBounds.length === this.header.rows, "the bounds of the constraints");
    require(this.variableBounds.length === this.header.variables, "the bounds of the variables");
    for (const { what, entriesDue } of both) require(entriesDue <= 0, `the linear part of some ${what}`);
  }

  private body(functions: Functions, index: number): Node {
    const parts = [functions.linearParts.get(index), functions.expressions.get(index)];
    return this.graph.sum(parts.filter((part) => part !== undefined));
  }
}

function readBound(scanner: Scanner): Bounds {
  const kind = scanner.key();
  switch (kind) {
    case "0":
      return { lower: scanner.real(), upper: scanner.real() };
    case "1":
      return { lower: Number.NEGATIVE_INFINITY, upper: scanner.real() };
    case "2":
      return { lower: scanner.real(), upper: Number.POSITIVE_INFINITY };
    case "3":
      return { lower: Number.NEGATIVE_INFINITY, upper: Number.POSITIVE_INFINITY };
    case "4": {
      const value = scanner.real();
      return { lower: value, upper: value };
    }
    case "5":
      throw scanner.error("complementarity constraints are not supported");
    default:
      throw scanner.error(`expected a kind of bound from 0 to 4, found "${kind}"`);
  }
}
