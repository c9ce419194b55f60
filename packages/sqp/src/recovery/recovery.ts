import type { Iteration } from "../iteration/iteration.ts";
import { FeasibilityRecovery } from "./feasibility.ts";
import { Nudge } from "./nudge.ts";
import { StationarityRecovery } from "./stationarity.ts";

/** The remedies of one solve. Each is set up when first needed, and most solves need none. */
export class Recovery {
  readonly nudge: Nudge;
  private forFeasibility: FeasibilityRecovery | undefined = undefined;
  private forStationarity: StationarityRecovery | undefined = undefined;

  static room(n: number, m: number): number {
    return FeasibilityRecovery.room(n, m) + StationarityRecovery.room(n, m);
  }

  constructor(private readonly iteration: Iteration) {
    this.nudge = new Nudge(iteration);
  }

  get feasibility(): FeasibilityRecovery {
    this.forFeasibility ??= new FeasibilityRecovery(this.iteration, this.nudge);
    return this.forFeasibility;
  }

  get stationarity(): StationarityRecovery {
    this.forStationarity ??= new StationarityRecovery(this.iteration, this.nudge);
    return this.forStationarity;
  }

  /** The solve ended at a local minimum of the violation, above the tolerance. */
  get foundInfeasible(): boolean {
    return this.forFeasibility?.infeasible ?? false;
  }
}
