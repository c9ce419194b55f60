export { multistart, multistartAsync } from "./multistart.ts";
export type {
  AsyncMultistartOptions,
  Minimum,
  MultistartOptions,
  MultistartProgress,
  MultistartResult,
} from "./types.ts";
