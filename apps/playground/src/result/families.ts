import type { Start } from "../solver/messages.ts";

/** Fewer entries than this read better in the table. */
const LEAST_CURVE = 8;

/** A value this near to a bound, as a share of the curve's height, is drawn on it. */
const TOUCHING = 1e-4;

const NUMBERED = /^(.+)\[(-?\d+(?:\.\d+)?)\]$/;

/** The variables that share a name and have one number as their index, such as h[0] to h[100]; or one without. */
export interface Family {
  name: string;
  members: { index: number; value: number; lower: number; upper: number }[];
  isCurve: boolean;
}

/** Groups the values x by their variables' names. Members are in the order of their indices. */
export function familiesOf(variables: Start["variables"], x: readonly number[]): Family[] {
  const groups = new Map<string, Family["members"]>();
  for (const [j, { name, lower, upper }] of variables.entries()) {
    const [, stem = name, index = 0] = NUMBERED.exec(name) ?? [];
    if (!groups.has(stem)) groups.set(stem, []);
    groups.get(stem)?.push({ index: Number(index), value: x[j], lower, upper });
  }
  return Array.from(groups, ([name, members]) => ({
    name,
    members: members.sort((a, b) => a.index - b.index),
    isCurve: members.length >= LEAST_CURVE,
  }));
}

/** The bounds that all free members share, and that some of them reach. */
export function boundsReached({ members }: Family): number[] {
  const values = members.map(({ value }) => value).sort((a, b) => a - b);
  const near = (values[values.length - 1] - values[0]) * TOUCHING;
  const free = members.filter(({ lower, upper }) => lower < upper);
  const shared = (["lower", "upper"] as const).filter((side) => free.every((member) => member[side] === free[0][side]));
  return shared.flatMap((side) =>
    free.some((member) => Math.abs(member.value - member[side]) <= near) ? free[0][side] : [],
  );
}
