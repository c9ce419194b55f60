// One control problem at any size, in code and as a .nl file: a pendulum with a weak motor follows a moving target.
// A longer horizon has more steps of the same length, so its conditioning does not change with its size.
import { Model, math, sum } from "@karush/model";

const STEP = 0.1;
const MAX_TORQUE = 0.3;
const TORQUE_PRICE = 0.1;

const target = (k: number): number => Math.round(1000 * Math.sin(0.05 * k)) / 1000;
/** Each step has an angle, a spin and a torque. The pendulum starts at rest. */
const stepsOf = (variables: number): number => Math.ceil(variables / 3);

export function pendulumModel(variables: number): Model {
  const steps = stepsOf(variables);
  const model = new Model();
  const angle = model.variables(steps);
  const spin = model.variables(steps);
  const torque = model.variables(steps, { lower: -MAX_TORQUE, upper: MAX_TORQUE });
  for (let k = 0; k < steps; k++) {
    const lastAngle = k > 0 ? angle[k - 1] : 0;
    const lastSpin = k > 0 ? spin[k - 1] : 0;
    model.constrain(math`${spin[k]} = ${lastSpin} + ${STEP} * (${torque[k]} - sin(${lastAngle}))`);
    model.constrain(math`${angle[k]} = ${lastAngle} + ${STEP} * ${spin[k]}`);
  }
  model.minimize(sum(angle.map((a, k) => math`(${a} - ${target(k)})^2 + ${TORQUE_PRICE} * ${torque[k]}^2`)));
  return model;
}

/** The same, laid out as Pyomo writes it but for the order of the variables. */
export function pendulumNl(variables: number): string {
  const steps = stepsOf(variables);
  const [n, m] = [3 * steps, 2 * steps];
  const each = (write: (k: number) => string): string => Array.from({ length: steps }, (_, k) => write(k)).join("");
  const linear = (row: number, terms: [number, number][]): string =>
    `J${row} ${terms.length}\n${terms.map((term) => `${term.join(" ")}\n`).join("")}`;
  const earlier = (k: number, ...terms: [number, number][]): [number, number][] => (k > 0 ? terms : []);
  return [
    `g3 1 1 0\n${n} ${m} 1 0 ${m}\n${steps} 1\n0 0\n${n} ${n} ${n}\n0 0 0 1\n0 0 0 0 0\n${7 * steps - 3} ${m}\n0 0\n0 0 0 0 0\n`,
    each((k) => `C${2 * k}\n${k > 0 ? `o2\nn${STEP}\no41\nv${k - 1}` : "n0"}\nC${2 * k + 1}\nn0\n`),
    `O0 0\no54\n${m}\n`,
    each((k) => `o5\no0\nv${k}\nn${-target(k)}\nn2\no2\nn${TORQUE_PRICE}\no5\nv${m + k}\nn2\n`),
    `r\n${"4 0\n".repeat(m)}b\n${"3\n".repeat(m)}${`0 ${-MAX_TORQUE} ${MAX_TORQUE}\n`.repeat(steps)}`,
    each((k) => linear(2 * k, [...earlier(k, [k - 1, 0], [steps + k - 1, -1]), [steps + k, 1], [m + k, -STEP]])),
    each((k) => linear(2 * k + 1, [...earlier(k, [k - 1, -1]), [k, 1], [steps + k, -STEP]])),
    `G0 ${m}\n${each((k) => `${k} 0\n`)}${each((k) => `${m + k} 0\n`)}`,
  ].join("");
}
