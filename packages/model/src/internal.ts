// For the command and the playground, which read text in the same way. No promise of stability covers these names.
export { checkFileSize, LIMITS } from "./limits.ts";
export { readModWithCrossedBounds } from "./mod/read.ts";
export { NO_LP_FORMAT } from "./qp/mps.ts";
export { decodeText } from "./text/decode.ts";
export { parseJson } from "./text/json.ts";
export { lineAt } from "./text/lines.ts";
export { describeNonNumber, numberIn, TYPOGRAPHIC_MINUS } from "./text/numbers.ts";
