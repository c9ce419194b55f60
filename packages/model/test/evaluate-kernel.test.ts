import { expect, it } from "vitest";
import { compileKernel } from "../scripts/build-kernel.mjs";
import { KERNEL_BASE64 } from "../src/evaluate/kernel-binary.ts";

it("embeds the kernel that assembly/tape.ts compiles to", async () => {
  expect(KERNEL_BASE64 === (await compileKernel()), "run packages/model/scripts/build-kernel.mjs").toBe(true);
});
