import type { Sampler } from "./sampler.ts";
import { Stencil } from "./stencil.ts";

/** A side on which the functions change this many times more than on the other lies beyond a cliff or a corner. */
const LOPSIDED = 1e3;

/** Some functions of one variable, known at x. */
export interface Section<Wait> {
  x: number;
  lower: number;
  upper: number;
  sample: Sampler<Wait>;
  values: ArrayLike<number>;
  /** How much an error in each function matters. */
  weights: ArrayLike<number>;
}

/** The parabolas through the functions' values at x and at two nodes beside it. */
export interface Parabolas {
  step: number;
  slopes: number[];
  /** Half the second derivatives. */
  bends: number[];
  /** Each function's change from x to the two nodes. */
  changes: [number, number][];
  /** The error in a slope for a unit error in the values. */
  noiseGain: number;
  isOneSided: boolean;
}

/** The formula of second order with that step, within the bounds. */
export function stencilFor({ x, lower, upper }: Omit<Section<never>, "sample">, step: number): Stencil {
  const stencil = new Stencil("central", Number.EPSILON);
  stencil.place(x, step, lower, upper);
  return stencil;
}

/** Fits them with central nodes if it can, and else on one side. Returns nothing if neither side is in the domain. */
export function* fitParabolas<Wait>(
  section: Section<Wait>,
  step: number,
): Generator<Wait, Parabolas | undefined, void> {
  const { x, values, weights } = section;
  const stencil = stencilFor(section, step);
  if (stencil.count < 2) return undefined;
  const [p, q] = stencil.nodes;
  const [atP, atQ] = yield* section.sample([p, q]);
  const changes = Array.from(values, (value, i): [number, number] => [atP[i] - value, atQ[i] - value]);
  const [toP, toQ] = [0, 1].map((k) => {
    const total = changes.reduce((sum, change, i) => sum + weights[i] * Math.abs(change[k]), 0);
    return Number.isFinite(total) ? total : Infinity;
  });

  const isOneSided = p > x === q > x;
  if (!isOneSided && toP > LOPSIDED * toQ) return yield* fitParabolas({ ...section, upper: x }, step);
  if (!isOneSided && toQ > LOPSIDED * toP) return yield* fitParabolas({ ...section, lower: x }, step);
  if (toP + toQ === Infinity) return undefined;
  return {
    step: Math.min(step, Math.abs(p - x) * (1 + Number.EPSILON) + Number.EPSILON * Math.abs(x)),
    slopes: changes.map(([a, b]) => stencil.weights[0] * a + stencil.weights[1] * b),
    bends: changes.map(([a, b]) => (a / (p - x) - b / (q - x)) / (p - q)),
    changes,
    noiseGain: stencil.noiseGain,
    isOneSided,
  };
}
