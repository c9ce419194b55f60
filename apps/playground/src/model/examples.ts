import alkylation from "../../../../examples/alkylation.mod?raw";
import can from "../../examples/can.mod?raw";
import chain from "../../examples/chain.mod?raw";
import charges from "../../examples/charges.mod?raw";
import circles from "../../examples/circles.mod?raw";
import crane from "../../examples/crane.js?raw";
import masts from "../../examples/masts.mod?raw";
import peak from "../../examples/peak.js?raw";
import portfolio from "../../examples/portfolio.mod?raw";
import rocket from "../../examples/rocket.mod?raw";
import tank from "../../examples/tank.js?raw";
import valley from "../../examples/valley.mod?raw";
import type { ModSource, ScriptSource } from "../solver/messages.ts";

/** The menus of both tabs, in order. The first is solved when the page opens. */
export const EXAMPLES: readonly ((ModSource | ScriptSource) & { title: string })[] = [
  { format: "mod", title: "A valley behind a fence", file: "valley.mod", text: valley },
  { format: "mod", title: "The cheapest can", file: "can.mod", text: can },
  { format: "mod", title: "A portfolio, with data", file: "portfolio.mod", text: portfolio },
  { format: "mod", title: "An alkylation plant", file: "alkylation.mod", text: alkylation },
  { format: "mod", title: "A hanging chain", file: "chain.mod", text: chain },
  { format: "mod", title: "Circles in a square", file: "circles.mod", text: circles },
  { format: "mod", title: "A rocket (4,000 variables)", file: "rocket.mod", text: rocket },
  { format: "mod", title: "Charges on a sphere (large)", file: "charges.mod", text: charges },
  { format: "mod", title: "Two masts (infeasible)", file: "masts.mod", text: masts },
  { format: "js", title: "Functions: minimize", file: "tank.js", text: tank },
  { format: "js", title: "A model in code: Model", file: "crane.js", text: crane },
  { format: "js", title: "A curve through data: fitCurve", file: "peak.js", text: peak },
];
