// These tests run a real redis-server on loopback, each its own.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import { Queue, QueueEvents } from "bullmq";
import { Redis } from "ioredis";
import { describe, expect, test, vi } from "vitest";
import { digestOf } from "../src/parallel/digest.ts";
import { decode, encode } from "../src/parallel/exact-json.ts";
import { queueName } from "../src/queue/protocol.ts";
import { expectRefusal, folderWith, GARDEN_NL, jsonLines, timeless, WAVY } from "./harness.ts";

const HAS_REDIS = spawnSync("redis-server", ["--version"]).status === 0;
if (!HAS_REDIS) console.warn("redis-server is not installed, so the tests of the queue were skipped.");
const PASSWORD = "open-sesame";

/** With HOLD set, a worker says "holding" at its first point, and then blocks its thread for that many ms. */
const PROBLEM = `const wavy = { ${WAVY} };
  let hold = Number(process.env.HOLD ?? 0);
  export default { ...wavy, objective(x) {
    if (hold) process._rawDebug("holding");
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, hold);
    hold = 0;
    return wavy.objective(x);
  } };`;

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** A folder, a port, and ways to start processes that end with the test. */
async function setUp({ onTestFinished }, problem = PROBLEM) {
  const folder = folderWith({ "p.mjs": problem }, onTestFinished);
  const port = await freePort();
  const url = `redis://:${PASSWORD}@127.0.0.1:${port}`;
  function watched(child) {
    const output = { stdout: "", stderr: "" };
    for (const name of ["stdout", "stderr"]) child[name].on("data", (chunk) => (output[name] += chunk));
    const ended = once(child, "close").then(([status]) => ({ ...output, status }));
    const kill = (signal = "SIGKILL") => child.kill(signal) && ended;
    onTestFinished(() => kill());
    const says = (words) => vi.waitFor(() => expect(output.stdout + output.stderr).toContain(words), 60_000);
    return { ended, kill, says };
  }
  const command = (env, ...args) => watched(folder.startWith(env, ...args));
  return {
    folder,
    url,
    command,
    async startRedis() {
      const settings = ["--port", port, "--bind", "127.0.0.1", "--save", "", "--requirepass", PASSWORD];
      const server = watched(spawn("redis-server", settings, { cwd: folder.cwd }));
      await server.says("Ready to accept");
      return server;
    },
    startWorker: (env = {}) => command(env, "worker", "p.mjs", "--queue", url),
    solve: (...flags) => command({}, "solve", "p.mjs", "--json", "--queue", url, ...flags),
    solveAlone: (...flags) => answerOf(command({}, "solve", "p.mjs", "--json", "--silent", ...flags)),
    /** The keys of jobs, their locks and lists, and leases. */
    async leftovers() {
      const redis = new Redis(url);
      const keys = await redis.keys("*").finally(() => redis.disconnect());
      return keys.filter((key) => !/:(meta|id|events|marker|stalled|stalled-check)$/.test(key));
    },
  };
}

async function answerOf({ ended }) {
  return timeless(jsonLines((await ended).stdout)[0]);
}

