import { byId } from "../dom.ts";
import { Arm } from "./arm.ts";
import type { Point } from "./geometry.ts";
import { Scene } from "./scene.ts";
import { Timings } from "./timings.ts";

/** Where the target is when it moves by itself: on a figure of eight that brushes the obstacles. */
function wanderingTarget(milliseconds: number): Point {
  const phase = milliseconds / 1800;
  return [3.3 * Math.sin(phase), 3.4 + 0.7 * Math.sin(2 * phase)];
}

/** The second view. It solves once for each frame, on the page's own thread, for as long as anything moves. */
export class ArmView {
  private arm = new Arm();
  private readonly timings = new Timings();
  private readonly warm = byId<HTMLInputElement>("warm");
  private readonly wander = byId<HTMLInputElement>("wander");
  private readonly scene = new Scene(byId("scene"), () => {
    this.wander.checked = false;
    this.requestFrame();
  });
  private visible = false;
  private framePending = false;

  constructor() {
    for (const box of [this.warm, this.wander]) box.addEventListener("change", () => this.requestFrame());
    byId("reset").addEventListener("click", () => {
      this.arm = new Arm();
      this.requestFrame();
    });
  }

  setVisible(visible: boolean): void {
    this.visible = visible;
    this.requestFrame();
  }

  private requestFrame(): void {
    if (this.framePending || !this.visible) return;
    this.framePending = true;
    requestAnimationFrame((time) => this.frame(time));
  }

  private frame(time: number): void {
    const { arm, scene, wander } = this;
    this.framePending = false;
    if (wander.checked) scene.moveTarget(wanderingTarget(time));
    this.timings.add(arm.advance(scene.target, this.warm.checked));
    scene.draw(arm);
    if (arm.moving || wander.checked) this.requestFrame();
  }
}
