import { rig } from "./controller.mjs";

const SUBSTEPS = 20;

/** The real cart after one step under a force. It is integrated more finely than the controller's model of it. */
export function advance([position, speed, angle, spin], force) {
  const { cart, pole, length, gravity } = rig;
  const h = rig.step / SUBSTEPS;
  for (let k = 0; k < SUBSTEPS; k++) {
    const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
    const push = (force + pole * length * spin ** 2 * sin) / (cart + pole);
    const turn = (gravity * sin - cos * push) / (length * (4 / 3 - (pole * cos ** 2) / (cart + pole)));
    speed += h * (push - (pole * length * turn * cos) / (cart + pole));
    spin += h * turn;
    position += h * speed;
    angle += h * spin;
  }
  return [position, speed, angle, spin];
}
