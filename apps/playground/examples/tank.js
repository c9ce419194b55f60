// An open tank of 32 m³, from the least steel.
// Plain functions will do: no gradients are needed.
import { minimize } from "karush";

const { x, f } = minimize({
  name: "tank",
  variableNames: ["length", "width", "depth"],
  x0: [1, 2, 3],
  lower: [0.1, 0.1, 0.1],
  upper: [10, 3, 10], // it must fit on a lorry
  objective: ([l, w, d]) => l * w + 2 * d * (l + w),
  equalities: [
    {
      name: "volume",
      value: ([l, w, d]) => l * w * d - 32,
    },
  ],
});

console.log(
  `${f.toFixed(2)} m² of steel, ${x[2].toFixed(2)} m deep`,
);
