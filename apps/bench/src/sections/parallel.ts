import { type ChildProcess, execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { scratchFolder } from "../measure/scratch.ts";
import { printTable } from "../measure/table.ts";
import { fromRoot } from "../paths.ts";
import type { Plan } from "../plan.ts";

const CLI = fromRoot("dist/cli.js");

/** Thomson's problem, which has many local minima: charges on a sphere, with the least energy. */
const CHARGES = `param n := 30;
  var p {i in 1..n, k in 1..3} >= -1, <= 1, := sin(i * k + i * i);
  minimize energy: sum {i in 1..n, j in i+1..n} 1 / sqrt(sum {k in 1..3} (p[i,k] - p[j,k])^2);
  s.t. sphere {i in 1..n}: sum {k in 1..3} p[i,k]^2 = 1;`;

const waitingBlackBox = (n: number, milliseconds: number): string => `export default {
  x0: Array(${n}).fill(0), lower: Array(${n}).fill(-2), upper: Array(${n}).fill(2),
  async evaluate(x) {
    await new Promise((resolve) => setTimeout(resolve, ${milliseconds}));
    return { objective: x.reduce((sum, v, j) => sum + (1 + j / ${n}) * (v - 1) ** 2, 0) };
  } };`;

interface Run {
  /** Of the whole process. */
  seconds: number;
  answer: string;
}

function fileWith(name: string, text: string): string {
  const file = join(scratchFolder(), name);
  writeFileSync(file, text);
  return file;
}

function solve(...args: string[]): Run {
  const began = performance.now();
  const command = [CLI, "solve", ...args, "--json", "--silent"];
  // The line lists every minimum that was found, each with its x.
  const line = execFileSync(process.execPath, command, { encoding: "utf8", maxBuffer: Infinity });
  return { seconds: (performance.now() - began) / 1000, answer: line.replace(/"seconds":[^,]*/, "") };
}

function compare(one: Run, many: Run): Record<string, string | number> {
  return {
    "One, s": one.seconds,
    "All, s": many.seconds,
    "Speed-up": one.seconds / many.seconds,
    "Same answer": one.answer === many.answer ? "yes" : "NO",
  };
}

export function printThreads({ quick }: Plan): void {
  const starts = quick ? "10" : "2000";
  const file = fileWith("charges.mod", CHARGES);
  const [one, two] = ["1", "2"].map((jobs) => solve(file, "--starts", starts, "--jobs", jobs));
  printTable([{ Problem: `30 charges on a sphere, ${starts} starts`, Threads: 2, ...compare(one, two) }]);
}

/** Starts a process, and waits until it has printed these words. */
async function launch(ready: string, command: string, ...args: string[]): Promise<ChildProcess> {
  const child = spawn(command, args, { cwd: tmpdir(), stdio: ["ignore", "pipe", "inherit"] });
  await new Promise((resolve, reject) => {
    child.stdout.on("data", (text) => String(text).includes(ready) && resolve(undefined));
    child.once("exit", () => reject(new Error(`${command} ended early`)));
  });
  return child;
}

async function freePort(): Promise<string> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return String(port);
}

async function solveWithWorkers(count: number, url: string, file: string, flags: string[]): Promise<Run> {
  const start = (): Promise<ChildProcess> => launch("Serving", process.execPath, CLI, "worker", file, "--queue", url);
  const workers = await Promise.all(Array.from({ length: count }, start));
  const run = solve(file, "--queue", url, ...flags);
  await Promise.all(workers.map((worker) => worker.kill() && once(worker, "exit")));
  return run;
}

export async function printQueue({ quick }: Plan): Promise<void> {
  if (spawnSync("redis-server", ["--version"]).status !== 0) return console.log("Skipped: there is no redis-server.");
  const port = await freePort();
  const redis = await launch("Ready to accept", "redis-server", "--port", port, "--bind", "127.0.0.1", "--save", "");
  const wait = quick ? 1 : 100;
  const jobs = [
    { Work: "32 starts, n = 1", n: 1, flags: ["--starts", "32"] },
    { Work: "the points of one solve, n = 32", n: 32, flags: [] },
  ];
  const rows: Record<string, string | number>[] = [];
  for (const { Work, n, flags } of jobs) {
    const file = fileWith("black-box.mjs", waitingBlackBox(n, wait));
    const one = await solveWithWorkers(1, `redis://127.0.0.1:${port}`, file, flags);
    const eight = await solveWithWorkers(8, `redis://127.0.0.1:${port}`, file, flags);
    rows.push({ Work, "Wait, ms": wait, Workers: 8, ...compare(one, eight) });
  }
  redis.kill();
  printTable(rows);
}
