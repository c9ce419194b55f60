// An external program, started once for each point: the can of 330 ml that takes the least metal.
// Run it with `node examples/external/optimize.mjs`.
import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { minimizeAsync } from "karush";

const run = promisify(execFile);
const simulator = fileURLToPath(new URL("simulator.mjs", import.meta.url));
const signal = AbortSignal.timeout(60_000);

async function evaluate(x) {
  const { stdout } = await run(process.execPath, [simulator, ...x.map(String)]);
  const [area, volume] = stdout.split(" ").map(Number);
  return { objective: area, inequalities: [volume - 330] };
}

const result = await minimizeAsync(
  { x0: [3.3, 11.5], lower: [1, 1], evaluate },
  // The program prints 12 digits, and the differences must know it. Two copies of it run at a time.
  { functionPrecision: 1e-11, tolerance: 1e-5, concurrency: 2, signal },
);

console.log(`status: ${result.status}`);
console.log(`radius: ${result.x[0].toFixed(3)} cm`);
console.log(`height: ${result.x[1].toFixed(3)} cm`);
console.log(`runs: ${result.evaluations.values}`);
