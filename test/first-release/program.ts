// A program written against the first release, with each type that `karush` exported. It never changes.
import assert from "node:assert/strict";
import * as k from "karush";

function assertNear(actual: ArrayLike<number>, expected: number[]): void {
  assert.equal(actual.length, expected.length);
  for (const [i, value] of expected.entries()) assert.ok(Math.abs(actual[i] - value) < 1e-5, `${actual} ≠ ${expected}`);
}

// The point of the unit disc nearest to (3, 4).
const distance: k.ValueFunction = ([a, b]) => (a - 3) ** 2 + (b - 4) ** 2;
const slope: k.GradientFunction = ([a, b], out) => void out.set([2 * (a - 3), 2 * (b - 4)]);
const objective: k.DescribedFunction = { value: distance, gradient: slope, name: "distance" };
const radius: k.ProblemFunction = (x) => x.map((entry) => entry * entry).reduce((a, b) => a + b);
const disc: k.Constraint = { value: radius, upper: 1, name: "disc" };
const problem: k.Problem = { x0: new Float64Array(2), objective, constraints: [disc], lower: [-5, -5], name: "disc" };
const NEAREST = [0.6, 0.8];

const seen: { start?: k.StartEvent; steps: k.StepEvent[]; notices: k.NoticeEvent[]; finish?: k.FinishEvent } = {
  steps: [],
  notices: [],
};
const reportOptions: k.ReportOptions = { verbose: 2, version: "1", date: new Date(0), cpuClock: () => 0 };
const report: k.Report = k.createReport(reportOptions);
const observer: k.Observer = (event: k.SolverEvent) => {
  report.observer(event);
  if (event.type === "start") seen.start = event;
  if (event.type === "step") seen.steps.push(event);
  if (event.type === "notice") seen.notices.push(event);
  if (event.type === "finish") seen.finish = event;
};
observer.details = true;
const tuning: Partial<k.Tuning> = { maxDirection: 2 };
const lines: string[] = [];
const options: k.Options = { tuning, observer, onIteration: (step: k.Progress) => lines.push(k.formatProgress(step)) };

const result: k.Result = k.minimize(problem, options);
const status: k.Status = result.status;
const multipliers: k.Multipliers = result.multipliers;
const termination: k.Termination = result.termination;
const evaluations: k.Evaluations = result.evaluations;
const calls: k.CallCounts = evaluations.constraints[0];
const history: k.Step[] = result.history;
const updates: k.HessianUpdate[] = history.map(({ update }) => update);
const state: k.WarmStartState = JSON.parse(JSON.stringify(result.state));
const settings: k.Settings | undefined = seen.start?.settings;
const row: k.RowDescription | undefined = seen.start?.rows[0];
const details: k.StepDetails | undefined = seen.steps[0].details;
assert.equal(status, "optimal");
assertNear([...result.x, result.f, ...multipliers.constraints], [...NEAREST, 16, -4]);
assert.ok(termination.code >= 0 && calls.values > 0 && details?.direction.length === 2);
assert.deepEqual([updates.length, lines.length], [result.iterations, result.iterations]);
assert.deepEqual([settings?.tuning.maxDirection, row?.name, seen.finish?.result.f], [2, "disc", result.f]);
assert.ok([report.summary(), report.pro(), report.mes()].every((text) => text.includes("disc")));
assert.equal(k.reportName("disc"), "DISCXXXX");
assert.deepEqual(structuredClone(result).history, history);
assertNear(k.minimize({ ...problem, x0: result.x }, { warmStart: state }).x, NEAREST);
assert.throws(() => k.minimize({ x0: [] }), k.ProblemError);

// Fields are read as well as written, types are taken from the functions, and a literal start gives plain arrays.
const lowest: number | undefined = problem.lower?.[0];
const again: Parameters<typeof k.minimize>[0] = { ...problem, x0: [lowest ?? 0, 0] };
const answer: ReturnType<typeof k.minimize> = k.minimize(again);
const grown = k.minimize({ x0: [1, 1], objective: (x) => x.reduce((sum, entry) => sum + entry * entry, x[2] ?? 0) }).x;
grown.push(...answer.x);
assertNear(grown, [0, 0, ...NEAREST]);

const simulate = async (x: number[]): Promise<k.Evaluation> => ({
  objective: distance(x),
  inequalities: [1 - radius(x)],
});
const later = (x: number[]): k.Returned<k.Evaluation, unknown> => simulate(x);
const blackBox: k.AsyncProblem = { x0: [0, 0], evaluate: later };
const asyncOptions: k.AsyncOptions = { concurrency: 2, signal: new AbortController().signal };
assertNear((await k.minimizeAsync(blackBox, asyncOptions)).x, NEAREST);

const where: k.GradientCheckOptions = { x: [1, 1] };
const check: k.GradientCheck = k.checkGradients(
  { ...problem, objective: { ...objective, gradient: () => [-4, 0] } },
  where,
);
const mismatch: k.GradientMismatch = check.mismatches[0];
assertNear([mismatch.index, mismatch.given, mismatch.estimate], [1, 0, -6]);
assert.ok((await k.checkGradientsAsync(problem)).ok);

// The point of the half plane x + y ≥ 2 nearest to the origin.
const H: k.QpMatrix = { shape: [2, 2], data: [1, 0, 0, 1] };
const vectors: k.QpVectors = { c: [0, 0], lowerA: [2], upper: [null, 5] };
const qp: k.QpProblem = { H, A: [[1, 1]], ...vectors };
const qpOptions: k.QpOptions = { tolerance: 1e-9, maxIterations: 100, maxSeconds: 100 };
const qpResult: k.QpResult = k.solveQp(qp, qpOptions);
const qpStatus: k.QpStatus = qpResult.status;
const duals: k.QpMultipliers = qpResult.multipliers;
const elasticOptions: k.ElasticQpOptions = { penalty: 0.5 };
const elastic: k.ElasticQpResult = k.solveElasticQp(qp, elasticOptions);
const solver: k.QpSolver = new k.QpSolver(qp, qpOptions);
assert.equal(qpStatus, "optimal");
assertNear([...qpResult.x, ...duals.A], [1, 1, 1]);
assertNear([...elastic.x, elastic.penalty], [0.5, 0.5, 0.5]);
assertNear(solver.solve({ lowerA: [4] }).x, [2, 2]);
assert.throws(() => k.solveQp({ c: [Number.NaN] }), k.QpError);

const modOptions: k.ModOptions = { data: "param a := 2;", name: "bowl" };
const data: string | Uint8Array | undefined = modOptions.data;
const model: k.ModelProblem = k.readMod("param a; var x; minimize f: (x - a)^2; s.t. c: x^3 <= 1;", { data });
const cube: k.ModelFunction = model.constraints[0];
assertNear([cube.value([2]), ...k.minimize({ ...model, x0: [0.5] }).x], [8, 1]);
assert.throws(() => k.readMod("var x integer;"), k.ModelError);

// Minimise x with x ≥ 3.
const NL =
  "g3 1 1 0\n1 0 1 0 0\n0 0\n0 0\n0 0 0\n0 0 0 1\n0 0 0 0 0\n0 1\n0 0\n0 0 0 0 0\nO0 0\nn0\nb\n2 3\nk0\nG0 1\n0 1\n";
const nlOptions: k.NlOptions = { columnNames: "width\n" };
const nl: k.NlProblem = k.readNl(NL, nlOptions);
assert.deepEqual(nl.variableNames, ["width"]);
assert.match(k.formatSol(nl, k.minimize(nl), "done"), /^done\n.*\n3\nobjno 0 0\n/s);
