import * as Plot from "@observablehq/plot";
import { formatNumber } from "../format.ts";
import { caption } from "./charts.ts";
import { boundsReached, type Family } from "./families.ts";

/** In pixels. Taller, it would push the tables off the screen. */
const MAX_HEIGHT = 400;
const MARGINS = { marginTop: 6, marginRight: 10, marginBottom: 24, marginLeft: 42 };
/** The room around the shape, as a share of its extent. */
const PADDING = 0.04;
/** Points beyond this many are curves by index, not things to be drawn one by one. */
const MAX_POINTS = 2000;

/** Variables x[i] and y[i] as places in the plane. */
export interface Shape {
  kind: keyof typeof NOTES;
  points: { x: number; y: number; radius: number; z: number }[];
  /** The bounds on y that it rests against. */
  floors: number[];
}

const NOTES = {
  circles: "a circle around each (x, y)",
  cloud: "(x, y), seen along z; the far side is pale",
  chain: "(x, y), joined in order",
};

/** The names say what to draw: x and y make a chain, with a `radius` they make circles, and with z a cloud. */
export function shapeOf(families: readonly Family[]): Shape | undefined {
  const [x, y, z, radius] = ["x", "y", "z", "radius"].map((wanted) => families.find(({ name }) => name === wanted));
  const count = x?.members.length ?? 0;
  const matches = (family: Family | undefined): family is Family => family?.members.length === count;
  if (!matches(x) || !matches(y) || count < 2 || count > MAX_POINTS) return undefined;
  const hasRadius = radius?.members.length === 1 || matches(radius);
  // Among other curves, x and y are more likely states over time than places.
  if (families.some((family) => family.isCurve && ![x, y, z, radius].includes(family))) return undefined;
  const valueIn = (family: Family | undefined, k: number): number =>
    (family?.members[k] ?? family?.members[0])?.value ?? 0;
  return {
    kind: hasRadius ? "circles" : matches(z) ? "cloud" : "chain",
    points: x.members.map((_, k) => ({
      x: valueIn(x, k),
      y: valueIn(y, k),
      z: valueIn(z, k),
      radius: hasRadius ? Math.abs(valueIn(radius, k)) : 0,
    })),
    floors: boundsReached(y),
  };
}

/** Draws it with both axes to one scale. */
export function drawShape(parent: HTMLElement, { kind, points, floors }: Shape): void {
  const [across, up] = (["x", "y"] as const).map((axis) => [
    Math.min(...points.map((point) => point[axis] - point.radius)),
    Math.max(...points.map((point) => point[axis] + point.radius)),
  ]);
  const extent = Math.max(across[1] - across[0], up[1] - up[0]) || 1;
  const width = parent.clientWidth - MARGINS.marginLeft - MARGINS.marginRight;
  const height = Math.min(width, MAX_HEIGHT);
  const pixels = height / (extent * (1 + 2 * PADDING));
  const axis = ([from, to]: number[], length: number): Plot.ScaleOptions => ({
    domain: [-1, 1].map((side) => (from + to + (side * length) / pixels) / 2),
    ticks: 5,
    tickSize: 3,
    label: null,
    tickFormat: (value: number) => formatNumber(value, 5),
  });
  const place = { x: "x", y: "y" };
  const depth = points.reduce((sum, { z }) => sum + z, 0) / points.length;
  const marks: Record<Shape["kind"], Plot.Markish> = {
    circles: [
      Plot.rect([0], { x1: across[0], x2: across[1], y1: up[0], y2: up[1], stroke: "var(--muted)" }),
      Plot.dot(points, {
        ...place,
        r: ({ radius }) => radius * pixels,
        fill: "var(--accent)",
        fillOpacity: 0.18,
        stroke: "var(--accent)",
      }),
    ],
    cloud: Plot.dot(points, { ...place, r: 4, fill: "var(--accent)", fillOpacity: ({ z }) => (z < depth ? 0.18 : 1) }),
    chain: [
      Plot.line(points, { ...place, stroke: "var(--accent)", strokeWidth: 2.5 }),
      Plot.dot(points, { ...place, r: 3.25, fill: "var(--card)", stroke: "var(--accent)" }),
    ],
  };
  const plot = Plot.plot({
    ariaLabel: `The answer in the plane: ${NOTES[kind]}`,
    ...MARGINS,
    width: parent.clientWidth,
    height: height + MARGINS.marginTop + MARGINS.marginBottom,
    x: axis(across, width),
    y: axis(up, height),
    r: { type: "identity" },
    opacity: { type: "identity" },
    marks: [Plot.ruleY(floors, { stroke: "var(--mark)", strokeDasharray: "3 3" }), marks[kind]],
  });
  parent.replaceChildren(caption("Shape", NOTES[kind]), plot);
}
