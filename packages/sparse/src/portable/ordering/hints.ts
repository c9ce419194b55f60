import type { Int } from "../platform.ts";

/** What a caller may say of a row: that it is to go before its neighbours, or that it cannot be a pivot by itself. */
export const FIRST: Int = 1;
export const ZERO_DIAGONAL: Int = 2;
