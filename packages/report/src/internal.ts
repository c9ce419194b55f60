// For the command and the playground, whose output follows the reports. No promise of stability covers these names.
export { isFinish, isStart } from "./events.ts";
export { formatMinima } from "./minima.ts";
export { type Quantity, rowsAtEnd, variablesAtEnd, withState } from "./quantities.ts";
export { explain, formatAnswer } from "./summary.ts";
export { numbers, shortTable, words } from "./table.ts";
export { count, formatBound, formatNumber, indent, joinLines, PRECISE, paragraphs, printable, ROUGH } from "./text.ts";
