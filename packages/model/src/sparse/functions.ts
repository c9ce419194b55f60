import type { RowPattern, SparseFunctions, SparseHessian } from "@karush/problem/internal";
import { HIGHER_DEGREE } from "../graph/nodes.ts";
import { type BatchRun, INSTRUCTION_WORDS } from "./batch-code.ts";
import type { Batches } from "./layout/batches.ts";
import type { Expressions } from "./layout/layout.ts";
import { hessianLayoutOf, layoutOf } from "./layouts.ts";
import { Machine } from "./machine.ts";
import { Shape } from "./shape.ts";

/** The registers of a batch should stay in the cache, and each decoded instruction should serve many elements. */
const CACHED_SLOTS = 8192;
const MIN_LANES = 8;
const MAX_LANES = 64;

/** Where some code lies in the machine. */
interface Span {
  start: number;
  end: number;
}

/** The elements and then the sums that can be evaluated once the levels before are. */
interface Level {
  elements: BatchRun[];
  sums: Span;
}

/** A model's functions in partially separable form, evaluated a batch of like elements at a time. */
export class SeparableFunctions implements SparseFunctions {
  readonly linearRows: Uint8Array;
  readonly objectiveDegree: number;
  readonly jacobianPattern: RowPattern;

  private readonly n: number;
  private readonly parameters: Float64Array;
  private readonly machine: Machine;
  private readonly shapes: Shape[];
  private readonly lifted: RowPattern;
  private readonly liftedSlots: Int32Array;
  private readonly batches: Omit<Batches, "records">;
  private readonly records: Span;
  private readonly first: Record<"body" | "weight" | "parameter" | "entry" | "keptPoint", number>;
  private readonly levels: Level[];
  private readonly partials: BatchRun[];
  private readonly gradients: Span;
  private readonly weights: Span;
  /** `evaluate` has replaced the point of the last `differentiate`, which waits in `keptPoint`. */
  private hasMoved = true;
  private secondOrder: SparseHessian | undefined;

  /** `parameters` is read anew at each evaluation. */
  constructor(expressions: Expressions, parameters: Float64Array) {
    const layout = layoutOf(expressions);
    const { records, ...batches } = layout.batches;
    const { slots, sums, gradients, weights, levelStarts } = layout;
    this.linearRows = layout.linearRows;
    this.objectiveDegree = layout.objectiveDegree < HIGHER_DEGREE ? layout.objectiveDegree : Infinity;
    this.jacobianPattern = layout.jacobian;
    this.n = expressions.variableCount;
    this.parameters = parameters;
    this.lifted = layout.lifted;
    this.liftedSlots = layout.liftedSlots;
    this.batches = batches;
    this.shapes = Array.from(layout.shapes.inputCounts, (_, index) => new Shape(layout, index));

    const bytes = [slots, records, sums, gradients, weights].reduce((total, array) => total + array.byteLength, 0);
    this.machine = new Machine(bytes);
    this.machine.reserve(slots.length);
    this.machine.slots.set(slots);
    this.first = {
      body: layout.firstBody,
      weight: layout.firstWeight,
      parameter: layout.firstParameter,
      entry: layout.firstEntry,
      keptPoint: this.machine.reserve(this.n),
    };
    this.records = this.store(records);
    this.gradients = this.store(gradients);
    this.weights = this.store(weights);
    this.partials = joinLevels(this.plan(this.shapes.map((shape) => shape.gradientCode())));

    const { start } = this.store(sums);
    this.levels = Array.from(levelStarts.subarray(1), (end, level) => ({
      elements: [],
      sums: { start: start + levelStarts[level], end: start + end },
    }));
    const values = this.plan(this.shapes.map((shape) => shape.valueCode()));
    for (const [batch, run] of values.entries()) this.levels[batches.levels[batch]].elements.push(run);
  }

  evaluate(x: Float64Array, rows: Float64Array): number {
    const { slots } = this.machine;
    const { body, keptPoint } = this.first;
    const objective = body + this.linearRows.length;
    if (!this.hasMoved) slots.copyWithin(keptPoint, 0, this.n);
    this.hasMoved = true;
    this.moveTo(x, this.levels.length);
    rows.set(slots.subarray(body, objective));
    return slots[objective];
  }

  differentiate(x: Float64Array, gradient: Float64Array, jacobian: Float64Array): void {
    const { machine } = this;
    // The code for derivatives starts from an element's inputs, so it needs no values but those of lifted sums.
    this.moveTo(x, this.levels.length - 1);
    this.hasMoved = false;
    machine.runBatches(this.partials);
    machine.runProducts(this.gradients.start, this.gradients.end);
    const start = this.first.entry + this.lifted.indices.length;
    const end = start + this.jacobianPattern.indices.length;
    jacobian.set(machine.slots.subarray(start, end));
    gradient.set(machine.slots.subarray(end, end + this.n));
  }

  hessian(): SparseHessian {
    this.secondOrder ??= this.buildHessian();
    return this.secondOrder;
  }

