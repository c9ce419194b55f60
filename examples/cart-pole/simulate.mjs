// Predictive control: plan from the measured state, apply the plan's first force, measure again.
// Run it with `node examples/cart-pole/simulate.mjs`.
import { solve } from "karush";
import model, { force, measured, rig } from "./controller.mjs";
import { advance } from "./plant.mjs";

let state = measured.map((parameter) => parameter.value);
let plan;
console.log("time  position  angle  force  iterations");
for (let k = 0; k <= 100; k++) {
  for (const [i, parameter] of measured.entries()) parameter.set(state[i]);
  plan = solve(model, { warmStart: plan });
  if (!plan.success) throw new Error(plan.termination.message);
  const applied = plan.value(force[0]);
  const cells = [k * rig.step, state[0], state[2], applied].map((value) => value.toFixed(3));
  if (k % 10 === 0) console.log([...cells, plan.iterations].join("  "));
  state = advance(state, applied);
}
