import { uniformSource } from "./random-qp.ts";

/** A curve with made-up data, and a start some way off. */
export interface Curve {
  model: (t: number, parameters: number[]) => number;
  data: { x: number[]; y: number[] };
  x0: number[];
}

const peak = (t: number, height: number, centre: number, width: number): number =>
  height * Math.exp(-(((t - centre) / width) ** 2));

/** For t from 0 to 10. */
export const SHAPES: Record<string, { model: Curve["model"]; truth: number[]; x0: number[] }> = {
  decay: { model: (t, p) => p[0] * Math.exp(-p[1] * t) + p[2], truth: [5, 0.7, 1], x0: [1, 1, 0] },
  logistic: { model: (t, p) => p[0] / (1 + Math.exp(-p[1] * (t - p[2]))), truth: [8, 1.5, 4], x0: [5, 1, 5] },
  "two decays": {
    model: (t, p) => p[0] * Math.exp(-p[1] * t) + p[2] * Math.exp(-p[3] * t),
    truth: [7, 1.5, 3, 0.2],
    x0: [5, 1, 5, 0.1],
  },
  "three peaks": {
    model: (t, p) => peak(t, p[0], p[1], p[2]) + peak(t, p[3], p[4], p[5]) + peak(t, p[6], p[7], p[8]) + p[9],
    truth: [4, 2, 0.6, 6, 5, 0.9, 3, 7.5, 0.7, 1],
    x0: [3, 2.3, 1, 5, 4.7, 1, 4, 7.8, 1, 0.5],
  },
};

/** That shape at so many points, with errors of up to 0.05. */
export function curveOf(shape: string, points: number): Curve {
  const { model, truth, x0 } = SHAPES[shape];
  const random = uniformSource(points);
  const x = Array.from({ length: points }, (_, i) => (10 * i) / points);
  return { model, data: { x, y: x.map((t) => model(t, truth) + 0.1 * (random() - 0.5)) }, x0 };
}
