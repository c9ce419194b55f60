import alkylation from "../../../../examples/alkylation.mod?raw";
import can from "../../examples/can.mod?raw";
import chain from "../../examples/chain.mod?raw";
import charges from "../../examples/charges.mod?raw";
import circles from "../../examples/circles.mod?raw";
import masts from "../../examples/masts.mod?raw";
import portfolio from "../../examples/portfolio.mod?raw";
import valley from "../../examples/valley.mod?raw";
import type { ModSource } from "../solver/messages.ts";

/** The menu, in order. The first is solved when the page opens. */
export const EXAMPLES: readonly (ModSource & { title: string })[] = [
  { format: "mod", title: "A valley behind a fence", file: "valley.mod", text: valley },
  { format: "mod", title: "The cheapest can", file: "can.mod", text: can },
  { format: "mod", title: "A portfolio, with data", file: "portfolio.mod", text: portfolio },
  { format: "mod", title: "An alkylation plant", file: "alkylation.mod", text: alkylation },
  { format: "mod", title: "A hanging chain", file: "chain.mod", text: chain },
  { format: "mod", title: "Circles in a square", file: "circles.mod", text: circles },
  { format: "mod", title: "Charges on a sphere (large)", file: "charges.mod", text: charges },
  { format: "mod", title: "Two masts (infeasible)", file: "masts.mod", text: masts },
];
