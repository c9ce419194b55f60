// A trajectory with 100,000 variables: the slide down which a bead is quickest, in 25,000 steps. The answer is a cycloid.
// Run it with `karush solve examples/brachistochrone.mjs`.
import { Model, math } from "karush";

const STEPS = 25_000;
const GRAVITY = 9.81;
/** Where the slide ends, across and down from its top, in metres. */
const [WIDTH, DEPTH] = [Math.PI, 2];

const model = new Model({ name: "brachistochrone" });
const ramp = (end) => (k) => (end * k) / STEPS;
const across = model.variables(STEPS + 1, { name: "across", start: ramp(WIDTH) });
const down = model.variables(STEPS + 1, { name: "down", start: ramp(DEPTH) });
const speed = model.variables(STEPS + 1, { name: "speed", start: ramp(Math.sqrt(2 * GRAVITY * DEPTH)) });
// From the vertical.
const heading = model.variables(STEPS, { name: "heading", lower: 0, upper: Math.PI, start: 1 });
const time = model.variable({ name: "time", lower: 0.1, start: 1 });

const step = math`${time} / ${STEPS}`;
for (let k = 0; k < STEPS; k++) {
  const distance = math`${step} * (${speed[k]} + ${speed[k + 1]}) / 2`;
  model.constrain(math`${across[k + 1]} = ${across[k]} + ${distance} * sin(${heading[k]})`);
  model.constrain(math`${down[k + 1]} = ${down[k]} + ${distance} * cos(${heading[k]})`);
  model.constrain(math`${speed[k + 1]} = ${speed[k]} + ${step} * ${GRAVITY} * cos(${heading[k]})`);
}
for (const state of [across, down, speed]) model.constrain(math`${state[0]} = 0`);
model.constrain(math`${across[STEPS]} = ${WIDTH}`);
model.constrain(math`${down[STEPS]} = ${DEPTH}`);
model.minimize(time);

export default model;