  private moveTo(x: Float64Array, levelCount: number): void {
    const { machine } = this;
    machine.slots.set(x.length === this.n ? x : x.subarray(0, this.n));
    machine.slots.set(this.parameters, this.first.parameter);
    for (let level = 0; level < levelCount; level++) {
      const { elements, sums } = this.levels[level];
      machine.runBatches(elements);
      machine.runProducts(sums.start, sums.end);
    }
  }

  private buildHessian(): SparseHessian {
    const { machine, batches, first, lifted, n } = this;
    const derivatives = this.shapes.map((shape) => shape.hessianCode());
    const pairStarts = new Int32Array(derivatives.length + 1);
    for (const [shape, { pairs }] of derivatives.entries()) pairStarts[shape + 1] = pairStarts[shape] + pairs.length;
    const { pattern, curved, targets } = hessianLayoutOf({
      ...batches,
      variableCount: n,
      liftedSlots: this.liftedSlots,
      records: machine.words.subarray(this.records.start, this.records.end),
      pairStarts,
      pairs: Int32Array.from(derivatives.flatMap(({ pairs }) => pairs)),
    });

    const firstEntry = machine.reserve(pattern.indices.length);
    const endEntry = firstEntry + pattern.indices.length;
    let nextTarget = machine.store(targets);
    const runs = this.plan(derivatives.map(({ code }) => code)).filter((run, batch) => {
      run.pairCount = derivatives[batches.shapes[batch]].pairs.length / 2;
      run.targets = nextTarget;
      run.firstEntry = firstEntry;
      nextTarget += run.count * run.pairCount;
      return run.pairCount > 0;
    });

    const joined = joinLevels(runs);

    const evaluate: SparseHessian["evaluate"] = (objectiveWeight, rowWeights, entries, liftedEntries) => {
      const { slots } = machine;
      const rowCount = this.linearRows.length;
      if (this.hasMoved) this.moveTo(slots.subarray(first.keptPoint, first.keptPoint + n), this.levels.length - 1);
      this.hasMoved = false;
      slots.set(rowWeights.subarray(0, rowCount), first.weight);
      slots[first.weight + rowCount] = objectiveWeight;
      machine.runProducts(this.weights.start, this.weights.end);
      slots.fill(0, firstEntry, endEntry);
      machine.runBatches(joined);
      entries.set(slots.subarray(firstEntry, endEntry));
      copyRows(slots.subarray(first.entry), lifted.starts, curved, liftedEntries);
    };
    return { pattern, lifted: selectRows(lifted, curved), evaluate };
  }

  private store(words: ArrayLike<number>): Span {
    const start = this.machine.store(words);
    return { start, end: start + words.length };
  }

  /** Stores code for each shape, and applies it to each batch. */
  private plan(codes: readonly number[][]): BatchRun[] {
    const { shapes, counts, starts } = this.batches;
    const spans = codes.map((code) => this.store(code));
    const longest = codes.reduce((most, code) => Math.max(most, code.length / INSTRUCTION_WORDS), 0);
    const registers = this.machine.reserve(Math.max(CACHED_SLOTS, MIN_LANES * longest));
    return Array.from(shapes, (shape, batch) => {
      const fitting = (CACHED_SLOTS * INSTRUCTION_WORDS) / codes[shape].length;
      return {
        code: spans[shape].start,
        codeEnd: spans[shape].end,
        registers,
        lanes: Math.min(MAX_LANES, Math.max(MIN_LANES, fitting)) & ~1,
        records: this.records.start + starts[batch],
        recordLength: (starts[batch + 1] - starts[batch]) / counts[batch],
        count: counts[batch],
        targets: 0,
        pairCount: 0,
        firstEntry: 0,
      };
    });
  }
}

/** Derivatives need no order, so the batches of one shape, which stand together, can run as one. */
function joinLevels(runs: readonly BatchRun[]): BatchRun[] {
  const joined: BatchRun[] = [];
  for (const run of runs) {
    const last = joined.at(-1);
    if (last?.code === run.code && last.codeEnd === run.codeEnd) last.count += run.count;
    else joined.push(run);
  }
  return joined;
}

function selectRows({ starts, indices }: RowPattern, rows: Int32Array): RowPattern {
  const ends = new Int32Array(rows.length + 1);
  for (let k = 0; k < rows.length; k++) ends[k + 1] = ends[k] + starts[rows[k] + 1] - starts[rows[k]];
  const selected = { starts: ends, indices: new Int32Array(ends[rows.length]) };
  copyRows(indices, starts, rows, selected.indices);
  return selected;
}

/** Writes some rows of a matrix end to end. Neighbouring rows go in one copy. */
function copyRows<T extends Int32Array | Float64Array>(from: T, starts: Int32Array, rows: Int32Array, to: T): void {
  for (let k = 0, at = 0; k < rows.length; k++) {
    const start = starts[rows[k]];
    while (k + 1 < rows.length && rows[k + 1] === rows[k] + 1) k++;
    const stretch = from.subarray(start, starts[rows[k] + 1]);
    to.set(stretch, at);
    at += stretch.length;
  }
}
