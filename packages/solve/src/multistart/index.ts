export { multistart, multistartAsync } from "./multistart.ts";
export type {
  Minimum,
  MultistartAsyncOptions,
  MultistartOptions,
  MultistartProgress,
  MultistartResult,
} from "./types.ts";
