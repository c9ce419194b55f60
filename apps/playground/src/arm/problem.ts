import type { DescribedFunction, Problem } from "@karush/sqp";
import {
  distance,
  JOINT_LIMIT,
  jointsOf,
  LINKS,
  nearestOnLink,
  OBSTACLES,
  type Obstacle,
  type Point,
  THICKNESS,
} from "./geometry.ts";

/** The most that a joint turns in one frame, in radians: too little for a link to jump over an obstacle. */
const MAX_TURN = 0.04;
/** The price of moving, which picks one of the many poses that reach the target: the nearest. */
const EFFORT = 0.5;

/** All functions get the same array at one point, so its joints are worked out once. */
let last: { angles: number[]; joints: Point[] } | undefined;

function jointsAt(angles: number[]): Point[] {
  if (last?.angles !== angles) last = { angles, joints: jointsOf(angles) };
  return last.joints;
}

/** Adds the gradient of pull · point, for a point on a link. Turning a joint swings the point around that joint. */
function addSwing(out: Float64Array, joints: Point[], link: number, point: Point, pull: Point): void {
  for (let j = 0; j <= link; j++) out[j] += pull[1] * (point[0] - joints[j][0]) - pull[0] * (point[1] - joints[j][1]);
}

function reaching(target: Point, from: readonly number[]): DescribedFunction {
  return {
    value: (angles) =>
      distance(jointsAt(angles)[LINKS.length], target) ** 2 +
      EFFORT * angles.reduce((sum, angle, j) => sum + (angle - from[j]) ** 2, 0),
    gradient(angles, out) {
      const joints = jointsAt(angles);
      const hand = joints[LINKS.length];
      for (const [j, angle] of angles.entries()) out[j] = 2 * EFFORT * (angle - from[j]);
      addSwing(out, joints, LINKS.length - 1, hand, [2 * (hand[0] - target[0]), 2 * (hand[1] - target[1])]);
    },
  };
}

function clearance(link: number, { centre, radius }: Obstacle): DescribedFunction {
  return {
    value: (angles) => distance(nearestOnLink(jointsAt(angles), link, centre), centre) ** 2 - (radius + THICKNESS) ** 2,
    gradient(angles, out) {
      // The nearest point also slides along the link, but to first order that leaves the distance alone.
      const joints = jointsAt(angles);
      const point = nearestOnLink(joints, link, centre);
      addSwing(out, joints, link, point, [2 * (point[0] - centre[0]), 2 * (point[1] - centre[1])]);
    },
  };
}

function aboveFloor(link: number): DescribedFunction {
  return {
    value: (angles) => jointsAt(angles)[link + 1][1] - THICKNESS,
    gradient: (angles, out) => addSwing(out, jointsAt(angles), link, jointsAt(angles)[link + 1], [0, 1]),
  };
}

/** One row for each link, for each obstacle in turn and last for the floor. */
const INEQUALITIES = [
  ...OBSTACLES.flatMap((obstacle) => LINKS.map((_, link) => clearance(link, obstacle))),
  ...LINKS.map((_, link) => aboveFloor(link)),
];

/** The problem of one frame: from these angles, move the hand towards the target. */
export function frameProblem(angles: readonly number[], target: Point): Problem {
  return {
    x0: angles,
    objective: reaching(target, angles),
    lower: angles.map((angle) => Math.max(angle - MAX_TURN, -JOINT_LIMIT)),
    upper: angles.map((angle) => Math.min(angle + MAX_TURN, JOINT_LIMIT)),
    inequalities: INEQUALITIES,
  };
}

/** For each obstacle and last for the floor, whether it holds the arm back: whether one of its rows has a multiplier. */
export function contactsOf(multipliers: readonly number[]): boolean[] {
  return Array.from({ length: OBSTACLES.length + 1 }, (_, k) =>
    LINKS.some((_, link) => multipliers[k * LINKS.length + link] > 0),
  );
}
