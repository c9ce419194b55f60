import type { Plan } from "./plan.ts";

interface Section {
  title: string;
  /** The input without which it cannot run. */
  needs?: "folder" | "qpFolder" | "log";
  /** Prints Markdown. The code is loaded only now, so that no section weighs on another's memory. */
  run(plan: Plan): Promise<unknown>;
}

/** The sections, in the order in which they run. */
export const SECTIONS: Record<string, Section> = {
  kernels: {
    title: "The SIMD kernels beside their JavaScript twins",
    run: async () => (await import("./kernels.ts")).benchmarkKernels(),
  },
  factors: {
    title: "Sparse factors of KKT matrices on grids",
    run: async (plan) => (await import("./sections/factors.ts")).printFactors(plan),
  },
  qp: {
    title: "Quadratic programs beside quadprog",
    run: async () => (await import("./qp.ts")).benchmarkQp(),
  },
  highs: {
    title: "Sparse quadratic and linear programs beside highs",
    needs: "qpFolder",
    run: async (plan) => (await import("./sections/highs.ts")).printHighsRace(plan),
  },
  simd: {
    title: "The gain from SIMD in whole solves",
    run: async (plan) => (await import("./sections/simd.ts")).printSimdGain(plan),
  },
  rows: {
    title: "Growth with the number of inequalities, at n = 50",
    run: async (plan) => (await import("./sections/growth.ts")).printGrowthInRows(plan),
  },
  variables: {
    title: "Growth with n of an iteration with a steady working set",
    run: async (plan) => (await import("./sections/growth.ts")).printGrowthInVariables(plan),
  },
  memory: {
    title: "Memory of large solves",
    run: async (plan) => (await import("./sections/memory.ts")).printLargeSolves(plan),
  },
  repeats: {
    title: "Memory over many small solves",
    run: async (plan) => (await import("./sections/memory.ts")).printRepeatedSolves(plan),
  },
  control: {
    title: "A control problem at three sizes",
    run: async (plan) => (await import("./sections/models.ts")).printControlGrowth(plan),
  },
  building: {
    title: "A model in code beside the same from a .nl file",
    run: async (plan) => (await import("./sections/models.ts")).printModelBuilding(plan),
  },
  warm: {
    title: "Warm and cold solves of the cart and pole",
    run: async (plan) => (await import("./sections/models.ts")).printWarmControl(plan),
  },
  fit: {
    title: "Curve fits beside ml-levenberg-marquardt",
    run: async (plan) => (await import("./sections/fit.ts")).printFitRace(plan),
  },
  residuals: {
    title: "Growth of a fit with the number of residuals, at n = 10",
    run: async (plan) => (await import("./sections/fit.ts")).printFitGrowth(plan),
  },
  startup: {
    title: "The command on a small file",
    run: async (plan) => (await import("./sections/startup.ts")).printStartup(plan),
  },
  threads: {
    title: "Many starts on two threads",
    run: async (plan) => (await import("./sections/parallel.ts")).printThreads(plan),
  },
  queue: {
    title: "A slow black box on eight workers",
    run: async (plan) => (await import("./sections/parallel.ts")).printQueue(plan),
  },
  size: {
    title: "Bundles of programs that import from karush",
    run: async () => (await import("./sections/size.ts")).printSizes(),
  },
  rescale: {
    title: "The hs* problems in other units",
    needs: "folder",
    run: async (plan) => (await import("./sections/rescale.ts")).printRescalings(plan),
  },
  folder: {
    title: "The folder's problems",
    needs: "folder",
    run: async (plan) => (await import("./sections/folder.ts")).printFolderRun(plan),
  },
  profile: {
    title: "The performance profile of a logged race",
    needs: "log",
    run: async (plan) => (await import("./sections/profile.ts")).printProfile(plan),
  },
};
