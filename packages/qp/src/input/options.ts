import type { QpOptions } from "../api/problem.ts";
import { describe } from "./describe.ts";
import { QpError } from "./qp-error.ts";

/** The checked options, with their defaults. */
export interface Settings {
  readonly tolerance: number;
  /** `undefined` for a limit that grows with the problem. */
  readonly maxIterations: number | undefined;
  readonly maxSeconds: number;
}

const DEFAULTS: Settings = { tolerance: 1e-9, maxIterations: undefined, maxSeconds: Infinity };
const NAMES = /* @__PURE__ */ Object.keys(DEFAULTS);

function refuse(name: string, value: unknown, wanted: string): never {
  throw new QpError(`the option ${name} is ${describe(value)}; it must be ${wanted}`);
}

/** `extra` names an option that the caller reads itself. */
export function readOptions(options: QpOptions | undefined, extra?: string): Settings {
  if (options === undefined) return DEFAULTS;
  if (typeof options !== "object" || options === null) {
    throw new QpError(`the options must be an object, not ${describe(options)}`);
  }
  for (const name of Object.keys(options)) {
    if (NAMES.includes(name) || name === extra) continue;
    const known = extra === undefined ? NAMES : [...NAMES, extra];
    throw new QpError(`unknown option ${JSON.stringify(name)}; the options are ${known.join(", ")}`);
  }
  const { tolerance = DEFAULTS.tolerance, maxIterations, maxSeconds = DEFAULTS.maxSeconds } = options;
  if (typeof tolerance !== "number" || !(tolerance > 0 && tolerance < 1)) {
    refuse("tolerance", tolerance, "between 0 and 1");
  }
  const isCount = maxIterations === Infinity || (Number.isInteger(maxIterations) && Number(maxIterations) >= 0);
  if (maxIterations !== undefined && !isCount) refuse("maxIterations", maxIterations, "a whole number, 0 or more");
  if (typeof maxSeconds !== "number" || !(maxSeconds >= 0)) refuse("maxSeconds", maxSeconds, "0 or more");
  return { tolerance, maxIterations, maxSeconds };
}
