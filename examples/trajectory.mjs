// Trajectory design, with 51 variables and 3618 nonlinear inequalities: the quickest run of a robot arm with three
// joints along a given path. Solve it with `karush solve examples/trajectory.mjs`.
//
// The path is q(s), for s from 0 to 1. The unknown is the pace p(s) = dt/ds, a cubic B-spline with 51 coefficients.
// Each joint's speed, acceleration and jerk is limited, both ways, at 201 places: 3 × 3 × 2 × 201 inequalities.
const COEFFICIENTS = 51;
const PLACES = 201;
const PIECES = COEFFICIENTS - 3;

// Each joint's angle is swing · sin(turn · s + phase).
const joints = [
  { name: "base", swing: 1.5, turn: 3, phase: -1.5, limits: { speed: 1, acceleration: 2, jerk: 15 } },
  { name: "shoulder", swing: 0.6, turn: 7, phase: 0.4, limits: { speed: 1.2, acceleration: 2, jerk: 15 } },
  { name: "elbow", swing: 0.4, turn: 12, phase: 1, limits: { speed: 1.5, acceleration: 3, jerk: 20 } },
];

/** The pace at s, and its first two derivatives. */
function pace(x, s) {
  const k = Math.min(Math.floor(s * PIECES), PIECES - 1);
  const u = s * PIECES - k;
  const constant = (x[k] + 4 * x[k + 1] + x[k + 2]) / 6;
  const linear = (x[k + 2] - x[k]) / 2;
  const square = (x[k] - 2 * x[k + 1] + x[k + 2]) / 2;
  const cube = (x[k + 3] - x[k]) / 6 + (x[k + 1] - x[k + 2]) / 2;
  return [
    constant + u * (linear + u * (square + u * cube)),
    (linear + u * (2 * square + 3 * u * cube)) * PIECES,
    (2 * square + 6 * u * cube) * PIECES ** 2,
  ];
}

// Derivatives in time from those in s, by the chain rule: d/dt = (1 / p) · d/ds.
const motion = {
  speed: ([q1], [p]) => q1 / p,
  acceleration: ([q1, q2], [p, p1]) => (q2 * p - q1 * p1) / p ** 3,
  jerk: ([q1, q2, q3], [p, p1, p2]) => ((q3 * p - q1 * p2) * p - 3 * p1 * (q2 * p - q1 * p1)) / p ** 5,
};

function limitsAt(s, { name, swing, turn, phase, limits }) {
  const path = [1, 2, 3].map((order) => swing * turn ** order * Math.sin(turn * s + phase + (order * Math.PI) / 2));
  return Object.entries(motion).flatMap(([kind, formula]) =>
    [1, -1].map((sign) => ({
      name: `${name} ${kind} ${sign > 0 ? "forward" : "back"} at ${s}`,
      value: (x) => 1 - (sign * formula(path, pace(x, s))) / limits[kind],
    })),
  );
}

/** The time of the run, ∫ p ds, by Simpson's rule on each piece, which is exact for a cubic. */
function duration(x) {
  const at = (piece) => pace(x, piece / PIECES)[0];
  let sum = 0;
  for (let k = 0; k < PIECES; k++) sum += at(k) + 4 * at(k + 0.5) + at(k + 1);
  return sum / (6 * PIECES);
}

const places = Array.from({ length: PLACES }, (_, i) => i / (PLACES - 1));

export default {
  name: "trajectory",
  x0: new Array(COEFFICIENTS).fill(10),
  lower: new Array(COEFFICIENTS).fill(0.1),
  objective: { name: "duration", value: duration, linear: true },
  inequalities: places.flatMap((s) => joints.flatMap((joint) => limitsAt(s, joint))),
};
