// The plan of a predictive controller that balances a pole on a cart: 50 steps ahead, from the measured state.
// Run it with `karush solve examples/cart-pole/controller.mjs`, or in closed loop with simulate.mjs.
import { Model, math, sum } from "karush";

export const HORIZON = 50;
/** In seconds, kilograms, metres and newtons. The length is half the pole's. */
export const rig = { step: 0.04, cart: 1, pole: 0.1, length: 0.5, gravity: 9.81, track: 1, force: 10 };

const model = new Model({ name: "cart and pole" });
const position = model.variables(HORIZON + 1, { name: "position", lower: -rig.track, upper: rig.track });
const speed = model.variables(HORIZON + 1, { name: "speed" });
const angle = model.variables(HORIZON + 1, { name: "angle" });
const spin = model.variables(HORIZON + 1, { name: "spin" });
export const force = model.variables(HORIZON, { name: "force", lower: -rig.force, upper: rig.force });

// Only these four numbers change from one solve to the next.
export const measured = [0, 0, 0.35, 0].map((value) => model.parameter(value));
for (const [i, state] of [position, speed, angle, spin].entries()) model.constrain(math`${state[0]} = ${measured[i]}`);

const { step, cart, pole, length, gravity } = rig;
const costs = [];
for (let k = 0; k < HORIZON; k++) {
  const [sin, cos] = [math`sin(${angle[k]})`, math`cos(${angle[k]})`];
  const push = math`(${force[k]} + ${pole * length} * ${spin[k]}^2 * ${sin}) / ${cart + pole}`;
  const turn = math`(${gravity} * ${sin} - ${cos} * ${push}) / (${length} * (4/3 - ${pole / (cart + pole)} * ${cos}^2))`;
  const shove = math`${push} - ${(pole * length) / (cart + pole)} * ${turn} * ${cos}`;
  // The semi-implicit Euler method.
  model.constrain(math`${speed[k + 1]} = ${speed[k]} + ${step} * ${shove}`);
  model.constrain(math`${spin[k + 1]} = ${spin[k]} + ${step} * ${turn}`);
  model.constrain(math`${position[k + 1]} = ${position[k]} + ${step} * ${speed[k + 1]}`);
  model.constrain(math`${angle[k + 1]} = ${angle[k]} + ${step} * ${spin[k + 1]}`);
  costs.push(math`2 * ${position[k + 1]}^2 + ${speed[k + 1]}^2 + 10 * ${angle[k + 1]}^2 + 0.01 * ${force[k]}^2`);
}
model.minimize(sum(costs));

export default model;
