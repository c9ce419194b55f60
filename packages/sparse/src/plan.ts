import type { Pattern } from "./matrix.ts";

/** A copy of the pattern, the arrays of the kernels' `AssemblyTree`, and what its fronts hold if no pivot is delayed. */
export interface Plan extends Pattern {
  leafStarts: Int32Array;
  pivotStarts: Int32Array;
  borders: Int32Array;
  parents: Int32Array;
  frontEntries: number;
  frontRows: number;
}

/** How many numbers and row indices a factor can hold. */
export interface Room {
  entries: number;
  rows: number;
}

/** Room for `slack` times what the plan foresees. The entries first hold the caller's values. */
export function plannedRoom({ starts, rows, frontEntries, frontRows }: Plan, slack: number): Room {
  return {
    entries: Math.ceil(slack * Math.max(frontEntries, rows.length)) + 2,
    rows: Math.ceil(slack * frontRows) + starts.length,
  };
}

/** A bound on what the kernels allocate for a factor with this room. */
export function factorBytes({ starts, rows, borders, frontRows }: Plan, room: Room): number {
  const fixed = 136 * starts.length + 28 * rows.length + 64 * borders.length + 4 * frontRows + 4096;
  return fixed + 8 * room.entries + 4 * room.rows;
}
