import { setAttributes, svg } from "../dom.ts";
import type { Arm } from "./arm.ts";
import { JOINT_LIMIT, jointsOf, LINKS, OBSTACLES, type Point, THICKNESS } from "./geometry.ts";

/** What is in view, in the arm's units. */
const WORLD = { halfWidth: 4.6, top: 6, ground: 0.6 };
/** Beyond the edge of any window, so that the floor has no visible end. */
const FAR = 100;
const TARGET_RADIUS = 0.24;
/** How far an arrow key moves the target. */
const KEY_STEP = 0.2;
const ARROWS: Record<string, Point> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
/** The radius of the wedge that shows a joint's range. */
const WEDGE_RADIUS = 0.36;
/** A joint this near to its limit, in radians, is drawn as being at it. */
const AT_LIMIT = 1e-6;

function wedge(): SVGElement {
  const [x, y] = [WEDGE_RADIUS * Math.cos(JOINT_LIMIT), WEDGE_RADIUS * Math.sin(JOINT_LIMIT)];
  return svg("path", { class: "range", d: `M0 0L${x} ${-y}A${WEDGE_RADIUS} ${WEDGE_RADIUS} 0 0 1 ${x} ${y}Z` });
}

/** The picture of the arm, with a target that pointer and keys can move. */
export class Scene {
  target: Point = [3.15, 2.85];
  private readonly links = svg("polyline", { class: "links", "stroke-width": 2 * THICKNESS });
  private readonly ranges = LINKS.map(wedge);
  private readonly joints = LINKS.map(() => svg("circle", { class: "joint", r: THICKNESS }));
  private readonly hand = svg("circle", { class: "hand", r: 1.3 * THICKNESS });
  /** In the order of the arm's `contacts`. */
  private readonly solids = [
    ...OBSTACLES.map(({ centre: [cx, cy], radius }) => svg("circle", { class: "solid", cx, cy, r: radius })),
    svg("rect", { class: "solid", x: -FAR, y: -FAR, width: 2 * FAR, height: FAR }),
  ];
  private readonly marker = svg(
    "g",
    { id: "target", tabindex: 0, role: "application", "aria-label": "Target", "aria-describedby": "arm-help" },
    svg("circle", { class: "halo", r: 1.8 * TARGET_RADIUS }),
    svg("circle", { r: TARGET_RADIUS }),
  );
  private readonly world = svg("g", { transform: "scale(1 -1)" });

  constructor(parent: HTMLElement, onUserMove: () => void) {
    const base = svg("path", { class: "base", d: "M-.5 -.16h1v.16h-1z" });
    this.world.append(...this.solids, base, ...this.ranges, this.links, ...this.joints, this.hand, this.marker);
    const viewBox = `${-WORLD.halfWidth} ${-WORLD.top} ${2 * WORLD.halfWidth} ${WORLD.top + WORLD.ground}`;
    const picture = svg("svg", { viewBox, preserveAspectRatio: "xMidYMax" }, this.world);
    parent.append(picture);

    const follow = ({ clientX, clientY }: PointerEvent): void => {
      const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(this.world.getScreenCTM()?.inverse());
      this.moveTarget([x, y]);
      onUserMove();
    };
    picture.addEventListener("pointerdown", (event) => {
      picture.setPointerCapture(event.pointerId);
      follow(event);
    });
    picture.addEventListener("pointermove", (event) => picture.hasPointerCapture(event.pointerId) && follow(event));
    this.marker.addEventListener("keydown", (event) => {
      const arrow = ARROWS[event.key];
      if (!arrow) return;
      event.preventDefault();
      this.moveTarget([this.target[0] + KEY_STEP * arrow[0], this.target[1] + KEY_STEP * arrow[1]]);
      onUserMove();
    });
    this.moveTarget(this.target);
  }

  /** The target stays in view. */
  moveTarget([x, y]: Point): void {
    const side = WORLD.halfWidth - TARGET_RADIUS;
    this.target = [Math.min(Math.max(x, -side), side), Math.min(Math.max(y, 0), WORLD.top - TARGET_RADIUS)];
    this.marker.setAttribute("transform", `translate(${this.target.join(" ")})`);
  }

  draw({ angles, contacts }: Arm): void {
    const points = jointsOf(angles);
    this.links.setAttribute("points", points.join(" "));
    let heading = Math.PI / 2;
    for (const [j, angle] of angles.entries()) {
      const [cx, cy] = points[j];
      setAttributes(this.joints[j], { cx, cy });
      setAttributes(this.ranges[j], { transform: `translate(${cx} ${cy}) rotate(${(heading * 180) / Math.PI})` });
      this.ranges[j].classList.toggle("binding", Math.abs(angle) > JOINT_LIMIT - AT_LIMIT);
      heading += angle;
    }
    const [cx, cy] = points[LINKS.length];
    setAttributes(this.hand, { cx, cy });
    for (const [k, solid] of this.solids.entries()) solid.classList.toggle("binding", contacts[k] === true);
  }
}
