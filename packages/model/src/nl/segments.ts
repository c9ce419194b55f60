import { Graph } from "../graph/graph.ts";
import type { Node } from "../graph/nodes.ts";
import { Op } from "../graph/operators.ts";
import { LIMITS } from "../limits.ts";
import { bytes, type Int, ints, reals, smaller, toInt } from "../portable/prelude.ts";
import { ExpressionReader } from "./expression.ts";
import { BinaryScanner, type Scanner } from "./scanner.ts";
import { TextScanner } from "./text-scanner.ts";

/** The sizes that a header declares. */
export class Counts {
  variables: Int = 0;
  rows: Int = 0;
  objectives: Int = 0;
  definedVariables: Int = 0;
  /** The entries of all J segments, and of all G segments. */
  rowEntries: Int = 0;
  objectiveEntries: Int = 0;
}

export const Form = {
  text: 0,
  littleEndian: 1,
  bigEndian: 2,
} as const;

/** A file whose header has been read. */
export class Segments {
  bytes: Uint8Array = bytes(0);
  start: Int = 0;
  form: Int = Form.text;
  counts: Counts = new Counts();
}

/** What the segments say, as in `FlatModel`. */
export class NlContents {
  words: Int32Array = ints(0);
  start: Float64Array = reals(0);
  lower: Float64Array = reals(0);
  upper: Float64Array = reals(0);
  bodies: Int32Array = ints(0);
  rowLower: Float64Array = reals(0);
  rowUpper: Float64Array = reals(0);
  /** 1 to maximise. */
  sense: Int = 0;
}

/** The letters that open segments. */
const Key = {
  row: 67, // C
  objective: 79, // O
  rowLinear: 74, // J
  objectiveLinear: 71, // G
  definition: 86, // V
  rowBounds: 114, // r
  bounds: 98, // b
  start: 120, // x
  multipliers: 100, // d
  columnLengths: 107, // k
  suffix: 83, // S
  imported: 70, // F
  logical: 76, // L
} as const;

/** The digits that open the records of bounds. */
const Bound = {
  both: 48,
  upper: 49,
  lower: 50,
  free: 51,
  equal: 52,
  complementary: 53,
} as const;

/** The bit in a suffix's kind that says its values are reals. */
const REAL_SUFFIX = 4;
/** An entry of a linear part takes at least so many bytes, and mostly makes two nodes. */
const BYTES_PER_ENTRY = 4;
/** Few files have more than one other node for so many bytes. */
const BYTES_PER_NODE = 8;

/** A generous guess at the size of a file's graph. */
export function expectedNodes(file: Segments): Int {
  const size = file.bytes.length;
  const most = toInt(size / BYTES_PER_ENTRY);
  const entries = smaller(file.counts.rowEntries, most) + smaller(file.counts.objectiveEntries, most);
  return smaller(LIMITS.operations, 1 + file.counts.variables + 2 * entries + toInt(size / BYTES_PER_NODE));
}

/** Reads the segments that follow the header. */
export function readSegments(file: Segments): NlContents {
  const graph = new Graph(expectedNodes(file));
  if (file.form === Form.text)
    return new SegmentReader(new TextScanner(file.bytes, file.start), file.counts, graph).read();
  const scanner = new BinaryScanner(file.bytes, file.start, file.form === Form.littleEndian);
  return new SegmentReader(scanner, file.counts, graph).read();
}

/** The rows, or the objectives. Each is the sum of an expression and a linear part, which come in separate segments. */
class Functions {
  readonly what: string;
  /** Node + 1, or 0 until the file gives it. */
  readonly expressions: Int32Array;
  readonly linearParts: Int32Array;
  /** What the header declares and the file has yet to give. */
  expressionsDue: Int;
  entriesDue: Int;

  constructor(what: string, count: Int, entries: Int) {
    this.what = what;
    this.expressions = ints(count);
    this.linearParts = ints(count);
    this.expressionsDue = count;
    this.entriesDue = entries;
  }

  body(graph: Graph, index: Int): Node {
    const expression = this.expressions[index] - 1;
    return this.linearParts[index] === 0 ? expression : graph.binary(Op.add, this.linearParts[index] - 1, expression);
  }
}

class SegmentReader {
  private readonly scanner: Scanner;
  private readonly counts: Counts;
  private readonly graph: Graph;
  private readonly reader: ExpressionReader;
  private readonly rows: Functions;
  private readonly objectives: Functions;
  private readonly model: NlContents = new NlContents();

  constructor(scanner: Scanner, counts: Counts, graph: Graph) {
    this.scanner = scanner;
    this.counts = counts;
    this.graph = graph;
    this.reader = new ExpressionReader(scanner, graph, counts.variables, counts.definedVariables);
    this.rows = new Functions("constraint", counts.rows, counts.rowEntries);
    this.objectives = new Functions("objective", counts.objectives, counts.objectiveEntries);
    this.model.start = reals(counts.variables);
  }

  read(): NlContents {
    const model = this.model;
    const graph = this.graph;
    const rowCount = this.counts.rows;
    while (!this.scanner.atEnd()) this.readSegment(this.scanner.key());
    this.checkComplete();
    model.bodies = ints(rowCount + 1);
    if (this.counts.objectives > 0) model.bodies[rowCount] = this.objectives.body(graph, 0);
    for (let i = 0; i < rowCount; i++) model.bodies[i] = this.rows.body(graph, i);
    if (this.counts.objectives === 0) model.bodies[rowCount] = graph.constant(0);
    model.words = graph.view();
    return model;
  }

