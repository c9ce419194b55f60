// A parametric sweep: how the alkylation plant's best running changes with the price of olefin.
// Each solve starts from the last one's answer and state. Run it with `node examples/sweep.mjs`.
import { minimize } from "karush";
import plant from "./alkylation.mjs";

const USUAL_PRICE = 5.04;

let last = minimize(plant);
console.log("price    profit   olefin  gradients");
for (let cents = 1; cents <= 20; cents++) {
  const surcharge = cents / 100;
  const objective = (x) => plant.objective.value(x) + surcharge * x[0];
  last = minimize({ ...plant, objective, x0: last.x }, { warmStart: last.state });
  if (!last.success) throw new Error(last.termination.message);

  const [price, profit, olefin] = [USUAL_PRICE + surcharge, -last.f, last.x[0]].map((value) => value.toFixed(2));
  console.log(` ${price}   ${profit}  ${olefin}  ${last.evaluations.gradients}`);
}
