/** The functions of values, each with the fewest and the most arguments that it takes, if there is a most. */
export const SIGNATURES = {
  abs: [1, 1],
  sqrt: [1, 1],
  exp: [1, 1],
  log: [1, 1],
  log10: [1, 1],
  sin: [1, 1],
  cos: [1, 1],
  tan: [1, 1],
  asin: [1, 1],
  acos: [1, 1],
  atan: [1, 1],
  sinh: [1, 1],
  cosh: [1, 1],
  tanh: [1, 1],
  asinh: [1, 1],
  acosh: [1, 1],
  atanh: [1, 1],
  floor: [1, 1],
  ceil: [1, 1],
  atan2: [2, 2],
  min: [1, undefined],
  max: [1, undefined],
  round: [1, 2],
  trunc: [1, 2],
  precision: [2, 2],
  length: [1, 1],
  Uniform01: [0, 0],
  Uniform: [2, 2],
  Normal01: [0, 0],
  Normal: [2, 2],
  Exponential: [0, 0],
  Irand224: [0, 0],
} as const;

export type FunctionName = keyof typeof SIGNATURES;

const SET_FUNCTIONS = ["card", "first", "last", "member", "ord", "ord0", "next", "nextw", "prev", "prevw"] as const;

export type SetFunction = (typeof SET_FUNCTIONS)[number];

export const FUNCTION_NAMES: readonly string[] = [...Object.keys(SIGNATURES), ...SET_FUNCTIONS];

export function isFunction(name: string): name is FunctionName | SetFunction {
  return Object.hasOwn(SIGNATURES, name) || isSetFunction(name);
}

export function isSetFunction(name: string): name is SetFunction {
  return (SET_FUNCTIONS as readonly string[]).includes(name);
}
