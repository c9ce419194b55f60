import { minimize } from "@karush/sqp";
import { readFolder } from "../corpus/entries.ts";
import { RESCALINGS } from "../corpus/rescaling.ts";
import { judge } from "../corpus/verdict.ts";
import { printTable } from "../measure/table.ts";
import type { Plan } from "../plan.ts";

const FACTORS = [1e-6, 1e6];

/** Answers are judged in the original units. A problem is lost when it is solved as written, but not after the change. */
export function printRescalings(plan: Plan): void {
  const entries = [...readFolder(plan, "hs")];
  const changes = [
    { label: "none", rescale: RESCALINGS.objective, factor: 1 },
    ...Object.entries(RESCALINGS).flatMap(([part, rescale]) =>
      FACTORS.map((factor) => ({ label: `${part} × ${factor.toExponential()}`, rescale, factor })),
    ),
  ];
  const runs = changes.map(({ rescale, factor }) =>
    entries.map(({ name, problem, best }) => {
      const rescaled = rescale(problem, factor);
      const { x, success } = minimize(rescaled.problem, { maxSeconds: plan.maxSeconds });
      return { name, ...judge(problem, best, { x: rescaled.restore(x), success }) };
    }),
  );
  const namesOf = (list: { name: string }[]): string => list.map(({ name }) => name).join(", ");
  printTable(
    runs.map((run, k) => {
      const lost = run.filter(({ solved }, i) => !solved && runs[0][i].solved);
      return {
        Change: changes[k].label,
        [`Solved of ${entries.length}`]: run.filter(({ solved }) => solved).length,
        Lost: lost.length,
        Which: namesOf(lost),
        "False successes": namesOf(run.filter(({ falseSuccess }) => falseSuccess)) || 0,
      };
    }),
  );
}
