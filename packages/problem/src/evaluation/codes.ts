/** The reasons for stopping. From −10 to 7 they are the guide's OPTITE. As an enum, they cost a bundle nothing. */
export enum Code {
  unbounded = -14,
  stopped = -13,
  timeLimit = -12,
  evaluationLimit = -11,
  constraintFails = -10,
  objectiveFails = -9,
  qpSingular = -8,
  qpInfeasible = -7,
  infeasibleStationary = -6,
  smallInfeasibleDirection = -5,
  noDescent = -4,
  iterationLimit = -3,
  noStep = -2,
  smallInfeasibleStep = -1,
  kkt = 0,
  smallDirection = 1,
  flatMerit = 2,
  singularKkt = 3,
  slowProgress = 4,
  smallSteps = 5,
  smallSingularDirection = 6,
  stalled = 7,
}

/** Unwinds the iteration from wherever a limit or an abort finds it. It never reaches the caller. */
export class Interrupt {
  constructor(readonly code: Code) {}
}
