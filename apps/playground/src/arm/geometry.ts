// The arm stands at the origin, on the floor y = 0. Each angle is relative to the link before, the first to upright.

export type Point = readonly [x: number, y: number];

export interface Obstacle {
  centre: Point;
  radius: number;
}

export const LINKS: readonly number[] = [1.1, 1, 0.9, 0.8, 0.7, 0.6, 0.5];
/** How far each joint bends either way, in radians. */
export const JOINT_LIMIT = 1.15;
/** Half the width of a link. */
export const THICKNESS = 0.09;
export const OBSTACLES: readonly Obstacle[] = [
  { centre: [2.2, 2.7], radius: 0.6 },
  { centre: [-2.9, 1.7], radius: 0.75 },
  { centre: [-1.3, 4.5], radius: 0.5 },
];

/** The base, the joints after it, and last the hand. */
export function jointsOf(angles: readonly number[]): Point[] {
  const joints: Point[] = [[0, 0]];
  let heading = Math.PI / 2;
  for (const [i, length] of LINKS.entries()) {
    heading += angles[i];
    joints.push([joints[i][0] + length * Math.cos(heading), joints[i][1] + length * Math.sin(heading)]);
  }
  return joints;
}

export function distance(a: Point, b: Point): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);
}

export function nearestOnLink(joints: readonly Point[], link: number, [x, y]: Point): Point {
  const [x0, y0] = joints[link];
  const [x1, y1] = joints[link + 1];
  const along = ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / LINKS[link] ** 2;
  const t = Math.min(Math.max(along, 0), 1);
  return [x0 + t * (x1 - x0), y0 + t * (y1 - y0)];
}
