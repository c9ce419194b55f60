/** The three difference formulas, of order 1, 2 and 6. They take n, 2n and 6n extra evaluations. */
export type DifferenceMethod = "forward" | "central" | "richardson";

interface Formula {
  /** The relative step is factor · precision^exponent, which balances truncation against noise. */
  factor: number;
  exponent: number;
  /** Nodes in units of the step: with room on both sides, and beside a bound. Both have the same order. */
  free: readonly number[];
  oneSided: readonly number[];
}

const FORMULAS: Record<DifferenceMethod, Formula> = {
  forward: { factor: 0.1, exponent: 1 / 2, free: [1], oneSided: [1] },
  central: { factor: 0.1, exponent: 1 / 3, free: [1, -1], oneSided: [1, 2] },
  richardson: { factor: 0.01, exponent: 1 / 7, free: [1, -1, 2, -2, 4, -4], oneSided: [1, 2, 3, 4, 5, 6] },
};

/** Those of the sixth-order formula. */
const MOST_NODES = 6;

/** Whether `name` is that of a formula. */
export function isDifferenceMethod(name: unknown): name is DifferenceMethod {
  return typeof name === "string" && Object.hasOwn(FORMULAS, name);
}

/**
 * Where to evaluate for one partial derivative, and how to combine the values:
 * f′(x) ≈ Σ weights[k] · (f(nodes[k]) − f(x)), over k < count.
 */
export class Stencil {
  readonly nodes: Float64Array = new Float64Array(MOST_NODES);
  readonly weights: Float64Array = new Float64Array(MOST_NODES);
  /** 0 when the bounds leave no room. */
  count = 0;
  readonly relativeStep: number;
  private readonly formula: Formula;

  /** `precision` is the relative noise in the function's values. */
  constructor(method: DifferenceMethod, precision: number) {
    this.formula = FORMULAS[method];
    this.relativeStep = this.formula.factor * precision ** this.formula.exponent;
  }

  /** The error that a unit error in each value can cause in the derivative. */
  get noiseGain(): number {
    let sum = 0;
    let centre = 0;
    for (let k = 0; k < this.count; k++) {
      sum += Math.abs(this.weights[k]);
      centre += this.weights[k];
    }
    return sum + Math.abs(centre);
  }

  /** Lays the nodes about x, all within the bounds. */
  place(x: number, step: number, lower: number, upper: number): void {
    const { free, oneSided } = this.formula;
    if (free.every((node) => x + node * step >= lower && x + node * step <= upper)) {
      this.lay(x, step, free, lower, upper);
    } else {
      const toBound = Math.max(upper - x, x - lower);
      const side = upper - x >= x - lower ? 1 : -1;
      this.lay(x, side * Math.min(step, toBound / oneSided.length), oneSided, lower, upper);
    }
  }

  private lay(x: number, step: number, pattern: readonly number[], lower: number, upper: number): void {
    const { nodes, weights } = this;
    let count = 0;
    for (const multiple of pattern) {
      const node = Math.min(Math.max(x + multiple * step, lower), upper);
      // Between bounds a few roundings apart, nodes coincide; the rest make a formula of lower order.
      if (node !== x && (count === 0 || node !== nodes[count - 1])) nodes[count++] = node;
    }
    this.count = count;
    // The slope of the polynomial through the nodes as rounded, which for the sixth order is Richardson's table.
    for (let k = 0; k < count; k++) {
      let weight = 1 / (nodes[k] - x);
      for (let l = 0; l < count; l++) if (l !== k) weight *= (nodes[l] - x) / (nodes[l] - nodes[k]);
      weights[k] = weight;
    }
  }
}
