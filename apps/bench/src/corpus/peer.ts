import { spawnSync } from "node:child_process";

/** What the peer program prints, as one line of JSON. `seconds` is the fastest of its solves. */
export interface PeerAnswer {
  success: boolean;
  seconds: number;
  x: number[];
}

/** The exit status by which the program says that it was called wrongly. */
const BAD_USAGE = 2;

/** A peer that crashes or runs out of time has no answer, and so fails on that problem. */
export function runPeer(program: string, name: string, file: string, maxSeconds: number): PeerAnswer {
  const run = spawnSync(program, [name, file], { encoding: "utf8", timeout: Math.ceil(1000 * maxSeconds) });
  if (run.pid === 0 || run.status === BAD_USAGE) throw new Error(`${program}: ${run.error?.message ?? run.stderr}`);
  const line = run.status === 0 ? run.stdout.split("\n").findLast((text) => text.startsWith("{")) : undefined;
  return line === undefined ? { success: false, seconds: Infinity, x: [] } : JSON.parse(line);
}