describe.skipIf(!HAS_REDIS || process.platform === "win32").concurrent("a queue", () => {
  test("loses nothing when a worker is killed in mid-job", async (context) => {
    const { startRedis, startWorker, solve, solveAlone, leftovers } = await setUp(context);
    await startRedis();
    const doomed = startWorker({ HOLD: "1e6" });
    const solving = solve("--starts", "12");
    await doomed.says("holding");
    await doomed.kill();
    startWorker();
    expect(await answerOf(solving)).toEqual(await solveAlone("--starts", "12"));
    expect(await leftovers()).toEqual([]);
  });

  test("keeps the lock of a long synchronous call", async (context) => {
    const { startRedis, startWorker, solve } = await setUp(context);
    await startRedis();
    const slow = startWorker({ HOLD: "8000" });
    const solving = solve("--starts", "1");
    await slow.says("holding");
    const idle = startWorker({ HOLD: "1" });
    await idle.says("Serving");
    expect(await answerOf(solving)).toMatchObject({ success: true });
    expect(await idle.kill("SIGINT")).toMatchObject({
      stdout: expect.stringMatching(/^Serving/),
      stderr: "",
      status: 0,
    });
  });

  test("loses nothing when Redis restarts empty, and never prints its password", async (context) => {
    const { startRedis, startWorker, solve, solveAlone } = await setUp(context);
    const redis = await startRedis();
    const worker = startWorker({ HOLD: "1000" });
    const solving = solve("--starts", "12");
    await worker.says("holding");
    await redis.kill();
    await solving.says("cannot reach Redis at redis://127.0.0.1:");
    await startRedis();
    expect(await answerOf(solving)).toEqual(await solveAlone("--starts", "12"));
    expect(JSON.stringify([await solving.ended, await worker.kill()])).not.toContain(PASSWORD);
  });

  test("evaluates a black box's points, NaN included, to the same answer", async (context) => {
    const blackBox = `export default { x0: [3, 3, 3], evaluate: ([a, b, c]) =>
      ({ objective: a - Math.log(a) + (b - c) ** 2, equalities: Float64Array.of(b + c - a) }) };`;
    const { startRedis, startWorker, solve, solveAlone, leftovers } = await setUp(context, blackBox);
    await startRedis();
    const solving = solve();
    await solving.says("no worker serves this problem");
    startWorker();
    expect(await answerOf(solving)).toEqual({ ...(await solveAlone()), success: true });
    expect(await leftovers()).toEqual([]);
  });

  test("obeys the time limit without Redis and without a worker, and leaves nothing after Ctrl-C", async (context) => {
    const { startRedis, startWorker, solve, command, url, leftovers } = await setUp(context);
    const withoutRedis = solve("--max-seconds", "1");
    expect(await answerOf(withoutRedis)).toMatchObject({ status: "limit", termination: { code: -12 } });
    expect(await withoutRedis.ended).toMatchObject({
      stderr: expect.stringContaining("no worker answered"),
      status: 1,
    });
    await startRedis();
    const turnedAway = command({}, "solve", "p.mjs", "--queue", url.replace(PASSWORD, "wrong"));
    expect(await answerOf(solve("--starts", "9", "--max-seconds", "1"))).toMatchObject({ status: "limit", x: [3] });
    expectRefusal(await turnedAway.ended, /refuses us: WRONGPASS/);
    const solving = solve("--starts", "9");
    await startWorker({ HOLD: "1e6" }).says("holding");
    expect(await solving.kill("SIGINT")).toMatchObject({ stdout: expect.stringContaining('"stopped"'), status: 1 });
    expect(await leftovers()).toEqual([]);
  });

  test("waits at a stop for the best point of a solve that is inside a slow call", async (context) => {
    const slow = `let calls = 0;
      export default { x0: [3], objective([x]) {
        if (++calls === 8) process._rawDebug("holding");
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, { 2: 15_000, 8: 700 }[calls] ?? 0);
        return (x - 1) ** 4;
      } };`;
    const { startRedis, startWorker, solve, leftovers } = await setUp(context, slow);
    await startRedis();
    const solving = solve("--starts", "3");
    await startWorker().says("holding");
    const { stdout, stderr } = await solving.kill("SIGINT");
    expect(jsonLines(stdout)[0].f).toBeLessThan(16);
    expect(stderr).not.toContain("no worker answered");
    expect(await leftovers()).toEqual([]);
  });

  test("has its worker refuse a job that is not numbers for its own file", async (context) => {
    const { startRedis, startWorker, folder, url } = await setUp(context);
    await startRedis();
    startWorker();
    const digest = digestOf({ file: join(folder.cwd, "p.mjs") });
    const [queue, events] = [Queue, QueueEvents].map((Part) => new Part(queueName(digest), { connection: { url } }));
    const submit = async (task, given = digest) =>
      (await queue.add("task", { digest: given, run: "a", task: encode(task) })).waitUntilFinished(events);
    const good = { kind: "solve", x0: [1], flags: { tolerance: 1e-3 }, events: "none" };
    await expect(submit(good)).resolves.toEqual({ cutShort: true });
    await expect(submit(good, "other")).rejects.toThrow("another problem");
    for (const change of [{ kind: "file" }, { x0: ["1"] }, { flags: { out: "folder" } }]) {
      await expect(submit({ ...good, ...change })).rejects.toThrow("malformed");
    }
    await Promise.all([queue.close(), events.close()]);
  });
});

test("numbers cross a queue bit for bit", () => {
  const numbers = [0.1 + 0.2, -0, Number.NaN, Infinity, -Infinity, Number.MIN_VALUE];
  expect(decode(encode({ numbers }))).toEqual({ numbers });
});

test("a mistaken call is refused without its password", () => {
  const { run } = folderWith({ "p.mjs": PROBLEM, "garden.nl": GARDEN_NL });
  const url = `redis://:${PASSWORD}@127.0.0.1:1`;
  const calls = [
    [/--queue must be a URL/, "p.mjs", "--queue", `${url}x`],
    [/unknown option/, "p.mjs", `--queu=${url}`],
    [/goes after --queue/, "p.mjs", url],
    [/--queue needs --starts/, "garden.nl", "--queue", url],
  ];
  expectRefusal(run("worker", "-", "--queue", url), /cannot take standard input/);
  for (const [cause, ...args] of calls) {
    const refusal = run("solve", ...args);
    expectRefusal(refusal, cause);
    expect(refusal.stderr).not.toContain(PASSWORD);
  }
});