  private readSegment(key: Int): void {
    const scanner = this.scanner;
    const model = this.model;
    switch (key) {
      case Key.row:
      case Key.objective:
        this.readFunction(key === Key.row ? this.rows : this.objectives);
        break;
      case Key.rowLinear:
      case Key.objectiveLinear:
        this.readLinearPart(key === Key.rowLinear ? this.rows : this.objectives);
        break;
      case Key.definition:
        this.reader.definition();
        break;
      case Key.rowBounds:
        if (model.rowLower.length > 0) throw scanner.fault("these bounds are given twice");
        model.rowLower = reals(this.counts.rows);
        model.rowUpper = reals(this.counts.rows);
        this.readBounds(model.rowLower, model.rowUpper);
        break;
      case Key.bounds:
        if (model.lower.length > 0) throw scanner.fault("these bounds are given twice");
        model.lower = reals(this.counts.variables);
        model.upper = reals(this.counts.variables);
        this.readBounds(model.lower, model.upper);
        break;
      case Key.start:
        this.readValues(model.start, "variable");
        break;
      // First guesses of the multipliers, and the lengths of the Jacobian's columns: neither changes the problem.
      case Key.multipliers:
        for (let k = scanner.lastCount(); k > 0; k--) {
          scanner.index(this.counts.rows, "constraint");
          scanner.real();
          scanner.endRecord();
        }
        break;
      case Key.columnLengths:
        for (let k = scanner.lastCount(); k > 0; k--) {
          scanner.integer(4);
          scanner.endRecord();
        }
        break;
      case Key.suffix:
        this.skipSuffix();
        break;
      case Key.imported:
        throw scanner.fault("imported functions are not supported");
      case Key.logical:
        throw scanner.fault("logical constraints are not supported");
      default:
        throw scanner.unexpected("the start of a segment");
    }
  }

  private readFunction(functions: Functions): void {
    const scanner = this.scanner;
    const index = scanner.index(functions.expressions.length, functions.what);
    if (functions.expressions[index] !== 0) throw scanner.fault(`${functions.what} ${index} is given twice`);
    if (functions === this.objectives) {
      const sense = scanner.integer(4);
      if (sense !== 0 && sense !== 1) throw scanner.fault(`expected 0 (minimise) or 1 (maximise), found ${sense}`);
      if (index === 0) this.model.sense = sense;
    }
    scanner.endRecord();
    functions.expressions[index] = this.reader.expression() + 1;
    functions.expressionsDue--;
  }

  private readLinearPart(functions: Functions): void {
    const scanner = this.scanner;
    const index = scanner.index(functions.linearParts.length, functions.what);
    if (functions.linearParts[index] !== 0) {
      throw scanner.fault(`the linear part of ${functions.what} ${index} is given twice`);
    }
    const count = scanner.lastCount();
    functions.linearParts[index] = this.reader.linearPart(count) + 1;
    functions.entriesDue -= count;
  }

  private readValues(values: Float64Array, what: string): void {
    const scanner = this.scanner;
    for (let k = scanner.lastCount(); k > 0; k--) {
      const index = scanner.index(values.length, what);
      values[index] = scanner.real();
      scanner.endRecord();
    }
  }

  private readBounds(lower: Float64Array, upper: Float64Array): void {
    const scanner = this.scanner;
    scanner.endRecord();
    for (let k = 0; k < lower.length; k++) {
      const kind = scanner.key();
      if (kind === Bound.complementary) throw scanner.fault("complementarity constraints are not supported");
      if (kind < Bound.both || kind > Bound.equal) throw scanner.unexpected("a kind of bound from 0 to 4");
      lower[k] = kind === Bound.upper || kind === Bound.free ? -Infinity : scanner.real();
      if (kind === Bound.equal) upper[k] = lower[k];
      else upper[k] = kind === Bound.lower || kind === Bound.free ? Infinity : scanner.real();
      scanner.endRecord();
    }
  }

  /** AMPL and Pyomo state special ordered sets through two suffixes. All others are hints, and safe to skip. */
  private skipSuffix(): void {
    const scanner = this.scanner;
    const hasReals = (scanner.integer(4) & REAL_SUFFIX) !== 0;
    const count = scanner.count();
    scanner.word();
    const isSet = scanner.isWord("sos") || scanner.isWord("sosno");
    scanner.endRecord();
    for (let k = 0; k < count; k++) {
      scanner.integer(4);
      const isZero = hasReals ? scanner.real() === 0 : scanner.integer(4) === 0;
      if (isSet && !isZero) throw scanner.fault("special ordered sets (SOS constraints) are not supported");
      scanner.endRecord();
    }
  }

  /** A file that is cut between two segments shows it only here. */
  private checkComplete(): void {
    this.require(this.rows.expressionsDue === 0, "the expression of some constraint");
    this.require(this.objectives.expressionsDue === 0, "the expression of some objective");
    this.require(this.model.rowLower.length === this.counts.rows, "the bounds of the constraints");
    this.require(this.model.lower.length === this.counts.variables, "the bounds of the variables");
    this.require(this.rows.entriesDue <= 0, "the linear part of some constraint");
    this.require(this.objectives.entriesDue <= 0, "the linear part of some objective");
  }

  private require(isPresent: boolean, what: string): void {
    if (!isPresent) throw this.scanner.fault(`the file lacks ${what}: it may be cut off`);
  }
}
