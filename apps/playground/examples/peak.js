// A peak on a sloping baseline. Two of the made-up
// readings are wrong: try it without the loss.
import { fitCurve } from "karush";

const x = Array.from({ length: 25 }, (_, i) => i / 2);
const y = [
  2.1, 1.9, 2.3, 2.2, 6.4, 2.6, 2.9, 3.6, 5.2, 7.1, 8.7,
  8.9, 7.6, 5.6, 4.3, 3.9, 3.6, 3.8, 3.7, 1.2, 4.1, 4,
  4.3, 4.2, 4.5,
];

const bell = (u) => Math.exp((-u * u) / 2);

fitCurve({
  model: (t, [height, centre, width, a, b]) =>
    height * bell((t - centre) / width) + a + b * t,
  variableNames: ["height", "centre", "width", "a", "b"],
  data: { x, y, sigma: 0.12 },
  x0: [3, 6, 2, 0, 0],
  loss: "cauchy",
});
