export { multistart, multistartAsync } from "./multistart.ts";
export type {
  MultistartAsyncOptions,
  Minimum,
  MultistartOptions,
  MultistartProgress,
  MultistartResult,
} from "./types.ts";
