import { afterEach, expect, test, vi } from "vitest";
import { addressOf, MAX_WORKSPACE_BYTES, ReusableWorkspace, Workspace } from "../src/internal.ts";
import { list, onBothBackends, seeded } from "./support.ts";

function marked(length: number, mark: number) {
  const workspace = new ReusableWorkspace(length);
  const vector = workspace.vector(length);
  const wasZero = vector.every((entry) => entry === 0);
  vector.fill(mark);
  return { workspace, vector, mark, wasZero };
}

function isIntact({ workspace, vector, mark }: ReturnType<typeof marked>): boolean {
  return workspace.kernels.dot(addressOf(vector), addressOf(vector), vector.length) === vector.length * mark ** 2;
}

onBothBackends("the pool", () => {
  test("nested and interleaved loans start as zeros and never overlap", () => {
    const random = seeded(1);
    const live = [];
    for (let step = 1; step < 3000; step++) {
      if (live.length === 0 || random() > 0) {
        live.push(marked(1 + Math.floor(200 * Math.abs(random())), step));
        expect(live.at(-1).wasZero).toBe(true);
        continue;
      }
      const [loan] = live.splice(Math.floor(live.length * Math.abs(random())), 1);
      expect(isIntact(loan)).toBe(true);
      loan.workspace.release();
    }
    for (const loan of live) loan.workspace.release();
  });

  test("hundreds of live workspaces share one memory, which is whole again afterwards", () => {
    const loans = list(600, (k) => marked(1000, k + 1));
    expect(loans.every(isIntact)).toBe(true);
    expect(new Set(loans.map(({ vector }) => vector.buffer)).size).toBe(1);
    for (const loan of loans) loan.workspace.release();
    const next = marked(600_000, 1);
    expect([addressOf(next.vector), next.wasZero]).toEqual([0, true]);
    next.workspace.release();
  });

  test("a loan too large for the memory gets another, and leaves earlier views alive", () => {
    const small = marked(10, 3);
    const large = new Workspace(2 ** 24);
    expect(large.vector(2 ** 24).buffer).not.toBe(small.vector.buffer);
    large.release();
    expect(isIntact(small)).toBe(true);
    small.workspace.release();
  });

  test("what was saved can be restored at another address", () => {
    const first = marked(5, 7);
    const second = marked(5, 0);
    second.workspace.contents.set(first.workspace.contents.slice());
    expect(Array.from(second.vector)).toEqual([7, 7, 7, 7, 7]);
    first.workspace.release();
    second.workspace.release();
  });

  test("a released workspace can be renewed, as zeros, only while its place is free", () => {
    const first = marked(5, 7);
    first.workspace.release();
    const second = marked(5, 8);
    expect(first.workspace.renew()).toBe(false);
    second.workspace.release();
    expect(first.workspace.renew()).toBe(true);
    const third = marked(5, 9);
    expect(Array.from(first.vector)).toEqual([0, 0, 0, 0, 0]);
    third.workspace.release();
    first.workspace.release();
  });

  test("limits are enforced", () => {
    expect(() => new Workspace(MAX_WORKSPACE_BYTES / 8)).toThrow("the limit is 2 GiB");
    const workspace = new Workspace(4);
    expect(() => workspace.vector(5)).toThrow("too small a capacity");
    workspace.release();
  });
});

afterEach(() => vi.unstubAllGlobals());

function refuse(): never {
  throw new Error("refused by the host");
}

test.each([
  ["missing", undefined, "javascript"],
  ["forbidden", { Module: refuse }, "javascript"],
  ["out of memories", { Module: WebAssembly.Module, Memory: refuse }, "simd"],
])("the library works where WebAssembly is %s", async (_, standIn, backend) => {
  vi.resetModules();
  vi.stubGlobal("WebAssembly", standIn);
  const { cholesky, currentBackend, toRows } = await import("../src/index.ts");
  expect(
    toRows(
      cholesky([
        [4, 2],
        [2, 10],
      ]),
    ),
  ).toEqual([
    [2, 0],
    [1, 3],
  ]);
  expect(currentBackend()).toBe(backend);
});
